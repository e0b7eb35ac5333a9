% Guards that call constraints or bind variables, and so set other rules going. The outputs are library(chr)'s.
:- module(test_guard_calls, []).
:- use_module(library(chrx)).
:- use_module(support).

% Expected is the output of Goal, followed by the store.
gives(Rules, Goal, Expected) :-
    forall(member(Options, ["", ":- chr_option(optimize, full)."]),
           ( format(string(Text), ":- chr_constraint item/1, open/0, go/0, kill/1, total/1, add/1.
                                   :- chr_option(verbosity, off). ~w ~w", [Options, Rules]),
             load_rules(Module, Text),
             prints(( Module:Goal, forall(current_chr_constraint(Module:C), ( write(' '), write(C) )) ), Expected)
           )).

:- begin_tests(guard_calls).

test(active_constraint_is_not_removed_twice, forall(member(Guard, [open, relay]))) :-
    format(string(Rules), "item(X) <=> ~w | write(a(X)). open \\ item(X) <=> write(b(X)). relay :- open.", [Guard]),
    gives(Rules, item(1), "a(1) open").

test(nor_is_one_that_was_woken) :-
    gives("item(X) <=> nonvar(X), open | write(a). open \\ item(_) <=> write(b).", ( item(Y), Y = 1 ), "a open").

test(kept_constraint_meets_the_new_partner_after_the_body) :-
    gives("item(_) ==> open | write(a). open, item(_) ==> write(b).", item(1), "ab item(1) open"),
    gives("item(_) ==> relay | write(a). open \\ item(_) <=> write(b). relay :- once(open).", item(1), "ab open").

test(loop_goes_on_while_its_guard_tries_to_remove_the_active_constraint) :-
    gives("go \\ item(X) <=> open | write(X). open, go <=> write(b).", ( item(1), item(2), go ), "21b open").

test(guard_that_asks_the_store_does_not_find_its_own_head) :-
    gives("item(X) <=> kill(X) | write(twice). item(X) \\ kill(X) <=> true. kill(_) <=> fail.", ( item(1), item(1) ),
          "twice item(1)").

test(nested_guards_conceal_all_their_heads) :-
    gives("item(0) <=> open. item(X) <=> Y is X - 1, item(Y) | write(X). open, item(_) ==> write(seen).", item(8),
          "12345678 open").

test(head_is_visible_again_after_an_error_in_the_guard) :-
    gives("item(X) <=> nonvar(X), throw(ball) | true. open, item(_) <=> write(seen).",
          ( item(Y), catch(Y = 1, ball, true), open ), "seen").

test(partner_that_the_guard_removes_is_removed_once) :-
    gives("go, item(X) <=> kill(X) | write(a(X)). kill(X), item(X) <=> write(b(X)).", ( item(1), item(2), go ),
          "b(2)a(2) item(1)").

test(successor_of_a_partner_that_the_guard_replaces_stays) :-
    gives("total(N), add(M) <=> S is N + M, total(S). go, total(N) <=> add(1) | write(N).", ( total(0), go ),
          "0 total(1)").

test(binding_in_a_guard_does_not_wake_its_own_head) :-
    gives(":- chr_option(check_guard_bindings, off). item(X) <=> X = 1 | write(a).", item(_), "a"),
    gives(":- chr_option(check_guard_bindings, off).
           item(1) <=> write(b). item(X) ==> X = 1 | write(a). item(1) ==> write(c).", item(_), "ac item(1)").

test(binding_in_a_guard_wakes_a_partner) :-
    gives(":- chr_option(check_guard_bindings, off). item(1) <=> write(b). go, item(X) <=> X = 1 | write(a).",
          ( item(_), go ), "ba").

test(store_query_sees_the_active_constraint) :-
    gives("item(_) <=> find_chr_constraint(item(Y)) | write(Y).", item(1), "1").

test(condition_in_a_body_conceals_nothing) :-
    gives("item(_) ==> ( open -> write(a) ; true ). open, item(_) ==> write(b).", item(1), "ba item(1) open").

test(store_in_guards_shows_the_active_constraint) :-
    gives(":- chr_option(store_in_guards, on). item(_) <=> open | write(a). open, item(_) ==> write(b).", item(1),
          "ba open").

test(explanation_names_the_reason_for_a_history) :-
    load_rules(Module, ":- chr_constraint item(+), open/0. item(_) ==> open | write(a). open, item(_) ==> write(b)."),
    with_output_to(string(Text), chrx_explain(Module)),
    once(sub_string(Text, _, _, _, "conceals one of these heads")).

:- end_tests(guard_calls).
