:- module(chrx_sides, [witness_terms/5]).

/** <module> A witness as the goals that a user would type and see

    merge([X|A], [Y|B], C)      ends in     C = [X, Y|D], merge(A, B, D)
*/

:- set_module(base(system)).

:- use_module(library(apply), [foldl/5, maplist/3]).
:- use_module(library(lists), [append/2]).
:- use_module(library(pairs), [pairs_keys/2, pairs_values/2]).
:- use_module('../../base/terms', [conjunction/2, is_among/2]).
:- use_module(overlaps, [situation_constraints/2, situation_names/2]).
:- use_module(states, [state_globals/2, state_pending/2, state_store/2]).

%!  witness_terms(+Witness:compound, -Goal:callable, -Final1:callable, -Final2:callable, -Names:list(compound)) is det.
%
%   A final state is `false`, or its bindings and then its constraints. Names has the user's Name = Value.

witness_terms(witness(Situation, Globals, One, Other), Goal, Final1, Final2, Names) :-
    situation_constraints(Situation, Constraints),
    situation_names(Situation, Names),
    maplist(state_goals(Globals), [One, Other], Lists),
    maplist(conjunction, [Constraints|Lists], [Goal, Final1, Final2]).

state_goals(Globals, Original, Goals) :-
    (   Original = failed(_)
    ->  Goals = [false]
    ;   copy_term(Original, State),
        state_globals(State, Values),
        term_variables(Globals, Own),
        foldl(binding(Own), Globals, Values, Bindings, []),
        state_store(State, Store),
        pairs_values(Store, Constraints),
        state_pending(State, Pending),
        pairs_keys(Pending, Waiting),
        append([Bindings, Constraints, Waiting], Goals)
    ).

binding(Own, Global, Value) -->
    (   { var(Value), \+ is_among(Own, Value) }
    ->  { Value = Global }
    ;   { Global == Value }
    ->  []
    ;   [Global = Value]
    ).
