:- module(chrx_conditions, [goal_tests/5, match_test/5, tests_conjunction/2]).

/** <module> Turn guards and the matching of heads into tests for the prover

    X = f(Y), \+ Y > 0, lucky(Y)    becomes    shape(X, f(Y)), not(compare(4, Y, 0)), effect

A variable is *known* if it has its value by then, from a head or from an earlier goal. A guard may not bind what the
heads have matched, so with X known, `X = f(Y)` tests the shape of X and makes Y known.

A goal that is not understood becomes `opaque` if it is sure to have no side effect, and `effect` otherwise. It may or
may not have bound its variables, so the goals after it are not understood either.
*/

:- set_module(base(system)).

:- use_module(library(apply), [foldl/4, foldl/6, maplist/2, maplist/3]).
:- use_module(library(lists), [member/2]).
:- use_module('../program/goals',
              [ goal_part/2, goal_predicate/3, goal_symbol/3, is_comparison/1, is_expression/1, is_left_alone/2,
                is_library_goal/2
              ]).
:- use_module('../program/program', [program_option/3, program_pure_predicates/2]).
:- use_module('../base/terms', [all_among/2, conjuncts/2, is_among/2, keeps_to_itself/3]).
:- use_module(outcomes, [comparison_orders/2, type_test_kinds/2]).

%!  goal_tests(+Goals:list, +Program:compound, +Known:list, +Later:any, -Tests:list(compound)) is det.
%
%   Tests has one test for each of Goals. Known are the variables that have a value before them, and Later is a term
%   with the variables that are needed after them.

goal_tests([], _, _, _, []).
goal_tests([Goal|Goals], Program, Known0, Later, Tests) :-
    (   nonvar(Goal),
        goal_test(Goal, Program, Goals-Later, Known0, Known, Test)
    ->  Tests = [Test|More],
        goal_tests(Goals, Program, Known, Later, More)
    ;   maplist(unknown_test(Program), [Goal|Goals], Tests)
    ).

% After a goal that is not understood, variables may have any values, or none.
unknown_test(Program, Goal, Test) :-
    (   forall(goal_part(Goal, Part), has_no_effect(Part, Program))
    ->  Test = opaque
    ;   Test = effect
    ).

has_no_effect(Goal, Program) :-
    (   is_left_alone(Goal, Program)
    ->  (   ( is_comparison(Goal) ; Goal = (_ is _) )
        ->  forall(arg(_, Goal, Argument), is_expression(Argument))
        ;   true
        ),
        ( memberchk(Goal, [_ = _, _ \= _, _ is _]) -> only_matches(Program) ; true )
    ;   is_library_goal(Goal, Program)
    ->  only_matches(Program)
    ;   is_declared_pure(Goal, Program)
    ).

only_matches(Program) :-
    program_option(Program, check_guard_bindings, on).

is_declared_pure(Goal, Program) :-
    callable(Goal),
    Goal \== !,
    \+ goal_symbol(Goal, Program, _),
    (   program_option(Program, pure_guards, on)
    ->  true
    ;   program_pure_predicates(Program, Pure),
        goal_predicate(Goal, Program, Predicate),
        memberchk(Predicate, Pure)
    ).

goal_test(Goal, Program, Later, Known0, Known, Test) :-
    (   is_left_alone(Goal, Program)
    ->  (   definition(Goal, Program, Known0, Known, Test)
        ->  true
        ;   keeps_to_itself(Goal, Later, Known0),
            Known = Known0,
            once(builtin(Goal, Program, Known, Test))
        )
    ;   Goal \= (_ *-> _),
        is_declared_pure(Goal, Program),
        keeps_to_itself(Goal, Later, Known0),
        Known = Known0,
        renamed(Known, Goal, Renamed),
        term_variables(Renamed, Variables),
        foldl(name_if_new(Known), Variables, 0, _),
        Test = pure(Renamed)
    ).

renamed(Known, Term, Renamed) :-
    copy_term(Known-Term, Known-Renamed).

% So that two goals which differ only in their own variables are identical.
name_if_new(Known, Variable, Count0, Count) :-
    (   is_among(Known, Variable)
    ->  Count = Count0
    ;   Variable = '$chrx_local'(Count0),
        Count is Count0 + 1
    ).

