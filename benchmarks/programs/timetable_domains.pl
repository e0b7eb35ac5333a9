% Search with list domains: a guard calls a multi-clause Prolog test and select/3, and a body labels with member/2.
:- use_module(library(chrx)).
:- chr_constraint fixed(+, +), pending(+, +), choose.

pending(_, []) <=> fail.
pending(Exam, [Slot]) <=> fixed(Exam, Slot).
fixed(One, Slot) \ pending(Other, Slots) <=> clash(One, Other), select(Slot, Slots, Left) | pending(Other, Left).
fixed(One, Slot), fixed(Other, Slot) ==> clash(One, Other) | fail.
choose, pending(Exam, Slots) # passive <=> member(Slot, Slots), fixed(Exam, Slot), choose.
choose <=> true.

clash(exam(Year, _), exam(Year, _)).
clash(exam(_, Topic), exam(_, Topic)).
clash(exam(Y1, T1), exam(Y2, T2)) :- A is (Y1 + T1) mod 7, B is (Y2 + T2) mod 7, A =:= B.

post(Slots, Exam) :- pending(Exam, Slots).

workload(real, 40000).
run(N, Count) :-
    findall(exam(Y, T), (between(1, 7, Y), between(1, 5, T)), Exams), numlist(1, 8, Slots),
    aggregate_all(count, limit(N, (maplist(post(Slots), Exams), choose)), Count).
