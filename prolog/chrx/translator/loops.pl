:- module(chrx_loops, [take_over_callers/1, give_back/1, is_taken_over/1]).

/** <module> Take over the predicates that keep calling the engine

    post(0) :- !.
    post(N) :- item(N), M is N - 1, post(M).

Each call of the constraint item/1 is a trip into the engine. Once there have been many, post/1 gets a wrapper that
enters the engine in place of running the clauses. So even the loop that is running goes on in the engine, from its next
call. If post/1 is called often in its turn, its own callers are taken over too.

The clauses stay as they are. The wrapper is taken off at any change of the program, and when the engine declines a call.
*/

:- set_module(base(system)).

:- use_module(library(prolog_wrap), [wrap_predicate/4]).
:- use_module('../runtime/programs', [loaded_program/4]).
:- use_module('../runtime/foreign', [procedure_state/2]).
:- use_module(call_graph, [callees/2, home/3, is_users_module/1, module_predicate/2]).
:- use_module(changes, [quietly/1, remembered/2]).
:- use_module(obstacles, [obstacle/2]).

:- dynamic taken_over/1.
:- volatile taken_over/1.

%!  take_over_callers(+Predicate:compound) is det.
%
%   Predicate is Module:Head. Those of its callers that can run in the engine will do so.

take_over_callers(Module:Head) :-
    functor(Head, Name, Arity),
    remembered(callers_taken_over(Module:Name/Arity), _).

callers_taken_over(Module:Name/Arity, true) :-
    (   loaded_program(_, Module, Symbols, Properties),
        memberchk(Name/Arity, Symbols),
        memberchk(in_prolog, Properties)
    ->  true
    ;   forall(( caller(Module:Name/Arity, Caller), can_take_over(Caller) ), with_mutex(chrx_loops, take_over(Caller)))
    ).

caller(Home:Name/Arity, Caller) :-
    functor(Head, Name, Arity),
    current_module(Module),
    is_users_module(Module),
    home(Module, Head, Home),
    module_predicate(Module, Caller),
    callees(Caller, Callees),
    memberchk(Home:Name/Arity, Callees).

% The names of the compiler's own predicates start with a dollar, and so do those of wrappers.
can_take_over(Module:Name/Arity) :-
    atom(Name),
    \+ sub_atom(Name, 0, _, _, $),
    \+ ( loaded_program(_, Module, Symbols, _), memberchk(Name/Arity, Symbols) ),
    functor(Head, Name, Arity),
    \+ '$get_predicate_attribute'(Module:Head, transparent, 1),
    \+ obstacle(Module:Name/Arity, _),
    procedure_state(procedure(Module, Head, []), State),
    memberchk(State, [untranslated, clauses]).

take_over(Module:Name/Arity) :-
    (   taken_over(Module:Name/Arity)
    ->  true
    ;   functor(Head, Name, Arity),
        assertz(taken_over(Module:Name/Arity)),
        quietly(wrap_predicate(Module:Head, chrx, _, chrx_trampoline:enter(Module, Head)))
    ).

%!  give_back(+Predicate:compound) is det.
%
%   Predicate, which is Module:Head, runs its own clauses again.

give_back(Module:Head) :-
    functor(Head, Name, Arity),
    with_mutex(chrx_loops, unwrap(Module:Name/Arity)).

unwrap(Predicate) :-
    retractall(taken_over(Predicate)),
    ignore(quietly(unwrap_predicate(Predicate, chrx))).

%!  is_taken_over(?Predicate:compound) is nondet.
%
%   Prolog's calls of Predicate, which is Module:Name/Arity, go to the engine at present.

is_taken_over(Predicate) :-
    taken_over(Predicate).

:- multifile chrx_changes:changing/0.

chrx_changes:changing :-
    taken_over(Predicate),
    with_mutex(chrx_loops, unwrap(Predicate)).
