% An abductive prover. Its rules carry large clauses with variables, copy them, post library(clpfd) constraints and
% branch. findall/3 collects the proofs.
:- use_module(library(chrx)).
:- use_module(library(clpfd)).
:- chr_constraint happened/2, policy/2, owed/2, settle/0.

happened(What, When), policy(if(Trigger, At), Duties) ==> fits(Trigger, What) |
    copy_term_nat(if(Trigger, At)-Duties, if(What, When)-Mine), member(Duty, Mine), impose(Duty).
happened(What, When) \ owed(Wanted, Due) <=> What == Wanted, When == Due | true.
settle, owed(What, When) # passive <=> happened(What, When), settle.
settle <=> true.

fits(Pattern, Event) :- copy_term_nat(Pattern, Fresh), subsumes_term(Fresh, Event).

impose(nothing).
impose(within(What, After, Gap)) :- When in 0..40, When #> After, When #=< After + Gap, owed(What, When).
impose(all(Duties)) :- maplist(impose, Duties).

policies :-
    policy(if(order(X), T), [all([within(bill(X), T, 5), within(pack(X), T, 3)]), within(refuse(X), T, 2)]),
    policy(if(bill(Y), U), [within(pay(Y, card), U, 9), within(pay(Y, cash), U, 2)]),
    policy(if(pack(Z), V), [within(ship(Z), V, 4), nothing]),
    policy(if(pay(W, _), S), [within(receipt(W), S, 1)]).

proof(I, Events) :-
    policies, Start in 0..10, Second #> Start, Second #< 20,
    happened(order(I), Start), happened(order(extra), Second), settle,
    aggregate_all(count, find_chr_constraint(happened(_, _)), Events).

workload(real, 150).
run(N, Proofs-Events) :-
    findall(E, (between(1, N, I), proof(I, E)), Es), length(Es, Proofs), sum_list(Es, Events).
