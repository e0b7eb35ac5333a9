:- module(chrx_native_tests, [native_test//5, native_tests//4, expression//4, term_test/4]).

/** <module> The steps for the tests that the engine makes itself

    X = f(Y), \+ Y > 0    becomes    unpack(X, f, [Y]), if([compare(Y > 0)], [fail], [])

A test is *native* if the engine has steps for it, and so need not call Prolog. Native tests bind no variable that has a
value, and give the same answer whenever their arguments are the same. A guard usually may not bind the variables of the
heads, and there a unification is only a match, as in the example. The nonterminals here fail for a goal that is not
native, and the caller then leaves it to Prolog.

A search of a list by memberchk/2, member/2 or selectchk/3 is native in the usual case. It becomes a `shortcut` step,
which falls back on Prolog when the engine cannot decide it.
*/

:- set_module(base(system)).

:- use_module(library(apply), [maplist/2, maplist/3]).
:- use_module(library(lists), [append/3, member/2]).
:- use_module(library(occurs), [sub_term/2]).
:- use_module('../../program/goals', [is_comparison/1, is_expression/1, is_left_alone/2, is_library_goal/2]).
:- use_module('../../base/terms', [all_among/2, conjuncts/2, is_among/2, keeps_to_itself/3]).
:- use_module(operands, [match//4, operand//4, operands//4]).

%!  native_tests(+Goals:list, +Context:compound, +Known0:list, -Known:list)// is semidet.
%
%   Describes the steps that test all of Goals, of which only the first answer counts. Context is context(Program,
%   Binding, Later). Binding says what happens when a known variable is bound: it is `allowed`, `fails` or `raises`.
%   Later is a term with the variables that are needed afterwards.

native_tests(Goals, Context, Known0, Known) -->
    sequence(Goals, [], Context, Known0, Known).

sequence([], _, _, Known, Known) -->
    [].
sequence([Goal|Goals], Outer, Context, Known0, Known) -->
    { append(Goals, Outer, Following) },
    native_test(Goal, Following, Context, Known0, Known1),
    sequence(Goals, Outer, Context, Known1, Known).

%!  native_test(+Goal:any, +Following:list, +Context:compound, +Known0:list, -Known:list)// is semidet.
%
%   As native_tests//4, for one Goal. Following are the goals after it that could backtrack into it.

native_test(Goal, Following, Context, Known0, Known) -->
    { nonvar(Goal),
      Context = context(Program, _, _),
      is_left_alone(Goal, Program)
    },
    (   control(Goal, Following, Context, Known0)
    ->  { Known = Known0 }
    ;   test(Goal, Context, Known0, Known)
    ),
    !.
native_test(Goal, Following, Context, Known0, Known) -->
    { nonvar(Goal),
      Context = context(Program, Binding, _),
      is_library_goal(Goal, Program),
      library_step(Goal, Following, Inputs, Results, Operands, Quick),
      all_among(Known0, Inputs),
      \+ ( member(Result, Results), ( nonvar(Result) ; is_among(Known0, Result) ) ),
      term_variables(Inputs, Variables),
      append(Results, Known0, Known),
      ( Binding == allowed -> General = [Test] ; General = [store, Test] ),
      Test = test(Goal, Variables, Results, Binding)
    },
    !,
    operands(Inputs, Operands, Known0, _),
    [shortcut([Quick], General)].

% The engine does the usual case of these, and leaves the rest to Prolog.
library_step(memberchk(X, List), _, [X, List], [], [A, B], among(A, B, [], '[|]')).
library_step(member(X, List), [], [X, List], [], [A, B], among(A, B, [], '[|]')).
library_step(selectchk(X, List, Rest), _, [X, List], [Rest], [A, B], without(A, B, [], '[|]')).

control(\+ Goal, _, Context, Known) -->
    branches(Goal, fail, true, [], Context, Known).
control((Either ; Or), Following, Context, Known) -->
    { nonvar(Either),
      Context = context(_, _, Later),
      keeps_to_itself((Either ; Or), Following-Later, Known)
    },
    (   { Either = (If -> Then) }
    ->  branches(If, Then, Or, Following, Context, Known)
    ;   { needs_no_retry((Either ; Or), Following, Context, Known) },
        branches(Either, true, Or, [], Context, Known)
    ).
control((If -> Then), Following, Context, Known) -->
    control((If -> Then ; fail), Following, Context, Known).

branches(If, Then, Else, Following, context(Program, Binding, _), Known) -->
    { maplist(conjuncts, [If, Then, Else], [Ifs, Thens, Elses]),
      phrase(sequence(Ifs, [], context(Program, Binding, Then), Known, Known1), IfSteps),
      phrase(sequence(Thens, Following, context(Program, Binding, []), Known1, _), ThenSteps),
      phrase(sequence(Elses, Following, context(Program, Binding, []), Known, _), ElseSteps)
    },
    [if(IfSteps, ThenSteps, ElseSteps)].

% A disjunction becomes an `if`, which is never retried. That is right if a retry could only repeat the same failing
% tests. It is not if a later alternative has arithmetic, which could raise an error.
needs_no_retry(_, [], _, _) :-
    !.
needs_no_retry(Disjunction, Following, Context, Known) :-
    \+ ( sub_term(Part, Disjunction), compound(Part), ( is_comparison(Part) ; Part = (_ is _) ) ),
    \+ ( sub_term(Part, Following), subsumes_term((_ ; _), Part) ),
    \+ \+ phrase(native_tests(Following, Context, Known, _), _).

test(true, _, Known, Known) -->
    [].
test(Goal, _, Known, Known) -->
    { memberchk(Goal, [fail, false]) },
    [fail].
test(Goal, _, Known, Known) -->
    { is_comparison(Goal),
      Goal =.. [Name, Left, Right],
      maplist(is_expression, [Left, Right]),
      all_among(Known, Goal)
    },
    expression(Left, X, Known, _),
    expression(Right, Y, Known, _),
    { Comparison =.. [Name, X, Y] },
    [compare(Comparison)].
test(Goal, _, Known, Known) -->
    { term_test(Goal, Terms, Operands, Step),
      all_among(Known, Goal)
    },
    operands(Terms, Operands, Known, _),
    [Step].
test(Result is Expression, context(_, Binding, _), Known0, Known) -->
    { is_expression(Expression),
      all_among(Known0, Expression),
      may_match(Result, Binding, Known0)
    },
    expression(Expression, Formula, Known0, _),
    [evaluate(Value, Formula)],
    match([Result], [Value], Known0, Known).
test(Left = Right, context(_, Binding, _), Known0, Known) -->
    { member(Term-Pattern, [Left-Right, Right-Left]),
      all_among(Known0, Term),
      ( var(Term) ; var(Pattern) ),
      may_match(Pattern, Binding, Known0)
    },
    operand(Term, Operand, Known0, _),
    [let(Value, Operand)],
    match([Pattern], [Value], Known0, Known).
test(Left \= Right, Context, Known, Known) -->
    { phrase(test(Left = Right, Context, Known, _), Steps) },
    [if(Steps, [fail], [])].

% Unifying with Pattern is the same as matching it.
may_match(Pattern, Binding, Known) :-
    (   Binding == fails
    ->  true
    ;   var(Pattern),
        \+ is_among(Known, Pattern)
    ).

%!  term_test(+Goal:callable, -Terms:list, -Operands:list(var), -Step:compound) is nondet.
%
%   Goal tests Terms without evaluating or binding them. Step does the same with Operands in their place.

term_test(Left == Right, [Left, Right], [X, Y], identical(X, Y)).
term_test(Left \== Right, [Left, Right], [X, Y], different(X, Y)).
term_test(Goal, [Left, Right], [X, Y], order(Name, X, Y)) :-
    compound(Goal),
    compound_name_arguments(Goal, Name, [Left, Right]),
    memberchk(Name, [@<, @=<, @>, @>=]).
term_test(Goal, [Term], [X], type(Name, X)) :-
    compound(Goal),
    compound_name_arguments(Goal, Name, [Term]),
    memberchk(Name, [var, nonvar, atom, number, atomic, compound, callable, integer, float, ground]).

%!  expression(+Term:any, -Formula:any, +Known0:list, -Known:list)// is det.
%
%   Formula is the arithmetic expression Term with operands for its leaves. Describes the steps that those need.

expression(Term, Formula, Known0, Known) -->
    (   { compound(Term) }
    ->  { compound_name_arguments(Term, Name, Arguments) },
        expressions(Arguments, Formulas, Known0, Known),
        { compound_name_arguments(Formula, Name, Formulas) }
    ;   operand(Term, Formula, Known0, Known)
    ).

expressions([], [], Known, Known) -->
    [].
expressions([Term|Terms], [Formula|Formulas], Known0, Known) -->
    expression(Term, Formula, Known0, Known1),
    expressions(Terms, Formulas, Known1, Known).
