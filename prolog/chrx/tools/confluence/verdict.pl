:- module(chrx_verdict, [model_settings/3, model_verdict/3, first_dispute/3]).

/** <module> Examine every two rules of a program

A verdict is `confluent`, non_confluent(Clashes, Doubts) or unknown(Doubts), with at most one entry for two rules:

  - clash(Label1, Label2, Witness), as in witnesses.pl;
  - doubt(Label1, Label2, Why, Sketch). Sketch has the form of a witness, and shows where the search stopped. Why is an
    obstacle of joining.pl, a caveat, or `priorities`.
*/

:- set_module(base(system)).

:- use_module(library(apply), [foldl/5, maplist/3]).
:- use_module(library(error), [must_be/2]).
:- use_module(library(lists), [append/3, member/2]).
:- use_module(library(option), [option/2, option/3]).
:- use_module(library(prolog_code), [extend_goal/3]).
:- use_module(library(solution_sequences), [call_nth/2, limit/2]).
:- use_module('../../program/program', [has_priorities/1]).
:- use_module('../../base/terms', [is_among/2]).
:- use_module(caveats, [law_caveat/3]).
:- use_module(examples, [example/4, model_constants/3]).
:- use_module(joining, [obstacle/5, pair_outcome/4]).
:- use_module(model).
:- use_module(overlaps).
:- use_module(states, [first_state/5]).
:- use_module(witnesses, [pair_witness/4]).

:- multifile progress/2.

default_steps(400).

%!  progress(+Done:nonneg, +Total:nonneg) is nondet.
%
%   A hook, called before each two rules are examined.

%!  model_settings(+Model:compound, +Options:list, -Settings:compound) is det.
%
%   An invariant in Options is qualified by its module.

model_settings(Model, Options, settings(Steps, Constants, chrx_verdict:Invariant)) :-
    default_steps(Default),
    option(max_steps(Steps), Options, Default),
    must_be(nonneg, Steps),
    (   option(invariant(Predicate), Options)
    ->  Invariant = satisfies(Predicate),
        invariant_code(Predicate, Code)
    ;   Invariant-Code = anything-[]
    ),
    model_constants(Model, Code, Constants).

% Its constants help to find the values that it accepts.
invariant_code(Predicate, Code) :-
    strip_module(Predicate, Module, Closure),
    must_be(callable, Closure),
    extend_goal(Closure, [_], Head),
    findall(Body, catch(clause(Module:Head, Body), error(_, _), fail), Bodies),
    Code = [Closure|Bodies].

:- public satisfies/2, anything/1.

anything(_).

% A test that needs a value cannot rule out a state that has a variable for it.
satisfies(Predicate, Constraints) :-
    \+ \+ catch(call(Predicate, Constraints), error(instantiation_error, _), true).

%!  model_verdict(+Model:compound, +Settings:compound, -Verdict:compound) is det.

model_verdict(Model, Settings, Verdict) :-
    competitors(Model, Pairs),
    length(Pairs, Total),
    foldl(examined(Model, Settings, Total), Pairs, Results, 0, _),
    model_rules(Model, Laws),
    findall(Result, ( member(Law, Laws), caveat_result(Model, Settings, Law, Result) ), Caveats),
    append(Results, Caveats, All),
    findall(Clash, ( member(Clash, All), Clash = clash(_, _, _) ), Plain),
    (   Plain == []
    ->  findall(Clash, ( member(suspect(Pair), All), suspect_clash(Model, Settings, Pair, Clash) ), Clashes0)
    ;   Clashes0 = Plain
    ),
    findall(Doubt, ( member(Doubt, All), Doubt = doubt(A, B, _, _), \+ memberchk(clash(A, B, _), Clashes0) ), Doubts0),
    maplist(once_each, [Clashes0, Doubts0], [Clashes, Doubts]),
    (   Clashes \== []
    ->  Verdict = non_confluent(Clashes, Doubts)
    ;   Doubts \== []
    ->  Verdict = unknown(Doubts)
    ;   Verdict = confluent
    ).

once_each(Results, Distinct) :-
    findall((I-J)-Result, ( member(Result, Results), arg(1, Result, label(I, _, _)), arg(2, Result, label(J, _, _)) ), Keyed),
    sort(1, @<, Keyed, Sorted),
    findall(Result, member(_-Result, Sorted), Distinct).

