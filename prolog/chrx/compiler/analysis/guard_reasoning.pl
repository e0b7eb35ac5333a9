:- module(chrx_guard_reasoning, [reason_about_guards/2, guard_verdict/5, verdict_fact//3]).

/** <module> Find what earlier rules have already decided

    sign(N, S) <=> N > 0  | S = plus.                  sign(N, S) <=> N > 0 | S = plus.
    sign(N, S) <=> N =< 0 | S = other.      becomes    sign(N, S) <=> S = other.
    sign(N, _) ==> print(N).                           (and the third rule never fires)

A constraint gets to an occurrence only if no earlier rule has removed it, so the tests of those rules are known to have
failed. failed_rules.pl says for which rules that is safe to assume. This pass gives those failures to the prover, and
asks whether the occurrence's own guard must then fail, or some of its goals must succeed. It looks only at the goals
before the first one that has a side effect.
The example needs `optimize, full`, since otherwise N could be NaN, which fails both guards.

The pass leaves the rules as they are, and adds these facts:

  - cannot_fire(Rule, Position): Shadows-Errors. Shadows are the rules whose failure shows it. Errors is `may_raise` if
    the guard could still raise an error, and `silent` if it just fails.
  - entailed(Rule, Position): the numbers of the guard's goals that are sure to succeed in that occurrence.
  - matched(Rule): the positions of the arguments that are sure to match, in a rule with one head.
*/

:- set_module(base(system)).

:- use_module(library(apply), [foldl/4]).
:- use_module(library(lists), [append/2, append/3, nth1/3, nth1/4, numlist/3, reverse/2]).
:- use_module(library(occurs), [sub_var/2]).
:- use_module(library(pairs), [pairs_values/2]).
:- use_module('../../entailment/conditions', [tests_conjunction/2]).
:- use_module('../../entailment/entailment', [entails/3, refutes/2, refuting_subset/4]).
:- use_module('../../entailment/stability', [is_pure/1, some_test/2]).
:- use_module('../../program/facts', [program_with_facts/3]).
:- use_module('../../program/heads', [rule_constraints/2]).
:- use_module('../../program/program',
              [ is_enabled/2, program_symbols/2, program_theory/2, rule_body/2, rule_guard/2, rule_number/2,
                rule_tests/2, symbol_indicator/2, symbol_kind/2
              ]).
:- use_module('../../base/terms', [keeps_to_itself/3]).
:- use_module(effects, [has_pure_guard/1]).
:- use_module(knowledge, [head_knowledge/3]).
:- use_module(failed_rules, [known_failures/5, symbol_visits/4]).

%!  reason_about_guards(+Program0:compound, -Program:compound) is det.
%
%   Adds those facts to a program without priorities. For one with priorities, see priorities/precedence.pl.

reason_about_guards(Program0, Program) :-
    program_symbols(Program0, Symbols),
    phrase(foldl(symbol_facts(Program0), Symbols), Facts),
    program_with_facts(Facts, Program0, Program).

symbol_facts(Program, Symbol) -->
    (   { symbol_kind(Symbol, hidden) }
    ->  []
    ;   { symbol_indicator(Symbol, Indicator),
          symbol_visits(Program, Indicator, Visits, _)
        },
        foldl(visit_facts(Program), Visits),
        last_match(Program, Visits)
    ).

visit_facts(Program, visit(Rule, Position, Earlier)) -->
    { rule_constraints(Rule, Constraints),
      known_failures(Program, Constraints, Position, Earlier, Failures),
      guard_verdict(Program, Rule, [], Failures, Verdict)
    },
    verdict_fact(Rule, Verdict, Position).

%!  verdict_fact(+Rule:compound, +Verdict:compound, +Position:positive_integer)// is det.
%
%   Describes the fact, as Key-Value, that records a Verdict of guard_verdict/5 for the head at Position.

verdict_fact(Rule, Verdict, Position) -->
    { rule_number(Rule, Number) },
    (   { Verdict = cannot_fire(Reasons) }
    ->  [cannot_fire(Number, Position)-Reasons]
    ;   { Verdict = entailed(Goals) },
        [entailed(Number, Position)-Goals]
    ).

%!  guard_verdict(+Program:compound, +Rule:compound, +Given:list(pair), +Failures:list(pair), -Verdict:compound) is det.
%
%   Verdict is cannot_fire(Shadows-Errors) or entailed(GoalNumbers). It follows from the declarations, from the
%   assumptions in Given, and from Failures, which has OtherRule-Assumption for each rule that has failed.

guard_verdict(Program, Rule, Given, Failures, Verdict) :-
    rule_constraints(Rule, Constraints),
    rule_tests(Rule, Tests),
    pure_start(Tests, Pure),
    tests_conjunction(Pure, Guard),
    program_theory(Program, Theory),
    head_knowledge(Program, Constraints, Declared),
    append(Declared, Given, Knowledge),
    pairs_values(Failures, Failed),
    append([Knowledge, [true-Guard], Failed], Firing),
    append(Knowledge, Failed, Known),
    (   refutes(Theory, Firing)
    ->  append(Knowledge, [true-Guard], Own),
        refuting_subset(Theory, Own, Failures, Shadows),
        ( refutes(Theory, [error-Guard|Known]) -> Errors = silent ; Errors = may_raise ),
        Verdict = cannot_fire(Shadows-Errors)
    ;   findall(Goal,
                ( is_enabled(Program, guard_simplification), entailed_goal(Theory, Known, Rule, Pure, Goal) ),
                Goals),
        Verdict = entailed(Goals)
    ).

% The tests before the first that has a side effect. After that one, nothing that was known need still hold.
pure_start([], []).
pure_start([Test|Tests], Pure) :-
    (   is_pure(Test)
    ->  Pure = [Test|More],
        pure_start(Tests, More)
    ;   Pure = []
    ).

entailed_goal(Theory, Known, Rule, Tests, Number) :-
    append(Before, [Test|_], Tests),
    Test \== true,
    length([_|Before], Number),
    is_dispensable(Rule, Number, Test),
    tests_conjunction(Before, Passed),
    entails(Theory, [true-Passed|Known], Test).

% The goal can be left out: it gives no variable its value, and backtracking into it repeats no side effect.
is_dispensable(Rule, Number, Test) :-
    rule_guard(Rule, Goals),
    once(( append(Before, [Goal|After], Goals), length([_|Before], Number) )),
    rule_constraints(Rule, Constraints),
    rule_body(Rule, Body),
    term_variables(Constraints-Before, Known),
    keeps_to_itself(Goal, After-Body, Known),
    ( ( some_test(Test, or(_, _)) ; some_test(Test, pure(_)) ) -> has_pure_guard(Rule) ; true ).

% Matches are entailed when all other cases have been dealt with, so only the last occurrence is examined.
last_match(Program, Visits) -->
    (   { is_enabled(Program, guard_simplification),
          reverse(Visits, [visit(Rule, 1, Earlier), _|_]),
          rule_constraints(Rule, [Constraint]),
          compound(Constraint)
        }
    ->  { functor(Constraint, _, Arity),
          numlist(1, Arity, Positions),
          foldl(generalise(Program, Earlier), Positions, Constraint-[], _-Matched),
          rule_number(Rule, Number)
        },
        [matched(Number)-Matched]
    ;   []
    ).

generalise(Program, Earlier, Position, Constraint0-Matched0, Constraint-Matched) :-
    Constraint0 =.. [Name|Patterns],
    nth1(Position, Patterns, Pattern, Others),
    nth1(Position, Arguments, Argument, Others),
    General =.. [Name|Arguments],
    (   ( atomic(Pattern) -> true ; var(Pattern), sub_var(Pattern, Others) ),
        head_knowledge(Program, [General], Knowledge),
        known_failures(Program, [General], 1, Earlier, Failures),
        pairs_values(Failures, Failed),
        append(Knowledge, Failed, Known),
        program_theory(Program, Theory),
        entails(Theory, Known, same(Argument, Pattern))
    ->  Constraint-Matched = General-[Position|Matched0]
    ;   Constraint-Matched = Constraint0-Matched0
    ).
