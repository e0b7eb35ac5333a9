:- module(chrx_goal_commands, [goal_command_status/5]).

/** <module> The commands that load a file and run a goal: `profile` and `replay`

    swipl app/chrx.pl replay -o run.html leq.pl 'leq(A, B), leq(B, A)'

The file is consulted into this process. If it imports library(chr) it gets library(chrx) in its place, so a program can
be profiled before it is ported. The report is printed however the goal ends, even if it halts or is interrupted. With
`--json`, all that the program prints goes to standard error, so that standard output has only the JSON.
*/

:- set_module(base(system)).

:- use_module(library(apply), [maplist/3]).
:- use_module(library(error), [existence_error/2]).
:- use_module(library(option), [option/2, option/3]).
:- use_module('../../base/json', [write_json/1]).
:- use_module('../compare/library_choice', [use_only/1]).
:- autoload('../profiler/profiler', [profiled/3]).
:- autoload('../profiler/tables', [is_too_short/1, print_profile/1]).
:- use_module('../reader/consulting', [file_goal/4, load_cleanly/1]).
:- use_module('../reader/paths', [source_path/3]).
:- autoload('../replay/replay', [replayed/5]).
:- autoload('../tracer/observing', [outcome_text/2]).

:- meta_predicate aside_if_json(+, 0).

%!  goal_command_status(+Command:oneof([profile, replay]), +Name:atom, +Text:atom, +Options:list, -Status:atom) is det.
%
%   Loads the file Name, runs the goal in Text under the tool that Command names, and prints the report. Status is
%   `clean` if the goal succeeds, and otherwise `finding`.

goal_command_status(Command, Name, Text, Options, Status) :-
    working_directory(Here, Here),
    ( source_path(Name, Here, File) -> true ; existence_error(file, Name) ),
    use_only(chrx),
    aside_if_json(Options, load_cleanly(user:File)),
    file_goal(File, Text, Goal, Names),
    on_signal(int, _, throw),
    current_output(Out),
    aside_if_json(Options, run(Command, Goal, File, Out, [variable_names(Names)|Options], Outcome)),
    ( Outcome == true -> Status = clean ; Status = finding ).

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
        ( is_too_short(Profile.seconds) -> Short = true ; Short = false ),
        put_dict(_{outcome: Text, by_rule: Rows, too_short: Short}, Profile, Json),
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

% With `--json`, what Goal prints goes to standard error.
aside_if_json(Options, Goal) :-
    (   option(json(true), Options)
    ->  current_output(Out),
        setup_call_cleanup(as_output(user_error), once(Goal), as_output(Out))
    ;   once(Goal)
    ).

as_output(Stream) :-
    set_stream(Stream, alias(user_output)),
    set_output(Stream).
