:- module(chrx_counted, [counted_plan/3, counter_number/2, host_goal_number/2]).

/** <module> The variant of a plan that counts for the profiler

The step tally(Counter) adds one to a counter, and charge(Counter) lets the time from there on go to one. In rule 2,
with its first head active, the match

    partner(b/1, all, [Y]), note([asking]), compare(X < Y), note([asked])

becomes

    charge(time(2)), tally(candidates(2, 1, 0)),
    partner(b/1, all, [Y]), tally(candidates(2, 1, 1)), tally(asking(2)), compare(X < Y), tally(asked(2))

except that the plan has a number for each counter, from counter_number/2. The counters are

  - calls(Symbol) and wakes(Symbol), where Symbol is the constraint's place in the plan;
  - time(Rule) and firings(Rule);
  - goal(N), for the calls of the host goal `goal_N`;
  - asking(Rule) and asked(Rule), for how often a test of the guard was begun and how often it succeeded;
  - candidates(Rule, Position, Level), for the constraints that were tried as the Level-th partner of the head at
    Position. Level 0 is that head itself.

If a rule removes its active constraint, nothing is added after the last step of its body. So a call there is still a
tail call, and takes no stack.
*/

:- set_module(base(system)).

:- use_module(library(apply), [foldl/4, maplist/2, maplist/3]).
:- use_module(library(lists), [nth0/3]).
:- use_module('../../plan/fields',
              [ make_ports/2, occurrence_body/2, occurrence_match/2, occurrence_removed/2, occurrence_rule/2,
                ports_on_call/2, set_occurrence_fields/3, set_symbol_fields/3, symbol_items/2, symbol_ports/2
              ]).
:- use_module('../../plan/steps', [nested_parts/3, step_can/2, step_field/3]).
:- use_module('../../plan/walk', [map_guides/3, map_occurrences/3, some_step/2, step_branches/4]).
:- use_module(rewriting, [active_head_note/3, map_declared_symbols/4, observable/2, port_occurrence/3]).

%!  counted_plan(+Plan:compound, +Declared:list(compound), -Counted:compound) is det.
%
%   Counted is the variant of Plan that counts. Declared has the Name/Arity of the constraints to count for.

counted_plan(Plan, Declared, Counted) :-
    map_declared_symbols(counted_symbol, Declared, Plan, Counted).

counted_symbol(Number, Symbol0, Symbol) :-
    symbol_ports(Symbol0, Ports0),
    ports_on_call(Ports0, Checks),
    maplist(port_tally(Symbol0), [calls(Number), wakes(Number)], [Call, Wake]),
    make_ports([on_call([Call|Checks]), on_wake([Wake])], Ports),
    symbol_items(Symbol0, Items0),
    map_occurrences(counted_occurrence, Items0, Items),
    set_symbol_fields([ports(Ports), items(Items)], Symbol0, Symbol).

port_tally(Symbol, Counter, Occurrence) :-
    phrase(tally(Counter), Steps),
    port_occurrence(Symbol, Steps, Occurrence).

% An occurrence that schedules a job with a dynamic priority has no rule of its own. It works for the rule of the job.
counted_occurrence(Occurrence0, Occurrence) :-
    observable(Occurrence0, Occurrence1),
    occurrence_match(Occurrence1, Match0),
    occurrence_body(Occurrence1, Body0),
    (   active_head_note(Occurrence1, Position, _)
    ->  occurrence_rule(Occurrence1, Rule),
        occurrence_removed(Occurrence1, Removed),
        phrase(whole_match(Match0, Rule, Position), Match),
        phrase(( tally(firings(Rule)), body(Body0, Rule), after_body(Removed, Rule) ), Body)
    ;   some_step(Body0, schedule(dynamic(_, _), [Job])),
        active_head_note(Job, Position, _)
    ->  occurrence_rule(Job, Rule),
        phrase(whole_match(Match0, Rule, Position), Match),
        Body = Body0
    ;   Match-Body = Match0-Body0
    ),
    maplist(with_goal_tallies, [Match, Body], [CountedMatch, CountedBody]),
    set_occurrence_fields([match(CountedMatch), body(CountedBody)], Occurrence1, Occurrence).

with_goal_tallies(Steps0, Steps) :-
    foldl(goal_tally, Steps0, Steps, []).

