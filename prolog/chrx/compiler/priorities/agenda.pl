:- module(chrx_agenda, [symbol_agenda/4]).

/** <module> Assemble what a symbol with priorities does

    1 :: gcd(0) <=> true.
    2 :: gcd(N) \ gcd(M) <=> N =< M | ...

becomes, with the first rule's occurrence for A, and the second's for B (removed) and C (kept),

    agenda([when(_, [due(1)], [A]), when(_, [due(2)], [B])],
           [occurrence(0, _, [], [], [schedule(1, [A]), schedule(2, [B, C])])])

A constraint gets a job for each static priority. The first list is for the last call of a body: if the constraint's
jobs would be next, it tries at once the leading occurrences that remove it, and may never be stored.
*/

:- set_module(base(system)).

:- use_module(library(apply), [foldl/4, maplist/3, partition/4]).
:- use_module(library(lists), [append/3, last/2, member/2]).
:- use_module(library(pairs), [group_pairs_by_key/2, pairs_values/2]).
:- use_module('../analysis/effects', [has_pure_guard/1]).
:- use_module('../../program/program').
:- use_module('../planner/grouping', [group_occurrences/3]).

%!  symbol_agenda(+Program:compound, +Indicator:compound, +Heads:list(pair), -Agenda:compound) is det.
%
%   Heads has (Rule-Position)-Forms for each head of the symbol that is tried, with the forms of job_forms/6.

symbol_agenda(Program, Indicator, Heads, agenda(Early, Scheduling)) :-
    foldl(passes, Heads, Keyed, []),
    keysort(Keyed, Sorted),
    pairs_values(Sorted, Passes),
    partition(is_dynamic, Passes, Dynamic, Static),
    levels(Static, Levels),
    maplist(schedule(Program), Levels, Steps),
    maplist(seek, Dynamic, Seeks),
    (   Static = [First|_]
    ->  unused_arguments(First, Arguments),
        Scheduling = [occurrence(0, Arguments, [], [], Steps)|Seeks]
    ;   Scheduling = Seeks
    ),
    (   is_enabled(Program, late_allocation),
        \+ is_needed(Program, Indicator),
        early(Program, Levels, Dynamic, Found)
    ->  Early = Found
    ;   Early = []
    ).

passes((Rule-Position)-Forms) -->
    { rule_number(Rule, Number) },
    [(Number-1)-pass(before, Rule, Position, Forms)],
    (   { memberchk(job(after)-_, Forms) }
    ->  [(Number-2)-pass(after, Rule, Position, Forms)]
    ;   []
    ).

is_dynamic(pass(_, Rule, _, _)) :-
    rule_priority(Rule, dynamic(_)).

% The standard order has `last` after all numbers.
levels(Passes, Levels) :-
    maplist(with_level, Passes, Keyed),
    keysort(Keyed, Sorted),
    group_pairs_by_key(Sorted, Levels).

with_level(Pass, Level-Pass) :-
    arg(2, Pass, Rule),
    ( rule_priority(Rule, static(Number)) -> Level = Number ; Level = last ).

schedule(Program, Level-Passes, schedule(Level, Items)) :-
    maplist(job, Passes, Occurrences),
    group_occurrences(Program, Occurrences, Items).

job(pass(Pass, Rule, Position, Forms), (Rule-Position)-Occurrence) :-
    memberchk(job(Pass)-Occurrence, Forms).

unused_arguments(Pass, Arguments) :-
    job(Pass, _-occurrence(_, Variables, _, _, _)),
    findall(unused, member(_, Variables), Arguments).

seek(pass(Pass, _, _, Forms), occurrence(0, Arguments, Match, [], [Body])) :-
    memberchk(seek(Pass)-occurrence(_, Arguments, Match, _, [schedule(Dynamic)]), Forms),
    memberchk(job(Pass)-Job, Forms),
    memberchk(complaint-Complaint, Forms),
    Dynamic = dynamic(Priority, _),
    Body = if([type(number, Priority)], [schedule(Dynamic, [Job])], [schedule(Dynamic, [Complaint])]).

% Storing it may let the jobs of a leader go first.
is_needed(Program, Indicator) :-
    program_fact(Program, heads(Indicator), Heads),
    member(Rule-Position, Heads),
    rule_number(Rule, Number),
    program_fact(Program, status(Number, Position), led(_)).

early(Program, Levels, Dynamic, Items) :-
    removing_start(Levels, Start),
    last(Start, Latest-_),
    maplist(if_due(Program), Start, Unconditional),
    foldl(if_no_sooner(Latest), Dynamic, Unconditional, Items).

removing_start([], []).
removing_start([Level-Passes|Levels], Start) :-
    (   append(Removing, [Pass|_], Passes),
        \+ removes_unseen(Pass)
    ->  ( Removing == [] -> Start = [] ; Start = [Level-Removing] )
    ;   Start = [Level-Passes|More],
        removing_start(Levels, More)
    ).

removes_unseen(pass(_, Rule, Position, _)) :-
    rule_head(Rule, Position, Head),
    head_role(Head, removed),
    has_pure_guard(Rule).

if_due(Program, Level-[First|Others], when(Arguments, [due(Level)], Items)) :-
    unused_arguments(First, Arguments),
    schedule(Program, Level-[First|Others], schedule(_, Items)).

% None of the constraint's own dynamic priorities may come first, so it has to decide them all alone.
if_no_sooner(Level, pass(Pass, _, _, Forms), Items, [when(Arguments, Tests, Items)]) :-
    number(Level),
    memberchk(seek(Pass)-occurrence(_, Arguments, Match, _, _), Forms),
    \+ memberchk(partner(_, _, _), Match),
    once(append(Matched, [priority(Priority, Formula, _)], Match)),
    append(Matched, [priority(Priority, Formula, []), compare(Priority >= Level)], Tests).
