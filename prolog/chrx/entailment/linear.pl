:- module(chrx_linear, [is_feasible/2]).

/** <module> Whether linear relations can all hold

    X - 3 > 0      is the row      row([unknown(X)-1, constant-(-3)], 4, integers)

A *row* is row(Summands, Orders, Domain). It says how the sum compares with 0, by the bits of outcomes.pl. A summand is
constant-Number or unknown(Term)-Factor, and Domain is `integers` or `reals`.

Most unknowns are bounded on one side only. They can satisfy all their rows by going far enough the other way, so those
rows are dropped. If the rows that are left have one unknown each, they are intervals, which all meet if each two of
them do. library(clpq) is loaded only for anything else. Without that package such rows count as feasible, which is safe
because only failure proves anything.
*/

:- set_module(base(system)).
:- set_prolog_flag(optimise, true).

:- use_module(library(apply), [convlist/3, foldl/4, include/3, maplist/2, maplist/3, partition/4]).
:- use_module(library(lists), [member/2, same_length/2, selectchk/3, sum_list/2]).
:- use_module(library(ordsets), [ord_intersection/3, ord_subset/2]).
:- use_module(library(pairs), [group_pairs_by_key/2, pairs_keys/2, pairs_keys_values/3]).
:- use_module(outcomes, [comparison_orders/2, mirrored/2]).

:- meta_predicate is_feasible(+, 0).

:- if(exists_source(library(clpq))).
:- autoload(library(clpq), [{}/1]).

solve(Relation) :-
    {Relation}.
:- else.
solve(_).
:- endif.

%!  is_feasible(+Rows:list(compound), :CountChoice:callable) is semidet.
%
%   Fails only if Rows cannot all hold. It may succeed for rows on integers that only fractions satisfy. CountChoice is
%   called before each choice, so that the caller can bound the search.

is_feasible(Rows0, CountChoice) :-
    maplist(collected, Rows0, Rows1),
    partition(is_constant, Rows1, Constant, Rows2),
    maplist(holds, Constant),
    bounded_rows(Rows2, Rows, Unknowns),
    partition(is_convex, Rows, Convex, Others),
    (   Others == [],
        maplist(interval, Convex, Intervals)
    ->  forall(( member(One, Intervals), member(Other, Intervals) ), meet(One, Other))
    ;   pairs_keys_values(Names, Unknowns, _),
        \+ \+ ( maplist(post(Names), Convex), maplist(split(Names, CountChoice), Others) )
    ).

collected(row(Summands, Orders, Domain), row(Terms, Constant, Orders, Domain)) :-
    keysort([constant-0|Summands], Sorted),
    group_pairs_by_key(Sorted, Groups),
    selectchk(constant-Constants, Groups, Unknowns),
    sum_list(Constants, Constant),
    convlist(term, Unknowns, Terms).

term(Unknown-Factors, Unknown-Factor) :-
    sum_list(Factors, Factor),
    Factor =\= 0.

is_constant(row([], _, _, _)).

holds(row([], Constant, Orders, _)) :-
    Orders /\ (1 << (sign(Constant) + 1)) =\= 0.

is_convex(row(_, _, Orders, _)) :-
    Orders =\= 5.

bounded_rows(Rows0, Rows, Unknowns) :-
    maplist(bounded_in(Rows0), [1, -1], [Above, Below]),
    ord_intersection(Above, Below, Bounded),
    include(is_within(Bounded), Rows0, Rows1),
    (   same_length(Rows0, Rows1)
    ->  Rows-Unknowns = Rows0-Bounded
    ;   bounded_rows(Rows1, Rows, Unknowns)
    ).

bounded_in(Rows, Direction, Unknowns) :-
    foldl(stopped(Direction), Rows, Found, []),
    sort(Found, Unknowns).

stopped(Direction, row(Terms, _, Orders, _)) -->
    foldl(stopped_term(Direction, Orders), Terms).

stopped_term(Direction, Orders, Unknown-Factor) -->
    (   { Orders /\ (1 << (sign(Direction * Factor) + 1)) =:= 0 }
    ->  [Unknown]
    ;   []
    ).

is_within(Unknowns, row(Terms, _, _, _)) :-
    pairs_keys(Terms, Own),
    ord_subset(Own, Unknowns).

% The unknown is in one of Orders to Limit.
interval(row([Unknown-Factor], Constant0, Orders0, Domain), interval(Unknown, Limit, Orders)) :-
    tightened(Domain, Constant0-Orders0, Constant-Orders1),
    Limit is -Constant rdiv Factor,
    (   Factor > 0
    ->  Orders = Orders1
    ;   mirrored(Orders1, Orders)
    ).

meet(interval(X, Low, FromLow), interval(Y, High, FromHigh)) :-
    (   ( X \== Y ; Low > High )
    ->  true
    ;   Low =:= High
    ->  FromLow /\ FromHigh =\= 0
    ;   (FromLow /\ 4) \/ (FromHigh /\ 1) =\= 0
    ).

% An integer that is less than 0 is at most -1.
tightened(Domain, Constant0-Orders0, Constant-Orders) :-
    (   Domain == integers,
        memberchk(Orders0-Step, [1-1, 4-(-1)])
    ->  Constant is Constant0 + Step,
        Orders is Orders0 \/ 2
    ;   Constant-Orders = Constant0-Orders0
    ).

split(Names, CountChoice, row(Terms, Constant, _, Domain)) :-
    call(CountChoice),
    member(Orders, [1, 4]),
    post(Names, row(Terms, Constant, Orders, Domain)).

post(Names, row(Terms, Constant0, Orders0, Domain)) :-
    tightened(Domain, Constant0-Orders0, Constant-Orders),
    foldl(add_term(Names), Terms, Constant, Sum),
    comparison_orders(Name, Orders),
    !,
    Relation =.. [Name, Sum, 0],
    solve(Relation).

add_term(Names, Unknown-Factor, Sum, Sum + Factor * Variable) :-
    member(Other-Variable, Names),
    Other == Unknown,
    !.
