:- module(chrx_verdict, [model_verdict/3, first_unjoined_pair/3]).

/** <module> Examine every two rules of a program, and sum up the results

Each two rules that may compete, including a rule and itself, get one of these results:

  - `joined`, if all of their critical pairs join;
  - conflict(Label1, Label2, Witness), if one of them has a witness (see witnesses.pl);
  - doubt(Label1, Label2, Why, Sketch), if one has neither a proof nor a witness. Why is an obstacle of obstacles.pl, or
    `priorities`. Sketch has the form of a witness, and shows where the search stopped;
  - suspect(Pair), if the pairs join, but only by a search or only with the priorities ignored. Such rules get a search
    for a witness as well, unless a conflict has been found anyway.

A rule that the theorem does not cover (uncovered_rules.pl) adds a doubt with its own reason, or a conflict if that can
be shown.

The verdict is non_confluent(Conflicts, Doubts) if there is a conflict, unknown(Doubts) if there are only doubts, and
otherwise `confluent`. The lists are in textual order, and together have at most one entry for any two rules.
*/

:- set_module(base(system)).

:- use_module(library(apply), [foldl/5, maplist/3]).
:- use_module(library(lists), [append/3, member/2]).
:- use_module(library(solution_sequences), [call_nth/2, limit/2]).
:- use_module('../../base/terms', [is_among/2]).
:- use_module('../../program/program', [has_priorities/1]).
:- use_module(check_settings, [settings_constants/2, settings_invariant/2, settings_steps/2]).
:- use_module(joinability, [pair_outcome/4]).
:- use_module(obstacles, [obstacle/5]).
:- use_module(program_model,
              [ model_program/2, model_rule_heads/2, model_rule_label/2, model_rule_number/2, model_rule_part/2,
                model_rules/2
              ]).
:- use_module(sample_values, [bind_samples/4]).
:- use_module(situations,
              [ disjoint_situation/4, may_compete/2, overlap/4, rule_situation/3, situation_constraints/2,
                situation_firings/2, situation_globals/2
              ]).
:- use_module(states, [first_state/5]).
:- use_module(uncovered_rules, [uncovered_rule/3]).
:- use_module(witnesses, [pair_witness/4]).

:- multifile progress/2.

%!  progress(+Done:nonneg, +Total:nonneg) is nondet.
%
%   A hook that is called before each two rules are examined. Done of the Total have been examined so far.

%!  model_verdict(+Model:compound, +Settings:compound, -Verdict:compound) is det.
%
%   Verdict is the result of the confluence check on Model, as described above.

model_verdict(Model, Settings, Verdict) :-
    competing_rules(Model, Pairs),
    length(Pairs, Total),
    foldl(pair_result(Model, Settings, Total), Pairs, Results, 0, _),
    model_rules(Model, Rules),
    findall(Result, ( member(Rule, Rules), uncovered_result(Model, Settings, Rule, Result) ), Uncovered),
    append(Results, Uncovered, All),
    findall(Conflict, ( member(Conflict, All), Conflict = conflict(_, _, _) ), Plain),
    (   Plain == []
    ->  findall(Conflict, ( member(suspect(Pair), All), suspect_conflict(Model, Settings, Pair, Conflict) ), Conflicts0)
    ;   Conflicts0 = Plain
    ),
    findall(Doubt,
            ( member(Doubt, All),
              Doubt = doubt(A, B, _, _),
              \+ memberchk(conflict(A, B, _), Conflicts0)
            ),
            Doubts0),
    maplist(one_for_each_pair, [Conflicts0, Doubts0], [Conflicts, Doubts]),
    (   Conflicts \== []
    ->  Verdict = non_confluent(Conflicts, Doubts)
    ;   Doubts \== []
    ->  Verdict = unknown(Doubts)
    ;   Verdict = confluent
    ).

one_for_each_pair(Results, Distinct) :-
    findall((I-J)-Result,
            ( member(Result, Results),
              arg(1, Result, label(I, _, _)),
              arg(2, Result, label(J, _, _))
            ),
            Keyed),
    sort(1, @<, Keyed, Sorted),
    findall(Result, member(_-Result, Sorted), Distinct).

competing_rules(Model, Pairs) :-
    model_rules(Model, Rules),
    findall(I-J,
            ( member(First, Rules),
              member(Second, Rules),
              maplist(model_rule_number, [First, Second], [I, J]),
              I =< J,
              may_compete(First, Second)
            ),
            Found),
    sort(Found, Pairs).

situation_of(Model, I-J, Situation, Count) :-
    maplist(numbered_rule(Model), [I, J], [First, Second]),
    call_nth(overlap(Model, First, Second, Situation), Count).

numbered_rule(Model, Number, Rule) :-
    model_rules(Model, Rules),
    once(( member(Rule, Rules), model_rule_number(Rule, Number) )).

