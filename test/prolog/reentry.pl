% Any call into Prolog can collect its garbage, and can run a signal handler, a hook or the debugger.
:- module(test_reentry, []).
:- use_module(library(chrx)).
:- use_module(library(prolog_wrap)).
:- use_module(support).
:- chr_option(debug, off).
:- chr_option(optimize, off).
:- chr_constraint item/1, above/1, collect/0, try/1, pick/1, probe/1, hit/1, power/3, link/2, noise/1, nest/2,
                  leave/1, spin/1, choose/1.

above(Limit), item(X) ==> is_above(X, Limit) | hit(X).
above(_) <=> collect.
collect <=> garbage_collect | true.

try(N) <=> ( pick(f(N, g(N))) ; collect ).
pick(T) <=> T @< a | true.
pick(_) <=> fail.

probe(P), item(X) ==> same(X, P) | hit(X).
probe(_) <=> true.

power(0, P, R) <=> R = P.
power(N, P, R) <=> M is N - 1, Q is P * 3, power(M, Q, R).

link(X, X) <=> true.
link(X, Y), link(Y, X) <=> X = Y.
link(X, Y) \ link(X, Y) <=> true.
link(X, Y), link(Y, Z) ==> link(X, Z).

noise(X), noise(Y) <=> same(X, Y) | true.

nest(Depth, Wanted), item(X) ==> is_found_at(Depth, X, Wanted) | hit(Depth-X).
nest(_, _) <=> true.

choose(X) <=> ( Y = 1 ; Y = 2 ; Y = 3 ), item(Y), ( X = a ; X = b ).

leave(Why) <=> thread_exit(Why) | true.
spin(N) <=> M is 1 - N, spin(M).

is_above(X, Limit) :- X > Limit.
same(X, X).

is_found_at(Depth, X, Wanted) :-
    X == Wanted,
    ( Depth > 0 -> Less is Depth - 1, nest(Less, Wanted) ; true ).

hits(Hits) :-
    findall(X, find_chr_constraint(hit(X)), Hits).

% Each task checks its own answer.
task(sifting) :-
    maplist(item, [1, 2.5, f(3), "s", 4]), probe(0), probe(f(3)), probe(1), hits([1, f(3)]).
task(big_arithmetic) :-
    power(60, 1, R), R =:= 3 ** 60.
task(variables) :-
    link(A, B), link(B, f(C)), link(f(C), A), A == B, B == f(C), \+ attvar(C).
task(alternatives) :-
    above(1), item(0), ( try(1) -> true ).

handler(read, ignore(current_chr_constraint(item(_)))).
handler(write, ( noise(1), noise(2), noise(1), link(_, _) )).
handler(collect, ( garbage_collect, native_bytes(_) )).

% Another thread signals this one after pauses of random length, until Goal has met enough signals.
under_signals(Handler, Goal) :-
    thread_self(Me),
    flag(signals_handled, _, 0),
    setup_call_cleanup(thread_create(forall(between(1, 300, _), signal(Me, Handler)), Thread),
                       until_all_are_handled(Goal),
                       thread_join(Thread)).

until_all_are_handled(Goal) :-
    repeat,
    ( \+ \+ Goal -> true ; !, fail ),
    flag(signals_handled, Count, Count),
    Count == 300,
    !.

% It waits for the handler, as a slow one would otherwise leave no time for the rules.
signal(Target, Handler) :-
    Pause is random_float / 2000,
    sleep(Pause),
    thread_self(Me),
    thread_signal(Target, ( ignore(Handler), thread_send_message(Me, handled) )),
    thread_get_message(handled),
    flag(signals_handled, Count, Count + 1).

% A signal can come at any call. Here Handler runs just before every third call of Head, and its changes stay.
just_before(Head, Handler, Goal) :-
    flag(calls_seen, _, 0),
    setup_call_cleanup(wrap_predicate(Head, reentry, Call, ( test_reentry:every_third(Handler), Call )),
                       once(Goal),
                       unwrap_predicate(Head, reentry)),
    flag(calls_seen, Calls, Calls),
    assertion(Calls > 1).

every_third(Handler) :-
    flag(calls_seen, Calls, Calls + 1),
    ( Calls mod 3 =:= 0 -> ignore(Handler) ; true ).

