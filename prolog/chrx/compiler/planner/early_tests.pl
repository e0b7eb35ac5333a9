:- module(chrx_early_tests,
          [early_tests/4, early_test_number/2, early_test_test/2, early_test_inputs/2, early_test_integers/2]).

/** <module> Find the goals of a guard that can be tested before all partners are found

    up_to(U), fib(N, _), fib(M, _) ==> N < U, ...

N < U needs only two of the three heads. So it can be tested before the loop over the third, which is then skipped for
each N that is too large. Such a goal is an *early test*.

An early test must not change which errors a program raises. It must raise none that the rule would not have raised,
and a candidate that it rejects must not be one on which an earlier goal would have raised an error. So only the first
few goals of a guard can be early, and only if their arithmetic cannot raise an error on integers. Where no declaration
promises integers, the early test first checks its variables. If one is not an integer, it leaves the answer to the
guard.
*/

:- set_module(base(system)).

:- use_module(library(apply), [exclude/3, foldl/4, include/3, maplist/2]).
:- use_module(library(lists), [nth1/3, nth1/4]).
:- use_module(library(record), [(record)/1, op(_, _, record)]).
:- use_module('../../base/terms', [all_among/2, is_among/2, keeps_to_itself/3]).
:- use_module('../../program/heads', [head_variables/2, rule_constraints/2]).
:- use_module('../../program/program', [rule_body/2, rule_guard/2, rule_tests/2]).
:- use_module('../../entailment/comparisons', [is_total_on_integers/1]).
:- use_module('../analysis/knowledge', [integer_arguments/3]).

% The goal with this `number` in the guard. `test` is that goal in the form that entailment/ reasons about, and `inputs`
% are the head variables in it. If all of `integers` are integers, neither it nor an earlier goal can raise an error.
:- record early_test(number, test, inputs, integers).

%!  early_tests(+Program:compound, +Rule:compound, +Parts:list(pair), -Early:list(compound)) is det.
%
%   Early has a record for each goal of the guard that can be an early test, in order. Parts are from guard_parts/4.

early_tests(Program, Rule, Parts, Early) :-
    rule_constraints(Rule, Constraints),
    head_variables(Rule, Known),
    integer_arguments(Program, Constraints, Declared),
    early_tests(Parts, Rule, Known, Declared, [], Early).

% Declared are the variables that are declared to be integers, and Integers0 those that the earlier goals have to check.
early_tests(Parts, Rule, Known, Declared, Integers0, Early) :-
    (   Parts = [Number-_|Later],
        integer(Number),
        rule_guard(Rule, Goals),
        nth1(Number, Goals, Goal, Others),
        rule_body(Rule, Body),
        keeps_to_itself(Goal, Others-Body, Known),
        rule_tests(Rule, Tests),
        nth1(Number, Tests, Test),
        phrase(expressions(Test), Expressions),
        maplist(is_total_on_integers, Expressions),
        all_among(Known, Expressions)
    ->  term_variables(Integers0-Expressions, Arithmetic),
        exclude(is_among(Declared), Arithmetic, Integers),
        term_variables(Goal, Variables),
        include(is_among(Known), Variables, Inputs),
        make_early_test([number(Number), test(Test), inputs(Inputs), integers(Integers)], Found),
        ( Test == true -> Early = More ; Early = [Found|More] ),
        early_tests(Later, Rule, Known, Declared, Integers, More)
    ;   Early = []
    ).

% Describes the arithmetic expressions in Test. Fails if Test has a goal that could raise an error in some other way.
expressions(Test) -->
    (   { Test = compare(_, A, B) }
    ->  [A, B]
    ;   { Test = value(_, A) }
    ->  [A]
    ;   { memberchk(Test, [(_, _), or(_, _), not(_), if(_, _, _)]) }
    ->  { Test =.. [_|Parts] },
        foldl(expressions, Parts)
    ;   { \+ memberchk(Test, [opaque, effect]) }
    ).
