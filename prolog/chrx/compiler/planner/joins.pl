:- module(chrx_joins, [join/5]).

/** <module> Choose the order in which the partners of an active head are looked for

    lt(X, Y), in(X, LX, _) \ in(Y, LY, UY) <=> ...

With in(X, LX, _) active, the usual order takes the other heads by their positions, the removed one first. So it scans
every in/3 for a Y, and then looks for lt(X, Y). It is cheaper to find lt(X, Y) by X, and then in(Y, LY, UY) by Y.

The order decides which of several possible firings comes first, so a program can observe it. It is therefore changed
only if the program's options leave it free, as `optimize, full` does. Each loop then takes the partner that is cheapest
to look up. Otherwise the scan stays, and guides.pl lets the cheaper join show it which candidates to pass over.
*/

:- set_module(base(system)).

:- use_module(library(apply), [partition/4]).
:- use_module(library(lists), [nth1/3, nth1/4]).
:- use_module('../../base/terms', [all_among/2]).
:- use_module('../../program/heads', [numbered_heads/2, removed_and_kept_of_one_symbol/3]).
:- use_module('../../program/program', [has_priority/1, is_enabled/2, is_trusting/1]).
:- use_module(early_tests, [early_test_inputs/2, early_test_integers/2]).
:- use_module(guides, [guide_budget/2, loop_guidance/8]).
:- use_module(levels, [make_level/2]).
:- use_module(lookups, [head_lookup/6, lookup_cost/3]).

%!  join(+Program:compound, +Rule:compound, +Early:list(compound), +Position:positive_integer,
%!       -Levels:list(compound)) is det.
%
%   Levels are the join for the head at Position, as levels.pl describes it. Each of the rule's Early tests becomes a
%   filter of the first level at which its variables are known, unless that is the innermost.

join(Program, Rule, Early, Position, [Level|Levels]) :-
    numbered_heads(Rule, Numbered),
    nth1(Position, Numbered, _-Active, Partners),
    term_variables(Active, Known),
    (   is_enabled(Program, guard_hoisting)
    ->  Waiting0 = Early
    ;   Waiting0 = []
    ),
    filters(Partners, Known, Waiting0, Filters, Waiting),
    make_level([position(Position), head(Active), lookup(active), filters(Filters)], Level),
    guide_budget(Rule, Budget),
    levels(Partners, context(Program, Rule, Early), Known, Waiting, Budget, Levels).

% Each partner is Position-Head. Waiting are the early tests that no outer level has made.
levels([], _, _, _, _, []).
levels([Partner|Partners], Context, Known0, Waiting0, Budget0, [Level|Levels]) :-
    next_partner(Context, Known0, [Partner|Partners], Position-Head, Others),
    lookup(Context, Known0, Head, Lookup, _),
    loop_guidance(Context, Known0, Position-Head, Lookup, Others, Guidance, Budget0, Budget),
    term_variables(Known0-Head, Known),
    filters(Others, Known, Waiting0, Filters, Waiting),
    make_level([position(Position), head(Head), lookup(Lookup), guidance(Guidance), filters(Filters)], Level),
    levels(Others, Context, Known, Waiting, Budget, Levels).

next_partner(Context, Known, Partners, Next, Others) :-
    (   Partners = [_, _|_],
        Context = context(Program, Rule, _),
        is_trusting(Program),
        \+ ( has_priority(Rule), removed_and_kept_of_one_symbol(Rule, _, _) ),
        is_enabled(Program, reorder_heads)
    ->  findall(Cost-Number, ( nth1(Number, Partners, _-Head), lookup(Context, Known, Head, _, Cost) ), Costs),
        keysort(Costs, [_-Cheapest|_]),
        nth1(Cheapest, Partners, Next, Others)
    ;   Partners = [Next|Others]
    ).

lookup(context(Program, Rule, Early), Known, Head, Lookup, Cost) :-
    head_lookup(Program, Rule, Early, Known, Head, Lookup),
    lookup_cost(Head, Lookup, Cost).

% The innermost level needs no filters, because the guard itself comes next.
filters(Partners, Known, Waiting0, Filters, Waiting) :-
    (   Partners == []
    ->  Filters-Waiting = []-Waiting0
    ;   partition(is_ready(Known), Waiting0, Filters, Waiting)
    ).

is_ready(Known, Early) :-
    early_test_inputs(Early, Inputs),
    early_test_integers(Early, Integers),
    all_among(Known, Inputs-Integers).
