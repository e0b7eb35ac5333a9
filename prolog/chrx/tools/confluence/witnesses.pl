:- module(chrx_witnesses, [pair_witness/4, witness/5, final_states/4, are_different/3]).

/** <module> Find an actual goal with two derivations that end differently

    p(X) <=> X > 0 | q.
    p(X) <=> X < 5 | r.

These rules overlap in `p(X)`. The search gives X one sample value after another (sample_values.pl). It finds that
`p(1)` can end in `q` and in `r`, which is a *witness* that the program is not confluent.

A witness is witness(Example, Globals, Final1, Final2). Example is the situation with the sample values, Globals are the
variables that it still has, and the finals are states. It must be one that the user can reproduce. So its goal keeps to
the declarations and to the user's invariant, both derivations consist of concrete steps from an empty history, and no
rule applies to either final state.
*/

:- set_module(base(system)).

:- use_module(library(apply), [maplist/2, maplist/3]).
:- use_module(library(lists), [append/3, member/2]).
:- use_module('../../program/program', [has_priorities/1]).
:- use_module(budgets, [charge_match/1, charge_step/1, new_budget/2, part_of_budget/4, within_budget/1]).
:- use_module(check_settings, [settings_constants/2, settings_invariant/2, settings_steps/2]).
:- use_module(concrete_steps, [concrete_firing/6, concrete_step/4, is_final/3]).
:- use_module(derivations, [reachable/5, run_to_end/3]).
:- use_module(program_model,
              [ model_program/2, model_rule_body/2, model_rule_guard/2, model_rule_heads/2, model_rule_number/2,
                model_rules/2, model_theory/2
              ]).
:- use_module(sample_values, [bind_samples/4]).
:- use_module(situations, [set_constraints_of_situation/3, situation_constraints/2, situation_firings/2]).
:- use_module(state_equivalence, [are_equivalent/5, propagating_symbols/2]).
:- use_module(states, [first_state/5]).
:- use_module(well_formed, [is_well_formed/2]).

:- meta_predicate witness(3, +, +, +, -).

% How many sets of sample values are tried.
rounds(24).

%!  pair_witness(+Model:compound, +Settings:compound, +Situation:compound, -Witness:compound) is semidet.
%
%   Witness has two derivations that start with the two firings of Situation. In a program with priorities, the goal may
%   get one more copy of a head, since the sides may end apart only when such a constraint is there.

pair_witness(Model, Settings, Situation, Witness) :-
    situation_firings(Situation, Firings),
    \+ ( member(Rule-_, Firings), cannot_fire(Rule) ),
    (   Extended = Situation
    ;   model_program(Model, Program),
        has_priorities(Program),
        member(Rule-_, Firings),
        model_rules(Model, Rules),
        model_rule_number(Rule, Number),
        once(( member(Written, Rules), model_rule_number(Written, Number) )),
        model_rule_heads(Written, Heads),
        member(Head, Heads),
        copy_term(Head, Copy),
        situation_constraints(Situation, Constraints),
        append(Constraints, [Copy], More),
        set_constraints_of_situation(More, Situation, Extended)
    ),
    witness(diverging(Model), Model, Settings, Extended, Witness),
    !.

cannot_fire(Rule) :-
    (   model_rule_guard(Rule, Guard),
        memberchk(ask(_, _, opaque), Guard)
    ;   model_rule_body(Rule, Body),
        memberchk(other(_), Body)
    ).

% The first derivation of each side is compared before all derivations are searched.
diverging(Model, Budget, Situation-State, One-Other) :-
    situation_firings(Situation, Firings),
    findall(Side,
            ( member(Rule-Identifiers, Firings),
              model_rule_number(Rule, Number),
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
        charge_match(Budget),
        are_different(Model, One, Other)
    ).

%!  witness(:Diverging:callable, +Model:compound, +Settings:compound, +Situation:compound, -Witness:compound) is
%!          semidet.
%
%   Tries one set of sample values after another, until call(Diverging, Budget, Example-FirstState, Final1-Final2) finds
%   two different final states. Fails if the samples or the budget run out.

witness(Diverging, Model, Settings, Situation, witness(Example, Globals, One, Other)) :-
    settings_steps(Settings, Steps),
    settings_constants(Settings, Constants),
    settings_invariant(Settings, Invariant),
    new_budget(Steps, Budget),
    situation_constraints(Situation, Open),
    ( ground(Open) -> Rounds = 1 ; rounds(Rounds) ),
    within_budget(( between(1, Rounds, Round),
                    charge_step(Budget),
                    copy_term(Situation, Example),
                    bind_samples(Model, Constants, Round, Example),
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
%   Finals are states that concrete steps lead to from State, and to which no rule applies. Search is first(Budget) to
%   follow one derivation, or all(Budget) to follow all. It uses at most a third of what is left of Budget, so that a
%   derivation without end leaves some for the others.

final_states(Model, Search, State, Finals) :-
    arg(1, Search, Budget),
    part_of_budget(Budget, 3, Part,
                   (   Search = first(_)
                   ->  run_to_end(concrete_step(Model, Part), State, End),
                       Ends = [End]
                   ;   propagating_symbols(Model, Tracked),
                       reachable(concrete_step(Model, Part), Tracked, State, _, Ends)
                   )),
    new_budget(0, Spare),
    findall(Final,
            ( member(ended(Final), Ends),
              ( Final = failed(_) -> true ; within_budget(is_final(Model, Spare, Final)) )
            ),
            Finals).

%!  are_different(+Model:compound, +One:compound, +Other:compound) is semidet.
%
%   The two final states are certain not to be equivalent.

are_different(Model, One, Other) :-
    model_theory(Model, Theory),
    new_budget(0, Budget),
    within_budget(\+ are_equivalent(Theory, [], Budget, One, Other)).
