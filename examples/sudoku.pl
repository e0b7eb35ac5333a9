% Sudoku by the most constrained cell. A cell's priority is the number of digits that it can still take.
:- use_module(library(chrx)).
:- use_module(library(chrx/priorities)).
:- chr_constraint fixed/2, free/3.

0 :: prune  @ fixed(Place, Digit) \ free(Other, Count, Digits) <=>
    sees(Place, Other), selectchk(Digit, Digits, Rest) | Count > 1, Left is Count - 1, free(Other, Left, Rest).
N :: choose @ free(Place, N, Digits) <=> member(Digit, Digits), fixed(Place, Digit).

sees(Row-Column, OtherRow-OtherColumn) :-
    (   Row =:= OtherRow
    ->  true
    ;   Column =:= OtherColumn
    ->  true
    ;   Row // 3 =:= OtherRow // 3,
        Column // 3 =:= OtherColumn // 3
    ).

% Without the batch, the first cell would be filled in before the others were known.
solve(Rows) :-
    atomic_list_concat(Rows, Grid),
    atom_chars(Grid, Cells),
    chrx_batch(foldl(cell, Cells, 0, _)).

cell(Char, Number, Next) :-
    divmod(Number, 9, Row, Column),
    (   atom_number(Char, Digit)
    ->  free(Row-Column, 1, [Digit])
    ;   numlist(1, 9, Digits),
        free(Row-Column, 9, Digits)
    ),
    Next is Number + 1.

main :-
    once(solve(['8........', '..36.....', '.7..9.2..', '.5...7...', '....457..', '...1...3.', '..1....68', '..85...1.',
                '.9....4..'])),
    forall(between(0, 8, Row),
           ( forall(( between(0, 8, Column), find_chr_constraint(fixed(Row-Column, Digit)) ), format(" ~d", [Digit])), nl )).
