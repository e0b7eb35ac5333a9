:- module(chrx_profiler, [print_profile_of/1, profile_of/2, profiled/3]).

/** <module> Run a goal on code that counts, and gather the counts into a profile

While the goal runs, each program's code is swapped for a variant that increments counters (variants/counted.pl), and
the engine charges the time to the rule that is at work. Afterwards the counters become a *profile*:

    profile{outcome: true, seconds: 0.4, by_rule: [rule{name: absorb, firings: 8770, ...}, ...],
            by_constraint: [constraint{name: prime, arity: 1, calls: 9999, ...}, ...], advice: [...],
            by_goal: [goal{rule: "absorb", calls: 7775437, ...}, ...], by_predicate: [predicate{...}, ...]}

A rule's *candidates* are the stored constraints that were looked at as its partners. For a rule with one head they are
the active constraints that tried it. The rules are ordered by their share of the time. A profile is made however the
goal ends, and covers only the programs that the goal has used. tables.pl prints it, and advice.pl writes its advice.
hot_goals.pl makes the last two lists.
*/

:- set_module(base(system)).
:- set_prolog_flag(generate_debug_info, false).

:- use_module(library(aggregate), [aggregate_all/3]).
:- use_module(library(apply), [maplist/3]).
:- use_module(library(assoc), [gen_assoc/3, get_assoc/3, list_to_assoc/2]).
:- use_module(library(lists), [member/2]).
:- use_module(library(pairs), [group_pairs_by_key/2, pairs_keys_values/3]).
:- autoload('../../program/rule_text', [rule_label/3]).
:- use_module('../../runtime/foreign', [counters/3, start_meter/1, stop_meter/1]).
:- use_module('../../runtime/programs', [described/3, loaded_program/4]).
:- use_module('../explain/engine_states', [lost_procedures/1]).
:- use_module('../explain/properties', [rule_name/3]).
:- use_module('../tracer/observing', [end_as/1, observed/6]).
:- use_module('../variants/counted', [counter_number/2]).
:- use_module(advice, [constraint_advice/2, rule_advice/4]).
:- use_module(hot_goals, [hot_goals/5]).
:- use_module(store_statistics, [symbol_census/5]).
:- use_module(tables, [print_profile/1]).
:- use_module('../../runtime/timing', []).

:- meta_predicate print_profile_of(0), profile_of(0, -), profiled(0, 1, -).

%!  print_profile_of(:Goal:callable) is semidet.
%!  profile_of(:Goal:callable, -Data:dict) is det.
%
%   Both call Goal once. The first prints the profile, and then succeeds, fails or throws as Goal did. The second gives
%   the profile as Data, and always succeeds.

print_profile_of(Goal) :-
    profiled(Goal, print_profile, Outcome),
    end_as(Outcome).

profile_of(Goal, Data) :-
    profiled(Goal, =(Profile), _),
    get_dict(by_rule, Profile, Labelled),
    maplist(without_label, Labelled, Rows),
    put_dict(by_rule, Profile, Rows, Data).

without_label(Row0, Row) :-
    del_dict(label, Row0, _, Row).

%!  profiled(:Goal:callable, :Receiver:callable, -Outcome:any) is det.
%
%   Calls Goal once, and then call(Receiver, Profile), even if Goal is aborted or halts. Outcome is `true`, `false` or
%   exception(Ball). In this profile each rule also has a `label`, which is its name for printing.

profiled(Goal, Receiver, Outcome) :-
    lost_procedures(Lost),
    observed(counted, start, Goal, true, finish([within(Goal), lost(Lost)], Receiver), Outcome).

start :-
    b_getval(chrx_state, State),
    start_meter(State).