% The debugger's hook runs Handler at every port.
:- multifile user:prolog_trace_interception/4.
:- thread_local at_each_port/1.

user:prolog_trace_interception(_, _, _, continue) :-
    at_each_port(Handler),
    \+ \+ Handler,
    flag(ports_seen, Count, Count + 1).

in_the_debugger(Handler, Goal) :-
    Traced = ( assertz(at_each_port(Handler)), trace, ( Goal -> notrace ; notrace, fail ) ),
    thread_create(( visible(+all), Traced ), Thread),
    thread_join(Thread).

% AddressSanitizer does not see pthread_exit() unwind the stack, and afterwards reports the frames that have gone.
can_exit_through_the_engine :-
    \+ getenv('ASAN_OPTIONS', _).

exit_program("
:- use_module(library(chrx)).
:- chr_constraint item/1.
note_exit(Thread) :- ( Thread == leaving -> item(1), chr_show_store(user) ; true ).
leave :- thread_create(item(0), Thread, [alias(leaving)]), thread_join(Thread).
main :- prolog_listen(thread_exit, note_exit, [as(last)]), leave, leave, leave.
").

:- begin_tests(reentry).

test(collection_after_a_guard_has_failed_on_floats) :-
    item(1.5), item(2.5), above(5), hits([]).
test(collection_after_an_alternative_has_failed_at_once) :-
    forall(between(1, 60, N), try(N)).
test(stress_mode_collects_and_shifts_at_each_call, condition(current_predicate(chrx_foreign:renew_stress/0))) :-
    maplist(statistics, [collections, local_shifts], [Collections0, Shifts0]),
    noise(1), forall(between(1, 50, _), noise(2)),
    maplist(statistics, [collections, local_shifts], [Collections, Shifts]),
    assertion(( Collections - Collections0 >= 50, Shifts - Shifts0 >= 50 )).
test(signals_change_no_answer, forall(( clause(task(Task), _), handler(_, Handler) ))) :-
    under_signals(Handler, task(Task)).
test(an_entry_next_to_a_stand_in_loses_no_answer, forall(handler(_, Handler))) :-
    just_before(chrx_foreign:backtrack(_, _, _, _), Handler,
                findall(X-Y, ( choose(X), find_chr_constraint(item(Y)) ), Answers)),
    assertion(Answers == [a-1, b-1, a-2, b-2, a-3, b-3]).
test(debugger_hook_changes_no_answer, forall(( clause(task(Task), _), handler(_, Handler) ))) :-
    flag(ports_seen, _, 0),
    in_the_debugger(Handler, task(Task)),
    flag(ports_seen, Ports, Ports),
    assertion(Ports > 0).
test(guards_inside_guards_get_their_own_candidates, Hits == [7-b, 6-b, 5-b, 4-b, 3-b, 2-b, 1-b, 0-b]) :-
    maplist(item, [a, b, c]), nest(7, b), hits(Hits).
test(thread_exits_inside_a_guard, [condition(can_exit_through_the_engine), Status-Store == exited(gone)-[item(2)]]) :-
    thread_self(Me),
    thread_create(leave(gone), Thread, [at_exit(( item(2), findall(item(X), find_chr_constraint(item(X)), Items),
                                                  thread_send_message(Me, Items) ))]),
    thread_join(Thread, Status),
    thread_get_message(Me, Store, [timeout(0)]).
test(thread_exits_inside_a_signal_handler, [condition(can_exit_through_the_engine), Status == exited(gone)]) :-
    thread_self(Me),
    thread_create(( item(1), thread_send_message(Me, running), spin(0) ), Thread),
    thread_get_message(running),
    thread_signal(Thread, thread_exit(gone)),
    thread_join(Thread, Status).
% In a process of its own, since some of Prolog's own libraries stop the later listeners too.
test(later_exit_listeners_run_and_may_call_constraints, Output == "item(1)\nitem(1)\nitem(1)\n") :-
    exit_program(Text),
    with_folder(Folder, ( write_file(Folder, 'main.pl', Text, File), swipl(['-g', main, '-t', halt, File], "", _, Output) )).

:- end_tests(reentry).
