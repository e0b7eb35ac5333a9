:- module(chrx_command, [command_status/2]).

/** <module> The command line: its options, and what it does with each kind of result

A command gives a dict for each file, whose `status` is one of the names below.
*/

:- use_module(library(apply), [maplist/3]).
:- use_module(library(lists), [member/2]).
:- use_module(library(main), [argv_options/4, argv_usage/1]).
:- use_module(library(option), [option/2, select_option/3]).
:- use_module(checking, [checking_results/4, print_result/1]).
:- use_module(progress, [with_progress/1]).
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
opt_type(help, help, boolean).
opt_type(h, help, boolean).

opt_meta(max_steps, 'COUNT').

opt_help(help(usage), " COMMAND [option ...] FILE ...").
opt_help(help(header), "Check and explain Constraint Handling Rules.").
opt_help(help(footer), [ nl,
                         'Commands, which run nothing in the files:', nl,
                         '  check FILE ...          Errors, warnings, and answers that depend on the order of rules', nl,
                         '  explain FILE ...        What the optimiser does with each rule', nl,
                         '  complete FILE ...       Rules that would make the program confluent', nl,
                         '  equivalent FILE FILE    Whether two programs give the same answers', nl, nl,
                         'Exit status: 0 clean, 1 a finding, 2 an unreadable file or command, 3 undecided.'
                       ]).
opt_help(json, "Print the results as JSON").
opt_help(max_steps, "The firings to spend on each critical pair").
opt_help(invariant, "Load FILE, and leave out the states that its invariant/1 rejects").
opt_help(help, "Print this").

%!  command_status(+Arguments:list(atom), -Code:between(0, 3)) is det.

command_status(Arguments, Code) :-
    catch(( argv_options(Arguments, Words, Options, []), run(Words, Options, Status) ),
          error(Formal, Context),
          ( print_message(error, error(Formal, Context)), Status = unreadable )),
    status_code(Status, Code).

run(Words, Options0, Status) :-
    (   option(help(true), Options0)
    ->  print_usage,
        Status = clean
    ;   Words = [Command|Files],
        takes(Command, Files)
    ->  with_invariant(Options0, Options),
        with_progress(checking_results(Command, Files, Options, Results)),
        ( option(json(true), Options) -> write_json(Results), nl ; maplist(print_result, Results) ),
        once(( status_code(Status, _), member(Result, Results), get_dict(status, Result, Status) ))
    ;   print_message(error, chrx_command(Words)),
        Status = unreadable
    ).

takes(equivalent, [_, _]).
takes(Command, [_|_]) :-
    memberchk(Command, [check, explain, complete]).

% library(main) prints it as a message, which `swipl -q` would hide and a pipe would miss.
print_usage :-
    setup_call_cleanup(asserta(( user:thread_message_hook(_, help, Lines) :- print_message_lines(user_output, '', Lines) ), Hook),
                       argv_usage(help),
                       erase(Hook)).

with_invariant(Options0, Options) :-
    (   select_option(invariant(File), Options0, Others)
    ->  Module = chrx_invariant,
        load_files(Module:File, []),
        Options = [invariant(Module:invariant)|Others]
    ;   Options = Options0
    ).

:- multifile prolog:message//1.

prolog:message(chrx_command(Words)) -->
    (   { Words = [Command|_], member(Files, [[_], [_, _]]), takes(Command, Files) }
    ->  ( { Files = [_] } -> [ '~w needs a file.'-[Command] ] ; [ '~w needs two files.'-[Command] ] )
    ;   { Words = [Command|_] }
    ->  [ 'There is no command ~w.'-[Command] ]
    ;   [ 'Give a command.' ]
    ),
    [ ' Try --help.' ].
