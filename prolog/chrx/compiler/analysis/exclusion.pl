:- module(chrx_exclusion, [excludes/3]).

/** <module> Whether firing one occurrence rules out a later one

    fib(N, M) ==> N =< 1 | M = 1.
    fib(N, M) ==> N > 1 | ...

With N ground, a constraint that has fired the first rule cannot pass the guard of the second, so the planner lets it
jump over that occurrence. This is sound only if the test that has succeeded still holds after the body has run, and if
the guard that is skipped would have failed without raising an error.

This module is no pass and adds no facts. The planner asks it about neighbouring occurrences.
*/

:- set_module(base(system)).

:- use_module('../../entailment/entailment', [refutes/2]).
:- use_module('../../entailment/stability', [stays/3]).
:- use_module('../../program/heads', [head_constraint/2, rule_constraints/2, rule_head/3]).
:- use_module('../../program/program', [program_mutation/2, program_theory/2, rule_form/2]).
:- use_module(effects, [rule_instance/3, rule_test/2]).
:- use_module(knowledge, [ground_arguments/3, head_knowledge/3]).

%!  excludes(+Program:compound, +Fired:compound, +Later:pair) is semidet.
%
%   Fired is a rule with one head, and Later is an occurrence Rule-Position of the same symbol. For a constraint that
%   has fired the former, the guard of the latter fails, without an error or a side effect.

excludes(Program, Fired, Rule-Position) :-
    program_mutation(Program, none),
    rule_form(Fired, Generals-Test),
    Test \== true,
    ground_arguments(Program, Generals, Ground),
    stays(true, Ground, Test),
    rule_head(Rule, Position, Head),
    head_constraint(Head, Active),
    rule_instance(Fired, [Active], Passed),
    rule_constraints(Rule, Constraints),
    head_knowledge(Program, Constraints, Knowledge),
    rule_test(Rule, Guard),
    program_theory(Program, Theory),
    refutes(Theory, [true-Passed, true-Guard|Knowledge]),
    refutes(Theory, [true-Passed, error-Guard|Knowledge]).
