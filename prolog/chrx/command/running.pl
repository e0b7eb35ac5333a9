:- module(chrx_running, [running_status/5, load_cleanly/1]).

/** <module> The commands that load a file and run a goal

A file that imports library(chr) gets library(chrx) in its place.
*/

:- set_module(base(system)).

:- use_module(library(apply), [maplist/3]).
:- use_module(library(error), [existence_error/2]).
:- use_module(library(option), [option/2, option/3]).
:- use_module('../json', [write_json/1]).
:- autoload('../profiler/profiler', [profiled/3]).
:- autoload('../profiler/tables', [print_profile/1]).
:- use_module('../reader/streams', [source_path/3]).
:- autoload('../replay/replay', [replayed/5]).
:- autoload('../runtime/observing', [outcome_text/2]).

:- meta_predicate load_cleanly(:), aside_if_json(+, 0).
:- multifile user:prolog_load_file/2, prolog:error_message//1.
:- dynamic user:prolog_load_file/2.

%!  running_status(+Command:oneof([profile, replay]), +Name:atom, +Text:atom, +Options:list, -Status:atom) is det.

running_status(Command, Name, Text, Options, Status) :-
    working_directory(Here, Here),
    ( source_path(Name, Here, File) -> true ; existence_error(file, Name) ),
    asserta(( user:prolog_load_file(Into:library(chr), How) :- load_files(Into:library(chrx), How) )),
    aside_if_json(Options, load_cleanly(user:File)),
    use_module(library(chrx), []),
    ( source_file_property(File, module(Own)) -> Module = Own ; Module = user ),
    text_goal(Module, Text, Goal, Names),
    on_signal(int, _, throw),
    current_output(Out),
    aside_if_json(Options, run(Command, Module:Goal, File, Out, [variable_names(Names)|Options], Outcome)),
    ( Outcome == true -> Status = clean ; Status = finding ).

text_goal(Module, Text, Goal, Names) :-
    term_string(Goal, Text, [module(Module), variable_names(Names), subterm_positions(Position)]),
    (   Goal \== end_of_file,
        arg(2, Position, End),
        sub_string(Text, End, _, 0, Rest),
        split_string(Rest, "", " .\t\n", [""])
    ->  true
    ;   throw(error(chrx_one_goal(Text), _))
    ).

%!  load_cleanly(:File:atom) is det.
%
%   Raises an error if loading has printed one. As for the checker, a file is in UTF-8 unless it says otherwise.

load_cleanly(Module:File) :-
    statistics(errors, Before),
    set_prolog_flag(encoding, utf8),
    load_files(Module:File, []),
    ( statistics(errors, Before) -> true ; throw(error(chrx_load_errors(File), _)) ).

prolog:error_message(chrx_load_errors(File)) -->
    [ '~w has errors, so nothing was run.'-[File] ].
prolog:error_message(chrx_one_goal(Text)) -->
    [ 'Expected one goal, found ~q.'-[Text] ].

run(profile, Goal, _, Out, Options, Outcome) :-
    profiled(Goal, report_profile(Out, Options), Outcome).
run(replay, Goal, File, Out, Options, Outcome) :-
    file_base_name(File, Base),
    file_name_extension(Stem, _, Base),
    file_name_extension(Stem, html, Default),
    option(output(Page), Options, Default),
    replayed(Goal, Page, Options, report_page(Out, Options, Page), Outcome).

report_profile(Out, Options, Profile) :-
    as_output(Out),
    (   option(json(true), Options)
    ->  _{outcome: Outcome, by_rule: Rules} :< Profile,
        outcome_text(Outcome, Text),
        maplist(with_plain_name, Rules, Rows),
        put_dict(_{outcome: Text, by_rule: Rows}, Profile, Json),
        write_json(Json),
        nl
    ;   print_profile(Profile)
    ).

report_page(Out, Options, Page, Outcome) :-
    as_output(Out),
    outcome_text(Outcome, Text),
    (   option(json(true), Options)
    ->  write_json(_{outcome: Text, page: Page}),
        nl
    ;   format("~N~w~nOpen ~w in a browser.~n", [Text, Page])
    ).

with_plain_name(Row0, Row) :-
    get_dict(name, Row0, Name),
    format(string(Text), "~p", [Name]),
    put_dict(name, Row0, Text, Row).

% What the user's code prints must not end up in the JSON.
aside_if_json(Options, Goal) :-
    (   option(json(true), Options)
    ->  current_output(Out),
        setup_call_cleanup(as_output(user_error), once(Goal), as_output(Out))
    ;   once(Goal)
    ).

as_output(Stream) :-
    set_stream(Stream, alias(user_output)),
    set_output(Stream).
