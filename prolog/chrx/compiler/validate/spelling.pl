:- module(chrx_spelling, [nearest/3]).

/** <module> Guess what a misspelt name was meant to be

    ?- nearest(edeg, [path, edge], Meant).
    Meant = edge.

Messages use this to suggest a declared constraint, a type or an option. The measure is the edit distance: the number of
letters that have to be inserted, deleted or replaced.
*/

:- set_module(base(system)).

:- use_module(library(apply), [foldl/4]).
:- use_module(library(lists), [append/3, last/2, member/2, numlist/3]).

%!  nearest(+Wrong:any, +Candidates:list, -Nearest:any) is semidet.
%
%   Nearest is the candidate whose text takes the fewest edits to become that of Wrong. Two letters that changed places
%   count as one edit. Fails if more than a third of the text would have to change.

nearest(Wrong, Candidates, Nearest) :-
    spelling(Wrong, Codes),
    findall(Distance-Candidate,
            ( member(Candidate, Candidates), spelling(Candidate, Other), distance(Codes, Other, Distance) ),
            Pairs),
    keysort(Pairs, [Least-Nearest|_]),
    length(Codes, Length),
    3 * Least =< Length.

spelling(Term, Codes) :-
    format(codes(Codes), '~w', [Term]).

distance(Left, Right, Distance) :-
    (   append(Front, [First, Second|Back], Left),
        First \== Second,
        append(Front, [Second, First|Back], Right)
    ->  Distance = 1
    ;   edit_distance(Left, Right, Distance)
    ).

edit_distance(Left, Right, Distance) :-
    length(Right, Length),
    numlist(0, Length, First),
    foldl(next_row(Right), Left, First, Last),
    last(Last, Distance).

next_row(Right, Code, [Corner|Above], [Start|Row]) :-
    Start is Corner + 1,
    cells(Right, Above, Code, Corner, Start, Row).

cells([], [], _, _, _, []).
cells([Other|Others], [Up|Above], Code, Diagonal, Before, [Cell|Row]) :-
    Cell is min(min(Up, Before) + 1, Diagonal + sign(abs(Code - Other))),
    cells(Others, Above, Code, Up, Cell, Row).
