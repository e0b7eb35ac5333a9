% A rule recurses over a list of unbound variables and then calls Prolog; nothing is ever stored.
:- use_module(library(chrx)).
:- chr_constraint twice/2.
twice([], R) <=> R = [].
twice([X|T], R) <=> twice(T, S), append([X, X], S, R).
workload(boundary, 4000).
run(N, R) :- length(L, 500), aggregate_all(sum(K), (between(1, N, _), twice(L, M), length(M, K)), R).
