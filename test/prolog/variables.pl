% Logical variables: matching, aliasing, copies and other solvers on the same variable.
:- module(test_variables, []).
:- use_module(library(chrx)).
:- use_module(support, [messages/2, prints/2, say/1]).
:- use_module(library(clpfd), [(#>)/2, (#<)/2, op(_, _, #>), op(_, _, #<)]).
:- chr_constraint same/2, both/2, shape/1, whole/1, key/2, hold/1, bind/2, peek/1, box/1, open_box/1,
                  is_one/1, left/1, right/1.

same(X, X) <=> say(same).
both(X, Y) ==> nonvar(X) | ( var(Y) -> say(half) ; say(full) ).
shape(f(X, X)) <=> say(twins).
shape(f(g(_), _)) <=> say(nested).
whole(T) <=> ground(T) | say(T).
key(K, A) \ key(K, B) <=> say(A-B).
bind(X, V) <=> say(before), X = V, say(after).
peek(X), hold(Y) ==> X == Y | say(met).
box(T) \ open_box(R) <=> R = T.
is_one(X) <=> X = 1 | say(one).
left(X), right(X) <=> say(pair).
left(1) <=> say(alone).

:- begin_tests(variables).

test(matching_does_not_bind) :-
    prints(( same(X, Y), shape(Z), say(X-Y-Z), X = Y ), "A-B-C same").
test(guard_does_not_bind_by_default) :-
    prints(( is_one(X), say(X), X = 1 ), "A one").
test(bindings_of_one_unification_are_seen_together) :-
    prints(( both(X, Y), X-Y = 1-2 ), "full").
test(partner_bound_by_the_same_unification) :-
    prints(( left(X), right(Y), X-Y = 1-1 ), "pair").
test(wake_on_an_inner_variable) :-
    prints(( shape(S), S = f(A, B), say(waiting), A = B ), "waiting twins").
test(wake_through_several_steps) :-
    prints(( whole(T), T = [A|B], B = [C], A = 1, say(waiting), C = 2 ), "waiting [1,2]").
test(key_becomes_equal) :-
    prints(( key(f(X), 1), key(f(Y), 2), key(f(3), 3), X = Y, say(aliased), Y = 3 ), "1-2 aliased 3-1").
test(key_is_restored) :-
    prints(( key(X, 1), ( X = a, fail ; key(a, 2), say(apart), key(X, 3) ) ), "apart 1-3").
test(body_binding_wakes_at_once) :-
    prints(( whole(X), bind(X, 1) ), "before 1 after").
test(body_binding_wakes_freeze) :-
    prints(( freeze(X, say(frozen)), bind(X, 1) ), "before frozen after").
test(body_binding_respects_dif) :-
    prints(( dif(X, Y), hold(X), hold(Y), bind(X, Y) ), "before failed").
test(clpfd_binding_wakes_rules) :-
    prints(( whole(X), X #> 1, X #< 3 ), "2").
test(body_binding_respects_clpfd) :-
    prints(( X #> 5, hold(X), bind(X, 1) ), "before failed").
test(earlier_hook_sees_the_binding) :-
    prints(( freeze(X, peek(1)), hold(X), X = 1 ), "met").
test(aliasing_with_a_frozen_variable) :-
    prints(( freeze(Y, true), whole(X), X = Y, Y = 1 ), "1").
test(variables_keep_their_identity) :-
    prints(( box(f(X)), open_box(f(Y)), X == Y, say(yes) ), "yes").
test(binding_a_copy_leaves_the_original) :-
    prints(( hold(X), findall(X, true, [Y]), messages(Y = 1, _), peek(1), say(X) ), "A").
test(cyclic_argument) :-
    prints(( T = f(T), box(T), open_box(R), R == T, say(yes) ), "yes").
test(mutable_argument_is_shared) :-
    prints(( T = c(_), box(T), open_box(R), setarg(1, R, 9), say(T) ), "c(9)").
test(find_binds_the_stored_variable) :-
    prints(( hold(X), once(find_chr_constraint(hold(1))), say(X) ), "1").
test(survives_garbage_collection) :-
    prints(( box(f(X, "text", 1.5)), forall(between(1, 3, _), (numlist(1, 100000, _), garbage_collect)),
             garbage_collect_atoms, X = 1, open_box(R), say(R) ),
           "f(1,\"text\",1.5)").

:- end_tests(variables).
