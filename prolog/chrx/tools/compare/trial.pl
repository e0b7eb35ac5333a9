:- module(chrx_trial, [run_trial/1]).

/** <module> The child process of `compare`: load the file under one library, and run the goal once

A *trial* is one such run. It has a folder to itself, in which it finds the file `request`. Its standard output and
standard error are the files `output` and `log` there. Once the goal starts, what the program writes to standard error
goes to `errors`, so the log has only what the libraries say. The last thing that it writes is `ending`, which is one of

  - ran(Snapshot, LoadSeconds, Seconds), with a snapshot as in snapshot.pl;
  - `unloadable`, if loading printed an error;
  - `halted_early`, if the file called halt/1 while it was loading;
  - bad_goal(Message), if the goal cannot be read, or calls a predicate that does not exist.
*/

:- set_module(base(system)).

:- use_module(library(error), [must_be/2]).
:- use_module(library(lists), [member/2]).
:- use_module(library(prolog_wrap), [unwrap_predicate/2, wrap_predicate/4]).
:- use_module(library_choice, [use_only/1]).
:- use_module('../../base/terms', [conjuncts/2]).
:- use_module('../reader/consulting', [file_goal/4, load_cleanly/1]).
:- use_module(shared_input, [share_input/1]).
:- use_module(snapshot, [snapshot/4]).

:- multifile user:message_hook/3.
:- dynamic user:message_hook/3, user:file_search_path/2.

% Once the goal has started, there is running(Library, Module, StartTime, LoadSeconds).
:- dynamic folder/1, running/4, finished/0.
:- public halted/1, print_comparably/3.

%!  run_trial(+Folder:atom) is det.
%
%   Runs the trial that the request in Folder asks for, writes its ending, and halts the process.

run_trial(Folder) :-
    assertz(folder(Folder)),
    setup_call_cleanup(open_here(request, read, [type(binary)], In), fast_read(In, Request), close(In)),
    _{library: Library, file: File, goal: Text} :< Request,
    prepare(Request),
    get_time(Start),
    catch(( use_only(Library), load_cleanly(user:File) ), Ball, unloadable(Ball)),
    get_time(Loaded),
    LoadSeconds is Loaded - Start,
    catch(( file_goal(File, Text, Module:Goal, Names), must_be(callable, Goal) ), Error, bad_goal(Error)),
    run(Library, Module:Goal, Names, LoadSeconds).

open_here(Name, Mode, Options, Stream) :-
    folder(Folder),
    atomic_list_concat([Folder, Name], /, File),
    open(File, Mode, Stream, Options).

prepare(Request) :-
    _{paths: Paths, stack_limit: Limit, input: Input} :< Request,
    forall(( member(Alias-Path, Paths), \+ clause(user:file_search_path(Alias, Path), true) ),
           asserta(user:file_search_path(Alias, Path))),
    set_prolog_flag(stack_limit, Limit),
    set_prolog_flag(argv, [swipl]),
    forall(member(Stream, [user_output, user_error]), set_stream(Stream, encoding(utf8))),
    share_input(Input),
    set_random(seed(1)),
    % In SWI-Prolog 10, halt/1 undoes the store before any at_halt/1 hook can look at it.
    wrap_predicate(system:halt(Code), chrx_trial, _, chrx_trial:halted(Code)).

unloadable(Ball) :-
    (   ( finished ; subsumes_term(error(chrx_load_errors(_), _), Ball) )
    ->  true
    ;   print_message(error, unhandled_exception(Ball))
    ),
    finish(unloadable).

bad_goal(Error) :-
    message_to_string(Error, Message),
    finish(bad_goal(Message)).

run(Library, Module:Goal, Names, LoadSeconds) :-
    set_errors_apart,
    get_time(Start),
    assertz(running(Library, Module, Start, LoadSeconds)),
    (   catch(Module:Goal, Ball, raised(Goal, Ball))
    ->  ended(true(Names))
    ;   ended(false)
    ).

% A mistyped goal raises the same error under both libraries, and that must not count as agreement.
raised(Goal, Ball) :-
    (   subsumes_term(error(existence_error(procedure, _), _), Ball),
        Ball = error(existence_error(_, Missing), _),
        strip_module(Missing, _, Name/Arity),
        conjuncts(Goal, Parts),
        member(Part, Parts),
        callable(Part),
        functor(Part, Name, Arity, _)
    ->  format(string(Message), "The goal calls ~q, which does not exist.", [Name/Arity]),
        finish(bad_goal(Message))
    ;   ended(exception(Ball))
    ).

halted(Code) :-
    ( running(_, _, _, _) -> ended(halt(Code)) ; finish(halted_early) ).

ended(Outcome) :-
    get_time(End),
    restore_halt,
    running(Library, Module, Start, LoadSeconds),
    Seconds is End - Start,
    snapshot(Library, Module, Outcome, Snapshot),
    finish(ran(Snapshot, LoadSeconds, Seconds)).

% Where halt/1 raises an exception, that is caught around the goal and leads here again. The first ending counts.
finish(Ending) :-
    (   finished
    ->  true
    ;   setup_call_cleanup(open_here(ending, write, [type(binary)], Out), fast_write(Out, Ending), close(Out)),
        assertz(finished)
    ),
    restore_halt,
    halt(0).

restore_halt :-
    ignore(unwrap_predicate(system:halt/1, chrx_trial)).

set_errors_apart :-
    stream_property(Log, alias(user_error)),
    open_here(errors, write, [encoding(utf8), buffer(line)], Errors),
    set_stream(Errors, alias(user_error)),
    assertz(( user:message_hook(Message, Kind, Lines) :-
                  memberchk(Kind, [error, warning]),
                  chrx_trial:print_comparably(Message, Log, Lines) )).

% The context of an error shows a library's internals, and only chrx has messages whose names start with its own.
print_comparably(Message, Log, Lines) :-
    (   subsumes_term(error(_, _), Message)
    ->  arg(1, Message, Formal),
        format(user_error, "ERROR: ~q~n", [Formal])
    ;   callable(Message),
        functor(Message, Name, _, _),
        sub_atom(Name, 0, _, _, chrx),
        print_message_lines(Log, 'Warning: ', Lines)
    ).
