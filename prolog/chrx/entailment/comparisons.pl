:- module(chrx_comparisons,
          [add_order/4, are_comparisons_consistent/3, has_needless_error/1, is_of_class/3, is_total_on_integers/1]).

/** <module> What follows from comparisons of SWI-Prolog's numbers

    X < Y, Y < Z, Z < X      cannot all succeed
    X + 1 > X                can fail, if X is a large float

Floats are rounded, so only arithmetic on integers is taken apart. Any other expression counts as one unknown number. To
compare an integer or a fraction with a float, Prolog may round it first. So in general `A < B` tells that the exact
values are in that order, but `A =:= B` tells nothing beyond that pair. NaN is in no order at all.

The work has two stages. add_order/4 is cheap, and compares a new literal with each earlier one.
are_comparisons_consistent/3 takes all of them together, and hands what they say about exact values to linear.pl.
*/

:- set_module(base(system)).
:- set_prolog_flag(optimise, true).

:- use_module(library(apply), [foldl/4, foldl/5, maplist/2, maplist/3]).
:- use_module(library(lists), [append/3, member/2, select/3]).
:- use_module(linear, [is_feasible/2]).
:- use_module(outcomes, [mirrored/2, type_test_kinds/2]).

:- meta_predicate are_comparisons_consistent(+, +, 0).

%!  add_order(+Order:compound, +Theory:compound, +Literals0:list, -Literals:list) is semidet.
%
%   Adds the literal order(A, B, Orders), or fails if it clashes with a single earlier one. In Literals, a number is
%   always on the right of an order.

add_order(order(A, B, Orders0), theory(NaN, _, _), Literals0, Literals) :-
    (   NaN == ignored
    ->  Orders1 is Orders0 /\ 7
    ;   Orders1 = Orders0
    ),
    (   number(A), number(B)
    ->  order_of(A, B, Order),
        Order /\ Orders0 =\= 0,
        Literals = Literals0
    ;   (   number(A)
        ->  mirrored(Orders1, Orders),
            narrow(B, A, Orders, Literals0, Literals)
        ;   A == B
        ->  Orders is Orders1 /\ 10,
            narrow(A, B, Orders, Literals0, Literals)
        ;   narrow(A, B, Orders1, Literals0, Literals)
        )
    ).

order_of(A, B, Order) :-
    (   A < B -> Order = 1
    ;   A =:= B -> Order = 2
    ;   A > B -> Order = 4
    ;   Order = 8
    ).

narrow(A, B, Orders0, Literals0, Literals) :-
    (   select(order(X, Y, Earlier0), Literals0, Others),
        (   X == A, Y == B
        ->  Earlier = Earlier0
        ;   X == B, Y == A,
            mirrored(Earlier0, Earlier)
        )
    ->  Orders is Orders0 /\ Earlier
    ;   Orders-Others = Orders0-Literals0
    ),
    Orders =\= 0,
    (   is_small_integer(B)
    ->  add_bound(Others, order(A, B, Orders), Literals)
    ;   Literals = [order(A, B, Orders)|Others]
    ).

% Of two bounds on one side, only the tighter is kept.
add_bound([], New, [New]).
add_bound([Old|Others], New, Literals) :-
    New = order(A, B, Orders),
    (   Old = order(X, C, Earlier),
        X == A,
        is_small_integer(C)
    ->  implied(C, Earlier, B, Possible),
        Possible /\ Orders =\= 0,
        (   Possible /\ \Orders =:= 0
        ->  Literals = [Old|Others]
        ;   implied(B, Orders, C, Left),
            Left /\ \Earlier =:= 0
        ->  add_bound(Others, New, Literals)
        ;   Literals = [Old|More],
            add_bound(Others, New, More)
        )
    ;   Literals = [Old|More],
        add_bound(Others, New, More)
    ).

% A number that compares with Constant as one of Orders compares with Other as one of Implied.
implied(Constant, Orders, Other, Implied) :-
    (   Other < Constant, Orders /\ 1 =:= 0
    ->  Implied is Orders /\ 8 \/ 4
    ;   Other > Constant, Orders /\ 4 =:= 0
    ->  Implied is Orders /\ 8 \/ 1
    ;   Implied is Orders /\ 8 \/ 7
    ).

