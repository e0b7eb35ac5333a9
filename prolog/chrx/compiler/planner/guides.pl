:- module(chrx_guides, [guide_budget/2, loop_guidance/8]).

/** <module> Let the later heads of a rule guide a loop over partners

    land(L), town(T, L), street(S, T), house(H, S), open(H) ==> ...

With house(H, S) active, the usual order of the join scans every land/1, and then every town of that land. Nearly all of
that work is wasted, since S leads straight to the right town and land. But a program can observe the order, so it
stays.

A *guide* is a cheaper join that ends in the loop's own head. For the loop over land/1 it is street(S, T), town(T, L),
land(L), and for the loop over town/2 it is street(S, T), town(T, L). The loop passes over the candidates that the guide
does not find. It takes the others newest first, as it would have anyway, and so fires the same rules in the same order.

A guide starts at a later head that has a known key, and takes the shortest way from there to the loop's head. Two heads
are *linked* if they share a variable that has no value yet, and a way follows such links. A loop can have several
guides, since only the data can tell which key is selective. The engine lets them take turns.

The head open(H) is linked to neither loop, but without it neither can lead to a firing. Each linked group of such heads
is a *need*. The loop looks for one match of each need, and ends at once if there is none.

Guides and needs take keys from the guard only if they are early tests. So they never pass over a candidate on which the
guard would have raised an error.
*/

:- set_module(base(system)).

:- use_module(library(apply), [convlist/3, exclude/3, foldl/5, maplist/3, partition/4]).
:- use_module(library(lists), [append/2, append/3, member/2, nth1/3, nth1/4]).
:- use_module('../../base/terms', [is_among/2]).
:- use_module('../../program/heads', [head_count/2]).
:- use_module('../../program/program', [is_enabled/2, program_mutation/2]).
:- use_module(early_tests, [early_test_inputs/2, early_test_test/2]).
:- use_module(levels, [level_head/2, level_lookup/2, make_guidance/2, make_level/2]).
:- use_module(lookups, [head_lookup/6, is_equality/1, lookup_cost/3, lookup_variables/2]).

% Each loop of each occurrence can have guides as long as the rule, so the plan grows with the cube of the heads. These
% limits keep a rule with very many heads from growing too large to load.
most_guide_levels(16384).
most_heads_with_needs(24).

%!  guide_budget(+Rule:compound, -Budget:integer) is det.
%
%   Budget limits how many levels the guides and needs of one occurrence of Rule may have. Once they have that many, its
%   remaining loops get none.

guide_budget(Rule, Budget) :-
    head_count(Rule, Count),
    most_guide_levels(Most),
    Budget is Most // Count.

%!  loop_guidance(+Context:compound, +Known:list, +Wanted:pair, +Lookup:compound, +Later:list(pair), -Guidance:any,
%!                +Budget0:integer, -Budget:integer) is det.
%
%   Guidance is `none`, or the record of levels.pl, for the loop that finds the head Wanted by Lookup. Later are the
%   heads of the loops inside it. Each of these heads is Position-Head. Context is context(Program, Rule, EarlyTests),
%   and Known are the variables that have a value before the loop. Budget is what the guidance leaves of Budget0.

loop_guidance(Context, Known, Wanted, Lookup, Later, Guidance, Budget0, Budget) :-
    (   Later \== [],
        Budget0 > 0,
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
        make_guidance([credit(Credit), needs(Needs), guides(Guides), terms(Terms)], Guidance),
        append(Joins, Levels),
        length(Levels, Count),
        Budget is Budget0 - Count
    ;   Guidance-Budget = none-Budget0
    ).

% A short loop is faster without guides, so a loop first tries Credit candidates by itself. The credits of nested loops
% multiply, so only the innermost loops get any.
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

% The heads are the nodes of a graph, each node(Position, Head, Links). Links are the head's variables that have no
% value yet, and those that an early test equates with them.
node(context(_, _, Early), Known, Position-Head, node(Position, Head, Links)) :-
    term_variables(Head, Variables),
    exclude(is_among(Known), Variables, Own),
    convlist(equated(Own), Early, Equated),
    term_variables(Own-Equated, All),
    exclude(is_among(Known), All, Links).

equated(Own, Early, Inputs) :-
    early_test_test(Early, Test),
    early_test_inputs(Early, Inputs),
    is_equality(Test),
    overlap(Own, Inputs).

overlap(Variables, Others) :-
    member(Variable, Variables),
    is_among(Others, Variable),
    !.

% A breadth-first search. Paths has a shortest way back to the root for each node that has one, and Apart are the
% others.
paths([], Apart, [], Apart).
paths([Path|Queue0], Nodes, [Path|Paths], Apart) :-
    Path = [Node|_],
    partition(is_linked(Node), Nodes, Next, Others),
    maplist(extended(Path), Next, Longer),
    append(Queue0, Longer, Queue),
    paths(Queue, Others, Paths, Apart).

is_linked(node(_, _, Links), node(_, _, Others)) :-
    overlap(Links, Others).

extended(Path, Node, [Node|Path]).

% The first head has to have a key that the loop itself lacks, and each further head a key from the one before it.
guide(_, _, _, [], []).
guide(Context, Known0, Fresh, [Node|Nodes], [Level|Levels]) :-
    level(Context, Node, Level, Known0, Known),
    level_lookup(Level, Lookup),
    lookup_variables(Lookup, Keys),
    overlap(Keys, Fresh),
    append(Known0, Found, Known),
    guide(Context, Known, Found, Nodes, Levels).

level(context(Program, Rule, Early), node(Position, Head, _), Level, Known0, Known) :-
    head_lookup(Program, Rule, Early, Known0, Head, Lookup),
    make_level([position(Position), head(Head), lookup(Lookup)], Level),
    term_variables(Known0-Head, Known).

% Each need starts at the head that is cheapest to look up.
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
    level(Context, Node, Level, Known, _),
    level_head(Level, Head),
    level_lookup(Level, Lookup),
    lookup_cost(Head, Lookup, Cost).
