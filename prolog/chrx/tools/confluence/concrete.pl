:- module(chrx_concrete, [concrete_step/4, concrete_firing/6, is_final/3, is_well_formed/2]).

/** <module> Steps that a real goal can take

Variables are Prolog's own here. Nothing is assumed: a derivation that meets an opaque goal or an error leads nowhere.
*/

:- set_module(base(system)).

:- use_module(library(apply), [foldl/4, maplist/2, maplist/4]).
:- use_module(library(lists), [member/2]).
:- use_module('../../program/goals', [goal_symbol/3]).
:- use_module('../../program/program', [has_priorities/1, program_types/2, symbol_modes/2, symbol_types/2]).
:- use_module('../../program/types', [built_in_test/3, constructor_arguments/3, type_meaning/3]).
:- use_module(budgets, [spend/2]).
:- use_module(builtins, [holds/1, only_answer/1, value_of/2]).
:- use_module(model).
:- use_module(states).

%!  concrete_step(+Model:compound, +Budget:compound, +State0:compound, -State:compound) is nondet.
%!  concrete_firing(+Model:compound, +Budget:compound, ?Number:integer, ?Identifiers:list(integer), +State0:compound,
%!                  -State:compound) is nondet.
%
%   They bind the model's variables, so State has to be copied out.

concrete_step(Model, Budget, State0, State) :-
    concrete_firing(Model, Budget, _, _, State0, State).

concrete_firing(Model, Budget, Number, Identifiers, State0, State) :-
    most_urgent(Model, Budget, State0, Urgent),
    instance(Model, Budget, State0, Number, Law, Identifiers, applies(Priority)),
    \+ is_before(Urgent, Priority),
    spend(Budget, step),
    applied(Law, Identifiers, State0, State1),
    law_body(Law, Body),
    catch(( foldl(perform, Body, State1, State) -> true ; state_path(State1, Path), State = failed(Path) ), error(_, _), fail),
    ( State = failed(_) -> true ; state_store(State, Store), forall(member(_-Stored, Store), is_well_formed(Model, Stored)) ).

%!  is_final(+Model:compound, +Budget:compound, +State:compound) is semidet.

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

% Status is applies(Priority) or `unknown`.
instance(Model, Budget, State, Number, Law, Identifiers, Status) :-
    model_rules(Model, Laws),
    member(Law, Laws),
    law_number(Law, Number),
    candidate(Law, State, Budget, Identifiers, Chosen),
    law_heads(Law, Heads),
    subsumes_term(Heads, Chosen),
    Heads = Chosen,
    law_priority(Law, Written),
    ground(Written),
    law_guard(Law, Guard),
    catch(( asked(Guard, Chosen), priority_value(Written, Priority), Found = applies(Priority) ), error(_, _), Found = unknown),
    Status = Found.

priority_value(Written, Priority) :-
    ( compound(Written) -> arg(1, Written, Expression), value_of(Expression, Priority) ; Priority = last ).

% A guard's attempt to bind a head variable fails.
asked(Guard, Heads) :-
    term_variables(Heads, Variables),
    maplist(lock, Variables),
    once(maplist(passes, Guard)),
    maplist(unlock, Variables).

lock(Variable) :-
    put_attr(Variable, chrx_concrete, locked).

unlock(Variable) :-
    del_attr(Variable, chrx_concrete).

attr_unify_hook(locked, _) :-
    fail.

passes(check(Goal, _, Kind)) :-
    ( Kind == known -> holds(Goal) ; cannot_run(Goal) ).

perform(add(Constraint), State0, State) :-
    with_constraint(Constraint, State0, State).
perform(unify(X, Y), State, State) :-
    X = Y,
    ( acyclic_term(X) -> true ; cannot_run(X = Y) ).
perform(evaluate(Result, Expression), State, State) :-
    value_of(Expression, Result).
perform(check(Goal, _, _), State, State) :-
    once(holds(Goal)).
perform(if(_, Checks, Then, Else), State0, State) :-
    ( maplist(passes, Checks) -> foldl(perform, Then, State0, State) ; foldl(perform, Else, State0, State) ).
perform(output(_), State, State).
perform(library(Goal), State, State) :-
    only_answer(Goal).
perform(other(Goal), _, _) :-
    cannot_run(Goal).

cannot_run(Goal) :-
    throw(error(permission_error(call, goal, Goal), _)).

%!  is_well_formed(+Model:compound, +Constraint:callable) is semidet.
%
%   It keeps to its declared types, and is ground where its mode is `+`.

is_well_formed(Model, Constraint) :-
    model_program(Model, Program),
    (   goal_symbol(Constraint, Program, Symbol)
    ->  symbol_modes(Symbol, Modes),
        symbol_types(Symbol, Declared),
        program_types(Program, Types),
        Constraint =.. [_|Arguments],
        maplist(is_allowed(Types), Modes, Declared, Arguments)
    ;   true
    ).

is_allowed(Types, Mode, Type, Argument) :-
    ( Mode == (+) -> ground(Argument) ; true ),
    has_type(Types, Argument-Type).

has_type(Types, Term-Type) :-
    type_meaning(Types, Type, Meaning),
    (   var(Term)
    ->  true
    ;   Meaning = constructors(_, Constructors)
    ->  once(( member(Constructor, Constructors),
               constructor_arguments(Constructor, Term, Typed),
               maplist(has_type(Types), Typed)
             ))
    ;   Meaning = built_in(Name),
        built_in_test(Name, Term, Test)
    ->  call(Test)
    ;   true
    ).
