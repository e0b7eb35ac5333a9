:- module(chrx_symbolic, [symbolic_step/4, after_body/5, open_question/5, assumed//1, are_equal/4]).

/** <module> Steps that every instance of a state can take

A variable stands for any term of which the state's facts hold. A rule applies only if they entail its guard. A body adds
to them, and is taken to raise no error.
*/

:- set_module(base(system)).

:- use_module(library(apply), [maplist/3]).
:- use_module(library(lists), [append/3, member/2]).
:- use_module('../../entailment/entailment', [entails/3, refutes/2]).
:- use_module('../../entailment/outcomes', [type_test_kinds/2]).
:- use_module('../../base/terms', [is_among/2]).
:- use_module(budgets, [charged/2, spend/2]).
:- use_module(builtins, [holds/1, value_of/2]).
:- use_module(model).
:- use_module(states).

%!  symbolic_step(+Model:compound, +Budget:compound, +State0:compound, -State:compound) is nondet.
%
%   It binds the model's variables, so State has to be copied out.

symbolic_step(Model, Budget, State0, State) :-
    tried(Model, Budget, State0, Law, Identifiers, yes(State1)),
    spend(Budget, step),
    charged(Budget, after_body(Model, Law, Identifiers, State1, State)).

%!  open_question(+Model:compound, +Budget:compound, +State:compound, -Law:any, -Question:compound) is nondet.
%
%   More could happen in State if Question were decided. It is test(Test), or goal(Goal) for an opaque one. Law is
%   `none` for a body's goal.

open_question(Model, Budget, State, Law, Question) :-
    (   state_pending(State, Pending),
        member(_-Question, Pending),
        Law = none
    ;   tried(Model, Budget, State, Law, _, open(Question))
    ).

tried(Model, Budget, State, Law, Identifiers, Answer) :-
    model_rules(Model, Laws),
    member(Law, Laws),
    candidate(Law, State, Budget, Identifiers, Chosen),
    law_heads(Law, Heads),
    (   subsumes_term(Heads, Chosen)
    ->  Heads = Chosen,
        Match = true
    ;   law_match(Law, Chosen-Match)
    ),
    law_guard(Law, Guard),
    law_conditions(Law, Conditions),
    append([Match|Guard], Conditions, Tests),
    model_theory(Model, Theory),
    charged(Budget, decided(Tests, Theory, State, Found)),
    Answer = Found.

% Answer is yes(State), no or open(Question).
decided([], _, State, yes(State)).
decided([Test|Tests], Theory, State0, Answer) :-
    answer(Test, Theory, State0, First),
    ( First = yes(State) -> decided(Tests, Theory, State, Answer) ; Answer = First ).

answer(check(Goal, Test, Kind), Theory, State, Answer) :-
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

evident(true, true).
evident(define(Term, Term), true).
evident(same(X, Y), Truth) :-
    ( X == Y -> Truth = true ; X \= Y, Truth = false ).
evident(shape(X, Skeleton), Truth) :-
    nonvar(X),
    ( X = Skeleton -> Truth = true ; Truth = false ).

%!  are_equal(+Theory:compound, +Facts:list(pair), @X:any, @Y:any) is semidet.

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

% Fails for an error.
evaluated(Expression, Value, State0, State) :-
    (   ground(Expression)
    ->  catch(value_of(Expression, Value), error(_, _), fail),
        State = State0
    ;   phrase(assumed(value(Value, Expression)), [Definition]),
        with_fact(Definition, State0, State)
    ).

%!  assumed(+Test:compound)// is semidet.
%
%   Describes the facts that hold after Test, or after a check, has succeeded. It makes what is identical so.

assumed(Test) -->
    (   { Test = check(_, Inner, _) }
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

%!  after_body(+Model:compound, +Law:compound, +Identifiers:list(integer), +State0:compound, -State:compound) is det.
%
%   The variables of Law have their values.

after_body(Model, Law, Identifiers, State0, State) :-
    applied(Law, Identifiers, State0, State1),
    law_body(Law, Body),
    model_theory(Model, Theory),
    (   told(Body, Theory, State1, State),
        state_facts(State, Facts),
        \+ ( Facts \== [], member(Action, Body), Action \= add(_), refutes(Theory, Facts) )
    ->  true
    ;   state_path(State1, Path),
        State = failed(Path)
    ).

told([], _, State, State).
told([Action|Actions], Theory, State0, State) :-
    tell(Action, Theory, State0, State1),
    told(Actions, Theory, State1, State).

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
tell(check(Goal, Test, _), _, State0, State) :-
    (   ground(Goal)
    ->  catch(( once(holds(Goal)), State = State0 ), error(_, _), postponed(Goal, State0, State))
    ;   Test = same(X, Y)
    ->  unify_with_occurs_check(X, Y),
        State = State0
    ;   with_fact(true-Test, State0, State)
    ).
tell(if(Goal, Checks, Then, Else), Theory, State0, State) :-
    (   decided(Checks, Theory, State0, Answer),
        Answer \== no
    ->  (   Answer = yes(State1)
        ->  told(Then, Theory, State1, State)
        ;   Answer = open(Question),
            with_pending(Goal-Question, State0, State)
        )
    ;   told(Else, Theory, State0, State)
    ).
tell(output(Goal), _, State0, State) :-
    postponed(Goal, State0, State).
tell(library(Goal), _, State0, State) :-
    postponed(Goal, State0, State).
tell(other(Goal), _, State0, State) :-
    postponed(Goal, State0, State).

postponed(Goal, State0, State) :-
    with_pending(Goal-goal(Goal), State0, State).
