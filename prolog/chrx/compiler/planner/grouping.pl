:- module(chrx_grouping, [group_occurrences/3]).

/** <module> Group a symbol's occurrences, so that a constraint need not try them one by one

    eval(num(N), V) <=> ...
    eval(A + B, V) <=> ...       become      switch(1, [case((*)/2, [...]), case((+)/2, [...]), case(num/1, [...])])
    eval(A * B, V) <=> ...

Neighbouring occurrences that want different constants or functors in one argument go into a `switch`, which tries only
the case that fits. Neighbours of which one cannot fire after another has fired go into an `exclusive` group, which is
left at the first firing.

Only neighbours are grouped, and the occurrences within a case keep their order. So the rules that can fire are still
tried in the order in which they were written.
*/

:- set_module(base(system)).

:- use_module(library(apply), [maplist/3]).
:- use_module(library(lists), [append/3, max_member/2, member/2, min_member/2, nth1/3, reverse/2]).
:- use_module(library(pairs), [group_pairs_by_key/2, pairs_keys/2, pairs_values/2]).
:- use_module('../../program/heads', [head_arguments/2, head_count/2, kept_head/3, rule_head/3]).
:- use_module('../../program/program', [is_enabled/2]).
:- use_module('../analysis/exclusion', [excludes/3]).

% A switch has at least this many cases, and an exclusive group at most this many members.
fewest_cases(3).
largest_group(8).

%!  group_occurrences(+Program:compound, +Occurrences:list(pair), -Items:list(compound)) is det.
%
%   Items has the same occurrences, in groups where that helps. Occurrences has (Rule-Position)-Occurrence for each,
%   in the order in which they are tried.

group_occurrences(Program, Occurrences, Items) :-
    (   is_enabled(Program, dispatch)
    ->  switches(Occurrences, Program, Switched)
    ;   Switched = Occurrences
    ),
    exclusive_groups(Switched, Program, Items).

% A *run* is a series of neighbours that all have a constant or a functor, their *key*, in one argument. Of the runs
% that start at the first occurrence, the one with the most different keys becomes a switch.
switches([], _, []).
switches([First|Others], Program, Items) :-
    findall(Count-Length-Position, run_size([First|Others], Position, Length, Count), Runs),
    (   max_member(Count-_-Position, Runs),
        fewest_cases(Fewest),
        Count >= Fewest
    ->  run([First|Others], Position, Keyed, Rest),
        keysort(Keyed, Sorted),
        group_pairs_by_key(Sorted, Groups),
        maplist(case(Program), Groups, Cases),
        Items = [switch(Position, Cases)|More]
    ;   findall(Length, member(_-Length-_, Runs), Lengths),
        ( min_member(Shortest, Lengths) -> true ; Shortest = 1 ),
        length(Plain, Shortest),
        append(Plain, Rest, [First|Others]),
        append(Plain, More, Items)
    ),
    switches(Rest, Program, More).

run_size([First|Others], Position, Length, Count) :-
    key(First, Position, _),
    run([First|Others], Position, Keyed, _),
    length(Keyed, Length),
    pairs_keys(Keyed, Keys),
    sort(Keys, Distinct),
    length(Distinct, Count).

run(Occurrences, Position, Keyed, Rest) :-
    (   Occurrences = [First|Others],
        key(First, Position, Key)
    ->  Keyed = [Key-First|More],
        run(Others, Position, More, Rest)
    ;   Keyed-Rest = []-Occurrences
    ).

key((Rule-HeadPosition)-_, Position, Key) :-
    rule_head(Rule, HeadPosition, Head),
    head_arguments(Head, Patterns),
    nth1(Position, Patterns, Pattern),
    (   compound(Pattern)
    ->  \+ is_dict(Pattern),
        compound_name_arity(Pattern, Name, Arity),
        between(1, 1024, Arity),
        Key = Name/Arity
    ;   ( blob(Pattern, _) ; integer(Pattern), abs(Pattern) < 1 << 62 )
    ->  Key = Pattern
    ).

case(Program, Key-Occurrences, case(Key, Items)) :-
    group_occurrences(Program, Occurrences, Items).

exclusive_groups([], _, []).
exclusive_groups([First|Others], Program, [Item|Items]) :-
    (   is_enabled(Program, skip_after_firing),
        has_one_kept_head(First, _)
    ->  extend(Others, Program, [First], Reversed, Rest)
    ;   Reversed-Rest = [First]-Others
    ),
    (   Reversed = [_, _|_]
    ->  reverse(Reversed, Group),
        pairs_values(Group, Members),
        Item = exclusive(Members)
    ;   First = _-Item
    ->  true
    ;   Item = First
    ),
    exclusive_groups(Rest, Program, Items).

% Only the firing of such a rule ends a group. One that removes the active constraint ends all its occurrences anyway.
has_one_kept_head((Rule-_)-_, Rule) :-
    head_count(Rule, 1),
    kept_head(Rule, 1, _).

% Adds the next occurrence to the group, which is in reverse, as long as the firing of any member would exclude it.
extend(Occurrences, Program, Group0, Group, Rest) :-
    (   Occurrences = [Next-Occurrence|Others],
        \+ ( largest_group(Size), length(Group0, Size) ),
        forall(( member(Member, Group0), has_one_kept_head(Member, Fired) ), excludes(Program, Fired, Next))
    ->  extend(Others, Program, [Next-Occurrence|Group0], Group, Rest)
    ;   Group-Rest = Group0-Occurrences
    ).
