:- module(chrx_trampoline, [serve/3, wake/2, chrx_batch/1]).

/** <module> Run the goals that the engine hands back

    greet(Name) <=> format("hello ~w~n", [Name]), greeted(Name).

The engine does not call format/2 here. It returns to this module with a *request* for that goal, and is resumed once
the goal has succeeded. So a goal keeps its choice points, and rules and predicates can call each other to any depth
without using the C stack.

A request has a *token*, which names the computation that waits in the engine, and a *ticket*. The engine keeps that
computation for as long as Prolog holds the ticket, so the ticket stays in the frame until the engine is resumed.

| request | what the engine wants |
|---|---|
| goal(Token, Ticket, Goal) | Run Goal, and resume for each of its answers. |
| timed(Token, Ticket, Goal) | The same, during a profile. |
| test(Token, Ticket, Goal) | Try Goal once, and resume whether it succeeds or not. |
| choice(Token, Ticket) | Resume now, and once more on backtracking. |
| hooks(Token, Ticket) | Resume after the hooks of a unification, which Prolog runs by itself. |
| last(Key, Rule, Goal) | Run Goal. Nothing waits for it. |
| copied(Next) | Warn that a copy of a variable has lost its constraints, and then serve Next. |
| tidy(Next) | Enter once more so that memory can be freed, and then serve Next. |
*/

:- set_module(base(system)).
:- set_prolog_flag(generate_debug_info, false).

:- autoload(timing, [timed/2]).
:- use_module(foreign, [close_batch/2, collect_if_due/1, open_batch/1, resume/5, wake/4]).

:- '$hide'(wake/2).
:- meta_predicate chrx_batch(0).

%!  wake(+Name:integer, +Value:any) is nondet.
%
%   The watched variable Name has been bound to Value.

wake(Name, Value) :-
    b_getval(chrx_state, State),
    wake(State, Name, Value, Next),
    (   var(Next)
    ->  true
    ;   serve(Next, [], _)
    ).

%!  chrx_batch(:Goal:callable) is nondet.
%
%   Calls Goal. Rules with priorities wait until it has succeeded, or until the batch or the body around it has.

chrx_batch(Goal) :-
    b_getval(chrx_state, State),
    (   open_batch(State)
    ->  call(Goal),
        run_agenda
    ;   call(Goal)
    ).

run_agenda :-
    b_getval(chrx_state, State),
    close_batch(State, Next),
    (   var(Next)
    ->  true
    ;   serve(Next, [], _)
    ).

%!  serve(+Request:compound, +Key:atom, -Last:callable) is nondet.
%
%   Does what the engine has asked for, resumes it, and serves its next request, until it has finished. If that request
%   is a last goal of the program Key, Last may be bound to the goal, which the caller then has to run.

serve(goal(Token, Ticket, Goal), Key, Last) :-
    call(Goal),
    continue(Token, Ticket, Goal, Key, Last).
serve(timed(Token, Ticket, Goal), Key, Last) :-
    timed(Token, Goal),
    continue(Token, Ticket, Goal, Key, Last).
serve(test(Token, Ticket, Goal), Key, Last) :-
    (   call(Goal)
    ->  continue(Token, Ticket, Goal, Key, Last)
    ;   continue(Token, Ticket, false, Key, Last)
    ).
serve(choice(Token, Ticket), Key, Last) :-
    (   continue(Token, Ticket, true, Key, Last)
    ;   continue(Token, Ticket, false, Key, Last)
    ).
serve(hooks(Token, Ticket), Key, Last) :-
    continue(Token, Ticket, true, Key, Last).
serve(copied(Next), Key, Last) :-
    warn_of_copy,
    (   var(Next)
    ->  true
    ;   serve(Next, Key, Last)
    ).
serve(tidy(Next), Key, Last) :-
    b_getval(chrx_state, State),
    collect_if_due(State),
    (   var(Next)
    ->  true
    ;   serve(Next, Key, Last)
    ).
serve(last(Program, Rule, Goal), Key, Last) :-
    (   Rule \== none
    ->  last_goal(Goal, Program, Rule)
    ;   Program == Key
    ->  Goal = _:Host,
        arg(1, Host, Last)
    ;   call(Goal)
    ).

% This frame stays while the goal runs, so that errors.pl can find the rule. cpp/swipl/last_goals.h says which goals
% get one.
last_goal(Goal, Program, Rule) :-
    call(Goal),
    keep(Program, Rule).

keep(_, _).

warn_of_copy :-
    (   flag(chrx_copy_warnings, Earlier, 1),
        Earlier == 0
    ->  print_message(warning, chrx_copy_without_constraints)
    ;   true
    ).

% The state is looked up afresh, because tabling would copy it with a continuation.
continue(Token, Ticket, Answer, Key, Last) :-
    b_getval(chrx_state, State),
    resume(State, Token, Ticket, Answer, Next),
    (   var(Next)
    ->  true
    ;   serve(Next, Key, Last)
    ).
