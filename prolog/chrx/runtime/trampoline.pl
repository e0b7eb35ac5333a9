:- module(chrx_trampoline, [serve/4, wake/2, chrx_batch/1]).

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
| unify(Token, Ticket, Sides) | Unify two terms, which runs the hooks of their variables, and resume. |
| resume(Token, Ticket) | Only resume. |
| cut(Token, Ticket, Reach) | Cut choice points, and resume. |
| last(Key, Rule, Goal) | Run Goal. Nothing waits for it. |
| fail | Fail. |
| choices(Group, Next) | Make a stand-in for a group of the engine's choices, and then serve Next. |
| tune(Task, Next) | Give the translator a task, which native.pl describes, and then serve Next. |
| copied(Next) | Warn that a copy of a variable has lost its constraints, and then serve Next. |
| tidy(Next) | Enter once more so that memory can be freed, and then serve Next. |

A *stand-in* is one choice point for all the choices that the engine has made during one call. cpp/vm/choices.h has more.
*/

:- set_module(base(system)).
:- set_prolog_flag(generate_debug_info, false).

:- autoload(timing, [timed/2]).
:- use_module(foreign,
              [backtrack/4, call_procedure/4, close_batch/2, collect_if_due/1, open_batch/1, resume/5, wake/4]).
:- use_module(native, [give_back/1, tune/1]).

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
    ;   serve(Next, [], [], _)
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
    ;   serve(Next, [], [], _)
    ).

:- public enter/2.
:- '$hide'(enter/2).

% A predicate that the engine has taken over calls this in place of its clauses.
enter(Module, Goal) :-
    b_getval(chrx_state, State),
    call_procedure(State, Module, Goal, Next),
    (   var(Next)
    ->  true
    ;   Next == in_prolog
    ->  give_back(Module:Goal),
        call(Module:Goal)
    ;   serve(Next, [], [], _)
    ).

%!  serve(+Request:callable, +StandIns:list(compound), +Key:atom, -Last:callable) is nondet.
%
%   Does what the engine has asked for, resumes it, and serves its next request, until it has finished. If that request
%   is a last goal of the program Key, Last may be bound to the goal, which the caller then has to run. StandIns has
%   stand_in(Group, Before, Own) for each stand-in of this computation, newest first, where Own is its choice point and
%   Before the one under that.

serve(goal(Token, Ticket, Goal), StandIns, Key, Last) :-
    call(Goal),
    continue(Token, Ticket, Goal, StandIns, Key, Last).
serve(timed(Token, Ticket, Goal), StandIns, Key, Last) :-
    timed(Token, Goal),
    continue(Token, Ticket, Goal, StandIns, Key, Last).
serve(test(Token, Ticket, Goal), StandIns, Key, Last) :-
    (   call(Goal)
    ->  continue(Token, Ticket, Goal, StandIns, Key, Last)
    ;   continue(Token, Ticket, false, StandIns, Key, Last)
    ).
serve(unify(Token, Ticket, [Left|Right]), StandIns, Key, Last) :-
    Left = Right,
    continue(Token, Ticket, true, StandIns, Key, Last).
serve(resume(Token, Ticket), StandIns, Key, Last) :-
    continue(Token, Ticket, true, StandIns, Key, Last).
serve(cut(Token, Ticket, Reach), StandIns0, Key, Last) :-
    prolog_current_choice(Newest),
    cut_to(Reach, Newest, StandIns0, StandIns, Choice),
    prolog_cut_to(Choice),
    continue(Token, Ticket, true, StandIns, Key, Last).
serve(fail, _, _, _) :-
    fail.
% Prolog may run a signal handler just before it renews a choice point, which then cannot undo the handler's entries.
% The engine refuses to go on above those. So the inner choice point runs out in time, and the outer one undoes them.
serve(choices(Group, First), StandIns0, Key, Last) :-
    prolog_current_choice(Before),
    repeat,
    between(1, 1024, _),
    prolog_current_choice(Own),
    b_getval(chrx_state, State),
    backtrack(State, Group, IsLast, Alternative),
    ( Alternative == first -> Next = First ; Next = Alternative ),
    (   IsLast == true
    ->  !,
        StandIns = StandIns0
    ;   StandIns = [stand_in(Group, Before, Own)|StandIns0]
    ),
    serve_if_asked(Next, StandIns, Key, Last).
serve(tune(Task, Next), StandIns, Key, Last) :-
    tune(Task),
    serve_if_asked(Next, StandIns, Key, Last).
serve(copied(Next), StandIns, Key, Last) :-
    warn_of_copy,
    serve_if_asked(Next, StandIns, Key, Last).
serve(tidy(Next), StandIns, Key, Last) :-
    b_getval(chrx_state, State),
    collect_if_due(State),
    serve_if_asked(Next, StandIns, Key, Last).
serve(last(Program, Rule, Goal), _, Key, Last) :-
    (   Rule \== none
    ->  last_goal(Goal, Program, Rule)
    ;   Program == Key
    ->  Goal = _:Host,
        arg(1, Host, Last)
    ;   call(Goal)
    ).

serve_if_asked(Next, StandIns, Key, Last) :-
    (   var(Next)
    ->  true
    ;   serve(Next, StandIns, Key, Last)
    ).

% Choice is the newest choice point that stays.
cut_to(Reach, Newest, StandIns0, StandIns, Choice) :-
    arg(1, Reach, Group),
    StandIns0 = [stand_in(Found, Before, Own)|Older],
    (   Reach = if_newest(_),
        \+ ( Found == Group, Own == Newest )
    ->  StandIns-Choice = StandIns0-Newest
    ;   Found \== Group
    ->  cut_to(Reach, Newest, Older, StandIns, Choice)
    ;   Reach = above(_)
    ->  StandIns-Choice = StandIns0-Own
    ;   StandIns-Choice = Older-Before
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
continue(Token, Ticket, Answer, StandIns, Key, Last) :-
    b_getval(chrx_state, State),
    resume(State, Token, Ticket, Answer, Next),
    (   var(Next)
    ->  true
    ;   serve(Next, StandIns, Key, Last)
    ).
