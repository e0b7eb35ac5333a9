:- module(chrx_concrete_steps, [concrete_step/4, concrete_firing/6, is_final/3]).

/** <module> Fire rules as an actual goal could

Here a variable is an ordinary unbound Prolog variable, and guards and bodies are really run. With

    p(N) <=> N > 0 | M is N - 1, q(M).

the state `p(3)` has a step to `q(2)`. The state `p(X)` has none, and is not final either, since the guard would raise
an error.

These steps make up witnesses, so the invariant is that nothing is assumed. If a firing would need an opaque goal, raise
an error, or store a constraint that breaks its declaration, the derivation stops there without a final state. Textual
order is ignored, but priorities are respected: only the most urgent instances may fire.
*/

:- set_module(base(system)).

:- use_module(library(apply), [foldl/4, maplist/2]).
:- use_module(library(lists), [member/2]).
:- use_module('../../program/program', [has_priorities/1]).
:- use_module(budgets, [charge_step/1]).
:- use_module(known_builtins, [holds/1, only_answer/1, value_of/2]).
:- use_module(program_model,
              [ model_program/2, model_rule_body/2, model_rule_guard/2, model_rule_heads/2, model_rule_number/2,
                model_rule_priority/2, model_rules/2
              ]).
:- use_module(states, [after_heads/4, candidate/5, state_path/2, state_store/2, with_constraint/3]).
:- use_module(well_formed, [is_well_formed/2]).

%!  concrete_step(+Model:compound, +Budget:compound, +State0:compound, -State:compound) is nondet.
%!  concrete_firing(+Model:compound, +Budget:compound, ?Number:integer, ?Identifiers:list(integer), +State0:compound,
%!                  -State:compound) is nondet.
%
%   State follows from State0 by one firing: that of the rule with this Number, on the constraints with these
%   Identifiers. Both predicates bind variables of the model's rules, so call them inside findall/3.

concrete_step(Model, Budget, State0, State) :-
    concrete_firing(Model, Budget, _, _, State0, State).

concrete_firing(Model, Budget, Number, Identifiers, State0, State) :-
    most_urgent(Model, Budget, State0, Urgent),
    instance(Model, Budget, State0, Number, Rule, Identifiers, applies(Priority)),
    \+ is_before(Urgent, Priority),
    charge_step(Budget),
    after_heads(Rule, Identifiers, State0, State1),
    model_rule_body(Rule, Body),
    catch((   foldl(perform, Body, State1, State)
          ->  true
          ;   state_path(State1, Path),
              State = failed(Path)
          ),
          error(_, _),
          fail),
    (   State = failed(_)
    ->  true
    ;   state_store(State, Store),
        forall(member(_-Stored, Store), is_well_formed(Model, Stored))
    ).

%!  is_final(+Model:compound, +Budget:compound, +State:compound) is semidet.
%
%   It is certain that no rule applies to State.

is_final(Model, Budget, State) :-
    \+ instance(Model, Budget, State, _, _, _, _).

most_urgent(Model, Budget, State, Urgent) :-
    model_program(Model, Program),
    (   has_priorities(Program)
    ->  findall(Status, instance(Model, Budget, State, _, _, _, Status), Statuses),
        foldl(more_urgent, Statuses, last, Urgent)
    ;   Urgent = last
    ).

more_urgent(applies(Priority), Urgent0, Urgent) :-
    ( is_before(Priority, Urgent0) -> Urgent = Priority ; Urgent = Urgent0 ).

is_before(Priority, Other) :-
    Priority \== last,
    ( Other == last -> true ; Priority < Other ).

% Status is applies(Priority), or `unknown` if the guard raises an error or cannot be run. Instances whose guard fails
% are left out.
instance(Model, Budget, State, Number, Rule, Identifiers, Status) :-
    model_rules(Model, Rules),
    member(Rule, Rules),
    model_rule_number(Rule, Number),
    candidate(Rule, State, Budget, Identifiers, Chosen),
    model_rule_heads(Rule, Heads),
    subsumes_term(Heads, Chosen),
    Heads = Chosen,
    model_rule_priority(Rule, Written),
    ground(Written),
    model_rule_guard(Rule, Guard),
    catch(( asked(Guard, Chosen),
            priority_value(Written, Priority),
            Found = applies(Priority)
          ),
          error(_, _),
          Found = unknown),
    Status = Found.

priority_value(Written, Priority) :-
    ( compound(Written) -> arg(1, Written, Expression), value_of(Expression, Priority) ; Priority = last ).

% Runs a guard. As in the engine, an attempt to bind a variable of the heads fails.
asked(Guard, Heads) :-
    term_variables(Heads, Variables),
    maplist(lock, Variables),
    once(maplist(passes, Guard)),
    maplist(unlock, Variables).

lock(Variable) :-
    put_attr(Variable, chrx_concrete_steps, locked).

unlock(Variable) :-
    del_attr(Variable, chrx_concrete_steps).

attr_unify_hook(locked, _) :-
    fail.

passes(ask(Goal, _, Kind)) :-
    ( Kind == known -> holds(Goal) ; cannot_run(Goal) ).

perform(add(Constraint), State0, State) :-
    with_constraint(Constraint, State0, State).
perform(unify(X, Y), State, State) :-
    X = Y,
    ( acyclic_term(X) -> true ; cannot_run(X = Y) ).
perform(evaluate(Result, Expression), State, State) :-
    value_of(Expression, Result).
perform(ask(Goal, _, _), State, State) :-
    once(holds(Goal)).
perform(if(_, Asks, Then, Else), State0, State) :-
    ( maplist(passes, Asks) -> foldl(perform, Then, State0, State) ; foldl(perform, Else, State0, State) ).
perform(output(_), State, State).
perform(library(Goal), State, State) :-
    only_answer(Goal).
perform(other(Goal), _, _) :-
    cannot_run(Goal).

cannot_run(Goal) :-
    throw(error(permission_error(call, goal, Goal), _)).
