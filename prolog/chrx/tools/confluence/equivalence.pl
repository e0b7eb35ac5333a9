:- module(chrx_equivalence, [models_equivalence/4, redundant_laws/3]).

/** <module> Operational equivalence, and the rules that a program can do without

Two confluent programs that terminate are equivalent if, for each rule of either, they give the same answer to the least
state in which that rule applies.
*/

:- set_module(base(system)).

:- use_module(library(apply), [exclude/3, foldl/4, maplist/2, maplist/3]).
:- use_module(library(lists), [member/2, reverse/2, select/3]).
:- use_module('../reader/source', [source_companions/2]).
:- use_module(budgets, [new_budget/2, within_budget/1]).
:- use_module(caveats, [opaque_code/3]).
:- use_module(concrete, [is_well_formed/2]).
:- use_module(joining, [by_cases/5, obstacle/5]).
:- use_module(model).
:- use_module(overlaps).
:- use_module(sameness, [are_equivalent/5]).
:- use_module(search, [run_on/3]).
:- use_module(states).
:- use_module(symbolic, [after_body/5, open_question/5, symbolic_step/4]).
:- use_module(verdict, [model_verdict/3]).
:- use_module(witnesses, [are_different/3, final_states/4, witness/5]).

%!  models_equivalence(+First:compound, +Second:compound, +Settings:compound, -Answer:compound) is det.
%
%   Both are confluent. Answer is `equivalent`, different(Label, Witness) or undecided(Label, Why).

models_equivalence(First, Second, Settings, Answer) :-
    Models = [First, Second],
    findall(Found,
            ( select(Own, Models, [Other]),
              model_rules(Own, Laws),
              member(Law, Laws),
              law_answer(Models, Own, Other, Settings, Law, Found)
            ),
            Answers),
    once(( member(Answer, [different(_, _), undecided(_, _), equivalent]), memberchk(Answer, [equivalent|Answers]) )).

% Fails if the programs agree on it.
law_answer(Models, Own, Other, Settings, Law, Answer) :-
    law_label(Law, Label),
    (   maplist(code_of(Law), [Own, Other], [Code, OtherCode]),
        Code \=@= OtherCode
    ->  Answer = undecided(Label, definitions)
    ;   \+ is_shared(Models, Law),
        alone(Own, Law, Situation),
        disagreement(Own, Other, Settings, Situation, apart(End1, End2)),
        (   witness(diverging(Models), Own, Settings, Situation, Witness)
        ->  Answer = different(Label, Witness)
        ;   obstacle(Own, Situation, End1, End2, Why),
            Answer = undecided(Label, Why)
        )
    ).

code_of(Law, Model, Code-Companions) :-
    opaque_code(Model, Law, Code),
    model_source(Model, Source),
    ( Code = []-_ -> Companions = [] ; source_companions(Source, Companions) ).

% A second copy of a propagation rule fires again, so copies are counted.
is_shared(Models, Law) :-
    maplist(twins(Law), Models, [[_|Copies], [_|OtherCopies]]),
    ( is_propagating(Law) -> Copies == OtherCopies ; true ).

twins(Law, Model, Twins) :-
    law_text(Law, Text),
    model_rules(Model, Laws),
    findall(twin, ( member(Other, Laws), law_text(Other, OtherText), OtherText =@= Text ), Twins).

law_text(Law, Heads-Roles-Conditions-Guard-Body) :-
    law_heads(Law, Heads),
    law_roles(Law, Roles),
    law_conditions(Law, Conditions),
    law_guard(Law, Guard),
    law_body(Law, Body).

disagreement(Own, Other, Settings, Situation, Outcome) :-
    arg(1, Settings, Steps),
    new_budget(Steps, Budget),
    by_cases(answers([Own, Other], Budget), [Own, Other], Budget, Situation, Found),
    Outcome = Found.

answers([Own, Other], Budget, Situation, Outcome) :-
    Situation = situation(Constraints, Globals, Facts, [Law-Identifiers], _),
    first_state(Constraints, Globals, Facts, empty, State),
    findall(Next, after_body(Own, Law, Identifiers, State, Next), [Fired]),
    run_on(symbolic_step(Own, Budget), Fired, End1),
    run_on(symbolic_step(Other, Budget), State, End2),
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

% The order of opaque goals counts, and so might the moment at which a variable of theirs is bound.
effects(State, Pending) :-
    ( state_pending(State, Found) -> ground(Found), Pending = Found ; Pending = [] ).

% That would set the programs apart on some instance of State.
may_propagate_alone(Model, Other, Budget, State) :-
    State \= failed(_),
    model_rules(Model, Laws),
    member(Law, Laws),
    is_propagating(Law),
    \+ is_shared([Model, Other], Law),
    open_question(Model, Budget, State, Law, _).

diverging(Models, Budget, Situation-State, One-Other) :-
    situation_constraints(Situation, Constraints),
    forall(member(Model, Models), maplist(is_well_formed(Model), Constraints)),
    Models = [First, Second],
    final_states(First, first(Budget), State, [One]),
    final_states(Second, first(Budget), State, [Other]),
    are_different(First, One, Other).

%!  redundant_laws(+Model:compound, +Settings:compound, -Labels:list(compound)) is det.
%
%   Model is confluent. Without all of these rules it is so still, and gives the same answers. Later rules go first.

redundant_laws(Model, Settings, Labels) :-
    model_rules(Model, Laws),
    sort(1, @<, Laws, Written),
    reverse(Written, Latest),
    foldl(without_if_redundant(Settings), Latest, Model-[], _-Labels).

without_if_redundant(Settings, Law, Model0-Labels0, Model-Labels) :-
    model_rules(Model0, Laws0),
    exclude(==(Law), Laws0, Laws),
    set_rules_of_model(Laws, Model0, Smaller),
    (   \+ ( alone(Model0, Law, Situation), disagreement(Model0, Smaller, Settings, Situation, apart(_, _)) ),
        model_verdict(Smaller, Settings, confluent)
    ->  law_label(Law, Label),
        Model-Labels = Smaller-[Label|Labels0]
    ;   Model-Labels = Model0-Labels0
    ).
