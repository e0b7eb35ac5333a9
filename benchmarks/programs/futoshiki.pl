% A finite-domain solver with lists as domains, on Futoshiki: a Latin square with inequalities between some neighbours.
% Prolog makes the grid of unbound variables and posts the constraints, and a rule labels with member/2.
:- use_module(library(chrx)).
:- use_module(library(lists)).
:- chr_constraint domain/2, differs/2, less/2, label/1.

domain(_, []) <=> fail.
domain(X, Values) <=> nonvar(X) | memberchk(X, Values).
domain(X, [Value]) <=> X = Value.
domain(X, Some), domain(X, Others) <=> intersection(Some, Others, Both), domain(X, Both).

differs(X, Y) <=> nonvar(X), nonvar(Y) | X \== Y.
differs(X, Y), domain(Y, Values) <=> nonvar(X) | delete(Values, X, Left), domain(Y, Left).
differs(X, Y), domain(X, Values) <=> nonvar(Y) | delete(Values, Y, Left), domain(X, Left).

less(X, Y) <=> nonvar(X), nonvar(Y) | X < Y.
less(X, Y), domain(Y, Values) <=> nonvar(X) | include(<(X), Values, Left), domain(Y, Left).
less(X, Y), domain(X, Values) <=> nonvar(Y) | include(>(Y), Values, Left), domain(X, Left).
less(X, Y), domain(X, [Least|_]), domain(Y, Values) ==> Values = [First|_], First =< Least |
    include(<(Least), Values, Left), domain(Y, Left).
less(X, Y), domain(X, Values), domain(Y, Above) ==> last(Above, Most), last(Values, Last), Last >= Most |
    include(>(Most), Values, Left), domain(X, Left).

label([]) <=> true.
label([X|Xs]) <=> nonvar(X) | label(Xs).
label([X|Xs]), domain(X, Values) # passive <=> member(X, Values), label(Xs).

grid(Size, Rows) :-
    length(Rows, Size),
    maplist(same_length(Rows), Rows).

columns([[]|_], []) :- !.
columns(Rows, [Column|Columns]) :-
    maplist(first_rest, Rows, Column, Rests),
    columns(Rests, Columns).

first_rest([First|Rest], First, Rest).

all_differ([]).
all_differ([X|Xs]) :- maplist(differs(X), Xs), all_differ(Xs).

cell(Rows, Row-Column, Cell) :- nth1(Row, Rows, Cells), nth1(Column, Cells, Cell).

clue(Rows, A < B) :- cell(Rows, A, X), cell(Rows, B, Y), less(X, Y).
clue(Rows, Place : Values) :- cell(Rows, Place, X), domain(X, Values).

clues([ 1-1 < 1-2, 1-2 < 1-3, 2-4 < 1-4, 2-2 < 3-2, 3-5 < 3-4, 3-6 < 2-6, 4-1 < 5-1, 4-3 < 4-4, 5-5 < 4-5, 5-3 < 5-2,
        6-4 < 6-5, 6-5 < 6-6, 6-2 < 6-1, (2-1) : [2, 4, 6], (3-3) : [1, 3, 5], (5-6) : [1, 2, 3],
        (1-6) : [2, 5], (4-2) : [3, 6], (6-3) : [1, 4, 6], 2-3 < 2-2, 4-6 < 4-5
      ]).

within(Values, X) :- domain(X, Values).

solution(Rows) :-
    grid(6, Rows), numlist(1, 6, Values), append(Rows, Cells), maplist(within(Values), Cells),
    columns(Rows, Columns), maplist(all_differ, Rows), maplist(all_differ, Columns),
    clues(Clues), maplist(clue(Rows), Clues),
    label(Cells).

workload(real, 4).
run(N, Count-Sum) :-
    findall(Corner, ( between(1, N, _), solution([[Corner|_]|_]) ), Corners),
    length(Corners, Count), sum_list(Corners, Sum).