% An integer that a float holds exactly.
is_small_integer(Term) :-
    integer(Term),
    abs(Term) < 0x20000000000000.

%!  has_needless_error(+Literals:list) is semidet.
%
%   Literals assume that some expressions raise an error, and also show that they cannot. So they clash.

has_needless_error(Literals) :-
    member(raises(Expressions), Literals),
    maplist(is_safe(Literals), Expressions),
    !.

is_safe(Literals, Expression) :-
    (   number(Expression)
    ->  true
    ;   is_evaluated(Literals, Expression)
    ->  true
    ;   var(Expression)
    ->  has_type(Literals, Expression, number)
    ;   total_function(Expression, Arguments),
        maplist(is_of_class(Literals, integer), Arguments),
        maplist(is_safe(Literals), Arguments)
    ).

is_evaluated(Literals, Expression) :-
    member(Literal, Literals),
    ( Literal = order(Whole, _, _) ; Literal = order(_, Whole, _) ; Literal = value(_, Whole) ),
    evaluated_part(Whole, Part),
    Part == Expression,
    !.

evaluated_part(Whole, Whole).
evaluated_part(Whole, Part) :-
    integer_function(Whole),
    arg(_, Whole, Argument),
    evaluated_part(Argument, Part).

has_type(Literals, Variable, Test) :-
    member(kind(X, Kinds), Literals),
    X == Variable,
    !,
    type_test_kinds(Test, Allowed),
    Kinds /\ \Allowed =:= 0.

%!  is_total_on_integers(@Expression:any) is semidet.
%
%   If its variables are integers, Expression gives an integer and raises no error.

is_total_on_integers(Expression) :-
    (   ( var(Expression) ; integer(Expression) )
    ->  true
    ;   total_function(Expression, Arguments),
        maplist(is_total_on_integers, Arguments)
    ).

