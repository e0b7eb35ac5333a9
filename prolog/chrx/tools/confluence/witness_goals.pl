:- module(chrx_witness_goals, [witness_terms/5]).

/** <module> Turn a witness into the goals that a user would type and see

A state has identifiers, a history, and its own copies of the variables. A user wants to see an answer as the toplevel
would print it:

    merge([X|A], [Y|B], C)      ends in     C = [X, Y|D], merge(A, B, D)

The goal and both answers share their variables, so a variable has one name in all three.
*/

:- set_module(base(system)).

:- use_module(library(apply), [foldl/5, maplist/3]).
:- use_module(library(lists), [append/2]).
:- use_module(library(pairs), [pairs_keys/2, pairs_values/2]).
:- use_module('../../base/terms', [conjunction/2, is_among/2]).
:- use_module(situations, [situation_constraints/2, situation_names/2]).
:- use_module(states, [state_globals/2, state_pending/2, state_store/2]).

%!  witness_terms(+Witness:compound, -Goal:callable, -Final1:callable, -Final2:callable, -Names:list(compound)) is det.
%
%   Goal is the goal of Witness, and Final1 and Final2 are its two answers. An answer is `false`, or a conjunction of
%   bindings, constraints and pending goals. Names has Name = Value for the user's variables.

witness_terms(witness(Situation, Globals, One, Other), Goal, Final1, Final2, Names) :-
    situation_constraints(Situation, Constraints),
    situation_names(Situation, Names),
    maplist(state_goals(Globals), [One, Other], Lists),
    maplist(conjunction, [Constraints|Lists], [Goal, Final1, Final2]).

state_goals(Globals, Given, Goals) :-
    (   Given = failed(_)
    ->  Goals = [false]
    ;   copy_term(Given, State),
        state_globals(State, Values),
        term_variables(Globals, Own),
        foldl(binding(Own), Globals, Values, Bindings, []),
        state_store(State, Store),
        pairs_values(Store, Constraints),
        state_pending(State, Pending),
        pairs_keys(Pending, Waiting),
        append([Bindings, Constraints, Waiting], Goals)
    ).

% A variable that is still unbound gets its name back. Any other value is shown as an equation.
binding(Own, Global, Value) -->
    (   { var(Value), \+ is_among(Own, Value) }
    ->  { Value = Global }
    ;   { Global == Value }
    ->  []
    ;   [Global = Value]
    ).
