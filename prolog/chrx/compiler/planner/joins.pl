:- module(chrx_joins, [join/5]).

/** <module> Nest the partners so that each is found by a key

    lt(X, Y), in(X, LX, _) \ in(Y, LY, UY) <=> ...

With in(X, LX, _) active, the promised order scans every in/3 for Y before it looks for lt(X, Y). Under `optimize, full`
the order is free, and lt(X, Y) comes first. Otherwise the scan stays, and guides.pl lets that cheaper join guide it.
*/

:- set_module(base(system)).

:- use_module(library(apply), [foldl/5, partition/4]).
:- use_module(library(lists), [nth1/3, nth1/4]).
:- use_module('../../program/program').
:- use_module('../../base/terms', [all_among/2]).
:- use_module(guides, [guide_allowance/2, loop_guidance/8]).
:- use_module(lookups, [head_lookup/6, lookup_cost/3]).

%!  join(+Program:compound, +Rule:compound, +Early:list(compound), +Position:positive_integer,
%!       -Levels:list(compound)) is det.
%
%   Levels has level(Position, Head, Lookup, Guidance, Filters) for the active head, whose Lookup is `active`, and then
%   for each partner, the outermost first. Guidance is from loop_guidance/8, and Filters are the early tests that are
%   made there.

join(Program, Rule, Early, Position, [level(Position, Active, active, none, Filters)|Levels]) :-
    rule_heads(Rule, Heads),
    foldl(numbered, Heads, Numbered, 1, _),
    nth1(Position, Numbered, _-Active, Partners),
    term_variables(Active, Known),
    (   is_enabled(Program, guard_hoisting)
    ->  Waiting0 = Early
    ;   Waiting0 = []
    ),
    filters(Partners, Known, Waiting0, Filters, Waiting),
    guide_allowance(Rule, Allowance),
    levels(Partners, context(Program, Rule, Early), Known, Waiting, Allowance, Levels).

numbered(Head, Number-Head, Number, Next) :-
    Next is Number + 1.

levels([], _, _, _, _, []).
levels([Partner|Partners], Context, Known0, Waiting0, Allowance0,
       [level(Position, Head, Lookup, Guidance, Filters)|Levels]) :-
    next_partner(Context, Known0, [Partner|Partners], Position-Head, Others),
    lookup(Context, Known0, Head, Lookup, _),
    loop_guidance(Context, Known0, Position-Head, Lookup, Others, Guidance, Allowance0, Allowance),
    term_variables(Known0-Head, Known),
    filters(Others, Known, Waiting0, Filters, Waiting),
    levels(Others, Context, Known, Waiting, Allowance, Levels).

next_partner(Context, Known, Partners, Next, Others) :-
    (   Partners = [_, _|_],
        Context = context(Program, Rule, _),
        is_trusting(Program),
        \+ rule_twins(Rule, _, _),
        is_enabled(Program, reorder_heads)
    ->  findall(Cost-Number, ( nth1(Number, Partners, _-Head), lookup(Context, Known, Head, _, Cost) ), Costs),
        keysort(Costs, [_-Cheapest|_]),
        nth1(Cheapest, Partners, Next, Others)
    ;   Partners = [Next|Others]
    ).

lookup(context(Program, Rule, Early), Known, Head, Lookup, Cost) :-
    head_lookup(Program, Rule, Early, Known, Head, Lookup),
    lookup_cost(Head, Lookup, Cost).

% After the last partner comes the guard itself.
filters(Partners, Known, Waiting0, Filters, Waiting) :-
    (   Partners == []
    ->  Filters-Waiting = []-Waiting0
    ;   partition(is_ready(Known), Waiting0, Filters, Waiting)
    ).

is_ready(Known, early(_, _, Inputs, Integers)) :-
    all_among(Known, Inputs-Integers).