competitors(Model, Pairs) :-
    model_rules(Model, Laws),
    findall(I-J, ( member(First, Laws), member(Second, Laws), maplist(law_number, [First, Second], [I, J]), I =< J,
                   are_related(First, Second)
                 ),
            Found),
    sort(Found, Pairs).

situation_of(Model, I-J, Situation, Count) :-
    maplist(numbered_law(Model), [I, J], [First, Second]),
    call_nth(overlap(Model, First, Second, Situation), Count).

numbered_law(Model, Number, Law) :-
    model_rules(Model, Laws),
    once(( member(Law, Laws), law_number(Law, Number) )).

% Result is a clash, a doubt, suspect(Pair) or `joined`.
examined(Model, Settings, Total, Pair, Result, Done, Next) :-
    forall(progress(Done, Total), true),
    Next is Done + 1,
    Worst = worst(joined),
    (   dispute(Model, Settings, Pair, Situation, Outcome),
        (   Outcome = apart(_, _),
            pair_witness(Model, Settings, Situation, Witness)
        ->  labels(Situation, A, B),
            Result = clash(A, B, Witness)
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

% Outcome is `met`, apart(End1, End2), or `unexamined` for the first overlap past the limit.
dispute(Model, Settings, Pair, Situation, Outcome) :-
    arg(1, Settings, Steps),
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

may_arise(Model, settings(_, Constants, Invariant), Situation) :-
    situation_constraints(Situation, Constraints),
    \+ \+ (   ( true ; between(1, 8, Round), example(Model, Constants, Round, Situation) ),
              call(Invariant, Constraints)
          ).

labels(Situation, A, B) :-
    situation_firings(Situation, Firings),
    findall(Label, ( member(Law-_, Firings), law_label(Law, Label) ), Labels),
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
    Situation = situation(Constraints, Globals, _, _, _),
    first_state(Constraints, Globals, [], empty, State).

% Its sides can meet, but may also end apart: if derivations can go round in circles, or if priorities forbid the meeting.
suspect_clash(Model, Settings, Pair, clash(A, B, Witness)) :-
    once(( limit(20, situation_of(Model, Pair, Situation, _)),
           Situation \== impossible,
           pair_witness(Model, Settings, Situation, Witness)
         )),
    labels(Situation, A, B).

caveat_result(Model, Settings, Law, Result) :-
    alone(Model, Law, Situation),
    situation_firings(Situation, [Own-_]),
    law_caveat(Model, Own, Caveat),
    may_arise(Model, Settings, Situation),
    (   Caveat = unsteady(Goal),
        limit(10, interference(Model, Own, Goal, Together)),
        pair_witness(Model, Settings, Together, Witness)
    ->  labels(Together, A, B),
        Result = clash(A, B, Witness)
    ;   doubt_at_start(Situation, Caveat, Result)
    ).

% Another rule binds a variable that Goal tests, or makes two of them one.
interference(Model, Law, Goal, Situation) :-
    model_rules(Model, Laws),
    member(Written, Laws),
    copy_term(Written, Binder),
    law_heads(Binder, Heads),
    term_variables(Heads, Shared),
    law_part(Binder, Action),
    member(Action, [unify(Bound, Value), unify(Value, Bound), evaluate(Bound, Value)]),
    is_among(Shared, Bound),
    term_variables(Goal, Tested),
    append(_, [Bound|Later], Tested),
    ( is_among(Shared, Value), member(Value, Later) ; true ),
    maplist(law_number, [Law, Binder], [I, J]),
    ( I =< J -> side_by_side(Model, Law, Binder, Situation) ; side_by_side(Model, Binder, Law, Situation) ).

%!  first_dispute(+Model:compound, +Settings:compound, -Dispute:compound) is semidet.
%
%   Dispute is dispute(Situation, End1, End2), for a critical pair that does not join.

first_dispute(Model, Settings, dispute(Situation, End1, End2)) :-
    competitors(Model, Pairs),
    member(Pair, Pairs),
    dispute(Model, Settings, Pair, Situation, apart(End1, End2)),
    !.
