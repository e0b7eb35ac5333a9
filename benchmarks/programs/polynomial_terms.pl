% Rules used as functions. They walk expression trees and lists full of unbound variables, and answer through output
% arguments.
:- use_module(library(chrx)).
:- chr_constraint terms/4, gather/2, absorb/5, rebuild/2, slope/3.

terms(E, K, Ts, Rest) <=> var(E) | Ts = [t(E, K)|Rest].
terms(E, K, Ts, Rest) <=> number(E) | C is K * E mod 1009, Ts = [t(one, C)|Rest].
terms(A + B, K, Ts, Rest) <=> terms(A, K, Ts, Mid), terms(B, K, Mid, Rest).
terms(A - B, K, Ts, Rest) <=> terms(A, K, Ts, Mid), L is -K mod 1009, terms(B, L, Mid, Rest).
terms(C * A, K, Ts, Rest) <=> number(C) | L is C * K mod 1009, terms(A, L, Ts, Rest).

gather([], Out) <=> Out = [].
gather([t(V, C)|Ts], Out) <=> member(t(W, _), Ts), W == V |
    absorb(Ts, V, C, Sum, Left), gather(Left, More), Out = [t(V, Sum)|More].
gather([T|Ts], Out) <=> gather(Ts, More), append([T], More, Out).

absorb([], _, C, Sum, Left) <=> Sum = C, Left = [].
absorb([t(W, D)|Ts], V, C, Sum, Left) <=> W == V | E is (C + D) mod 1009, absorb(Ts, V, E, Sum, Left).
absorb([T|Ts], V, C, Sum, Left) <=> absorb(Ts, V, C, Sum, More), Left = [T|More].

rebuild([], E) <=> E = 0.
rebuild([t(V, C)|Ts], E) <=> V == one | rebuild(Ts, F), E = F + C.
rebuild([t(V, C)|Ts], E) <=> rebuild(Ts, F), E = F + C * V.

slope([], _, S) <=> S = 0.
slope([t(W, C)|_], V, S) <=> W == V | S = C.
slope([_|Ts], V, S) <=> slope(Ts, V, S).

mix(0, _, E, E) :- !.
mix(N, Vars, E, Final) :-
    I is N mod 12, nth0(I, Vars, V), K is N mod 7 + 2,
    terms(K * (E + V) - E + N, 1, Ts, []), gather(Ts, Gs), rebuild(Gs, Next),
    M is N - 1, mix(M, Vars, Next, Final).

slopes(Steps, Slopes) :-
    length(Vars, 12), mix(Steps, Vars, 1, E), terms(E, 1, Ts, []), gather(Ts, Gs), maplist(slope(Gs), Vars, Slopes).

workload(real, 100).
run(N, Sum) :- aggregate_all(sum(S), (between(1, N, I), Steps is 40 + I, once(slopes(Steps, Ss)), member(S, Ss)), Sum).