total_function(Expression, Arguments) :-
    integer_function(Expression),
    Expression =.. [Name|Arguments],
    (   memberchk(Name, [mod, rem, //, div])
    ->  Arguments = [_, Divisor],
        integer(Divisor),
        Divisor =\= 0
    ;   true
    ).

% The outermost function of Expression gives an integer if its arguments are integers.
integer_function(Expression) :-
    compound(Expression),
    compound_name_arity(Expression, Name, Arity),
    memberchk(Name/Arity, [ (+)/2, (-)/2, (*)/2, (-)/1, min/2, max/2, abs/1, (mod)/2, (rem)/2, (//)/2, (div)/2, (/\)/2,
                            (\/)/2
                          ]).

%!  is_of_class(+Literals:list, +Class:oneof([integer, float]), @Expression:any) is semidet.
%
%   Literals show that the value of Expression is an integer, or that it is a float.

is_of_class(Literals, Class, Expression) :-
    (   number(Expression)
    ->  call(Class, Expression)
    ;   var(Expression)
    ->  has_type(Literals, Expression, Class)
    ;   ( Class == integer -> integer_function(Expression) ; extremum(Expression, _, _, _) ),
        forall(arg(_, Expression, Argument), is_of_class(Literals, Class, Argument))
    ).

% Expression is in one of these Orders to both A and B, and equal to one of them.
extremum(Expression, Orders, A, B) :-
    compound(Expression),
    (   Expression = max(A, B) -> Orders = 6
    ;   Expression = min(A, B) -> Orders = 3
    ;   Expression = abs(A) -> Orders = 6, B = -A
    ).

%!  are_comparisons_consistent(+Literals:list, +Theory:compound, :CountChoice:callable) is semidet.
%
%   Fails if the comparisons among Literals cannot all hold. CountChoice is called before each choice, so that the
%   caller can bound the search.

are_comparisons_consistent(Literals, theory(NaN, _, _), CountChoice) :-
    \+ has_needless_error(Literals),
    foldl(exact_relation(Literals), Literals, Relations, []),
    foldl(extrema_of(Literals, NaN), Relations, Found, []),
    sort(Found, Extrema),
    foldl(extremum_case(CountChoice), Extrema, Cases, []),
    append(Cases, Relations, All),
    maplist(row(Literals), All, Rows),
    is_feasible(Rows, CountChoice),
    !.

% A relation is relation(A, B, Orders), between exact values.
exact_relation(Literals, order(A, B, Orders0)) -->
    !,
    {   Orders0 >= 8, is_ordered(Literals, A), is_ordered(Literals, B)
    ->  Orders1 is Orders0 - 8
    ;   Orders1 = Orders0
    },
    { ( Orders1 /\ 2 =\= 0, are_different_integers(Literals, A, B) -> Orders is Orders1 - 2 ; Orders = Orders1 ),
      Orders =\= 0
    },
    (   { Orders < 7, ( memberchk(Orders, [1, 4, 5]) ; is_exact(Literals, A, B) ) }
    ->  [relation(A, B, Orders)]
    ;   []
    ).
exact_relation(_, value(Variable, Expression)) -->
    !,
    [relation(Variable, Expression, 2)].
exact_relation(_, _) -->
    [].

are_different_integers(Literals, A, B) :-
    var(A),
    member(differ(X, Y), Literals),
    ( X-Y == A-B ; X-Y == B-A ),
    !,
    ( var(B) ; integer(B) ),
    is_of_class(Literals, integer, A - B).

is_ordered(Literals, Expression) :-
    (   number(Expression)
    ->  Expression =:= Expression
    ;   member(order(A, B, Orders), Literals),
        Orders < 8,
        ( A == Expression ; B == Expression )
    ->  true
    ;   is_of_class(Literals, integer, Expression)
    ).

is_exact(Literals, A, B) :-
    (   is_small_integer(B)
    ->  true
    ;   member(Class, [integer, float]),
        is_of_class(Literals, Class, A)
    ->  ( is_of_class(Literals, Class, B) -> true ; float(B), B > -1.0e15, B < 1.0e15 )
    ).

extrema_of(Literals, NaN, relation(A, B, _)) -->
    extrema(Literals, NaN, A),
    extrema(Literals, NaN, B).

extrema(Literals, NaN, Expression) -->
    (   { integer_function(Expression) }
    ->  (   { extremum(Expression, _, _, Other),
              (   is_of_class(Literals, integer, Expression)
              ;   NaN == ignored, is_of_class(Literals, float, Expression), is_of_class(Literals, float, Other)
              )
            }
        ->  [Expression]
        ;   []
        ),
        { Expression =.. [_|Arguments] },
        foldl(extrema(Literals, NaN), Arguments)
    ;   []
    ).

extremum_case(CountChoice, Extremum) -->
    { call(CountChoice),
      extremum(Extremum, Orders, A, B),
      member(Equal-Other, [A-B, B-A])
    },
    [relation(Extremum, Equal, 2), relation(Extremum, Other, Orders)].

row(Literals, relation(A, B, Orders), row(Summands, Orders, Domain)) :-
    foldl(summands(Literals), [1, -1], [A, B], Summands, []),
    (   is_of_class(Literals, integer, A - B)
    ->  Domain = integers
    ;   Domain = reals
    ).

summands(Literals, Factor, Expression) -->
    (   { number(Expression), catch(Exact is Factor * rational(Expression), error(_, _), fail) }
    ->  [constant-Exact]
    ;   { compound(Expression),
          weighted(Expression, Parts),
          is_of_class(Literals, integer, Expression)
        }
    ->  foldl(weighted_summands(Literals, Factor), Parts)
    ;   [unknown(Expression)-Factor]
    ).

weighted_summands(Literals, Factor0, Weight-Part) -->
    { Factor is Factor0 * Weight },
    summands(Literals, Factor, Part).

weighted(A + B, [1-A, 1-B]).
weighted(A - B, [1-A, -1-B]).
weighted(-A, [-1-A]).
weighted(A * B, [Part]) :-
    (   integer(A)
    ->  Part = A-B
    ;   integer(B),
        Part = B-A
    ).
