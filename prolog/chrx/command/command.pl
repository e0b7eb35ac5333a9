:- module(chrx_command, [command_status/2]).

/** <module> The command line: its options, and what it does with each kind of result

A command gives a dict for each file, whose `status` is one of the names below.
*/

:- set_module(base(system)).

:- use_module(library(apply), [maplist/2, maplist/3]).
:- use_module(library(lists), [member/2]).
:- use_module(library(main), [argv_options/4, argv_usage/1]).
:- use_module(library(option), [option/2, select_option/3]).
:- autoload(checking, [checking_results/4, print_result/1]).
:- autoload(progress, [with_progress/1]).
:- autoload(running, [load_cleanly/1, running_status/5]).
:- use_module('../json', [write_json/1]).

:- public opt_type/3, opt_help/2, opt_meta/2.

% The gravest first.
status_code(unreadable, 2).
status_code(finding, 1).
status_code(undecided, 3).
status_code(clean, 0).

opt_type(json, json, boolean).
opt_type(max_steps, max_steps, nonneg).
opt_type(invariant, invariant, file(read)).
opt_type(output, output, file).
opt_type(o, output, file).
opt_type(help, help, boolean).
opt_type(h, help, boolean).

opt_meta(max_steps, 'COUNT').

opt_help(help(usage), " COMMAND [option ...] FILE ...").
opt_help(help(header), "Check, explain and profile Constraint Handling Rules.").
opt_help(help(footer), [ nl,
                         'Commands that run nothing in the files:', nl,
                         '  check FILE ...          Errors, warnings, and answers that depend on the order of rules', nl,
                         '  explain FILE ...        What the optimiser does with each rule', nl,
                         '  complete FILE ...       Rules that would make the program confluent', nl,
                         '  equivalent FILE FILE    Whether two programs give the same answers', nl, nl,
                         'Commands that load FILE and run GOAL once:', nl,
                         '  profile FILE GOAL       What each rule costs', nl,
                         '  replay FILE GOAL        A web page that steps through the run', nl, nl,
                         'Exit status: 0 clean, 1 a finding or a failed goal, 2 an unreadable file or command, 3 undecided.'
                       ]).
opt_help(json, "Print the results as JSON").
opt_help(max_steps, "The firings to spend on each critical pair, or the steps of a replay").
opt_help(invariant, "Load FILE, and leave out the states that its invariant/1 rejects").
opt_help(output, "Where replay writes its page (default: named after FILE, here)").
opt_help(help, "Print this").

%!  command_status(+Arguments:list(atom), -Code:between(0, 3)) is det.

command_status(Arguments, Code) :-
    catch(( argv_options(Arguments, Words, Options, []), run(Words, Options, Status) ),
          Ball,
          ( complain(Ball), Status = unreadable )),
    status_code(Status, Code).

% A user's invariant may throw anything.
complain(Ball) :-
    (   Ball = error(_, _)
    ->  print_message(error, Ball)
    ;   Ball = unwind(_)
    ->  throw(Ball)
    ;   print_message(error, unhandled_exception(Ball))
    ).

run(Words, Options, Status) :-
    ( option(json(true), Options) -> set_stream(user_output, encoding(utf8)) ; true ),
    (   option(help(true), Options)
    ->  print_usage,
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
    running_status(Command, File, Goal, Options, Status).
run(Command, Files, Options0, Status) :-
    with_invariant(Options0, Options),
    with_progress(checking_results(Command, Files, Options, Results)),
    ( option(json(true), Options) -> write_json(Results), nl ; maplist(print_result, Results) ),
    once(( status_code(Status, _), member(Result, Results), get_dict(status, Result, Status) )).

command(check, [_|_], 'a file').
command(explain, [_|_], 'a file').
command(complete, [_|_], 'a file').
command(equivalent, [_, _], 'two files').
command(profile, [_, _], 'a file and a goal').
command(replay, [_, _], 'a file and a goal').

% library(main) prints it as a message, which `swipl -q` would hide and a pipe would miss.
print_usage :-
    setup_call_cleanup(asserta(( user:thread_message_hook(_, help, Lines) :- print_message_lines(user_output, '', Lines) ), Hook),
                       argv_usage(help),
                       erase(Hook)).

with_invariant(Options0, Options) :-
    (   select_option(invariant(File), Options0, Others)
    ->  Module = chrx_invariant,
        load_cleanly(Module:File),
        Options = [invariant(Module:invariant)|Others]
    ;   Options = Options0
    ).

:- multifile prolog:message//1.

prolog:message(chrx_command(Words)) -->
    (   { Words = [Command|_], command(Command, _, Needed) }
    ->  [ '~w needs ~w.'-[Command, Needed] ]
    ;   { Words = [Command|_] }
    ->  [ 'There is no command ~w.'-[Command] ]
    ;   [ 'Give a command.' ]
    ),
    [ ' Try --help.' ].
