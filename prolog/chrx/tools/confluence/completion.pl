:- module(chrx_completion, [added_rules/3]).

/** <module> Add rules until every critical pair joins

    p <=> q.    p <=> r.        gets        r <=> q.

Completion takes the first critical pair that does not join, and asks new_rules.pl for rules that lead from the end of
one side to the end of the other. It accepts the first proposal that compiles, joins the pair, and is not seen to loop.
The new rules may have critical pairs of their own, so it then starts again.

That need not come to an end, so the number of new rules is limited. Success is only reported once the whole check has
found the extended program confluent. The test for loops tries a few states and proves nothing, so termination is still
assumed.
*/

:- set_module(base(system)).

:- use_module(library(apply), [maplist/3, partition/4]).
:- use_module(library(lists), [append/3, member/2]).
:- use_module('../../compiler/compile', [has_error/1]).
:- use_module('../reader/source', [source_findings/2, source_path/2, source_with_rules/3]).
:- use_module(budgets, [new_budget/2]).
:- use_module(check_settings, [settings_steps/2]).
:- use_module(derivations, [run_to_end/3]).
:- use_module(joinability, [pair_outcome/4]).
:- use_module(new_rules, [proposal/3]).
:- use_module(obstacles, [obstacle/5]).
:- use_module(program_model, [model_rule_label/2, model_rules/2, model_source/2, set_rules_of_model/3, source_model/2]).
:- use_module(situations, [rule_situation/3, situation_firings/2, situation_state/3]).
:- use_module(symbolic_steps, [symbolic_step/4]).
:- use_module(verdict, [first_unjoined_pair/3, model_verdict/3]).
:- use_module(witnesses, [pair_witness/4]).

most_rules(20).

%!  added_rules(+Model:compound, +Settings:compound, -Result:compound) is det.
%
%   Tries to complete Model. Result is
%
%     - completed(Rules), with Term-VariableNames for each new rule;
%     - stuck(Label1, Label2, Why), if no rule was found for a pair. Why is `witnessed` if the pair has a witness, and
%       otherwise an obstacle of obstacles.pl;
%     - too_many(Count), if that many rules were not enough;
%     - unproved(Verdict), if all pairs join but the check still gives this Verdict on the extended program.

added_rules(Model, Settings, Result) :-
    added_rules(Model, Settings, [], Result).

added_rules(Model0, Settings, Added0, Result) :-
    length(Added0, Count),
    (   first_unjoined_pair(Model0, Settings, Unjoined)
    ->  (   most_rules(Most),
            Count >= Most
        ->  Result = too_many(Most)
        ;   proposal(Model0, Unjoined, NewRules),
            accepted(Model0, Settings, Unjoined, NewRules, Model)
        ->  append(Added0, NewRules, Added),
            added_rules(Model, Settings, Added, Result)
        ;   Unjoined = unjoined(Situation, End1, End2),
            (   pair_witness(Model0, Settings, Situation, _)
            ->  Why = witnessed
            ;   obstacle(Model0, Situation, End1, End2, Why)
            ),
            situation_firings(Situation, [First-_, Second-_]),
            maplist(model_rule_label, [First, Second], [A, B]),
            Result = stuck(A, B, Why)
        )
    ;   model_verdict(Model0, Settings, Verdict),
        ( Verdict == confluent -> Result = completed(Added0) ; Result = unproved(Verdict) )
    ).

accepted(Model0, Settings, unjoined(Situation, _, _), NewRules, Model) :-
    model_source(Model0, Source0),
    source_path(Source0, File),
    findall(NewRule-at(File, 0, Names), member(NewRule-Names, NewRules), Placed),
    source_with_rules(Source0, Placed, Source),
    source_findings(Source, Findings),
    \+ has_error(Findings),
    source_model(Source, Model),
    settings_steps(Settings, Steps),
    \+ makes_a_loop(Model0, Model, Steps),
    pair_outcome(Model, Steps, Situation, Outcome),
    Outcome \= apart(_, _).

% The heads of some rule led to a final state before, and no longer do. The new rules are tried both before the others
% and in their own place.
makes_a_loop(Before, After, Steps) :-
    model_rules(After, Rules),
    partition(is_added, Rules, Added, Written),
    append(Added, Written, Reordered),
    set_rules_of_model(Reordered, After, Eager),
    member(Rule, Rules),
    rule_situation(After, Rule, Situation),
    situation_state(Situation, empty, State),
    member(Model, [Eager, After]),
    \+ ends(Model, Steps, State),
    ends(Before, Steps, State).

% New rules are given line 0.
is_added(Rule) :-
    model_rule_label(Rule, label(_, _, _:0)).

ends(Model, Steps, State) :-
    new_budget(Steps, Budget),
    run_to_end(symbolic_step(Model, Budget), State, End),
    End = ended(_).
