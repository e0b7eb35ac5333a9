:- module(chrx_translated_goals, [goal//5]).

/** <module> The steps for one goal of a clause

With L known,

    length(L, N)    becomes    fresh(N), builtin(length, [], [L, N], [in_prolog(system, length, [L, N])])
    last(L, X)      becomes    fresh(X), invoke(lists, last, [L, X])

Unification, arithmetic and tests have the same steps as in a rule. bodies.pl has dealt with the control structures, and
describes the arguments here.
*/

:- set_module(base(system)).

:- use_module(library(apply), [maplist/2]).
:- use_module(library(lists), [member/2]).
:- use_module(library(occurs), [free_of_var/2]).
:- use_module('../base/terms', [is_among/2]).
:- use_module('../compiler/planner/native_tests', [expression//4, term_test/4]).
:- use_module('../compiler/planner/operands', [operand//4, operands//4]).
:- use_module('../program/goals', [is_comparison/1, is_expression/1]).
:- use_module(builtins, [builtin_modes/2, is_system/1, prelude_goal/3]).
:- use_module(lambdas, [without_lambdas/5]).
:- use_module(patterns, [patterns//4, settled//1]).

%!  goal(+Goal:compound, +Module:atom, +Culprit:callable, +Known0:list, -Known:list)// is det.
%
%   Describes the steps that run Goal in Module. Goal is Home:Plain, where Home defines the predicate.

goal(Home:Goal, Module, Culprit, Known0, Known) -->
    (   internal(Goal, Known0, Known)
    ->  []
    ;   { prelude_goal(Home, Goal, Own) }
    ->  call_step(invoke, chrx_prelude:Own, Known0, Known)
    ;   { is_system(Home) }
    ->  (   builtin(Goal, Module, Culprit, Known0, Known)
        ->  []
        ;   call_step(in_prolog, Module:Goal, Known0, Known)
        )
    ;   { \+ current_predicate(_, Home:Goal), \+ predicate_property(Module:Goal, autoload(_)) }
    ->  on_behalf_of(Culprit, Module:Goal, Known0, Known)
    ;   { without_lambdas(Home, Module, Known0, Goal, Plain),
          ( is_plain(Home:Goal) -> Caller = Home ; Caller = Module )
        },
        call_step(invoke, Caller:Plain, Known0, Known)
    ).

% The predicate is there, and is the same whichever module calls it. So all modules can share one translation.
is_plain(Home:Goal) :-
    current_module(Home),
    '$get_predicate_attribute'(Home:Goal, defined, 1),
    \+ '$get_predicate_attribute'(Home:Goal, transparent, 1).

call_step(Kind, Module:Goal, Known0, Known) -->
    { name_arguments(Goal, Name, Arguments) },
    operands(Arguments, Operands, Known0, Known),
    { Step =.. [Kind, Module, Name, Operands] },
    [Step].

name_arguments(Goal, Name, Arguments) :-
    ( compound(Goal) -> compound_name_arguments(Goal, Name, Arguments) ; Name-Arguments = Goal-[] ).

on_behalf_of(Culprit, Goal, Known0, Known) -->
    (   { Culprit = culprit(Predicate, _) }
    ->  call_step(in_prolog, chrx_native:on_behalf_of(Predicate, Goal), Known0, Known)
    ;   call_step(in_prolog, system:call(Goal), Known0, Known)
    ).

% These stand only in what builtins.pl and prelude.pl have written.
internal('$chrx_prolog'(Goal), Known0, Known) -->
    call_step(in_prolog, Goal, Known0, Known).
internal('$chrx_builtin'(Goal), Known0, Known) -->
    { Goal =.. [Name|Arguments] },
    operands(Arguments, Operands, Known0, Known),
    (   { builtin_modes(Goal, Modes) }
    ->  [builtin(Name, Modes, Operands, [in_prolog(system, Name, Operands)])]
    ;   [builtin(Name, [], Operands, [])]
    ).

builtin(true, _, _, Known, Known) -->
    [].
builtin(Goal, _, _, Known, Known) -->
    { memberchk(Goal, [fail, false]) },
    [fail].
builtin(Left = Right, _, _, Known0, Known) -->
    unification(Left, Right, Known0, Known).
builtin(Result is Expression, _, Culprit, Known0, Known) -->
    { is_expression(Expression) },
    expression(Expression, Formula, Known0, Known1),
    (   { var(Result), \+ is_among(Known1, Result) }
    ->  blame(Culprit, Expression),
        [evaluate(Result, Formula)],
        { Known = [Result|Known1] }
    ;   blame(Culprit, other),
        [evaluate(Value, Formula)],
        operand(Result, Operand, Known1, Known),
        [equate(Operand, Value), settle]
    ).
builtin(Goal, _, Culprit, Known0, Known) -->
    { is_comparison(Goal),
      Goal =.. [_|Sides],
      maplist(is_expression, Sides)
    },
    expression(Goal, Comparison, Known0, Known),
    blame(Culprit, other),
    [compare(Comparison)].
builtin(Goal, _, _, Known0, Known) -->
    { term_test(Goal, Terms, Operands, Step) },
    operands(Terms, Operands, Known0, Known),
    [Step].
builtin(Goal, Module, Culprit, Known0, Known) -->
    { compound(Goal),
      compound_name_arguments(Goal, call, Arguments)
    },
    operands(Arguments, [Closure|Extra], Known0, Known),
    { Call =.. [call, Module:Closure|Extra],
      term_variables(Call, Operands),
      phrase(on_behalf_of(Culprit, Call, Operands, _), General)
    },
    [apply(Module, Closure, Extra, General)].
builtin(Goal, _, _, Known0, Known) -->
    { builtin_modes(Goal, _) },
    internal('$chrx_builtin'(Goal), Known0, Known).

unification(Left, Right, Known0, Known) -->
    (   { member(Variable-Term, [Left-Right, Right-Left]),
          var(Variable),
          \+ is_among(Known0, Variable),
          free_of_var(Variable, Term)
        }
    ->  operand(Term, Operand, Known0, Known1),
        [let(Variable, Operand)],
        { Known = [Variable|Known1] }
    ;   { member(Term-Pattern, [Left-Right, Right-Left]), compound(Pattern) }
    ->  operand(Term, Operand, Known0, Known1),
        { phrase(patterns([Pattern], [Operand], Known1, Known), Steps) },
        settled(Steps)
    ;   operands([Left, Right], [X, Y], Known0, Known),
        [equate(X, Y), settle]
    ).

blame(Culprit, Expression) -->
    (   { Culprit = culprit(Predicate, Compiled),
          (   Compiled == all
          ;   Compiled == increments,
              subsumes_term(_ + _, Expression),
              Expression = Variable + Increment,
              var(Variable),
              integer(Increment)
          )
        }
    ->  [blame(literal(unused, Predicate))]
    ;   []
    ).
