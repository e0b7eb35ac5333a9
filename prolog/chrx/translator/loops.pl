:- module(chrx_loops, [take_over_callers/1, give_back/1]).

/** <module> Take over the predicates that keep calling the engine

    post(0) :- !.
    post(N) :- item(N), M is N - 1, post(M).

Each call of the constraint item/1 is a trip into the engine. Once there have been many, post/1 gets a wrapper that
enters the engine in place of running the clauses. So even the loop that is running goes on in the engine, from its next
call. If post/1 is called often in its turn, its own callers are taken over too.

The clauses stay as they are. The wrapper is taken off at any change of the program, and when the engine declines a call.
*/

:- set_module(base(system)).

:- use_module('../runtime/programs', [loaded_program/4]).
:- use_module('../runtime/foreign', [procedure_state/2]).
:- use_module(call_graph, [caller/2]).
:- use_module(changes, [quietly/1, remembered/2]).
:- use_module(obstacles, [obstacle/2]).
:- use_module(wrappers, [add_wrapper/3, prepare_for_wrapper/1, remove_wrapper/1]).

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
    functor(Head, Name, Arity),
    (   \+ taken_over(Module:Head),
        quietly(prepare_for_wrapper(Module:Head))
    ->  assertz(taken_over(Module:Head)),
        quietly(add_wrapper(Module:Head, _, chrx_trampoline:enter(Module, Head)))
    ;   true
    ).

%!  give_back(+Predicate:compound) is det.
%
%   Predicate, which is Module:Head, runs its own clauses again.

give_back(Module:Goal) :-
    functor(Goal, Name, Arity),
    functor(Head, Name, Arity),
    with_mutex(chrx_loops, ( retractall(taken_over(Module:Head)), remove_wrapper(Module:Head) )).

:- multifile chrx_changes:changing/0.

chrx_changes:changing :-
    taken_over(Predicate),
    give_back(Predicate).
