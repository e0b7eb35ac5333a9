% Shortest paths in a random graph with five edges a node: by three rules, and twice by hand on library(heaps).
:- use_module(library(chrx)).
:- use_module(library(chrx/priorities)).
:- use_module(library(heaps)).
:- chr_constraint source/1, dist/2, edge/3.

1     :: source(V) ==> dist(V, 0).
1     :: dist(V, D1) \ dist(V, D2) <=> D1 =< D2 | true.
D + 2 :: dist(V, D), edge(V, C, W) ==> E is D + C, dist(W, E).

% Each way has a goal that takes in the graph, and one that searches it. Sum is that of the distances.
way(rules, Edges, _, maplist(tell_edge, Edges), ( source(1), aggregate_all(sum(D), find_chr_constraint(dist(_, D)), Sum) ), Sum).
way(trees, Edges, _, adjacency(Edges, Graph), ( empty_assoc(Done), start(Heap), visit(Heap, Graph, Done, 0, Sum) ), Sum).
way(arrays, Edges, Nodes, arrays(Edges, Nodes, Graph, Best), ( start(Heap), settle(Heap, Graph, Best, 0, Sum) ), Sum).

graph(Nodes, Edges) :-
    Count is 5 * Nodes,
    length(Edges, Count),
    foldl(random_edge(Nodes), Edges, Count-1, _).

random_edge(Nodes, From-(Cost-To), Count-Seed0, Left-Seed) :-
    Seed is Seed0 * 48271 mod 2147483647,
    From is Count mod Nodes + 1,
    To is Seed mod Nodes + 1,
    Cost is Seed // Nodes mod 100 + 1,
    Left is Count - 1.

tell_edge(From-(Cost-To)) :-
    edge(From, Cost, To).

start(Heap) :-
    singleton_heap(Heap, 0, 1).

% In pure Prolog, with library(assoc) for the edges and the settled nodes.
adjacency(Edges, Graph) :-
    keysort(Edges, Sorted),
    group_pairs_by_key(Sorted, Grouped),
    ord_list_to_assoc(Grouped, Graph).

visit(Heap0, Graph, Done0, Sum0, Sum) :-
    (   get_from_heap(Heap0, D, Node, Heap1)
    ->  (   get_assoc(Node, Done0, _)
        ->  visit(Heap1, Graph, Done0, Sum0, Sum)
        ;   put_assoc(Node, Done0, D, Done),
            get_assoc(Node, Graph, Out),
            foldl(offer(D, Done), Out, Heap1, Heap),
            Sum1 is Sum0 + D,
            visit(Heap, Graph, Done, Sum1, Sum)
        )
    ;   Sum = Sum0
    ).

offer(D, Done, Cost-To, Heap0, Heap) :-
    (   get_assoc(To, Done, _)
    ->  Heap = Heap0
    ;   E is D + Cost,
        add_to_heap(Heap0, E, To, Heap)
    ).

% With setarg/3 on arrays, where a node enters the heap only when its distance improves.
arrays(Edges, Nodes, Graph, Best) :-
    length(Empty, Nodes),
    maplist(=([]), Empty),
    Graph =.. [edges|Empty],
    maplist(add_edge(Graph), Edges),
    functor(Best, best, Nodes),
    arg(1, Best, 0).

add_edge(Graph, From-Edge) :-
    arg(From, Graph, Others),
    setarg(From, Graph, [Edge|Others]).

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
