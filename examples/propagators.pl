% Propagators ordered by cost. A dear one runs only when the cheap ones have nothing left to say.
:- use_module(library(chrx)).
:- use_module(library(chrx/priorities)).
:- chr_constraint range/3, less/2, sum/2, sum/3, due/3.

% range(Name, Low, High): the unknown of that name lies between the bounds.
1 :: empty   @ range(_, Low, High) <=> Low > High | fail.
1 :: weaker  @ range(X, L1, H1) \ range(X, L2, H2) <=> L2 =< L1, H1 =< H2 | true.
2 :: overlap @ range(X, L1, H1), range(X, L2, H2) <=> L is max(L1, L2), H is min(H1, H2), range(X, L, H).

% less(X, Y) costs two look-ups.
3 :: less @ less(X, Y), range(X, LX, HX), range(Y, LY, HY) ==> ( HX >= HY ; LY =< LX ) |
    count(less), H is HY - 1, L is LX + 1, range(X, LX, H), range(Y, L, HY).

% sum(Names, Total) costs a look-up for each name, so a longer one waits for a shorter one.
1     :: measure @ sum(Names, Total) <=> length(Names, N), sum(N, Names, Total).
3     :: changed @ sum(N, Names, Total), range(X, _, _) ==> memberchk(X, Names) | due(N, Names, Total).
1     :: once    @ due(N, Names, Total) \ due(N, Names, Total) <=> true.
N + 3 :: sum     @ due(N, Names, Total) <=>
    count(sum), maplist(bounds, Names, Lows, Highs), sum_list(Lows, Least), sum_list(Highs, Most),
    maplist(narrow(Total, Least, Most), Names, Lows, Highs).

bounds(X, Low, High) :-
    once(find_chr_constraint(range(X, Low, High))).

narrow(Total, Least, Most, X, Low, High) :-
    L is Total - (Most - High),
    H is Total - (Least - Low),
    range(X, L, H).

count(Propagator) :-
    flag(Propagator, Runs, Runs + 1).

main :-
    Names = [a, b, c, d, e],
    chrx_batch(( maplist([X]>>range(X, 1, 20), Names),
                 sum(Names, 16), sum([a, e], 7),
                 less(a, b), less(b, c), less(c, d), less(d, e)
               )),
    forall(( member(X, Names), bounds(X, Low, High) ), format("~w in ~d..~d~n", [X, Low, High])),
    forall(( member(Propagator, [less, sum]), flag(Propagator, Runs, Runs) ), format("~w ran ~d times~n", [Propagator, Runs])).
