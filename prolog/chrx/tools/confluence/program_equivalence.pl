:- module(chrx_program_equivalence, [models_equivalence/4, rule_outcome/5]).

/** <module> Decide whether two programs give the same answers

    p <=> q.    q <=> r.        is equivalent to        p <=> r.    q <=> r.

There are infinitely many goals, but for confluent programs that terminate it is enough to try one for each rule of
either program: the smallest state in which that rule applies. Here those are `p` and `q`, and both programs turn both
into `r`.

As in the confluence check, `equivalent` needs a symbolic proof for every rule, and a difference needs a witness. A rule
that both programs have needs no proof, provided that they define the predicates which it calls alike.
*/

:- set_module(base(system)).

:- use_module(library(apply), [maplist/2, maplist/3]).
:- use_module(library(lists), [member/2, select/3]).
:- use_module('../reader/source', [source_companions/2]).
:- use_module(budgets, [new_budget/2, within_budget/1]).
:- use_module(case_splits, [by_cases/5]).
:- use_module(check_settings, [settings_steps/2]).
:- use_module(derivations, [run_to_end/3]).
:- use_module(obstacles, [obstacle/5]).
:- use_module(opaque_goals, [opaque_code/3]).
:- use_module(program_model,
              [ is_propagating/1, model_rule_body/2, model_rule_conditions/2, model_rule_guard/2, model_rule_heads/2,
                model_rule_label/2, model_rule_roles/2, model_rules/2, model_source/2, model_theory/2
              ]).
:- use_module(situations, [rule_situation/3, situation_constraints/2, situation_firings/2, situation_state/3]).
:- use_module(state_equivalence, [are_equivalent/5]).
:- use_module(states, [state_pending/2]).
:- use_module(symbolic_steps, [after_body/5, open_question/5, symbolic_step/4]).
:- use_module(well_formed, [is_well_formed/2]).
:- use_module(witnesses, [are_different/3, final_states/4, witness/5]).

%!  models_equivalence(+First:compound, +Second:compound, +Settings:compound, -Answer:compound) is det.
%
%   Compares two models, which must be confluent. Answer is `equivalent`, different(Label, Witness) or undecided(Label,
%   Why). Label is that of the rule in question, and Why is an obstacle of obstacles.pl or `definitions`.

models_equivalence(First, Second, Settings, Answer) :-
    Models = [First, Second],
    findall(Found,
            ( select(Own, Models, [Other]),
              model_rules(Own, Rules),
              member(Rule, Rules),
              rule_answer(Models, Own, Other, Settings, Rule, Found)
            ),
            Answers),
    once(( member(Answer, [different(_, _), undecided(_, _), equivalent]), memberchk(Answer, [equivalent|Answers]) )).

% Fails if the two programs are shown to agree on the smallest state of Rule, which belongs to Own.
rule_answer(Models, Own, Other, Settings, Rule, Answer) :-
    model_rule_label(Rule, Label),
    (   maplist(code_of(Rule), [Own, Other], [Code, OtherCode]),
        Code \=@= OtherCode
    ->  Answer = undecided(Label, definitions)
    ;   \+ is_shared(Models, Rule),
        rule_situation(Own, Rule, Situation),
        rule_outcome(Own, Other, Settings, Situation, apart(End1, End2)),
        (   witness(diverging(Models), Own, Settings, Situation, Witness)
        ->  Answer = different(Label, Witness)
        ;   obstacle(Own, Situation, End1, End2, Why),
            Answer = undecided(Label, Why)
        )
    ).

code_of(Rule, Model, Code-Companions) :-
    opaque_code(Model, Rule, Code),
    model_source(Model, Source),
    ( Code = []-_ -> Companions = [] ; source_companions(Source, Companions) ).

% Both programs have Rule. Each copy of a propagation rule fires, so for such a rule they must have equally many.
is_shared(Models, Rule) :-
    maplist(copies(Rule), Models, [[_|Copies], [_|OtherCopies]]),
    ( is_propagating(Rule) -> Copies == OtherCopies ; true ).

copies(Rule, Model, Copies) :-
    rule_contents(Rule, Text),
    model_rules(Model, Rules),
    findall(copy, ( member(Other, Rules), rule_contents(Other, OtherText), OtherText =@= Text ), Copies).

rule_contents(Rule, Heads-Roles-Conditions-Guard-Body) :-
    model_rule_heads(Rule, Heads),
    model_rule_roles(Rule, Roles),
    model_rule_conditions(Rule, Conditions),
    model_rule_guard(Rule, Guard),
    model_rule_body(Rule, Body).

%!  rule_outcome(+Own:compound, +Other:compound, +Settings:compound, +Situation:compound, ?Outcome:any) is semidet.
%
%   Runs Situation, which is the smallest state of a rule of Own, in both models. Outcome is `joined` if they are shown
%   to end in equivalent states, and otherwise apart(End1, End2).

rule_outcome(Own, Other, Settings, Situation, Outcome) :-
    settings_steps(Settings, Steps),
    new_budget(Steps, Budget),
    by_cases(answers([Own, Other], Budget), [Own, Other], Budget, Situation, Found),
    Outcome = Found.

answers([Own, Other], Budget, Situation, Outcome) :-
    situation_firings(Situation, [Rule-Identifiers]),
    situation_state(Situation, empty, State),
    findall(Next, after_body(Own, Rule, Identifiers, State, Next), [Fired]),
    run_to_end(symbolic_step(Own, Budget), Fired, End1),
    run_to_end(symbolic_step(Other, Budget), State, End2),
    model_theory(Own, Theory),
    (   End1-End2 = ended(One)-ended(Another),
        maplist(effects, [One, Another], [Effects, Effects]),
        within_budget(( are_equivalent(Theory, [], Budget, One, Another),
                        \+ may_propagate_alone(Own, Other, Budget, One),
                        \+ may_propagate_alone(Other, Own, Budget, Another)
                      ))
    ->  Outcome = joined
    ;   Outcome = apart(End1, End2)
    ).

% Both programs must call the same opaque goals in the same order. The goals have to be ground, since it might matter
% when a variable of theirs is bound.
effects(State, Pending) :-
    ( state_pending(State, Found) -> ground(Found), Pending = Found ; Pending = [] ).

% A propagation rule that only Model has might fire for some values of the variables of State, and then the programs
% differ.
may_propagate_alone(Model, Other, Budget, State) :-
    State \= failed(_),
    model_rules(Model, Rules),
    member(Rule, Rules),
    is_propagating(Rule),
    \+ is_shared([Model, Other], Rule),
    open_question(Model, Budget, State, Rule, _).

diverging(Models, Budget, Situation-State, One-Other) :-
    situation_constraints(Situation, Constraints),
    forall(member(Model, Models), maplist(is_well_formed(Model), Constraints)),
    Models = [First, Second],
    final_states(First, first(Budget), State, [One]),
    final_states(Second, first(Budget), State, [Other]),
    are_different(First, One, Other).
