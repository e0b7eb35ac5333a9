:- module(chrx_guides, [guide_allowance/2, loop_guidance/8]).

/** <module> Let the later heads of a rule guide a loop over partners

    land(L), town(T, L), street(S, T), house(H, S), open(H) ==> ...

With house(H, S) active, the promised order scans every land/1, and then every town of that land. A *guide* is a cheaper
join that ends in the loop's own head: street(S, T), town(T, L), land(L) for the first loop, and street(S, T), town(T,
L) for the second. The loop leaps to the guide's answers, newest first, and so fires the same rules in the same order.

A guide starts at a later head that has a known key, and takes the shortest way from there. A loop can have several,
since only the data can tell which key is selective. The engine lets them take turns.

The head open(H) is tied to neither loop by an unknown variable, but without it neither can lead to a firing. Each group
of such heads is a *need*: a join for which one match is enough, and none ends the loop.

Both take keys only from the early tests of the guard, so they pass over no error.
*/

:- set_module(base(system)).

:- use_module(library(apply), [convlist/3, exclude/3, foldl/5, maplist/3, partition/4]).
:- use_module(library(lists), [append/2, append/3, member/2, nth1/3, nth1/4]).
:- use_module('../../program/program', [is_enabled/2, program_mutation/2, rule_heads/2]).
:- use_module('../../base/terms', [is_among/2]).
:- use_module(lookups, [head_lookup/6, is_equality/1, lookup_cost/3, lookup_variables/2]).

% Each loop of each occurrence can have guides as long as the rule, so the plan grows with the cube of the heads. These
% limits keep a rule with very many heads from growing too large to load.
most_guide_levels(16384).
most_heads_with_needs(24).

%!  guide_allowance(+Rule:compound, -Allowance:integer) is det.
%
%   One occurrence gets no more guidance once it has this many levels of it.

guide_allowance(Rule, Allowance) :-
    head_count(Rule, Count),
    most_guide_levels(Most),
    Allowance is Most // Count.

head_count(Rule, Count) :-
    rule_heads(Rule, Heads),
    length(Heads, Count).

%!  loop_guidance(+Context:compound, +Known:list, +Wanted:pair, +Lookup:compound, +Later:list(pair), -Guidance:any,
%!                +Allowance0:integer, -Allowance:integer) is det.
%
%   The loop finds Wanted by Lookup. Wanted and each of Later is Position-Head, and Context is context(Program, Rule,
%   EarlyTests). Guidance is `none`, or guidance(Credit, Needs, Guides, Terms), in which each need and each guide is a
%   list of levels. docs/plan.md explains Credit and Terms.

loop_guidance(Context, Known, Wanted, Lookup, Later, Guidance, Allowance0, Allowance) :-
    (   Later \== [],
        Allowance0 > 0,
        Context = context(Program, _, _),
        is_enabled(Program, reorder_heads),
        Lookup = lookup(_, [], _),
        Wanted = _-Head,
        lookup_cost(Head, Lookup, Cost),
        Cost > 0,
        needs_and_guides(Context, Known, Wanted, Lookup, Later, Needs, Guides),
        append(Needs, Guides, Joins),
        Joins \== []
    ->  first_credit(Later, Cost, Credit),
        ( program_mutation(Program, none) -> Terms = stable ; Terms = mutable ),
        Guidance = guidance(Credit, Needs, Guides, Terms),
        append(Joins, Levels),
        length(Levels, Count),
        Allowance is Allowance0 - Count
    ;   Guidance-Allowance = none-Allowance0
    ).

% A short loop is done sooner without asking. But the credits of nested loops multiply, so only the innermost have any.
first_credit(Later, Cost, Credit) :-
    (   Later = [_, _, _|_]
    ->  Credit = 0
    ;   Cost =:= 1
    ->  Credit = 8
    ;   Credit = 2
    ).

needs_and_guides(Context, Known, Wanted, Lookup, Later, Needs, Guides) :-
    maplist(node(Context, Known), [Wanted|Later], [Root|Nodes]),
    paths([[Root]], Nodes, [_|Paths], Apart),
    lookup_variables(Lookup, Used),
    exclude(is_among(Used), Known, Unused),
    convlist(guide(Context, Known, Unused), Paths, Guides),
    Context = context(_, Rule, _),
    head_count(Rule, Count),
    most_heads_with_needs(Most),
    ( Count =< Most -> needs(Apart, Context, Known, Needs) ; Needs = [] ).

% A node is node(Position, Head, Ties). Ties are the unknown variables of the head, and of the equalities on those.
node(context(_, _, Early), Known, Position-Head, node(Position, Head, Ties)) :-
    term_variables(Head, Variables),
    exclude(is_among(Known), Variables, Own),
    convlist(equated(Own), Early, Equated),
    term_variables(Own-Equated, All),
    exclude(is_among(Known), All, Ties).

equated(Own, early(_, Test, Inputs, _), Inputs) :-
    is_equality(Test),
    overlap(Own, Inputs).

overlap(Variables, Others) :-
    member(Variable, Variables),
    is_among(Others, Variable),
    !.

% A search in breadth. Paths has a shortest way back to the root for each node that has one, and Apart are the others.
paths([], Apart, [], Apart).
paths([Path|Queue0], Nodes, [Path|Paths], Apart) :-
    Path = [Node|_],
    partition(is_tied(Node), Nodes, Next, Others),
    maplist(extended(Path), Next, Longer),
    append(Queue0, Longer, Queue),
    paths(Queue, Others, Paths, Apart).

is_tied(node(_, _, Ties), node(_, _, Others)) :-
    overlap(Ties, Others).

extended(Path, Node, [Node|Path]).

% The first head has to have a key that the loop itself lacks, and each further head a key from the one before it.
guide(_, _, _, [], []).
guide(Context, Known0, Fresh, [Node|Nodes], [Level|Levels]) :-
    level(Context, Node, Level, Known0, Known),
    Level = level(_, _, Lookup, _, _),
    lookup_variables(Lookup, Keys),
    overlap(Keys, Fresh),
    append(Known0, Found, Known),
    guide(Context, Known, Found, Nodes, Levels).

level(context(Program, Rule, Early), node(Position, Head, _), level(Position, Head, Lookup, none, []), Known0, Known) :-
    head_lookup(Program, Rule, Early, Known0, Head, Lookup),
    term_variables(Known0-Head, Known).

% Each group starts at the head that is cheapest to look up.
needs([], _, _, []).
needs([Node|Nodes], Context, Known, [Levels|Needs]) :-
    findall(Cost-Number, ( nth1(Number, [Node|Nodes], Any), cost(Context, Known, Any, Cost) ), Costs),
    keysort(Costs, [_-Cheapest|_]),
    nth1(Cheapest, [Node|Nodes], Root, Others),
    paths([[Root]], Others, Paths, Apart),
    maplist(nth1(1), Paths, Group),
    foldl(level(Context), Group, Levels, Known, _),
    needs(Apart, Context, Known, Needs).

cost(Context, Known, Node, Cost) :-
    level(Context, Node, level(_, Head, Lookup, _, _), Known, _),
    lookup_cost(Head, Lookup, Cost).
