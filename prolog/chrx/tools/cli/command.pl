:- module(chrx_command, [command_status/2]).

/** <module> The command line: read the arguments, start the command, and choose the exit code

    swipl app/chrx.pl check --json shop.pl

There are three kinds of command. file_commands.pl has those that only read files, goal_commands.pl has `profile` and
`replay`, and `compare` has a folder of its own. Each is loaded when it is needed, so that `--help` is quick.

Every command ends with a *status*, which status_code/2 turns into the exit code. All but `profile` and `replay` give a
*result* for each file, which is a dict with a status of its own. The results are printed as JSON or as text, and the
most serious status counts.
*/

:- set_module(base(system)).

:- use_module(library(apply), [maplist/2]).
:- use_module(library(lists), [member/2]).
:- use_module(library(main), [argv_options/4]).
:- use_module(library(option), [option/2, select_option/3]).
:- use_module('../../base/json', [write_json/1]).
:- autoload('../compare/comparison', [comparison_result/4]).
:- autoload('../reader/consulting', [load_cleanly/1]).
:- autoload(file_commands, [file_command_results/4]).
:- autoload(goal_commands, [goal_command_status/5]).
:- autoload(progress, [with_progress/1]).
:- autoload(results, [print_result/1]).
:- autoload(usage, [print_usage/0, print_version/0]).

:- public opt_type/3.

% The most serious comes first.
status_code(unreadable, 2).
status_code(finding, 1).
status_code(undecided, 3).
status_code(clean, 0).

opt_type(json, json, boolean).
opt_type(max_steps, max_steps, nonneg).
opt_type(invariant, invariant, file(read)).
opt_type(output, output, file).
opt_type(o, output, file).
opt_type(time_limit, time_limit, number).
opt_type(version, version, boolean).
opt_type(help, usage, boolean).
opt_type(h, usage, boolean).

%!  command_status(+Arguments:list(atom), -Code:between(0, 3)) is det.
%
%   Runs the command that Arguments give, and prints its results. Code is the exit code. An error is printed, and gives
%   code 2.

command_status(Arguments, Code) :-
    catch(( arguments(Arguments, Words, Options), run(Words, Options, Status) ),
          Ball,
          ( complain(Ball), Status = unreadable )),
    status_code(Status, Code).

% library(main) answers a lone -h or --help by itself, unless something follows it.
arguments(Arguments, Words, Options) :-
    ( Arguments = [Alone] -> Padded = [Alone, --] ; Padded = Arguments ),
    argv_options(Padded, Words, Options, []).

% Not every exception is an error term, as a user's invariant may throw anything.
complain(Ball) :-
    (   Ball = error(_, _)
    ->  print_message(error, Ball)
    ;   Ball = unwind(_)
    ->  throw(Ball)
    ;   print_message(error, unhandled_exception(Ball))
    ).

run(Words, Options, Status) :-
    ( option(json(true), Options) -> set_stream(user_output, encoding(utf8)) ; true ),
    (   option(usage(true), Options)
    ->  print_usage,
        Status = clean
    ;   option(version(true), Options)
    ->  print_version,
        Status = clean
    ;   Words = [Command|Operands],
        command(Command, Operands, _)
    ->  run(Command, Operands, Options, Status)
    ;   print_message(error, chrx_command(Words)),
        Status = unreadable
    ).

run(Command, [File, Goal], Options, Status) :-
    memberchk(Command, [profile, replay]),
    !,
    goal_command_status(Command, File, Goal, Options, Status).
run(compare, [File, Goal], Options, Status) :-
    !,
    (   option(time_limit(Seconds), Options),
        Seconds =< 0
    ->  throw(error(chrx_time_limit(Seconds), _))
    ;   true
    ),
    % As an exception, a signal stops the child process too, and deletes its files.
    forall(member(Signal, [int, term, hup]), on_signal(Signal, _, throw)),
    comparison_result(File, Goal, Options, Result),
    print_results([Result], Options, Status).
run(Command, Files, Options0, Status) :-
    with_invariant(Options0, Options),
    with_progress(file_command_results(Command, Files, Options, Results)),
    print_results(Results, Options, Status).

print_results(Results, Options, Status) :-
    ( option(json(true), Options) -> write_json(Results), nl ; maplist(print_result, Results) ),
    once(( status_code(Status, _), member(Result, Results), get_dict(status, Result, Status) )).

command(check, [_|_], 'a file').
command(explain, [_|_], 'a file').
command(complete, [_|_], 'a file').
command(equivalent, [_, _], 'two files').
command(compare, [_, _], 'a file and a goal').
command(profile, [_, _], 'a file and a goal').
command(replay, [_, _], 'a file and a goal').

with_invariant(Options0, Options) :-
    (   select_option(invariant(File), Options0, Others)
    ->  Module = chrx_invariant,
        load_cleanly(Module:File),
        Options = [invariant(Module:invariant)|Others]
    ;   Options = Options0
    ).

:- multifile prolog:message//1, prolog:error_message//1.

prolog:error_message(chrx_time_limit(Seconds)) -->
    [ '--time-limit needs a number of seconds above 0, not ~w.'-[Seconds] ].

prolog:message(chrx_command(Words)) -->
    (   { Words = [Command|_], command(Command, _, Needed) }
    ->  [ '~w needs ~w.'-[Command, Needed] ]
    ;   { Words = [Command|_] }
    ->  [ 'There is no command ~w.'-[Command] ]
    ;   [ 'Give a command.' ]
    ),
    [ ' Try --help.' ].
