:- module(chrx_bodies, [body_steps/4]).

/** <module> The steps for a body

    M is N - 1, ( M > 0 -> down(M) ; format("done~n") )

becomes

    evaluate(M, N - 1), if([compare(M > 0)], [call(down/1, [M])], [goal(format("done~n"), [], [])])

The engine has steps for constraint calls, unification, arithmetic, tests and the control constructs. Any other goal is
a *host goal*, which Prolog runs. Each trip to Prolog has a price, so host goals with no constraint call between them
become one step, together with the builtins between them.

The steps do what the goals would do in a Prolog clause, in the same order.
*/

:- set_module(base(system)).

:- use_module(library(apply), [include/3, maplist/3]).
:- use_module(library(lists), [append/3, member/2, reverse/2]).
:- use_module(library(occurs), [free_of_var/2]).
:- use_module('../../program/goals', [goal_part/2, is_constraint_call/2, is_expression/1, is_left_alone/2]).
:- use_module('../../program/program', [program_mutation/2]).
:- use_module('../../base/terms', [conjuncts/2, is_among/2]).
:- use_module(host_goals, [host_goal/6]).
:- use_module(operands, [operand//4, operands//4]).
:- use_module(native_tests, [expression//4, native_test//5, native_tests//4]).

%!  body_steps(+Program:compound, +Body:any, +Known:list, -Steps:list) is det.
%
%   Steps run Body. Known are the variables that have a value before it.

body_steps(Program, Body, Known, Steps) :-
    conjuncts(Body, Goals),
    through_last(cuts, Goals, Cut, Rest),
    phrase(( host(Cut, Rest, Known, Known1), goals(Rest, Program, [], Known1) ), Steps).

% A cut prunes the goals before it, so they have to be in one clause with it.
cuts(Goal) :-
    goal_part(Goal, Part),
    Part == !.

% Front is the shortest prefix of Goals after which none has Property.
through_last(Property, Goals, Front, Back) :-
    reverse(Goals, Reversed),
    (   append(ReversedBack, [Last|Earlier], Reversed),
        call(Property, Last)
    ->  reverse([Last|Earlier], Front),
        reverse(ReversedBack, Back)
    ;   Front = [],
        Back = Goals
    ).

% Later is a term with the variables that are needed after Goals.
goals([], _, _, _) -->
    [].
goals([Goal|Goals], Program, Later, Known0) -->
    (   { \+ is_for_prolog(Program, Goal) },
        goal(Goal, Program, Goals-Later, Known0, Known)
    ->  { Rest = Goals }
    ;   { companions(Goals, Program, Companions, Rest) },
        host([Goal|Companions], Rest-Later, Known0, Known)
    ),
    goals(Rest, Program, Later, Known).

% Companions are the goals that go to Prolog together with the host goal before them. They reach to the last host goal
% before the next constraint call.
companions(Goals, Program, Companions, Rest) :-
    (   append(Free, [Next|More], Goals),
        calls_constraint(Program, Next)
    ->  Bound = [Next|More]
    ;   Free = Goals,
        Bound = []
    ),
    through_last(is_for_prolog(Program), Free, Companions, Native),
    append(Native, Bound, Rest).

calls_constraint(Program, Goal) :-
    goal_part(Goal, Part),
    is_constraint_call(Part, Program),
    !.

% Goal goes to Prolog whole, because some part of it has no steps and no part of it calls a constraint.
is_for_prolog(Program, Goal) :-
    \+ calls_constraint(Program, Goal),
    goal_part(Goal, Part),
    term_variables(Part, Known),
    \+ ( nonvar(Part), phrase(goal(Part, Program, [], Known, _), _) ),
    !.

host([], _, Known, Known) -->
    !.
host(Goals, Later, Known0, Known) -->
    { host_goal(Goals, Later, Inputs-Results, Known0, Known, Goal) },
    [goal(Goal, Inputs, Results)].

% Fails if the engine has no steps for Goal. In a program that uses nb_setarg/3, Prolog has to build all compound terms.
goal(Goal, Program, _, _, _) -->
    { program_mutation(Program, lasting),
      compound(Goal),
      ( Goal = (_ = _) ; is_constraint_call(Goal, Program) ),
      arg(_, Goal, Argument),
      compound(Argument)
    },
    !,
    { fail }.
goal(Goal, Program, _, Known0, Known) -->
    { is_constraint_call(Goal, Program) },
    !,
    { Goal =.. [Name|Arguments],
      length(Arguments, Arity)
    },
    operands(Arguments, Operands, Known0, Known),
    [call(Name/Arity, Operands)].
goal(Goal, Program, Later, Known0, Known) -->
    { is_left_alone(Goal, Program) },
    builtin(Goal, Program, Later, Known0, Known),
    !.

builtin(Left = Right, _, _, Known0, Known) -->
    (   { member(Variable-Term, [Left-Right, Right-Left]), is_new(Variable, Term, Known0) }
    ->  operand(Term, Operand, Known0, Known1),
        [let(Variable, Operand)],
        { Known = [Variable|Known1] }
    ;   operands([Left, Right], [X, Y], Known0, Known),
        [unify(X, Y)]
    ).
builtin(Result is Expression, _, _, Known0, Known) -->
    { is_expression(Expression) },
    expression(Expression, Formula, Known0, Known1),
    (   { is_new(Result, Expression, Known1) }
    ->  [evaluate(Result, Formula)],
        { Known = [Result|Known1] }
    ;   [evaluate(Value, Formula)],
        operand(Result, Operand, Known1, Known),
        [unify(Operand, Value)]
    ).
builtin(\+ Goal, Program, _, Known, Known) -->
    { phrase(condition(Goal, Program, [], Known, _), Steps) },
    [if(Steps, [fail], [])].
builtin((If -> Then), Program, Later, Known0, Known) -->
    builtin((If -> Then ; fail), Program, Later, Known0, Known).
builtin((Either ; Or), Program, Later, Known0, Known) -->
    { \+ subsumes_term((_ *-> _), Either) },
    escaping_variables((Either ; Or), Later, Known0, Known),
    { branch(Or, Program, Known, OrSteps) },
    (   { nonvar(Either), Either = (If -> Then) }
    ->  { phrase(condition(If, Program, Then, Known, Known1), IfSteps),
          branch(Then, Program, Known1, ThenSteps)
        },
        [if(IfSteps, ThenSteps, OrSteps)]
    ;   { branch(Either, Program, Known, EitherSteps) },
        [or(EitherSteps, OrSteps)]
    ).
builtin(Goal, Program, Later, Known0, Known) -->
    native_test(Goal, [], context(Program, allowed, Later), Known0, Known).

is_new(Variable, Term, Known) :-
    var(Variable),
    \+ is_among(Known, Variable),
    free_of_var(Variable, Term).

% What a branch defines is gone after it, so a variable that outlives the branches is made before them.
escaping_variables(Goal, Later, Known0, Known) -->
    { maplist(term_variables, [Goal, Later], [Own, Needed]),
      include(is_among(Needed), Own, Escaping)
    },
    operands(Escaping, _, Known0, Known).

branch(Goal, Program, Known, Steps) :-
    conjuncts(Goal, Goals),
    phrase(goals(Goals, Program, [], Known), Steps).

condition(Goal, Program, Then, Known0, Known) -->
    { conjuncts(Goal, Goals) },
    (   native_tests(Goals, context(Program, allowed, Then), Known0, Known)
    ->  []
    ;   { host_goal(Goals, Then, Inputs-Results, Known0, Known, Host) },
        [test(Host, Inputs, Results, allowed)]
    ).
