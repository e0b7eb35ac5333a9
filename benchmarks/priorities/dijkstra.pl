% Shortest paths in a random graph with five edges a node: by three rules, and by hand on library(heaps).
:- use_module(library(chrx)).
:- use_module(library(chrx/priorities)).
:- use_module(library(heaps)).
:- chr_constraint source/1, dist/2, edge/3.

1     :: source(V) ==> dist(V, 0).
1     :: dist(V, D1) \ dist(V, D2) <=> D1 =< D2 | true.
D + 2 :: dist(V, D), edge(V, C, W) ==> E is D + C, dist(W, E).

by_rules(Nodes, Sum) :-
    Count is 5 * Nodes,
    graph(Count, Nodes, 1, edge),
    source(1),
    aggregate_all(sum(D), find_chr_constraint(dist(_, D)), Sum).

:- meta_predicate graph(+, +, +, 3).

graph(Count, Nodes, Seed0, Add) :-
    (   Count =:= 0
    ->  true
    ;   Seed is Seed0 * 48271 mod 2147483647,
        From is Count mod Nodes + 1,
        To is Seed mod Nodes + 1,
        Cost is Seed // Nodes mod 100 + 1,
        call(Add, From, Cost, To),
        Left is Count - 1,
        graph(Left, Nodes, Seed, Add)
    ).

% Edges and distances are in arrays, and a node enters the heap only when its distance improves.
by_hand(Nodes, Sum) :-
    length(Empty, Nodes),
    maplist(=([]), Empty),
    Edges =.. [edges|Empty],
    Count is 5 * Nodes,
    graph(Count, Nodes, 1, add_edge(Edges)),
    functor(Best, best, Nodes),
    arg(1, Best, 0),
    singleton_heap(Heap, 0, 1),
    settle(Heap, Edges, Best, 0, Sum).

add_edge(Edges, From, Cost, To) :-
    arg(From, Edges, Others),
    setarg(From, Edges, [Cost-To|Others]).

settle(Heap0, Edges, Best, Sum0, Sum) :-
    (   get_from_heap(Heap0, D, Node, Heap1)
    ->  (   arg(Node, Best, D)
        ->  arg(Node, Edges, Out),
            relax(Out, D, Best, Heap1, Heap),
            Sum1 is Sum0 + D
        ;   Heap = Heap1,
            Sum1 = Sum0
        ),
        settle(Heap, Edges, Best, Sum1, Sum)
    ;   Sum = Sum0
    ).

relax([], _, _, Heap, Heap).
relax([Cost-To|Out], D, Best, Heap0, Heap) :-
    E is D + Cost,
    arg(To, Best, Old),
    (   nonvar(Old), Old =< E
    ->  Heap1 = Heap0
    ;   setarg(To, Best, E),
        add_to_heap(Heap0, E, To, Heap1)
    ),
    relax(Out, D, Best, Heap1, Heap).
