:- module(chrx_outcomes, [outcome/3, comparison_orders/2, mirrored/2, type_test_kinds/2, kinds/2, kind_literals/3]).

/** <module> The tests that the prover knows, and what must hold for each of their outcomes

A test has one of three outcomes: `true`, `false` or `error`. For example, same(X, Y) is true if the literal equal(X, Y)
holds, is false if differ(X, Y) holds, and never raises an error. Sets of kinds and of orders are integers with a bit
for each member, so compare(3, A, B) is `A =< B`: 1 for less and 2 for equal.

| test                | meaning |
|---------------------|---------|
| true, fail          | As in Prolog. |
| (A, B), or(A, B), not(A), if(A, B, C) | Prolog's control. |
| same(X, Y)          | X == Y |
| shape(X, Skeleton)  | X is a compound like Skeleton, whose arguments are new variables. |
| define(V, Term)     | The new variable V is Term. |
| kind(X, Kinds)      | X is of one of these kinds, a set of bits. |
| typed(X, Type)      | X is of the declared Type, as far as it is bound. Only assumed true. |
| compare(Orders, A, B) | The values of A and B are in one of these orders, a set of bits. |
| value(V, A)         | The new variable V is the value of A. |
| pure(Goal)          | Goal has no effect, raises no error, and depends on its arguments alone. |
| opaque              | It has no effect, and nothing more is known. |
| effect              | Nothing is known. |
*/

:- set_module(base(system)).
:- set_prolog_flag(optimise, true).

:- use_module(library(apply), [foldl/4]).

%!  outcome(+Test:compound, +Outcome:atom, -Pending:list) is semidet.
%
%   Whenever Test has Outcome, all of Pending holds. Its items are assumptions, literals and any(Branches). Fails if
%   Test never has that outcome.

outcome(true, true, []).
outcome(fail, false, []).
outcome((A, B), Outcome, Pending) :-
    (   ( Outcome == true ; is_plainly_true(A) )
    ->  Pending = [true-A, Outcome-B]
    ;   B == true
    ->  Pending = [Outcome-A]
    ;   Pending = [any([[Outcome-A], [true-A, Outcome-B]])]
    ).
% Backtracking can reach B although A has succeeded.
outcome(or(A, B), Outcome, Pending) :-
    (   Outcome == false
    ->  Pending = [false-A, false-B]
    ;   Pending = [any([[Outcome-A], [Outcome-B]])]
    ).
outcome(not(A), Outcome, [Opposite-A]) :-
    opposite(Outcome, Opposite).
outcome(if(If, Then, Else), Outcome, [any([[true-If, Outcome-Then], [false-If, Outcome-Else]|Raising])]) :-
    (   Outcome == error
    ->  Raising = [[error-If]]
    ;   Raising = []
    ).
outcome(same(X, Y), Outcome, [Literal]) :-
    either(Outcome, equal(X, Y), differ(X, Y), Literal).
outcome(shape(X, Skeleton), Outcome, [Literal]) :-
    compound_name_arity(Skeleton, Name, Arity),
    either(Outcome, equal(X, Skeleton), other_shape(X, Name/Arity), Literal).
outcome(define(Variable, Term), true, [equal(Variable, Term)]).
outcome(kind(X, Kinds), Outcome, [kind(X, Possible)]) :-
    Others is 255 - Kinds,
    either(Outcome, Kinds, Others, Possible).
outcome(typed(X, Type), true, [typed(X, Type)]).
outcome(compare(Orders, A, B), Outcome, Pending) :-
    (   Outcome == error
    ->  Pending = [raises([A, B])]
    ;   Others is 15 - Orders,
        either(Outcome, Orders, Others, Possible),
        Pending = [order(A, B, Possible)|Ground],
        evaluated(A-B, Ground)
    ).
outcome(value(Variable, A), Outcome, Pending) :-
    (   Outcome == error
    ->  Pending = [raises([A])]
    ;   Outcome == true,
        type_test_kinds(number, Numbers),
        Pending = [value(Variable, A), kind(Variable, Numbers)|Ground],
        evaluated(A, Ground)
    ).
outcome(pure(Goal), Outcome, [holds(Goal, Outcome)]) :-
    Outcome \== error.
outcome(opaque, _, []).
outcome(effect, _, []).

is_plainly_true(true).
is_plainly_true(define(_, _)).
is_plainly_true(same(X, Y)) :-
    X == Y.
is_plainly_true(shape(X, Skeleton)) :-
    subsumes_term(Skeleton, X).

opposite(true, false).
opposite(false, true).
opposite(error, error).

either(true, Yes, _, Yes).
either(false, _, No, No).

evaluated(Expression, Literals) :-
    term_variables(Expression, Variables),
    type_test_kinds(ground, Kinds),
    kind_literals(Variables, Kinds, Literals).

%!  kind_literals(+Terms:list, +Kinds:nonneg, -Literals:list(compound)) is det.
%
%   Literals say that each of Terms is of one of Kinds.

kind_literals([], _, []).
kind_literals([Term|Terms], Kinds, [kind(Term, Kinds)|Literals]) :-
    kind_literals(Terms, Kinds, Literals).

%!  comparison_orders(?Name:atom, ?Orders:positive_integer) is nondet.
%
%   The comparison Name succeeds if its sides are in one of Orders. The bits are 1 for less, 2 for equal, 4 for greater,
%   and 8 for unordered, which only NaN is.

comparison_orders(<, 1).
comparison_orders(=:=, 2).
comparison_orders(=<, 3).
comparison_orders(>, 4).
comparison_orders(>=, 6).
comparison_orders(=\=, 13).

%!  mirrored(+Orders:nonneg, -Mirrored:nonneg) is det.
%
%   The same comparison with its sides exchanged.

mirrored(Orders, Mirrored) :-
    Mirrored is (Orders /\ 10) \/ ((Orders /\ 1) << 2) \/ ((Orders /\ 4) >> 2).

%!  kinds(+Names:list(atom), -Kinds:nonneg) is det.
%
%   Kinds is the set of the kinds with these Names, which kind_bit/2 lists. Every term is of exactly one kind.

kinds(Names, Kinds) :-
    foldl(add_kind, Names, 0, Kinds).

add_kind(Name, Kinds0, Kinds) :-
    kind_bit(Name, Bit),
    Kinds is Kinds0 \/ Bit.

kind_bit(var, 1).
kind_bit(integer, 2).
kind_bit(float, 4).
kind_bit(fraction, 8).
kind_bit(atom, 16).
kind_bit(other_atomic, 32).
kind_bit(ground_compound, 64).
kind_bit(open_compound, 128).

%!  type_test_kinds(?Name:atom, ?Kinds:positive_integer) is nondet.
%
%   The builtin Name/1 succeeds for just the terms of these Kinds.

type_test_kinds(var, 1).
type_test_kinds(nonvar, 254).
type_test_kinds(integer, 2).
type_test_kinds(float, 4).
type_test_kinds(number, 14).
type_test_kinds(atom, 16).
type_test_kinds(atomic, 62).
type_test_kinds(compound, 192).
type_test_kinds(ground, 126).
