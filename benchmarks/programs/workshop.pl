% A simulation of a workshop. A Prolog loop advances the clock and brings in orders, and the rules give their steps to
% machines. Guards look up facts, and late orders are noted in a dynamic predicate.
:- use_module(library(chrx)).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(yall)).
:- chr_constraint clock/1, tick/1, order/3, waiting/3, idle/1, busy/4, takings/1, paid/1, report/1.
:- dynamic late/2.

% The ticket of an order is ticket(Number, Product, Due).
clock(Now) \ order(Number, Product, Slack) <=> route(Product, Steps) |
    foldl([_-Time, Sum0, Sum]>>(Sum is Sum0 + Time), Steps, Slack, Allowed),
    Due is Now + Allowed,
    proceed(Steps, ticket(Number, Product, Due), Now).

clock(Now) \ idle(Machine), waiting(Kind-Time, Steps, Ticket) <=> performs(Machine, Kind, Delay) |
    End is Now + Time + Delay,
    busy(Machine, End, Steps, Ticket).

tick(Now), clock(_) <=> clock(Now).
clock(Now) \ busy(Machine, End, Steps, Ticket) <=> End =< Now | idle(Machine), proceed(Steps, Ticket, Now).

paid(Amount), takings(Old) <=> New is Old + Amount, takings(New).
takings(Total) \ report(Answer) <=> Answer = Total.

proceed([Step|Steps], Ticket, _) :- waiting(Step, Steps, Ticket).
proceed([], ticket(Number, Product, Due), Now) :-
    price(Product, Price),
    (   Now > Due
    ->  Delay is Now - Due, assertz(late(Number, Delay)), Amount is max(0, Price - Delay)
    ;   Amount = Price
    ),
    paid(Amount).

route(shelf, [saw-2, sand-1, paint-2]).
route(table, [saw-3, drill-2, sand-2, paint-3]).
route(stool, [lathe-3, drill-1, paint-1]).
route(bowl, [lathe-2, sand-2]).

price(shelf, 40).
price(table, 120).
price(stool, 35).
price(bowl, 20).

performs(band_saw, saw, 0).
performs(hand_saw, saw, 2).
performs(press, drill, 0).
performs(lathe, lathe, 0).
performs(lathe, drill, 1).
performs(belt, sand, 0).
performs(booth, paint, 0).
performs(brush, paint, 3).

next_seed(Seed, Next) :- Next is (Seed * 1103515245 + 12345) mod 2147483648.

simulate(Now, End, _) :- Now > End, !.
simulate(Now, End, Seed) :-
    tick(Now),
    next_seed(Seed, Next),
    (   Now + 200 < End, (Next >> 8) mod 100 < 36
    ->  Choice is (Next >> 16) mod 4, nth0(Choice, [shelf, table, stool, bowl], Product), order(Now, Product, 8)
    ;   true
    ),
    Later is Now + 1,
    simulate(Later, End, Next).

workload(real, 60000).
run(N, Total-Late) :-
    retractall(late(_, _)),
    setof(Machine, Kind^Delay^performs(Machine, Kind, Delay), Machines), maplist(idle, Machines),
    takings(0), clock(0), simulate(1, N, 7), report(Total),
    aggregate_all(count, late(_, _), Late).
