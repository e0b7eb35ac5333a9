% Dijkstra's shortest paths in three rules. The last one's priority makes the nearest town go first.
:- use_module(library(chrx)).
:- use_module(library(chrx/priorities)).
:- chr_constraint source/1, dist/2, road/3.

1     :: start   @ source(V) ==> dist(V, 0).
1     :: shorter @ dist(V, D1) \ dist(V, D2) <=> D1 =< D2 | true.
D + 2 :: relax   @ dist(V, D), road(V, Km, W) ==> E is D + Km, dist(W, E).

two_way(A-B-Km) :-
    road(A, Km, B),
    road(B, Km, A).

main :-
    maplist(two_way, [aran-brae-7, aran-cove-9, aran-firth-14, brae-cove-10, brae-dale-15, cove-dale-11,
                      cove-firth-2, dale-esk-6, esk-firth-9]),
    source(aran),
    forall(order_by([asc(Km)], find_chr_constraint(dist(Town, Km))), format("~w~t~6|~t~d km~12|~n", [Town, Km])).
