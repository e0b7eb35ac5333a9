% Copies of constrained variables, and the standard order of variables.
:- module(test_copies, []).
:- use_module(library(chrx)).
:- use_module(support).
:- chr_constraint positive/1, near/2, far/2, order/3, orient/2, arc/2, both/2, mark/1.

positive(X) <=> nonvar(X) | X > 0.
both(X, Y) <=> nonvar(X) | native_bytes(_), nonvar(Y).

near(X, Y) <=> Y @< X | near(Y, X).
near(X, Y) \ near(X, Y) <=> true.
far(X, Y) <=> f(X) @< f(Y) | far(Y, X).
far(X, Y) \ far(X, Y) <=> true.
orient(X, Y) <=> X @< Y | arc(Y, X).
orient(X, Y) <=> arc(X, Y).
arc(X, Y) \ arc(X, Y) <=> true.

order(X, Y, Order) <=> X @< Y | Order = (<).
order(_, _, Order) <=> Order = (>).

mark(X) \ mark(X) <=> true.

warnings(Goal, Texts) :-
    flag(chrx_copy_warnings, _, 0),
    messages(( Goal -> true ; throw(failed(Goal)) ), Messages),
    findall(Text, member(message(warning, _, Text), Messages), Texts).

copy(findall, Copy) :- findall(X, positive(X), [Copy]).
copy(bagof, Copy) :- positive(X), bagof(X, true, [Copy]).
copy(copy_term, Copy) :- positive(X), copy_term(X, Copy).
copy(bound_original, Copy) :- positive(X), copy_term(X, Copy), X = 1.
copy(ball, Copy) :- catch(( positive(X), throw(ball(X)) ), ball(Copy), true).
copy(message, Copy) :-
    thread_self(Me),
    thread_create(( positive(X), thread_send_message(Me, copy(X)) ), Thread),
    thread_join(Thread),
    thread_get_message(copy(Copy)).

pair_of([X|Others], X, Y) :- member(Y, Others).
pair_of([_|Others], X, Y) :- pair_of(Others, X, Y).

call_on_positions(Name, Variables, I-J) :-
    nth1(I, Variables, X), nth1(J, Variables, Y), call(Name, X, Y).

:- begin_tests(copies).

test(using_a_copy_warns_once, forall(( clause(copy(Way, _), _), member(Use, [Copy = -1, mark(Copy), f(Copy, Z) = f(-1, 1)]) ))) :-
    warnings(( positive(Z), copy(Way, Copy), Use, copy(Way, Second), Second = -2 ), [Text]),
    once(sub_string(Text, _, _, _, "copy_term/3")).
test(nothing_is_lost_and_nothing_is_said,
     [ forall(member(Goal, [ ( positive(X), X = 1 ),
                             copy(findall, _),
                             ( positive(X), copy_term(X, Y, Goals), maplist(call, Goals), \+ Y = -1, Y = 1 ),
                             ( positive(X), bagof(N, ( member(N, [1, 2]), var(X) ), [1, 2]), \+ X = -1 ),
                             ( both(X, Y), f(X, Y) = f(1, 2) ),
                             ( mark(X), mark(Y), mark(Z), f(X, Y, Z) = f(Y, Z, 1) )
                           ])),
       Texts == []
     ]) :-
    warnings(Goal, Texts).

test(each_pair_is_oriented_one_way, [forall(( member(Name, [near, far, orient]), between(1, 40, Seed) )), Count == 10]) :-
    set_random(seed(Seed)),
    findall(Pair, ( pair_of([1, 2, 3, 4, 5], I, J), member(Pair, [I-J, J-I]) ), Pairs),
    random_permutation(Pairs, Shuffled),
    length(Variables, 5),
    maplist(call_on_positions(Name, Variables), Shuffled),
    aggregate_all(count, find_chr_constraint(_), Count).
test(comparing_plain_variables_does_not_move_them, Orders == [<, <, >, <, >]) :-
    length(Variables, 3), msort(Variables, [A, B, C]),
    maplist(order, [A, A, B, B, C], [B, C, A, C, A], Orders).
test(order_holds_when_the_plain_variable_is_constrained, After == Before) :-
    length(Variables, 2), Variables = [A, B],
    mark(B), order(A, B, Before), mark(A), order(A, B, After).

:- end_tests(copies).
