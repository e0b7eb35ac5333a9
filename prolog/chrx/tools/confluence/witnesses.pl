:- module(chrx_witnesses, [pair_witness/4, witness/5, final_states/4, are_different/3]).

/** <module> Find a goal with two derivations that end differently

Both are real derivations from an empty history, and each ends in a state to which no rule applies.
*/

:- set_module(base(system)).

:- use_module(library(apply), [maplist/2, maplist/3]).
:- use_module(library(lists), [append/3, member/2]).
:- use_module('../../program/program', [has_priorities/1]).
:- use_module(budgets).
:- use_module(concrete, [concrete_firing/6, concrete_step/4, is_final/3, is_well_formed/2]).
:- use_module(examples, [example/4]).
:- use_module(model).
:- use_module(overlaps).
:- use_module(sameness, [are_equivalent/5, propagating_symbols/2]).
:- use_module(search, [reachable/5, run_on/3]).
:- use_module(states).

:- meta_predicate witness(3, +, +, +, -).

rounds(24).

%!  pair_witness(+Model:compound, +Settings:compound, +Situation:compound, -Witness:compound) is semidet.
%
%   The derivations start with the two firings of Situation. Under priorities, one more copy of a head may be what
%   keeps them apart.

pair_witness(Model, Settings, Situation, Witness) :-
    situation_firings(Situation, Firings),
    \+ ( member(Law-_, Firings), cannot_fire(Law) ),
    (   Extended = Situation
    ;   model_program(Model, Program),
        has_priorities(Program),
        member(Law-_, Firings),
        model_rules(Model, Laws),
        law_number(Law, Number),
        once(( member(Written, Laws), law_number(Written, Number) )),
        law_heads(Written, Heads),
        member(Head, Heads),
        copy_term(Head, Copy),
        situation_constraints(Situation, Constraints),
        append(Constraints, [Copy], More),
        set_constraints_of_situation(More, Situation, Extended)
    ),
    witness(diverging(Model), Model, Settings, Extended, Witness),
    !.

cannot_fire(Law) :-
    ( law_guard(Law, Guard), memberchk(check(_, _, opaque), Guard) ; law_body(Law, Body), memberchk(other(_), Body) ).

diverging(Model, Budget, Situation-State, One-Other) :-
    situation_firings(Situation, Firings),
    findall(Side,
            ( member(Law-Identifiers, Firings),
              law_number(Law, Number),
              once(concrete_firing(Model, Budget, Number, Identifiers, State, Side))
            ),
            Sides),
    Sides = [_, _],
    (   maplist(final_states(Model, first(Budget)), Sides, [[One], [Other]]),
        are_different(Model, One, Other)
    ->  true
    ;   maplist(final_states(Model, all(Budget)), Sides, [Finals, OtherFinals]),
        member(One, Finals),
        member(Other, OtherFinals),
        spend(Budget, match),
        are_different(Model, One, Other)
    ).

%!  witness(:Diverging:callable, +Model:compound, +Settings:compound, +Situation:compound, -Witness:compound) is semidet.
%
%   Tries call(Diverging, Budget, Example-FirstState, Final1-Final2) on examples of Situation. Witness is
%   witness(Example, Globals, Final1, Final2). Settings is settings(Steps, Constants, Invariant).

witness(Diverging, Model, settings(Steps, Constants, Invariant), Situation, witness(Example, Globals, One, Other)) :-
    new_budget(Steps, Budget),
    situation_constraints(Situation, Open),
    ( ground(Open) -> Rounds = 1 ; rounds(Rounds) ),
    within_budget(( between(1, Rounds, Round),
                    spend(Budget, step),
                    copy_term(Situation, Example),
                    example(Model, Constants, Round, Example),
                    situation_constraints(Example, Constraints),
                    maplist(is_well_formed(Model), Constraints),
                    call(Invariant, Constraints),
                    term_variables(Constraints, Globals),
                    first_state(Constraints, Globals, [], empty, State),
                    call(Diverging, Budget, Example-State, One-Other)
                  )),
    !.

%!  final_states(+Model:compound, +Search:compound, +State:compound, -Finals:list(compound)) is det.
%
%   Search is first(Budget) or all(Budget). It takes at most a third of what is left, so that an endless derivation
%   leaves some for the others.

final_states(Model, Search, State, Finals) :-
    arg(1, Search, Budget),
    part_of_budget(Budget, 3, Part,
                   (   Search = first(_)
                   ->  run_on(concrete_step(Model, Part), State, End),
                       Ends = [End]
                   ;   propagating_symbols(Model, Tracked),
                       reachable(concrete_step(Model, Part), Tracked, State, _, Ends)
                   )),
    new_budget(0, Spare),
    findall(Final,
            ( member(ended(Final), Ends), ( Final = failed(_) -> true ; within_budget(is_final(Model, Spare, Final)) ) ),
            Finals).

%!  are_different(+Model:compound, +One:compound, +Other:compound) is semidet.

are_different(Model, One, Other) :-
    model_theory(Model, Theory),
    new_budget(0, Budget),
    within_budget(\+ are_equivalent(Theory, [], Budget, One, Other)).
