:- module(chrx_running, [running_status/5, load_cleanly/1]).

/** <module> The commands that load a file and run a goal

A file that imports library(chr) gets library(chrx) in its place.
*/

:- use_module(library(apply), [maplist/3]).
:- use_module(library(error), [existence_error/2]).
:- use_module(library(option), [option/2, option/3]).
:- use_module('../json', [write_json/1]).
:- autoload('../profiler/profiler', [profile_of/2]).
:- autoload('../profiler/tables', [print_profile/1]).
:- use_module('../reader/streams', [source_path/3]).
:- autoload('../replay/replay', [replay/3]).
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
    term_string(Goal, Text, [module(Module), variable_names(Names)]),
    on_signal(int, _, throw),
    run(Command, Module:Goal, File, [variable_names(Names)|Options], Outcome),
    ( Outcome == true -> Status = clean ; Status = finding ).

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

run(profile, Goal, _, Options, Outcome) :-
    aside_if_json(Options, profile_of(Goal, Profile)),
    _{outcome: Outcome, by_rule: Rules} :< Profile,
    (   option(json(true), Options)
    ->  outcome_text(Outcome, Text),
        maplist(with_plain_name, Rules, Rows),
        put_dict(_{outcome: Text, by_rule: Rows}, Profile, Json),
        write_json(Json),
        nl
    ;   print_profile(Profile)
    ).
run(replay, Goal, File, Options, Outcome) :-
    file_base_name(File, Base),
    file_name_extension(Stem, _, Base),
    file_name_extension(Stem, html, Default),
    option(output(Page), Options, Default),
    setup_call_cleanup(open(Page, append, Probe), true, close(Probe)),
    aside_if_json(Options,
                  catch(( replay(Goal, Page, Options) -> Outcome = true ; Outcome = false ), Ball, Outcome = exception(Ball))),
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
