% programs/leq.pl with a priority for each rule.
:- use_module(library(chrx)).
:- use_module(library(chrx/priorities)).
:- chr_constraint leq/2.

1 :: reflexivity  @ leq(X, X) <=> true.
2 :: antisymmetry @ leq(X, Y), leq(Y, X) <=> X = Y.
3 :: idempotence  @ leq(X, Y) \ leq(X, Y) <=> true.
4 :: transitivity @ leq(X, Y), leq(Y, Z) ==> leq(X, Z).

chain([Last], Last).
chain([A, B|T], Last) :- leq(A, B), chain([B|T], Last).

run(N, Distinct) :-
    length(Vs, N), Vs = [First|_], chain(Vs, Last), leq(Last, First),
    term_variables(Vs, Left), length(Left, Distinct).
