:- module(chrx_joinability, [pair_outcome/4, are_same/4]).

/** <module> Prove that the two sides of a critical pair can reach the same state

    max(X, Y, Z) <=> X =< Y | Z = Y.
    max(X, Y, Z) <=> Y =< X | Z = X.

These rules overlap where both guards hold. One side has `Z = Y` and the other has `Z = X`. If the arguments are
declared `+int`, the two guards give `X == Y`. So the sides are equivalent, and the pair joins.

Three attempts are made, the cheapest first:

  - Each side runs to its end, always by the first rule that applies, and the ends are compared.
  - If they differ because some test is undecided, case_splits.pl repeats that for both outcomes of the test.
  - All derivations from both sides are searched for a common state.

All steps are symbolic, so a success holds for every value of the variables. A failure proves nothing.
*/

:- set_module(base(system)).

:- use_module(library(apply), [maplist/2, maplist/3]).
:- use_module(library(lists), [member/2]).
:- use_module(library(ordsets), [ord_intersect/2]).
:- use_module(budgets, [charge_step/1, new_budget/2, within_budget/1]).
:- use_module(case_splits, [by_cases/5]).
:- use_module(derivations, [reachable/5, run_to_end/3]).
:- use_module(program_model, [model_rule_number/2, model_theory/2]).
:- use_module(situations, [situation_firings/2, situation_state/3]).
:- use_module(state_equivalence, [are_equivalent/5, propagating_symbols/2]).
:- use_module(states, [is_too_large/1]).
:- use_module(symbolic_steps, [after_body/5, symbolic_step/4]).

%!  pair_outcome(+Model:compound, +Steps:nonneg, +Situation:compound, -Outcome:compound) is det.
%
%   Tries to join the critical pair of Situation in about Steps firings. Outcome is
%
%     - `joined`, if the sides run to equivalent ends;
%     - `met`, if they do not, but the search found a state that both can reach;
%     - apart(End1, End2) otherwise, with the ends from run_to_end/3.

pair_outcome(Model, Steps, Situation, Outcome) :-
    propagating_symbols(Model, Tracked),
    Share is (Steps + 1) // 2,
    maplist(new_budget(Share), [Budget, Spare]),
    by_cases(ends_of_sides(Model, Tracked, Budget), [Model, Model], Budget, Situation, Plain),
    (   Plain \== joined,
        derivations_meet(Model, Tracked, Share, Spare, Situation)
    ->  Outcome = met
    ;   Outcome = Plain
    ).

sides(Model, Situation, Sides) :-
    situation_firings(Situation, Firings),
    findall(Number-Identifiers, ( member(Rule-Identifiers, Firings), model_rule_number(Rule, Number) ), Due),
    situation_state(Situation, all_but(Due), State),
    findall(Side, ( member(Rule-Identifiers, Firings), after_body(Model, Rule, Identifiers, State, Side) ), Sides).

ends_of_sides(Model, Tracked, Budget, Situation, Outcome) :-
    sides(Model, Situation, [One, Other]),
    (   are_same(Model, Tracked, One, Other)
    ->  Outcome = joined
    ;   maplist(run_to_end(symbolic_step(Model, Budget)), [One, Other], [End1, End2]),
        (   End1-End2 = ended(Last1)-ended(Last2),
            are_same(Model, Tracked, Last1, Last2)
        ->  Outcome = joined
        ;   Outcome = apart(End1, End2)
        )
    ).

%!  are_same(+Model:compound, +Tracked:list(compound), +One:compound, +Other:compound) is semidet.
%
%   The two states can be shown to be equivalent with a small, fixed effort.

are_same(Model, Tracked, One, Other) :-
    \+ is_too_large(One),
    \+ is_too_large(Other),
    model_theory(Model, Theory),
    new_budget(0, Budget),
    within_budget(are_equivalent(Theory, Tracked, Budget, One, Other)).

derivations_meet(Model, Tracked, Share, Budget, Situation) :-
    sides(Model, Situation, Sides),
    Half is (Share + 1) // 2,
    findall(Keys-Ends,
            ( member(Side, Sides),
              new_budget(Half, Own),
              reachable(symbolic_step(Model, Own), Tracked, Side, Keys, Ends)
            ),
            [Keys1-Ends1, Keys2-Ends2]),
    (   ord_intersect(Keys1, Keys2)
    ->  true
    ;   within_budget(( member(ended(One), Ends1), member(ended(Other), Ends2), charge_step(Budget),
                        are_same(Model, Tracked, One, Other)
                      ))
    ->  true
    ).