finish(Options, Receiver, Outcome) :-
    stop_meter(Outside),
    findall(Key-Module-Counts,
            ( loaded_program(Key, Module, _, _),
              program_counts(Key, Counts),
              is_used(Counts)
            ),
            Programs),
    findall(Row, ( member(Program, Programs), rule_row(Program, Row) ), Unordered),
    aggregate_all(sum(Time), member(row(Time, _, _), Unordered), Inside),
    Total is Inside + Outside,
    sort(1, @>=, Unordered, Rows),
    maplist(with_share(Total), Rows, Rules),
    findall(Row, ( member(Program, Programs), constraint_row(Program, Row) ), Constraints),
    findall(Text, ( worth_advice(Rows, Text) ; member(Row, Constraints), constraint_advice(Row, Text) ), Advice),
    Seconds is Total / 1.0e9,
    findall(Key-Calls, ( member(Key-_-Counts, Programs), goal_calls(Counts, Calls) ), GoalCalls),
    Rest = profile{outcome: Outcome, seconds: Seconds, by_rule: Rules, by_constraint: Constraints, advice: Advice},
    hot_goals(Rest, GoalCalls, Options, Goals, Predicates),
    put_dict(_{by_goal: Goals, by_predicate: Predicates}, Rest, Profile),
    call(Receiver, Profile).

goal_calls(Counts, Calls) :-
    findall(Number-Count, ( gen_assoc(goal(Number), Counts, [Count]), Count > 0 ), Calls).

% A rule with less than a tenth of all candidates is not where the time goes.
worth_advice(Rows, Text) :-
    aggregate_all(sum(Count), ( member(row(_, Row, _), Rows), get_dict(candidates, Row, Count) ), All),
    member(row(_, Rule, [Text]), Rows),
    get_dict(candidates, Rule, Own),
    10 * Own >= All.

% Counts has the candidates of a rule as a list of Position-Level-Count, and each other counter alone.
program_counts(Key, Counts) :-
    counters(Key, Numbers, Values),
    maplist(counter_number, Counters, Numbers),
    pairs_keys_values(Pairs, Counters, Values),
    maplist(grouped, Pairs, Keyed),
    keysort(Keyed, Sorted),
    group_pairs_by_key(Sorted, Groups),
    list_to_assoc(Groups, Counts).

grouped(Counter-Count, Group) :-
    (   Counter = candidates(Rule, Position, Level)
    ->  Group = candidates(Rule)-(Position-Level-Count)
    ;   Group = Counter-Count
    ).

count(Counts, Counter, Count) :-
    ( get_assoc(Counter, Counts, [Found]) -> Count = Found ; Count = 0 ).

% A library's rules that the goal never touched would only be noise.
is_used(Counts) :-
    once(( member(Counter, [calls(_), wakes(_), time(_)]), gen_assoc(Counter, Counts, [Count]), Count > 0 )).

rule_row(Key-Module-Counts, row(Time, Row, Advice)) :-
    described(Key, Number, Properties),
    integer(Number),
    rule_name(Number, Properties, Name),
    rule_label(Number, Properties, Label),
    memberchk(place(File:Line), Properties),
    maplist(count(Counts), [time(Number), firings(Number), asking(Number), asked(Number)],
            [Time, Firings, Asking, Asked]),
    ( get_assoc(candidates(Number), Counts, Levels) -> true ; Levels = [] ),
    memberchk(source(Heads, _, _), Properties),
    aggregate_all(sum(Count), ( member(_-Level-Count, Levels), once(( Level > 0 ; Heads = [_] )) ), Candidates),
    Failures is Asking - Asked,
    Row = rule{module: Module, name: Name, label: Label, file: File, line: Line,
               firings: Firings, candidates: Candidates, guard_failures: Failures},
    findall(Text, rule_advice(Row, Properties, Levels, Text), Advice).

with_share(Total, row(Time, Row0, _), Row) :-
    Share is Time / float(Total),
    put_dict(share, Row0, Share, Row).

constraint_row(Key-Module-Counts, Row) :-
    symbol_census(Key, Number, Name/Arity, _, Peak),
    maplist(count(Counts), [calls(Number), wakes(Number)], [Calls, Wakes]),
    Row = constraint{module: Module, name: Name, arity: Arity, calls: Calls, wakeups: Wakes, peak: Peak}.
