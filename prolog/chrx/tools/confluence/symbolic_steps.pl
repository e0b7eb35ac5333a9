:- module(chrx_symbolic_steps, [symbolic_step/4, after_body/5, open_question/5, assumed//1, are_equal/4]).

/** <module> Fire rules on a state whose variables stand for any value

A symbolic state stands for all the states that one gets by giving its variables values that satisfy its facts. With

    p(N) <=> N > 0 | M is N - 1, q(M).

the state `p(X)` with the fact `X > 5` has a step, since the prover shows that `X > 0` follows. It leads to `q(Y)`, with
the new fact that Y is the value of `X - 1`. Without the fact `X > 5` there is no step, and `X > 0` is an *open
question*.

The invariant is that a step is taken only if all the states that it stands for can take it. That is what makes a
symbolic derivation a proof. A body goal that cannot be worked out is kept in the state as *pending*, so that two states
are equivalent only if they have the same such goals. Bodies are assumed to raise no errors.
*/

:- set_module(base(system)).

:- use_module(library(apply), [maplist/3]).
:- use_module(library(lists), [append/3, member/2]).
:- use_module('../../base/terms', [is_among/2]).
:- use_module('../../entailment/entailment', [entails/3, refutes/2]).
:- use_module('../../entailment/outcomes', [type_test_kinds/2]).
:- use_module(budgets, [charge_inferences/2, charge_step/1]).
:- use_module(known_builtins, [holds/1, value_of/2]).
:- use_module(program_model,
              [ model_rule_body/2, model_rule_conditions/2, model_rule_guard/2, model_rule_heads/2, model_rule_match/2,
                model_rules/2, model_theory/2
              ]).
:- use_module(states,
              [ after_heads/4, candidate/5, state_facts/2, state_path/2, state_pending/2, with_constraint/3,
                with_fact/3, with_pending/3
              ]).

%!  symbolic_step(+Model:compound, +Budget:compound, +State0:compound, -State:compound) is nondet.
%
%   State follows from State0 by one firing. This binds variables of the model's rules, so call it inside findall/3.

symbolic_step(Model, Budget, State0, State) :-
    tried(Model, Budget, State0, Rule, Identifiers, yes(State1)),
    charge_step(Budget),
    charge_inferences(Budget, after_body(Model, Rule, Identifiers, State1, State)).

%!  open_question(+Model:compound, +Budget:compound, +State:compound, -Rule:any, -Question:compound) is nondet.
%
%   More might happen in State if Question were decided. Question is test(Test) for a test that the prover can neither
%   prove nor refute, or goal(Goal) for a goal that the check cannot run. Rule is the one whose heads or guard ask the
%   question, or `none` if it comes from a pending goal.

open_question(Model, Budget, State, Rule, Question) :-
    (   state_pending(State, Pending),
        member(_-Question, Pending),
        Rule = none
    ;   tried(Model, Budget, State, Rule, _, open(Question))
    ).

% Answer says whether Rule applies to the constraints with these Identifiers, as for decided/4.
tried(Model, Budget, State, Rule, Identifiers, Answer) :-
    model_rules(Model, Rules),
    member(Rule, Rules),
    candidate(Rule, State, Budget, Identifiers, Chosen),
    model_rule_heads(Rule, Heads),
    (   subsumes_term(Heads, Chosen)
    ->  Heads = Chosen,
        Match = true
    ;   model_rule_match(Rule, Chosen-Match)
    ),
    model_rule_guard(Rule, Guard),
    model_rule_conditions(Rule, Conditions),
    append([Match|Guard], Conditions, Tests),
    model_theory(Model, Theory),
    charge_inferences(Budget, decided(Tests, Theory, State, Found)),
    Answer = Found.

% Answer is yes(State) if all the tests hold, where State has the values that they define. Otherwise it is `no` or
% open(Question), for the first test that is not shown to hold.
decided([], _, State, yes(State)).
decided([Test|Tests], Theory, State0, Answer) :-
    answer(Test, Theory, State0, First),
    ( First = yes(State) -> decided(Tests, Theory, State, Answer) ; Answer = First ).

answer(ask(Goal, Test, Kind), Theory, State, Answer) :-
    !,
    (   Kind == known,
        ground(Goal)
    ->  catch(( holds(Goal) -> Answer = yes(State) ; Answer = no ), error(_, _), Answer = open(goal(Goal)))
    ;   Test == effect
    ->  Answer = open(goal(Goal))
    ;   answer(Test, Theory, State, Answer)
    ).
answer((A, B), Theory, State, Answer) :-
    !,
    decided([A, B], Theory, State, Answer).
answer(Test, _, State, Answer) :-
    evident(Test, Truth),
    !,
    ( Truth == true -> Answer = yes(State) ; Answer = no ).
answer(value(Value, Expression), Theory, State0, Answer) :-
    !,
    state_facts(State0, Facts),
    (   ( ground(Expression) ; refutes(Theory, [error-value(Value, Expression)|Facts]) ),
        evaluated(Expression, Value, State0, State)
    ->  Answer = yes(State)
    ;   Answer = open(goal(Value is Expression))
    ).
answer(Test, Theory, State, Answer) :-
    state_facts(State, Facts),
    (   memberchk(Test, [same(X, Y), shape(X, _)]),
        ( is_unconstrained(Facts, X) ; Test = same(_, _), is_unconstrained(Facts, Y) )
    ->  Answer = open(test(Test))
    ;   append(Facts, [true-Test], Holding),
        refutes(Theory, Holding)
    ->  Answer = no
    ;   Test \= shape(_, _),
        ( Test = same(X, Y) -> are_equal(Theory, Facts, X, Y) ; entails(Theory, Facts, Test) )
    ->  Answer = yes(State)
    ;   Answer = open(test(Test))
    ).

is_unconstrained(Facts, Term) :-
    var(Term),
    term_variables(Facts, Known),
    \+ is_among(Known, Term).

% These tests are decided by the terms alone, without the prover.
evident(true, true).
evident(define(Term, Term), true).
evident(same(X, Y), Truth) :-
    ( X == Y -> Truth = true ; X \= Y, Truth = false ).
evident(shape(X, Skeleton), Truth) :-
    nonvar(X),
    ( X = Skeleton -> Truth = true ; Truth = false ).

%!  are_equal(+Theory:compound, +Facts:list(pair), @X:any, @Y:any) is semidet.
%
%   It follows from Facts that X and Y are identical.

are_equal(Theory, Facts, X, Y) :-
    (   X == Y
    ->  true
    ;   \+ ( member(Side, [X, Y]), is_unconstrained(Facts, Side) ),
        \+ X \= Y,
        (   compound(X),
            compound(Y)
        ->  X =.. [_|Xs],
            Y =.. [_|Ys],
            maplist(are_equal(Theory, Facts), Xs, Ys)
        ;   entails(Theory, Facts, same(X, Y))
        ->  true
        ;   type_test_kinds(integer, Integer),
            forall(member(Side, [X, Y]), entails(Theory, Facts, kind(Side, Integer))),
            entails(Theory, Facts, compare(2, X, Y))
        )
    ).

% Value is a number if Expression is ground, and otherwise a variable that a new fact defines. Fails if Expression
% raises an error.
evaluated(Expression, Value, State0, State) :-
    (   ground(Expression)
    ->  catch(value_of(Expression, Value), error(_, _), fail),
        State = State0
    ;   phrase(assumed(value(Value, Expression)), [Definition]),
        with_fact(Definition, State0, State)
    ).

%!  assumed(+Test:compound)// is semidet.
%
%   Describes the facts that hold once Test has succeeded. Test may also be an ask of a model rule. If Test says that
%   two terms are identical, they are unified and no fact is needed. Fails if they do not unify.

assumed(Test) -->
    (   { Test = ask(_, Inner, _) }
    ->  assumed(Inner)
    ;   { Test = (A, B) }
    ->  assumed(A),
        assumed(B)
    ;   { memberchk(Test, [same(X, Y), shape(X, Y), define(X, Y)]) }
    ->  { unify_with_occurs_check(X, Y) }
    ;   { memberchk(Test, [true, effect]) }
    ->  []
    ;   { Test = value(_, Expression) }
    ->  { type_test_kinds(ground, Ground) },
        [true-(kind(Expression, Ground), Test)]
    ;   [true-Test]
    ).

%!  after_body(+Model:compound, +Rule:compound, +Identifiers:list(integer), +State0:compound, -State:compound) is det.
%
%   Fires Rule on the constraints with these Identifiers. The caller has matched its heads and decided its guard. State
%   is failed(Path) if the body fails, or if it makes the facts contradict each other.

after_body(Model, Rule, Identifiers, State0, State) :-
    after_heads(Rule, Identifiers, State0, State1),
    model_rule_body(Rule, Body),
    model_theory(Model, Theory),
    (   tell_all(Body, Theory, State1, State),
        state_facts(State, Facts),
        \+ ( Facts \== [], member(Action, Body), Action \= add(_), refutes(Theory, Facts) )
    ->  true
    ;   state_path(State1, Path),
        State = failed(Path)
    ).

tell_all([], _, State, State).
tell_all([Action|Actions], Theory, State0, State) :-
    tell(Action, Theory, State0, State1),
    tell_all(Actions, Theory, State1, State).

tell(add(Constraint), _, State0, State) :-
    with_constraint(Constraint, State0, State).
tell(unify(X, Y), _, State0, State) :-
    (   unify_with_occurs_check(X, Y)
    ->  State = State0
    ;   \+ X \= Y,
        postponed(X = Y, State0, State)
    ).
tell(evaluate(Result, Expression), Theory, State0, State) :-
    (   evaluated(Expression, Value, State0, State1)
    ->  tell(unify(Result, Value), Theory, State1, State)
    ;   postponed(Result is Expression, State0, State)
    ).
tell(ask(Goal, Test, _), _, State0, State) :-
    (   ground(Goal)
    ->  catch(( once(holds(Goal)), State = State0 ), error(_, _), postponed(Goal, State0, State))
    ;   Test = same(X, Y)
    ->  unify_with_occurs_check(X, Y),
        State = State0
    ;   with_fact(true-Test, State0, State)
    ).
tell(if(Goal, Asks, Then, Else), Theory, State0, State) :-
    (   decided(Asks, Theory, State0, Answer),
        Answer \== no
    ->  (   Answer = yes(State1)
        ->  tell_all(Then, Theory, State1, State)
        ;   Answer = open(Question),
            with_pending(Goal-Question, State0, State)
        )
    ;   tell_all(Else, Theory, State0, State)
    ).
tell(output(Goal), _, State0, State) :-
    postponed(Goal, State0, State).
tell(library(Goal), _, State0, State) :-
    postponed(Goal, State0, State).
tell(other(Goal), _, State0, State) :-
    postponed(Goal, State0, State).

postponed(Goal, State0, State) :-
    with_pending(Goal-goal(Goal), State0, State).
