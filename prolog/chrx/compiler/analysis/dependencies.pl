:- module(chrx_dependencies, [find_dependencies/2]).

/** <module> Find the arguments that determine a stored constraint

    :- chr_constraint cell(+, +).
    cell(A, _) \ cell(A, _) <=> fail.

No two stored cell/2 have the same first argument. That is a *functional dependency*, and [1] is a *key* of cell/2.
Without it, a lookup of cell(A, V) with A known is a loop over candidates. With it, the lookup has at most one answer.

Two things have to hold. A new constraint has to reach the rule before any other rule can find it in the store. And the
key has to be ground, since a binding can make two keys equal some time before it wakes their constraints.

Adds these facts:

  - keys(Symbol): its keys, each a list of argument positions, with the shortest first.
  - set_semantics(Symbol): a rule does nothing but remove a new constraint that is identical to a stored one.
*/

:- set_module(base(system)).

:- use_module(library(apply), [maplist/3]).
:- use_module(library(lists), [member/2]).
:- use_module(library(pairs), [map_list_to_pairs/3, pairs_values/2]).
:- use_module('../../program/facts', [program_with_facts/3]).
:- use_module('../../program/heads', [is_propagation/1, kept_head/3]).
:- use_module('../../program/program',
              [is_enabled/2, program_mutation/2, program_symbols/2, rule_body/2, rule_form/2, symbol_indicator/2]).
:- use_module('../../base/terms', [conjuncts/2]).
:- use_module(knowledge, [ground_arguments/3]).
:- use_module(failed_rules, [unseen_occurrences/3]).

%!  find_dependencies(+Program0:compound, -Program:compound) is det.
%
%   Adds the facts that are described above.

find_dependencies(Program0, Program) :-
    program_symbols(Program0, Symbols),
    findall(Fact, ( member(Symbol, Symbols), symbol_fact(Program0, Symbol, Fact) ), Facts),
    program_with_facts(Facts, Program0, Program).

symbol_fact(Program, Symbol, Fact) :-
    symbol_indicator(Symbol, Indicator),
    unseen_occurrences(Program, Indicator, Occurrences),
    findall(Kind-Key, ( member(Rule-_, Occurrences), dependency(Program, Rule, Kind, Key) ), Found),
    (   memberchk(set_semantics_rule-_, Found),
        Fact = set_semantics(Indicator)-true
    ;   findall(Key, ( member(_-Key, Found), is_ground_key(Program, Symbol, Key) ), Keys),
        map_list_to_pairs(length, Keys, Measured),
        sort(Measured, Sorted),
        pairs_values(Sorted, Shortest),
        Fact = keys(Indicator)-Shortest
    ).

% Rule removes one of any two constraints that agree in the positions Key. Kind is the option that lets that be used.
dependency(Program, Rule, Kind, Key) :-
    \+ is_propagation(Rule),
    rule_form(Rule, [First, Second]-Test),
    functor(First, Name, Arity),
    functor(Second, Name, Arity),
    ( Test == true -> Tests = [] ; conjuncts(Test, Tests) ),
    maplist(shared_position(First, Second), Tests, Positions),
    sort(Positions, Key),
    (   length(Key, Arity),
        rule_body(Rule, Body),
        Body == true,
        kept_head(Rule, 2, _)
    ->  Kind = set_semantics_rule
    ;   Kind = functional_dependency_analysis
    ),
    is_enabled(Program, Kind).

shared_position(First, Second, same(X, Y), Position) :-
    compound(First),
    arg(Position, First, A),
    arg(Position, Second, B),
    ( A-B == X-Y ; A-B == Y-X ),
    !.

is_ground_key(Program, Symbol, Key) :-
    symbol_indicator(Symbol, Name/Arity),
    findall(Position, between(1, Arity, Position), Positions),
    Numbered =.. [Name|Positions],
    ground_arguments(Program, [Numbered], Ground),
    forall(member(Position, Key), memberchk(Position, Ground)),
    ( Key == [] -> true ; program_mutation(Program, none) ).
