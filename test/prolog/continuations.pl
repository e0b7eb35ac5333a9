% Rules under shift/1, and under limits on depth and inferences.
:- module(test_continuations, []).
:- use_module(library(chrx)).
:- use_module(support).
:- chr_constraint task/2, done/1, around/1, up/1, down/1, sleeper/1, cell/1, scan/0.

task(Name, 0) <=> done(Name).
task(Name, N) <=> say(Name), shift(yield), M is N - 1, task(Name, M).
around(Goal) <=> call(Goal), done(around).
sleeper(X) <=> nonvar(X) | shift(yield), done(X).

up(N) <=> M is N + 1, up(M).
down(0) <=> true.
down(N) <=> M is N - 1, down(M).
scan, cell(A), cell(B), cell(C), cell(D) ==> A + B + C + D < 0 | fail.

round_robin([]).
round_robin([Goal|Goals]) :-
    reset(Goal, yield, Rest),
    native_bytes(_),
    ( Rest == 0 -> Queue = Goals ; append(Goals, [Rest], Queue) ),
    round_robin(Queue).

bind(X, X).

abandon(0) :- !.
abandon(N) :- reset(task(N, 1), yield, _), M is N - 1, abandon(M).

quietly(Goal) :-
    setup_call_cleanup(( open_null_stream(Null), current_output(Out), set_output(Null) ), Goal, ( set_output(Out), close(Null) )).

:- begin_tests(continuations).

test(tasks_take_turns) :-
    prints(( round_robin([task(a, 2), task(b, 3), task(c, 1)]), store(S), say(S) ), "a b c a b b [done(a),done(b),done(c)]").
test(continuation_outlives_the_rule_that_took_it) :-
    prints(( around(reset(task(a, 1), yield, Rest)), native_bytes(_), call(Rest), store(S), say(S) ), "a [done(a),done(around)]").
test(continuation_is_called_again_after_backtracking) :-
    prints(( reset(task(a, 1), yield, A), reset(task(b, 1), yield, B),
             forall(member(Order, [(A, B), (B, A), B]), ( Order, native_bytes(_), store(S), say(S) ))
           ),
           "a b [done(a),done(b)] [done(a),done(b)] [done(b)]").
test(continuations_of_woken_rules) :-
    prints(( sleeper(X), sleeper(Y), round_robin([bind(X, x), bind(Y, y)]), store(S), say(S) ), "[done(x),done(y)]").
test(continuation_of_an_undone_rule_is_refused) :-
    prints(( findall(B, ( reset(task(a, 1), yield, A), reset(task(b, 1), yield, B), A ), [Copy]), Copy ),
           "a b raised(chrx(not_waiting))").
test(abandoned_continuations_are_freed, forall(member(Goal, [abandon(100000), around(abandon(100000))]))) :-
    thread_create(quietly(( reset(task(kept, 1), yield, Kept), Goal, Kept, find_chr_constraint(done(kept)) )), Thread,
                  [stack_limit(4 000 000)]),
    thread_join(Thread).

test(inference_limit_stops_rules, [forall(member(Goal, [up(0), ( numlist(1, 300, Ns), maplist(cell, Ns), scan )])),
                                   Result == inference_limit_exceeded]) :-
    call_with_inference_limit(Goal, 300000, Result).
test(outer_inference_limit_counts_rules_too, Result == inference_limit_exceeded) :-
    call_with_inference_limit(( repeat, call_with_inference_limit(down(200000), 1000000, _), fail ), 2000000, Result).
test(short_run_is_not_charged_for_earlier_ones) :-
    down(1),
    forall(between(1, 3000, _), ( call_with_inference_limit(down(50), 100, Result), Result == ! )).
test(first_call_under_a_depth_limit, forall(between(1, 8, Limit))) :-
    thread_create(( call_with_depth_limit(down(1), Limit, _) ), Thread),
    thread_join(Thread),
    engine_create(done, call_with_depth_limit(down(1), Limit, _), Engine),
    engine_next(Engine, done),
    engine_destroy(Engine).

:- end_tests(continuations).
