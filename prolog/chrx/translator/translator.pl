:- module(chrx_translator, [run_task/1]).

/** <module> Give the engine the predicates that it asks for

    len([], 0).
    len([_|T], N) :- len(T, M), N is M + 1.

The engine asks about a predicate when it first comes to a call of it. The answer is a plan of its clauses, which
docs/plan.md describes. Or the predicate is a constraint, or it has to stay in Prolog. The modules here have these jobs:

| module | job |
|---|---|
| definitions.pl, clause_reading.pl | say what a predicate is, and read its clauses |
| obstacles.pl | finds the reasons why a predicate has to stay in Prolog |
| call_graph.pl | says which predicates call which |
| clauses.pl, bodies.pl, goals.pl, patterns.pl | make the steps of a clause |
| builtins.pl, prelude.pl | say how the engine runs each builtin |
| lambdas.pl | turns a lambda into a predicate |
| indexing.pl | picks the arguments that tell clauses apart |
| loops.pl | has the predicates that call constraints enter the engine, or keeps them out |
| rule_clauses.pl | goes the other way, and makes a clause of rules that are only functions |
| changes.pl | notices when all this is out of date |
| mutations.pl | notices when a term is changed in place |
| wrappers.pl | wraps predicates for those three |
*/

:- set_module(base(system)).

:- use_module('../base/settings', [with_standard_flags/1]).
:- use_module('../runtime/foreign', [code_version/1, define_procedure/2, link_procedure/3]).
:- use_module(changes, [quietly/1, watch_for_changes/0]).
:- use_module(clauses, [predicate_plan/2]).
:- use_module(definitions, [definition/2]).
:- use_module(loops, [give_back/1, keep_in_prolog/1, take_over_callers/1]).
:- use_module(mutations, [watch_for_mutations/0]).

%!  run_task(+Task:compound) is semidet.
%
%   Task is one of those that runtime/native.pl hands on, or quietly(Goal) for a goal whose loading changes nothing in
%   the program. A translation fails if the program keeps changing meanwhile.

run_task(translate(Procedure)) :-
    watch_for_changes,
    between(1, 3, _),
    code_version(Version),
    load_if_missing(Procedure),
    with_standard_flags(answer(Procedure, Answer)),
    code_version(Version),
    !,
    Answer.
run_task(take_over_callers(Predicate)) :-
    watch_for_changes,
    with_standard_flags(take_over_callers(Predicate)).
run_task(keep_in_prolog(Predicate)) :-
    watch_for_changes,
    with_standard_flags(keep_in_prolog(Predicate)).
run_task(load).
run_task(quietly(Goal)) :-
    quietly(Goal).
run_task(give_back(Predicate)) :-
    give_back(Predicate).
run_task(watch_for_mutations) :-
    watch_for_mutations.

% The predicate is about to be called, so Prolog would autoload it now anyway.
load_if_missing(procedure(Module, Head, Key)) :-
    (   Key == [],
        predicate_property(Module:Head, autoload(_))
    ->  ignore(predicate_property(Module:Head, defined))
    ;   true
    ).

answer(Procedure, Answer) :-
    definition(Procedure, Definition),
    (   Definition = constraint(Key, Symbol)
    ->  Answer = link_procedure(Procedure, Key, Symbol)
    ;   Definition = in_prolog(Reason)
    ->  ( Reason == undefined -> Plan = undefined ; Plan = in_prolog ),
        Answer = define_procedure(Procedure, Plan)
    ;   predicate_plan(Definition, Plan),
        Answer = define_procedure(Procedure, Plan)
    ).
