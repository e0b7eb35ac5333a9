:- module(chrx_agenda, [symbol_agenda/4]).

/** <module> Assemble what a symbol does in a program with priorities

Such a symbol has an *agenda* in place of a list of occurrences. With

    1 :: gcd(0) <=> true.
    2 :: gcd(N) \ gcd(M) <=> N =< M | ...

let A be the occurrence of the first rule, and B and C those of the removed and the kept head of the second. Then the
agenda of gcd/1 is

    agenda([when(_, [due(1)], [A]), when(_, [due(2)], [B])],
           [occurrence(0, _, [], [], [schedule(1, [A]), schedule(2, [B, C])])])

The second list runs whenever a constraint is called or woken, and fires no rule. It schedules one job for each static
priority, with all the occurrences that have that priority. Each head with a dynamic priority adds a scheduler of its
own, which jobs.pl has made.

The first list is an optimisation for a constraint that is the last call of a body. If the constraint's job would be
the next to run anyway, it tries its *immediate* occurrences at once. Those are its most urgent occurrences, as far as
they all remove it and have pure guards. If one fires, the constraint is never stored and gets no jobs.
*/

:- set_module(base(system)).

:- use_module(library(apply), [foldl/4, maplist/3, partition/4]).
:- use_module(library(lists), [append/3, last/2, member/2]).
:- use_module(library(pairs), [group_pairs_by_key/2, pairs_values/2]).
:- use_module(library(record), [(record)/1, op(_, _, record)]).
:- use_module('../../program/facts', [program_fact/3]).
:- use_module('../../program/heads', [removed_head/3]).
:- use_module('../../program/program', [is_enabled/2, rule_number/2, rule_priority/2]).
:- use_module('../../plan/fields',
              [ make_occurrence/2, occurrence_arguments/2, occurrence_body/2, occurrence_match/2,
                set_occurrence_fields/3
              ]).
:- use_module('../analysis/effects', [has_pure_guard/1]).
:- use_module('../planner/grouping', [group_occurrences/3]).

% One pass of the head at `position` in `rule`. Its `name` is `before` or `after`, and `forms` are all those of the
% head.
:- record pass(name, rule, position, forms).

%!  symbol_agenda(+Program:compound, +Indicator:compound, +Heads:list(pair), -Agenda:compound) is det.
%
%   Agenda is that of the symbol with this Name/Arity. Heads has (Rule-Position)-Forms for each of its heads that is
%   tried, with the forms from job_form/6.

symbol_agenda(Program, Indicator, Heads, agenda(Immediate, Scheduling)) :-
    foldl(passes, Heads, Keyed, []),
    keysort(Keyed, Sorted),
    pairs_values(Sorted, Passes),
    partition(is_dynamic, Passes, Dynamic, Static),
    by_priority(Static, Groups),
    maplist(dynamic_scheduler, Dynamic, Schedulers),
    (   Static = [First|_]
    ->  unused_arguments(First, Arguments),
        maplist(schedule_step(Program), Groups, Steps),
        make_occurrence([arguments(Arguments), body(Steps)], StaticScheduler),
        Scheduling = [StaticScheduler|Schedulers]
    ;   Scheduling = Schedulers
    ),
    (   is_enabled(Program, late_allocation),
        \+ is_awaited(Program, Indicator),
        immediate_items(Program, Groups, Dynamic, Items)
    ->  Immediate = Items
    ;   Immediate = []
    ).

% The keys put a rule's passes `after` behind all its passes `before`.
passes((Rule-Position)-Forms) -->
    { rule_number(Rule, Number),
      Fields = [rule(Rule), position(Position), forms(Forms)],
      make_pass([name(before)|Fields], Before)
    },
    [(Number-1)-Before],
    (   { memberchk(job(after)-_, Forms) }
    ->  { make_pass([name(after)|Fields], After) },
        [(Number-2)-After]
    ;   []
    ).

% Kind is `job` or `scheduler`.
pass_occurrence(Kind, Pass, Occurrence) :-
    pass_name(Pass, Name),
    pass_forms(Pass, Forms),
    Role =.. [Kind, Name],
    memberchk(Role-Occurrence, Forms).