definition(Left = Right, Program, Known0, Known, Test) :-
    member(Term-Pattern, [Left-Right, Right-Left]),
    all_among(Known0, Term),
    match(Program, Term, Pattern, Known0, Known, Test).
definition(Result is Expression, Program, Known0, Known, (value(Value, Expression), Test)) :-
    is_expression(Expression),
    all_among(Known0, Expression),
    match(Program, Value, Result, Known0, Known, Test).

match(Program, Term, Pattern, Known0, Known, Test) :-
    (   only_matches(Program)
    ->  true
    ;   var(Pattern),
        \+ is_among(Known0, Pattern)
    ),
    match_test(Term, Pattern, Test, Known0, Known).

%!  match_test(+Term:any, +Pattern:any, -Test:compound, +Known0:list, -Known:list) is det.
%
%   Test succeeds if Term matches Pattern. Known is Known0 together with the variables that the match gives a value.

match_test(Term, Pattern, Test, Known0, Known) :-
    (   all_among(Known0, Pattern)
    ->  Test = same(Term, Pattern),
        Known = Known0
    ;   var(Pattern)
    ->  Test = define(Pattern, Term),
        Known = [Pattern|Known0]
    ;   compound_name_arguments(Pattern, Name, Patterns),
        foldl(match_test, Parts, Patterns, Tests, Known0, Known),
        compound_name_arguments(Skeleton, Name, Parts),
        tests_conjunction([shape(Term, Skeleton)|Tests], Test)
    ).

builtin(true, _, _, true).
builtin(fail, _, _, fail).
builtin(false, _, _, fail).
builtin(\+ Goal, Program, Known, not(Test)) :-
    branch(Goal, Program, Known, Test).
builtin(Left \= Right, Program, Known, not(Test)) :-
    renamed(Known, Left = Right, Unification),
    definition(Unification, Program, Known, _, Test).
builtin((If -> Then), Program, Known, Test) :-
    builtin((If -> Then ; fail), Program, Known, Test).
builtin((Either ; Or), Program, Known, Test) :-
    branch(Or, Program, Known, OrTest),
    (   subsumes_term((_ -> _), Either)
    ->  Either = (If -> Then),
        all_among(Known, If),
        branch(If, Program, Known, IfTest),
        branch(Then, Program, Known, ThenTest),
        Test = if(IfTest, ThenTest, OrTest)
    ;   \+ subsumes_term((_ *-> _), Either),
        branch(Either, Program, Known, EitherTest),
        Test = or(EitherTest, OrTest)
    ).
builtin(Goal, _, Known, Test) :-
    compound(Goal),
    all_among(Known, Goal),
    compound_name_arguments(Goal, Name, Arguments),
    simple_test(Name, Arguments, Test).

simple_test(==, [X, Y], same(X, Y)).
simple_test(\==, [X, Y], not(same(X, Y))).
simple_test(callable, [X], pure(callable(X))).
simple_test(Name, [_, _], opaque) :-
    memberchk(Name, [@<, @=<, @>, @>=]).
simple_test(Name, [X], kind(X, Kinds)) :-
    type_test_kinds(Name, Kinds).
simple_test(Name, [A, B], compare(Orders, A, B)) :-
    comparison_orders(Name, Orders),
    maplist(is_expression, [A, B]).

branch(Goal, Program, Known, Test) :-
    renamed(Known, Goal, Renamed),
    conjuncts(Renamed, Goals),
    goal_tests(Goals, Program, Known, [], Tests),
    tests_conjunction(Tests, Test).

%!  tests_conjunction(+Tests:list(compound), -Test:compound) is det.
%
%   Test succeeds if all of Tests do, in order. It has no nested conjunction on the left, and no needless `true`.

tests_conjunction([], true).
tests_conjunction([First|Others], Test) :-
    tests_conjunction(Others, Rest),
    (   First == true
    ->  Test = Rest
    ;   Rest == true
    ->  Test = First
    ;   First = (A, B)
    ->  tests_conjunction([A, B, Rest], Test)
    ;   Test = (First, Rest)
    ).
