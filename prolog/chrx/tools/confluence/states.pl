:- module(chrx_states,
          [ first_state/5, candidate/5, after_heads/4, with_constraint/3, with_pending/3, with_fact/3, is_too_large/1,
            state_globals/2, state_store/2, state_pending/2, state_facts/2, state_old/2, state_fired/2, state_path/2
          ]).

/** <module> The states of a derivation

A *state* is what a goal has become after some firings. Say the goal is `p(X), q`, and `p(Y) <=> Y = 1, r` has fired.
Then the state's `globals`, which were [X], are [1], and its `store` is [2-q, 3-r]. A state in which a body has failed
is failed(Path), where Path is like the field `path` below. Symbolic and concrete steps use the same states.

Each constraint has an identifier, and no identifier is used twice. An *instance* of a rule is Number-Identifiers: the
rule's number, and the constraints for its heads. A propagation rule fires at most once for each instance.

The proof for a critical pair must hold wherever its overlap occurs, even after propagation rules have fired on the
overlap's constraints. So it starts from a state that counts all such instances as fired, except for the pair's own two.
The search for a witness starts from a fresh goal, where none has fired.
*/

:- set_module(base(system)).

:- use_module(library(apply), [exclude/3, foldl/5]).
:- use_module(library(lists), [append/3, member/2, select/3]).
:- use_module(library(record), [(record)/1, op(_, _, record)]).
:- use_module(budgets, [charge_match/1]).
:- use_module(program_model,
              [is_propagating/1, model_rule_heads/2, model_rule_label/2, model_rule_number/2, model_rule_roles/2]).

%   - `globals` has the current values of the variables of the first state. All other variables are *local*.
%   - `store` has Identifier-Constraint, oldest first, and `clock` is the next identifier.
%   - `pending` has Goal-Question for each body goal that could not be run. See open_question/5 for Question.
%   - `facts` are assumptions for the prover, oldest first.
%   - `fired` has the instances of propagation rules that have fired. An instance whose identifiers are all at most
%     `old` counts as fired too, unless it is in `due`.
%   - `path` has the labels of the rules that have fired, the latest first.
:- record state(globals, store, pending = [], facts, old = 0, due = [], fired = [], clock, path = []).

%!  first_state(+Constraints:list(callable), +Globals:list, +Facts:list(pair), +History:any, -State:compound) is det.
%
%   State has Constraints, with identifiers from 1. History is `empty` if no propagation rule has fired on them, or
%   all_but(Instances) if every instance has, apart from those listed.

first_state(Constraints, Globals, Facts, History, State) :-
    foldl(numbered, Constraints, Store, 1, Clock),
    ( History = all_but(Due) -> Old is Clock - 1 ; Old-Due = 0-[] ),
    make_state([globals(Globals), store(Store), facts(Facts), old(Old), due(Due), clock(Clock)], State).

numbered(Constraint, Number-Constraint, Number, Next) :-
    Next is Number + 1.

%!  candidate(+Rule:compound, +State:compound, +Budget:compound, ?Identifiers:list(integer), -Chosen:list) is nondet.
%
%   Chosen are distinct stored constraints, with these Identifiers, that unify with the heads of Rule. An instance of a
%   propagation rule that has fired is left out. Whether the heads match, and the guard holds, is for the caller to
%   decide.

candidate(Rule, State, Budget, Identifiers, Chosen) :-
    model_rule_heads(Rule, Heads),
    state_store(State, Store),
    chosen(Heads, Store, Budget, []-[], Identifiers, Chosen),
    (   is_propagating(Rule)
    ->  model_rule_number(Rule, Number),
        is_unfired(Number-Identifiers, State)
    ;   true
    ).

chosen([], _, _, _, [], []).
chosen([Head|Heads], Store, Budget, Earlier-Taken, [Identifier|Identifiers], [Constraint|Constraints]) :-
    select(Identifier-Constraint, Store, Others),
    \+ Head \= Constraint,
    charge_match(Budget),
    \+ [Head|Earlier] \= [Constraint|Taken],
    chosen(Heads, Others, Budget, [Head|Earlier]-[Constraint|Taken], Identifiers, Constraints).

is_unfired(Instance, State) :-
    state_fired(State, Fired),
    \+ memberchk(Instance, Fired),
    state_old(State, Old),
    state_due(State, Due),
    Instance = _-Identifiers,
    once(( memberchk(Instance, Due) ; member(Identifier, Identifiers), Identifier > Old )).

%!  after_heads(+Rule:compound, +Identifiers:list(integer), +State0:compound, -State:compound) is det.
%
%   Does the part of a firing that comes before the body. It removes the removed heads, or records the instance of a
%   propagation rule, and adds Rule to the path.

after_heads(Rule, Identifiers, State0, State) :-
    model_rule_roles(Rule, Roles),
    state_store(State0, Store0),
    state_fired(State0, Fired0),
    (   is_propagating(Rule)
    ->  model_rule_number(Rule, Number),
        Store-Fired = Store0-[Number-Identifiers|Fired0]
    ;   foldl(removed, Roles, Identifiers, Store0-Fired0, Store-Fired)
    ),
    model_rule_label(Rule, Label),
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
%
%   State is State0 with one more stored constraint, pending goal or fact.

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
%   State has grown so much that its derivation is given up. Its size is measured as text, because a term with shared
%   parts can double in each step while it takes little memory.

is_too_large(state(Globals, Store, Pending, Facts, _, _, _, _, _)) :-
    (   length(Facts, Count),
        Count > 24
    ->  true
    ;   \+ write_length(Globals-Store-Pending, _, [max_length(2000)])
    ).