% Stops at the first overlap with a witness. Until then, Worst remembers the first doubt, or else a suspicion.
pair_result(Model, Settings, Total, Pair, Result, Done, Next) :-
    forall(progress(Done, Total), true),
    Next is Done + 1,
    Worst = worst(joined),
    (   unjoined(Model, Settings, Pair, Situation, Outcome),
        (   Outcome = apart(_, _),
            pair_witness(Model, Settings, Situation, Witness)
        ->  labels(Situation, A, B),
            Result = conflict(A, B, Witness)
        ;   \+ arg(1, Worst, doubt(_, _, _, _)),
            undecided(Outcome, Model, Pair, Situation, Found),
            nb_setarg(1, Worst, Found),
            fail
        )
    ->  true
    ;   Worst = worst(joined),
        model_program(Model, Program),
        has_priorities(Program)
    ->  Result = suspect(Pair)
    ;   arg(1, Worst, Result)
    ).

% Situation is each overlap of the two rules whose sides do not simply run to the same end. Outcome is `met` or
% apart(End1, End2), as for pair_outcome/4. If there are too many overlaps, the first one past the limit has the outcome
% `unexamined`.
unjoined(Model, Settings, Pair, Situation, Outcome) :-
    settings_steps(Settings, Steps),
    Most is max(50, Steps // 2),
    situation_of(Model, Pair, Situation, Count),
    Situation \== impossible,
    (   Count > Most
    ->  !,
        Outcome = unexamined
    ;   may_arise(Model, Settings, Situation),
        pair_outcome(Model, Steps, Situation, Outcome),
        Outcome \== joined
    ).

% The invariant accepts Situation as it is, or with some sample values.
may_arise(Model, Settings, Situation) :-
    settings_constants(Settings, Constants),
    settings_invariant(Settings, Invariant),
    situation_constraints(Situation, Constraints),
    \+ \+ (   ( true ; between(1, 8, Round), bind_samples(Model, Constants, Round, Situation) ),
              call(Invariant, Constraints)
          ).

labels(Situation, A, B) :-
    situation_firings(Situation, Firings),
    findall(Label, ( member(Rule-_, Firings), model_rule_label(Rule, Label) ), Labels),
    ( Labels = [A, B] -> true ; Labels = [A], B = A ).

undecided(met, _, Pair, _, suspect(Pair)).
undecided(unexamined, _, _, Situation, Doubt) :-
    doubt_at_start(Situation, limit, Doubt).
undecided(apart(End1, End2), Model, _, Situation, doubt(A, B, Why, witness(Situation, Globals, One, Other))) :-
    labels(Situation, A, B),
    obstacle(Model, Situation, End1, End2, Obstacle),
    model_program(Model, Program),
    ( has_priorities(Program), memberchk(Obstacle, [undeclared, no_proof]) -> Why = priorities ; Why = Obstacle ),
    situation_globals(Situation, Globals),
    maplist(arg(1), [End1, End2], [One, Other]).

doubt_at_start(Situation, Why, doubt(A, B, Why, witness(Situation, Globals, State, State))) :-
    labels(Situation, A, B),
    situation_constraints(Situation, Constraints),
    situation_globals(Situation, Globals),
    first_state(Constraints, Globals, [], empty, State).

% Sides that can meet may still end apart, if derivations can go round in circles, or if priorities forbid the steps by
% which they meet.
suspect_conflict(Model, Settings, Pair, conflict(A, B, Witness)) :-
    once(( limit(20, situation_of(Model, Pair, Situation, _)),
           Situation \== impossible,
           pair_witness(Model, Settings, Situation, Witness)
         )),
    labels(Situation, A, B).

% For an unstable goal, a witness is sought in which another rule makes the binding that changes its outcome.
uncovered_result(Model, Settings, Rule, Result) :-
    rule_situation(Model, Rule, Situation),
    situation_firings(Situation, [Own-_]),
    uncovered_rule(Model, Own, Why),
    may_arise(Model, Settings, Situation),
    (   Why = unsteady(Goal),
        limit(10, interference(Model, Own, Goal, Together)),
        pair_witness(Model, Settings, Together, Witness)
    ->  labels(Together, A, B),
        Result = conflict(A, B, Witness)
    ;   doubt_at_start(Situation, Why, Result)
    ).

% Situation has Rule next to another rule, which binds a variable that Goal tests, or unifies two of them.
interference(Model, Rule, Goal, Situation) :-
    model_rules(Model, Rules),
    member(Written, Rules),
    copy_term(Written, Binder),
    model_rule_heads(Binder, Heads),
    term_variables(Heads, Shared),
    model_rule_part(Binder, Action),
    member(Action, [unify(Bound, Value), unify(Value, Bound), evaluate(Bound, Value)]),
    is_among(Shared, Bound),
    term_variables(Goal, Tested),
    append(_, [Bound|Later], Tested),
    ( is_among(Shared, Value), member(Value, Later) ; true ),
    maplist(model_rule_number, [Rule, Binder], [I, J]),
    (   I =< J
    ->  disjoint_situation(Model, Rule, Binder, Situation)
    ;   disjoint_situation(Model, Binder, Rule, Situation)
    ).

%!  first_unjoined_pair(+Model:compound, +Settings:compound, -Unjoined:compound) is semidet.
%
%   Unjoined is unjoined(Situation, End1, End2) for the first critical pair that is not shown to join, with the ends of
%   its two sides.

first_unjoined_pair(Model, Settings, unjoined(Situation, End1, End2)) :-
    competing_rules(Model, Pairs),
    member(Pair, Pairs),
    unjoined(Model, Settings, Pair, Situation, apart(End1, End2)),
    !.
