:- module(chrx_grouping, [group_occurrences/3]).

/** <module> Group a symbol's occurrences, so that an activation need not try them one by one

    eval(num(N), V) <=> ...
    eval(A + B, V) <=> ...       become      switch(1, [case((*)/2, [...]), case((+)/2, [...]), case(num/1, [...])])
    eval(A * B, V) <=> ...

Neighbours that want different constants or functors in one argument go in a `switch`. Neighbours that cannot fire after
each other go in an `exclusive` group, which is left at the first firing.
*/

:- set_module(base(system)).

:- use_module(library(apply), [maplist/3]).
:- use_module(library(lists), [append/3, max_member/2, member/2, min_member/2, nth1/3, reverse/2]).
:- use_module(library(pairs), [group_pairs_by_key/2, pairs_keys/2, pairs_values/2]).
:- use_module('../analysis/exclusion', [excludes/3]).
:- use_module('../../program/program').

fewest_cases(3).
largest_group(8).

%!  group_occurrences(+Program:compound, +Occurrences:list(pair), -Items:list(compound)) is det.
%
%   Occurrences has (Rule-Position)-Occurrence.

group_occurrences(Program, Occurrences, Items) :-
    (   is_enabled(Program, dispatch)
    ->  switches(Occurrences, Program, Switched)
    ;   Switched = Occurrences
    ),
    exclusive_groups(Switched, Program, Items).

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

key((Rule-Head)-_, Position, Key) :-
    rule_constraints(Rule, Constraints),
    nth1(Head, Constraints, Constraint),
    compound(Constraint),
    arg(Position, Constraint, Pattern),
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
        goes_on_alone(First, _)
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

goes_on_alone((Rule-_)-_, Rule) :-
    rule_heads(Rule, [Head]),
    head_role(Head, kept).

extend(Occurrences, Program, Group0, Group, Rest) :-
    (   Occurrences = [Next-Occurrence|Others],
        \+ ( largest_group(Size), length(Group0, Size) ),
        forall(( member(Member, Group0), goes_on_alone(Member, Fired) ), excludes(Program, Fired, Next))
    ->  extend(Others, Program, [Next-Occurrence|Group0], Group, Rest)
    ;   Group-Rest = Group0-Occurrences
    ).
