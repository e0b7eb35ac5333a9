% Gates on fresh variables, posted one at a time from a Prolog loop. Each is stored briefly, and a later binding
% solves it.
:- use_module(library(chrx)).
:- chr_constraint differ/3, both/3, either/3, flip/2.

differ(0, B, R) <=> R = B.
differ(A, 0, R) <=> R = A.
differ(A, B, 0) <=> A = B.
differ(1, B, R) <=> flip(B, R).
differ(A, 1, R) <=> flip(A, R).
differ(A, B, 1) <=> flip(A, B).
differ(A, A, R) <=> R = 0.
differ(A, B, R) \ differ(A, B, S) <=> R = S.

both(0, _, R) <=> R = 0.
both(_, 0, R) <=> R = 0.
both(1, B, R) <=> R = B.
both(A, 1, R) <=> R = A.
both(A, B, 1) <=> A = 1, B = 1.
both(A, B, R) \ both(A, B, S) <=> R = S.

either(0, B, R) <=> R = B.
either(A, 0, R) <=> R = A.
either(1, _, R) <=> R = 1.
either(_, 1, R) <=> R = 1.
either(A, B, R) \ either(A, B, S) <=> R = S.

flip(0, B) <=> B = 1.
flip(1, B) <=> B = 0.
flip(A, 0) <=> A = 1.
flip(A, 1) <=> A = 0.
flip(A, A) <=> fail.
flip(A, B) \ flip(B, A) <=> true.

% Recovers the unknown bits Bs of a subtraction from the known minuend and difference.
borrow_cells([], _, Borrow, Borrow).
borrow_cells([B|Bs], I, In, Last) :-
    A is I >> 1 /\ 1, D is I * 7 >> 3 /\ 1,
    differ(A, B, Half), flip(A, NotA), both(NotA, B, First),
    flip(Half, Same), both(Same, In, Second), either(First, Second, Out),
    differ(Half, In, D),
    J is I + 1,
    borrow_cells(Bs, J, Out, Last).

workload(real, 100000).
run(N, Ones-Last) :- length(Bs, N), borrow_cells(Bs, 0, 0, Last), sum_list(Bs, Ones).