is_dynamic(Pass) :-
    pass_rule(Pass, Rule),
    rule_priority(Rule, dynamic(_)).

% Groups has Priority-Passes, the most urgent first. The standard order has `last` after all numbers.
by_priority(Passes, Groups) :-
    maplist(with_priority, Passes, Keyed),
    keysort(Keyed, Sorted),
    group_pairs_by_key(Sorted, Groups).

with_priority(Pass, Priority-Pass) :-
    pass_rule(Pass, Rule),
    ( rule_priority(Rule, static(Number)) -> Priority = Number ; Priority = last ).

schedule_step(Program, Priority-Passes, schedule(Priority, Items)) :-
    job_items(Program, Passes, Items).

job_items(Program, Passes, Items) :-
    maplist(placed_job, Passes, Occurrences),
    group_occurrences(Program, Occurrences, Items).

placed_job(Pass, (Rule-Position)-Occurrence) :-
    pass_rule(Pass, Rule),
    pass_position(Pass, Position),
    pass_occurrence(job, Pass, Occurrence).

unused_arguments(Pass, Arguments) :-
    pass_occurrence(job, Pass, Job),
    occurrence_arguments(Job, Variables),
    findall(unused, member(_, Variables), Arguments).

dynamic_scheduler(Pass, Scheduler) :-
    pass_occurrence(scheduler, Pass, Draft),
    occurrence_body(Draft, [schedule(Dynamic, [])]),
    Dynamic = dynamic(Priority, _),
    pass_occurrence(job, Pass, Job),
    pass_forms(Pass, Forms),
    memberchk(error_job-ErrorJob, Forms),
    Choice = if([type(number, Priority)], [schedule(Dynamic, [Job])], [schedule(Dynamic, [ErrorJob])]),
    set_occurrence_fields([body([Choice])], Draft, Scheduler).

% The jobs of another head are waiting until a constraint of this symbol is stored. They may then be the most urgent, so
% the constraint cannot tell that its own job would be the next.
is_awaited(Program, Indicator) :-
    program_fact(Program, heads(Indicator), Heads),
    member(Rule-Position, Heads),
    rule_number(Rule, Number),
    program_fact(Program, status(Number, Position), led(_)).

% Fails if the symbol can have no immediate occurrences.
immediate_items(Program, Groups, Dynamic, Items) :-
    removing_start(Groups, Start),
    last(Start, LeastUrgent-_),
    maplist(when_due(Program), Start, Unconditional),
    foldl(when_no_more_urgent(LeastUrgent), Dynamic, Unconditional, Items).

% Start is the longest start of Groups in which every pass removes the active constraint and has a pure guard.
removing_start([], []).
removing_start([Priority-Passes|Groups], Start) :-
    (   append(Removing, [Pass|_], Passes),
        \+ removes_with_pure_guard(Pass)
    ->  ( Removing == [] -> Start = [] ; Start = [Priority-Removing] )
    ;   Start = [Priority-Passes|More],
        removing_start(Groups, More)
    ).

removes_with_pure_guard(Pass) :-
    pass_rule(Pass, Rule),
    pass_position(Pass, Position),
    removed_head(Rule, Position, _),
    has_pure_guard(Rule).

when_due(Program, Priority-[First|Others], when(Arguments, [due(Priority)], Items)) :-
    unused_arguments(First, Arguments),
    job_items(Program, [First|Others], Items).

% The immediate occurrences may run only if none of the constraint's own dynamic priorities is more urgent. Fails if
% such a priority depends on a partner, because the constraint alone then cannot tell.
when_no_more_urgent(Static, Pass, Items, [when(Arguments, Tests, Items)]) :-
    number(Static),
    pass_occurrence(scheduler, Pass, Scheduler),
    occurrence_arguments(Scheduler, Arguments),
    occurrence_match(Scheduler, Match),
    \+ memberchk(partner(_, _, _), Match),
    once(append(Matched, [priority(Priority, Formula, _)], Match)),
    append(Matched, [priority(Priority, Formula, []), compare(Priority >= Static)], Tests).
