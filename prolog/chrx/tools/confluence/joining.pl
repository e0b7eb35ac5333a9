:- module(chrx_joining, [pair_outcome/4, by_cases/5, obstacle/5]).

/** <module> Show that the two sides of a critical pair meet again

Each side first runs to its end. If the ends differ for want of knowing a test on ground arguments, both of its outcomes
are tried. Last comes a search of all derivations.
*/

:- set_module(base(system)).

:- use_module(library(apply), [maplist/2, maplist/3]).
:- use_module(library(lists), [append/3, member/2, nth1/3, reverse/2]).
:- use_module(library(ordsets), [ord_intersect/2]).
:- use_module('../../compiler/analysis/knowledge', [integer_arguments/3]).
:- use_module('../../entailment/entailment', [entails/3, refutes/2]).
:- use_module('../../entailment/outcomes', [type_test_kinds/2]).
:- use_module('../../program/goals', [goal_symbol/3]).
:- use_module('../../program/program', [symbol_modes/2, symbol_types/2]).
:- use_module('../../base/terms', [all_among/2]).
:- use_module(budgets).
:- use_module(model).
:- use_module(overlaps).
:- use_module(sameness, [are_equivalent/5, propagating_symbols/2]).
:- use_module(search, [reachable/5, run_on/3]).
:- use_module(states).
:- use_module(symbolic, [after_body/5, assumed//1, open_question/5, symbolic_step/4]).

:- meta_predicate by_cases(2, +, +, +, -).

most_cases_deep(5).

%!  pair_outcome(+Model:compound, +Steps:nonneg, +Situation:compound, -Outcome:compound) is det.
%
%   Outcome is `joined`, `met` if that took the search, or apart(End1, End2) with the ends of run_on/3.

pair_outcome(Model, Steps, Situation, Outcome) :-
    propagating_symbols(Model, Tracked),
    Share is (Steps + 1) // 2,
    maplist(new_budget(Share), [Budget, Spare]),
    by_cases(ends_of_sides(Model, Tracked, Budget), [Model, Model], Budget, Situation, Plain),
    (   Plain \== joined,
        meets(Model, Tracked, Share, Spare, Situation)
    ->  Outcome = met
    ;   Outcome = Plain
    ).

sides(Model, Situation, Sides) :-
    Situation = situation(Constraints, Globals, Facts, Firings, _),
    findall(Number-Identifiers, ( member(Law-Identifiers, Firings), law_number(Law, Number) ), Due),
    first_state(Constraints, Globals, Facts, all_but(Due), State),
    findall(Side, ( member(Law-Identifiers, Firings), after_body(Model, Law, Identifiers, State, Side) ), Sides).

ends_of_sides(Model, Tracked, Budget, Situation, Outcome) :-
    sides(Model, Situation, [One, Other]),
    (   are_same(Model, Tracked, One, Other)
    ->  Outcome = joined
    ;   maplist(run_on(symbolic_step(Model, Budget)), [One, Other], [End1, End2]),
        (   End1-End2 = ended(Last1)-ended(Last2),
            are_same(Model, Tracked, Last1, Last2)
        ->  Outcome = joined
        ;   Outcome = apart(End1, End2)
        )
    ).

are_same(Model, Tracked, One, Other) :-
    \+ is_too_large(One),
    \+ is_too_large(Other),
    model_theory(Model, Theory),
    new_budget(0, Budget),
    within_budget(are_equivalent(Theory, Tracked, Budget, One, Other)).

meets(Model, Tracked, Share, Budget, Situation) :-
    sides(Model, Situation, Sides),
    Half is (Share + 1) // 2,
    findall(Keys-Ends,
            ( member(Side, Sides), new_budget(Half, Own), reachable(symbolic_step(Model, Own), Tracked, Side, Keys, Ends) ),
            [Keys1-Ends1, Keys2-Ends2]),
    (   ord_intersect(Keys1, Keys2)
    ->  true
    ;   within_budget(( member(ended(One), Ends1), member(ended(Other), Ends2), spend(Budget, step),
                        are_same(Model, Tracked, One, Other)
                      ))
    ->  true
    ).

%!  by_cases(:Attempt:callable, +Models:list(compound), +Budget:compound, +Situation:compound, -Outcome:compound) is det.
%
%   call(Attempt, Situation, Outcome) gives `joined` or apart(End1, End2). Models are those that the two ends ran in.

by_cases(Attempt, Models, Budget, Situation, Outcome) :-
    most_cases_deep(Depth),
    by_cases(Depth, Attempt, Models, Budget, Situation, Outcome).

by_cases(Depth, Attempt, Models, Budget, Situation, Outcome) :-
    call(Attempt, Situation, Whole),
    (   succ(Deeper, Depth),
        Whole = apart(ended(One), ended(Other)),
        Models = [Model, OtherModel],
        within_budget(once(( member(In-End, [Model-One, OtherModel-Other]), distinction(In, Budget, Situation, End, Test) ))),
        forall(( member(Case, [Test, not(Test)]), narrowed(Model, Case, Situation, Narrower) ),
               by_cases(Deeper, Attempt, Models, Budget, Narrower, joined))
    ->  Outcome = joined
    ;   Outcome = Whole
    ).

narrowed(Model, Test, Situation0, Situation) :-
    phrase(assumed(Test), New),
    situation_facts(Situation0, Facts0),
    append(Facts0, New, Facts),
    model_theory(Model, Theory),
    \+ refutes(Theory, Facts),
    set_facts_of_situation(Facts, Situation0, Situation).

% Test is about the situation's own variables. They are ground, so it is true or false once and for all.
distinction(Model, Budget, Situation, End, Test) :-
    Situation = situation(_, Globals, Facts, _, _),
    Facts \== [],
    End \= failed(_),
    open_question(Model, Budget, End, _, test(Asked)),
    copy_term(End-Asked, State-Test),
    ( Test = shape(Subject, _) -> true ; Subject = Test ),
    state_facts(State, Known),
    ( Test = compare(_, _, _) -> state_globals(State, Own), reverse(Known, Latest), maplist(inline(Own), Latest) ; true ),
    write_length(Test, _, [max_length(200)]),
    state_globals(State, Values),
    term_variables(Subject, Variables),
    maplist(as_global(Values, Globals), Variables, Originals),
    Variables = Originals,
    model_theory(Model, Theory),
    charged(Budget, is_open_for_good(Theory, Facts, Subject, Test)).

% A shape that is certain still gives names to the parts.
is_open_for_good(Theory, Facts, Subject, Test) :-
    type_test_kinds(ground, Ground),
    entails(Theory, Facts, kind(Subject-[], Ground)),
    ( Test = shape(_, _) -> Outcomes = [true] ; Outcomes = [true, false] ),
    forall(member(Outcome, Outcomes), ( append(Facts, [Outcome-Test], Case), \+ refutes(Theory, Case) )),
    append(Facts, [error-Test], Raising),
    refutes(Theory, Raising).

inline(Globals, Fact) :-
    (   Fact = true-(_, value(Value, Expression)),
        var(Value),
        \+ ( member(Global, Globals), Global == Value )
    ->  ignore(unify_with_occurs_check(Value, Expression))
    ;   true
    ).

as_global(Values, Globals, Variable, Global) :-
    once(( nth1(Position, Values, Value), Value == Variable, nth1(Position, Globals, Global), var(Global) )).

%!  obstacle(+Model:compound, +Situation:compound, +End1:compound, +End2:compound, -Why:compound) is det.
%
%   Why the ends could not be shown to be the same: opaque(guard|body, Goal), `limit`, `history`, `undeclared` or
%   `no_proof`.

obstacle(Model, Situation, End1, End2, Why) :-
    situation_firings(Situation, Firings),
    new_budget(100, Budget),
    (   member(Law-_, Firings),
        law_guard(Law, Guard),
        member(check(Goal, _, opaque), Guard)
    ->  Why = opaque(guard, Goal)
    ;   ( End1 = cut(_) ; End2 = cut(_) )
    ->  Why = limit
    ;   member(ended(State), [End1, End2]),
        State \= failed(_),
        within_budget(findall(Law-Goal, open_question(Model, Budget, State, Law, goal(Goal)), [Where-Found|_]))
    ->  ( Where == none -> Why = opaque(body, Found) ; Why = opaque(guard, Found) )
    ;   member(Law-_, Firings),
        is_propagating(Law)
    ->  Why = history
    ;   End1-End2 = ended(One)-ended(Other),
        are_same(Model, [], One, Other)
    ->  Why = history
    ;   situation_constraints(Situation, Constraints),
        model_program(Model, Program),
        integer_arguments(Program, Constraints, Integers),
        term_variables(Integers, Declared),
        ( all_among(Declared, Constraints) ; forall(member(Each, Constraints), is_fully_declared(Program, Each)) )
    ->  Why = no_proof
    ;   Why = undeclared
    ).

is_fully_declared(Program, Constraint) :-
    goal_symbol(Constraint, Program, Symbol),
    symbol_modes(Symbol, Modes),
    forall(member(Mode, Modes), Mode == (+)),
    symbol_types(Symbol, Types),
    \+ memberchk(any, Types).
