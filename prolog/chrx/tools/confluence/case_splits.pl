:- module(chrx_case_splits, [by_cases/5]).

/** <module> Prove something about a situation by considering both outcomes of a test

    p(X) <=> q(X).        q(X) <=> X > 0  | r.
    p(X) <=> r.           q(X) <=> X =< 0 | r.

The sides of the pair on `p(X)` are `q(X)` and `r`. No rule is known to apply to `q(X)`, so the symbolic derivation
stops. But `q(X)` leads to `r` if `X > 0` is assumed, and also if its negation is. So the pair joins.

A split is only sound if every goal falls into one of the two cases, and stays there. So the test must be about
variables of the situation that are known to be ground, as X is under `p(+int)`, and it must not be able to raise an
error.
*/

:- set_module(base(system)).

:- use_module(library(apply), [maplist/2, maplist/3]).
:- use_module(library(lists), [append/3, member/2, nth1/3, reverse/2]).
:- use_module('../../entailment/entailment', [entails/3, refutes/2]).
:- use_module('../../entailment/outcomes', [type_test_kinds/2]).
:- use_module(budgets, [charge_inferences/2, within_budget/1]).
:- use_module(program_model, [model_theory/2]).
:- use_module(situations, [set_facts_of_situation/3, situation_facts/2, situation_globals/2]).
:- use_module(states, [state_facts/2, state_globals/2]).
:- use_module(symbolic_steps, [assumed//1, open_question/5]).

:- meta_predicate by_cases(2, +, +, +, -).

% How many splits may be nested.
most_cases_deep(5).

%!  by_cases(:Attempt:callable, +Models:list(compound), +Budget:compound, +Situation:compound, -Outcome:compound) is
%!           det.
%
%   Calls call(Attempt, Situation, Outcome), which gives `joined` or apart(End1, End2). If the ends are apart, it splits
%   Situation on a test that is open in one of them, and tries again. Outcome is `joined` if all cases are, and
%   otherwise that of the first attempt. Models has the two models in which End1 and End2 were reached.

by_cases(Attempt, Models, Budget, Situation, Outcome) :-
    most_cases_deep(Depth),
    by_cases(Depth, Attempt, Models, Budget, Situation, Outcome).

by_cases(Depth, Attempt, Models, Budget, Situation, Outcome) :-
    call(Attempt, Situation, Whole),
    (   succ(Deeper, Depth),
        Whole = apart(ended(One), ended(Other)),
        Models = [Model, OtherModel],
        within_budget(once(( member(In-End, [Model-One, OtherModel-Other]),
                             splitting_test(In, Budget, Situation, End, Test)
                           ))),
        forall(( member(Case, [Test, not(Test)]), with_case(Model, Case, Situation, Narrower) ),
               by_cases(Deeper, Attempt, Models, Budget, Narrower, joined))
    ->  Outcome = joined
    ;   Outcome = Whole
    ).

% Situation also assumes Test. Fails if that is a contradiction, as such a case needs no proof.
with_case(Model, Test, Situation0, Situation) :-
    phrase(assumed(Test), New),
    situation_facts(Situation0, Facts0),
    append(Facts0, New, Facts),
    model_theory(Model, Theory),
    \+ refutes(Theory, Facts),
    set_facts_of_situation(Facts, Situation0, Situation).

% Test is an open question of the state End, rewritten to speak only of the situation's own variables.
splitting_test(Model, Budget, Situation, End, Test) :-
    situation_globals(Situation, Globals),
    situation_facts(Situation, Facts),
    Facts \== [],
    End \= failed(_),
    open_question(Model, Budget, End, _, test(Asked)),
    copy_term(End-Asked, State-Test),
    ( Test = shape(Subject, _) -> true ; Subject = Test ),
    state_facts(State, Known),
    (   Test = compare(_, _, _)
    ->  state_globals(State, Own),
        reverse(Known, Latest),
        maplist(inline(Own), Latest)
    ;   true
    ),
    write_length(Test, _, [max_length(200)]),
    state_globals(State, Values),
    term_variables(Subject, Variables),
    maplist(as_global(Values, Globals), Variables, InSituation),
    Variables = InSituation,
    model_theory(Model, Theory),
    charge_inferences(Budget, is_undecided_and_ground(Theory, Facts, Subject, Test)).

% A split on a test whose outcome is known gains nothing. The exception is a test of a term's shape: even if it is
% certain to hold, assuming it gives names to the term's arguments.
is_undecided_and_ground(Theory, Facts, Subject, Test) :-
    type_test_kinds(ground, Ground),
    entails(Theory, Facts, kind(Subject-[], Ground)),
    ( Test = shape(_, _) -> Outcomes = [true] ; Outcomes = [true, false] ),
    forall(member(Outcome, Outcomes), ( append(Facts, [Outcome-Test], Case), \+ refutes(Theory, Case) )),
    append(Facts, [error-Test], Raising),
    refutes(Theory, Raising).

% Replaces a local variable by the expression that defines it.
inline(Globals, Fact) :-
    (   Fact = true-(_, value(Value, Expression)),
        var(Value),
        \+ ( member(Global, Globals), Global == Value )
    ->  ignore(unify_with_occurs_check(Value, Expression))
    ;   true
    ).

as_global(Values, Globals, Variable, Global) :-
    once(( nth1(Position, Values, Value), Value == Variable, nth1(Position, Globals, Global), var(Global) )).
