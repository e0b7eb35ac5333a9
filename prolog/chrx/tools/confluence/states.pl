:- module(chrx_states,
          [ first_state/5, candidate/5, applied/4, with_constraint/3, with_pending/3, with_fact/3, is_too_large/1,
            state_globals/2, state_store/2, state_pending/2, state_facts/2, state_old/2, state_fired/2, state_path/2
          ]).

/** <module> The states of a derivation

A state is a record, or failed(Path). Bindings show in `globals`, the variables of the goal that it comes from.
*/

:- set_module(base(system)).

:- use_module(library(apply), [exclude/3, foldl/5]).
:- use_module(library(lists), [append/3, member/2, select/3]).
:- use_module(library(record), [(record)/1, op(_, _, record)]).
:- use_module(budgets, [spend/2]).
:- use_module(model, [is_propagating/1, law_heads/2, law_label/2, law_number/2, law_roles/2]).

% `store` has Identifier-Constraint. `pending` has Goal-Test for the goals that cannot be run, where knowing Test would
% help. `facts` are assumptions for the entailment checker, oldest first. An instance is Number-Identifiers. On the `old`
% constraints alone, all propagation is over but for the instances in `due`. `path` has the labels of the rules so far.
:- record state(globals, store, pending = [], facts, old = 0, due = [], fired = [], clock, path = []).

%!  first_state(+Constraints:list(callable), +Globals:list, +Facts:list(pair), +History:any, -State:compound) is det.
%
%   Constraints are numbered from 1. History is `empty`, or all_but(Instances).

first_state(Constraints, Globals, Facts, History, State) :-
    foldl(numbered, Constraints, Store, 1, Clock),
    ( History = all_but(Due) -> Old is Clock - 1 ; Old-Due = 0-[] ),
    make_state([globals(Globals), store(Store), facts(Facts), old(Old), due(Due), clock(Clock)], State).

numbered(Constraint, Number-Constraint, Number, Next) :-
    Next is Number + 1.

%!  candidate(+Law:compound, +State:compound, +Budget:compound, ?Identifiers:list(integer), -Chosen:list) is nondet.
%
%   Chosen unifies with the heads of Law, and has not propagated yet.

candidate(Law, State, Budget, Identifiers, Chosen) :-
    law_heads(Law, Heads),
    state_store(State, Store),
    chosen(Heads, Store, Budget, []-[], Identifiers, Chosen),
    (   is_propagating(Law)
    ->  law_number(Law, Number),
        is_unfired(Number-Identifiers, State)
    ;   true
    ).

chosen([], _, _, _, [], []).
chosen([Head|Heads], Store, Budget, Earlier-Taken, [Identifier|Identifiers], [Constraint|Constraints]) :-
    select(Identifier-Constraint, Store, Others),
    \+ Head \= Constraint,
    spend(Budget, match),
    \+ [Head|Earlier] \= [Constraint|Taken],
    chosen(Heads, Others, Budget, [Head|Earlier]-[Constraint|Taken], Identifiers, Constraints).

is_unfired(Instance, State) :-
    state_fired(State, Fired),
    \+ memberchk(Instance, Fired),
    state_old(State, Old),
    state_due(State, Due),
    Instance = _-Identifiers,
    once(( memberchk(Instance, Due) ; member(Identifier, Identifiers), Identifier > Old )).

%!  applied(+Law:compound, +Identifiers:list(integer), +State0:compound, -State:compound) is det.
%
%   State is ready for the body.

applied(Law, Identifiers, State0, State) :-
    law_roles(Law, Roles),
    state_store(State0, Store0),
    state_fired(State0, Fired0),
    (   is_propagating(Law)
    ->  law_number(Law, Number),
        Store-Fired = Store0-[Number-Identifiers|Fired0]
    ;   foldl(removed, Roles, Identifiers, Store0-Fired0, Store-Fired)
    ),
    law_label(Law, Label),
    state_path(State0, Path),
    set_state_fields([store(Store), fired(Fired), path([Label|Path])], State0, State).

removed(kept, _, Parts, Parts).
removed(removed, Identifier, Store0-Fired0, Store-Fired) :-
    once(select(Identifier-_, Store0, Store)),
    exclude(involves(Identifier), Fired0, Fired).

involves(Identifier, _-Identifiers) :-
    memberchk(Identifier, Identifiers).

%!  with_constraint(+Constraint:callable, +State0:compound, -State:compound) is det.
%!  with_pending(+Waiting:pair, +State0:compound, -State:compound) is det.
%!  with_fact(+Fact:pair, +State0:compound, -State:compound) is det.

with_constraint(Constraint, State0, State) :-
    state_store(State0, Store0),
    state_clock(State0, Identifier),
    Clock is Identifier + 1,
    append(Store0, [Identifier-Constraint], Store),
    set_state_fields([store(Store), clock(Clock)], State0, State).

with_pending(Waiting, State0, State) :-
    state_pending(State0, Before),
    append(Before, [Waiting], Pending),
    set_pending_of_state(Pending, State0, State).

with_fact(Fact, State0, State) :-
    state_facts(State0, Before),
    append(Before, [Fact], Facts),
    set_facts_of_state(Facts, State0, State).

%!  is_too_large(+State:compound) is semidet.
%
%   It is measured as text, since a term with shared parts can double in each step.

is_too_large(state(Globals, Store, Pending, Facts, _, _, _, _, _)) :-
    (   length(Facts, Count),
        Count > 24
    ->  true
    ;   \+ write_length(Globals-Store-Pending, _, [max_length(2000)])
    ).