goal_tally(Step0) -->
    (   { step_can(Step0, run_prolog),
          step_field(goal, Step0, Name),
          host_goal_number(Name, Number)
        }
    ->  tally(goal(Number))
    ;   []
    ),
    { nested_parts(Step0, Step, Parts), maplist(part_with_goal_tallies, Parts) },
    [Step].

% The occurrences of a job have been dealt with already.
part_with_goal_tallies(part(Sort, Old, New)) :-
    ( memberchk(Sort, [steps, branch]) -> with_goal_tallies(Old, New) ; New = Old ).

%!  host_goal_number(+Name:atom, -Number:positive_integer) is semidet.
%
%   The calls of the host goal Name go to the counter goal(Number).

host_goal_number(Name, Number) :-
    atom_concat(goal_, Digits, Name),
    atom_number(Digits, Number).

% The heads that a job holds were counted when the job was scheduled.
whole_match(Steps, Rule, Position) -->
    charge(Rule),
    ( { memberchk(partner(_, held, _), Steps) } -> [] ; tally(candidates(Rule, Position, 0)) ),
    match(Steps, Rule-Position, 0).

% The candidates that a loop's guides try count as the loop's own.
match([], _, _) -->
    [].
match([Step|Steps], Rule-Position, Level0) -->
    (   { Step = partner(Symbol, Source0, Arguments) }
    ->  { Level is Level0 + 1,
          phrase(tally(candidates(Rule, Position, Level)), Tally),
          map_guides(counted_guide(Tally), Source0, Source)
        },
        [partner(Symbol, Source, Arguments)],
        ( { Source == held } -> [] ; Tally )
    ;   { Level = Level0 },
        ( { Step = note([Mark]), atom(Mark), Counter =.. [Mark, Rule] } -> tally(Counter) ; [Step] )
    ),
    match(Steps, Rule-Position, Level).

counted_guide(Tally, Steps0, Steps) :-
    foldl(guide_step(Tally), Steps0, Steps, []).

guide_step(Tally, Step) -->
    [Step],
    ( { Step = partner(_, _, _) } -> Tally ; [] ).

% Other rules may have run during a step, so the rule takes the clock back before the next one.
body([], _) -->
    [].
body([Step0|Steps], Rule) -->
    { counted_branches(Step0, Rule, Step) },
    [Step],
    ( { Steps == [] } -> [] ; charge(Rule) ),
    body(Steps, Rule).

% The rule also takes the clock back at the start of a branch that is reached by backtracking.
counted_branches(Step0, Rule, Step) :-
    step_branches(Step0, Branches0, Step, Branches),
    (   Branches0 = [First0|Others0]
    ->  ( step_can(Step0, retry) -> phrase(charge(Rule), Start) ; Start = [] ),
        branch(Rule, [], First0, First),
        maplist(branch(Rule, Start), Others0, Others),
        Branches = [First|Others]
    ;   true
    ).

branch(Rule, Start, Steps0, Steps) :-
    phrase(( Start, body(Steps0, Rule) ), Steps).

% An active constraint that the rule keeps goes on looking for partners.
after_body(Removed, Rule) -->
    ( { memberchk(h(0), Removed) } -> [] ; charge(Rule) ).

tally(Counter) -->
    { counter_number(Counter, Number) },
    [tally(Number)].

charge(Rule) -->
    { counter_number(time(Rule), Number) },
    [charge(Number)].

%!  counter_number(?Counter:compound, ?Number:nonneg) is det.
%
%   Number stands for Counter in the plan and in the engine. Either has to be given. From its lowest bits up, Number has
%   the kind of counter, the level, the position, and the number of the rule, the symbol or the goal.

counter_number(Counter, Number) :-
    Forms = [calls(S), wakes(S), time(S), firings(S), asking(S), asked(S), candidates(S, Position, Level), goal(S)],
    (   integer(Number)
    ->  Kind is Number /\ 7,
        Level is (Number >> 3) /\ 0xffff,
        Position is (Number >> 19) /\ 0xffff,
        S is Number >> 35,
        nth0(Kind, Forms, Counter)
    ;   once(nth0(Kind, Forms, Counter)),
        ignore(Position-Level = 0-0),
        Number is (S << 35) \/ (Position << 19) \/ (Level << 3) \/ Kind
    ).
