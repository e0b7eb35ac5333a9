:- module(chrx_early_tests, [early_tests/4]).

/** <module> Find the goals of a guard that can be tested before all partners are found

    up_to(U), fib(N, _), fib(M, _) ==> N < U, ...      N < U needs only two of the heads

Testing a goal early must raise no error that the rule would not have raised, and passing over a candidate must lose
none. Arithmetic cannot raise one on integers. So where no declaration promises that, the early test first checks its
variables, and leaves the verdict to the guard if one is not an integer.
*/

:- set_module(base(system)).

:- use_module(library(apply), [exclude/3, foldl/4, include/3, maplist/2]).
:- use_module(library(lists), [nth1/3, nth1/4]).
:- use_module('../analysis/knowledge', [integer_arguments/3]).
:- use_module('../../entailment/comparisons', [is_total_on_integers/1]).
:- use_module('../../program/program').
:- use_module('../../base/terms', [all_among/2, is_among/2, keeps_to_itself/3]).

%!  early_tests(+Program:compound, +Rule:compound, +Parts:list(pair), -Early:list(compound)) is det.
%
%   Parts are from guard_parts/4. Early has early(Number, Test, Inputs, Integers) for the first few of them. Inputs are
%   the goal's head variables. If Integers are, neither this goal nor an earlier one can raise an error.

early_tests(Program, Rule, Parts, Early) :-
    rule_constraints(Rule, Constraints),
    term_variables(Constraints, Known),
    integer_arguments(Program, Constraints, Declared),
    early_tests(Parts, Rule, Known, Declared, [], Early).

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
        ( Test == true -> Early = More ; Early = [early(Number, Test, Inputs, Integers)|More] ),
        early_tests(Later, Rule, Known, Declared, Integers, More)
    ;   Early = []
    ).

% Fails if something else could go wrong.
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
