:- module(chrx_prelude, []).

/** <module> Builtins written in Prolog, for the engine to run

These builtins have several answers or several modes. Each definition handles the usual cases with goals that the engine
has steps for. It hands any other call to the real builtin, which so raises all the errors. builtins.pl says which
builtin each one stands for.
*/

:- set_module(base(system)).

:- public integer_between/3, successor/2, sum/3, each_argument/3, first_member/2, skip_cells/4, may_be_list/1.

% The translator gives these two their meaning: Prolog runs the goal, or the engine does if it can.
'$chrx_prolog'(Goal) :-
    call(Goal).

'$chrx_builtin'(Goal) :-
    call(Goal).

integer_between(Low, High, X) :-
    (   integer(Low), integer(High), var(X)
    ->  Low =< High,
        count_up(Low, High, X)
    ;   integer(Low), integer(High), integer(X)
    ->  Low =< X,
        X =< High
    ;   '$chrx_prolog'(system:between(Low, High, X))
    ).

count_up(Low, High, X) :-
    (   Low =:= High
    ->  X = Low
    ;   (   X = Low
        ;   Next is Low + 1,
            count_up(Next, High, X)
        )
    ).

successor(X, Y) :-
    (   integer(X), X >= 0, var(Y)
    ->  Y is X + 1
    ;   integer(Y), Y >= 0, var(X)
    ->  Y > 0,
        X is Y - 1
    ;   integer(X), X >= 0, integer(Y), Y >= 0
    ->  Y =:= X + 1
    ;   '$chrx_prolog'(system:succ(X, Y))
    ).

sum(X, Y, Z) :-
    (   integer(X), integer(Y), var(Z)
    ->  Z is X + Y
    ;   '$chrx_prolog'(system:plus(X, Y, Z))
    ).

each_argument(N, Term, X) :-
    (   compound(Term), '$chrx_builtin'(arg(1, Term, _))
    ->  functor(Term, _, Arity),
        count_up(1, Arity, Position),
        '$chrx_builtin'(arg(Position, Term, Found)),
        X-N = Found-Position
    ;   '$chrx_builtin'(arg(N, Term, X))
    ).

first_member(X, List) :-
    (   nonvar(List), List = [Element|Rest]
    ->  (   atomic(X), atomic(Element)
        ->  ( X == Element -> true ; first_member(X, Rest) )
        ;   X = Element
        ->  true
        ;   first_member(X, Rest)
        )
    ;   List \== [],
        '$chrx_prolog'(system:memberchk(X, List))
    ).

skip_cells(N, List, Left, Rest) :-
    (   integer(N), N > 0, nonvar(List), List = [_|Tail]
    ->  M is N - 1,
        skip_cells(M, Tail, Left, Rest)
    ;   N == 0
    ->  Rest = List,
        Left = 0
    ;   '$chrx_prolog'(system:'$seek_list'(N, List, Left, Rest))
    ).

may_be_list(Term) :-
    (   var(Term)
    ->  true
    ;   Term == []
    ->  true
    ;   Term = [_|_]
    ).
