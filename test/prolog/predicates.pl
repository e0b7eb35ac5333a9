% Predicates that run in the engine do what they do in Prolog. The expected outcome is always SWI-Prolog's own.
:- module(test_predicates, []).
:- use_module(library(chrx)).
:- use_module(library(chrx/runtime/foreign), [define_procedure/2, procedure_state/2]).
:- use_module(library(chrx/runtime/native), [runs_in_engine/1]).
:- use_module(support).

:- meta_predicate in_mode(+, 0).

in_mode(Mode, Goal) :-
    current_prolog_flag(chrx_native_predicates, Old),
    setup_call_cleanup(set_prolog_flag(chrx_native_predicates, Mode), once(Goal),
                       set_prolog_flag(chrx_native_predicates, Old)).

% What Goal prints, its answers with their constraints and the store, and the error that it ends in.
outcome(Module, Original, Output) :-
    duplicate_term(Original, Goal),
    with_output_to(string(Output), catch(forall(Module:Goal, show(Goal)), Ball, say(raised(Ball)))).

show(Goal) :-
    store(Store),
    copy_term(Goal, Copy, Residuals),
    say(Copy-Residuals-Store).

% The first run in the engine may autoload something, after which the engine forgets its translations.
agrees(Mode, Module, Goal, Translated) :-
    in_mode(false, outcome(Module, Goal, Expected)),
    assertion(\+ sub_string(Expected, _, _, _, "existence_error(procedure")),
    in_mode(Mode,
            ( outcome(Module, Goal, First),
              outcome(Module, Goal, Second),
              findall(Indicator, ( member(Indicator, Translated), \+ runs_in_engine(Module:Indicator) ), Missing)
            )),
    assertion(First-Second == Expected-Expected),
    assertion(Missing == []).

% The body of a rule calls t/1, which Clauses define.
body_agrees(Clauses) :-
    string_concat(":- chr_constraint go/1, seen/1. go(X) <=> t(X). ", Clauses, Text),
    load_rules(Module, Text),
    agrees(eager, Module, go(_), [t/1]).

control("t(X) :- n(X), X > 1, !. t(9). n(1). n(2). n(3).").
control("t(X) :- ( n(A), n(B), B > A -> !, C = A-B ; C = 0 ), X = C, write(f(x, y)), ( n(X) -> ! ; true ). t(9). n(1). n(2).").
control("t(X-Y) :- n(X), !, n(Y). t(none). n(1). n(2).").
control("t(X) :- ( n(X), X > 1, ! ; X = 0 ). t(9). n(1). n(2). n(3).").
control("t(X-Y) :- n(X), ( n(Y), Y > X -> true ; Y = none ). n(1). n(2). n(3).").
control("t(X-Y) :- n(X), ( n(Y), Y > X *-> true ; Y = none ). n(1). n(2). n(3).").
control("t(X) :- n(X), ( X > 1 -> ! ; true ). t(9). n(1). n(2). n(3).").
control("t(X) :- ( ( n(X), ! ), X > 1 -> true ; X = local ). t(9). n(1). n(2).").
control("t(X-Y) :- n(X), \\+ X = 2, \\+ \\+ Y = bound. n(1). n(2). n(3).").
control("t(X) :- \\+ ( seen(a), fail ), n(X), seen(X). n(1). n(2).").
control("t(X-Y) :- append(X, Y, [a, b]), seen(X).").
control("t(X) :- between(1, 3, X), write(X), X > 1, once(between(1, 3, Y)), write(Y).").
control("t(X) :- n(X), forall(n(Y), Y >= X). n(1). n(2).").
control("t(done) :- forall(member(X, [1, 2]), ( seen(X), write(X) )).").
control("t(Xs) :- findall(X-_-Y, ( n(X), n(Y), X =< Y ), Xs). n(1). n(2).").
control("t(Xs) :- findall(Ys, ( n(X), findall(Y, ( n(Y), Y > X, ! ), Ys) ), Xs). n(1). n(2). n(3).").
control("t(N) :- aggregate_all(count, n(_), N). n(1). n(2).").
control("t(Y) :- member(F, [add(1), add(2), succ]), call(F, 5, Y). add(A, B, C) :- C is A + B.").
control("t(X) :- G = ( n(X), ! ), ( call(G) ; X = after ). n(1). n(2).").
control("t(Ys) :- member(K, [2, 3]), maplist([X, Y]>>( Y is X * K ), [1, 2], Ys).").
control("t(Free) :- maplist([X]>>( X = Free ), [1, 2]).").
control("t(Sum) :- foldl([X, A, B]>>( B is A + X ; B = A ), [1, 2], 0, Sum).").
control("t(X) :- phrase(as(X), [a, a], _). as(s(N)) --> [a], as(N). as(0) --> [].").
control("t(Y) :- member(X, [f(1), g, _]), m(X, Y). m(f(A), Y) => Y = A. m(X, Y), atom(X) => Y = atom.").
control("t(X) :- catch(( n(X), X > 1, throw(found(X)) ), found(Y), X = Y). n(1). n(2).").

% Each of these ends in an error.
error("t(X) :- X is foo + 1.").
error("t(X) :- n(Y), X is Y + 1. n(_).").
error("t(X) :- n(Y), X is 1 / Y. n(1). n(0).").
error("t(X) :- n(X), X < 1. n(0). n(a).").
error("t(X) :- seen(X), atom_length(X, _).").
error("t(X) :- functor(X, _, _).").
error("t(X) :- arg(a, f(1), X).").
error("t(X) :- between(1, a, X).").
error("t(X) :- length(X, -1), X = [] ; length(a, X).").
error("t(X) :- n(G), call(G, X). n(1).").
error("t(X) :- must_be(integer, X).").
error("t(X) :- X = f(_), seen(X), throw(ball(X)).").
error("t(X) :- m(X). m(1) => true.").

waking("t(X) :- freeze(X, write(woke(X))), write(before), n(X), write(after). n(1). n(2).").
waking("t(X-Y) :- freeze(X, write(x)), freeze(Y, write(y)), both(f(Y, X)). both(f(1, 2)) :- write(body).").
waking("t(X) :- freeze(X, X > 1), n(X), !. n(1). n(2). n(3).").
waking("t(X-Y) :- freeze(X, member(Y, [a, b])), n(X). n(1).").
waking("t(X-Y) :- dif(X, Y), n(X), n(Y). n(1). n(2).").
waking("t(X) :- dif(X, 1), ( X = 1 -> write(then) ; write(else) ), \\+ X = 1, X \\= 1.").
waking("t(X) :- dif(X, f(1)), seen(X), X = f(_).").
waking("t(X) :- freeze(X, seen(woke)), freeze(Y, throw(y)), n(X), Y = X. n(1).").

% A guard reads a term that a constraint holds, often enough to be hot. Prolog changes the term from outside.
cells(":- chr_constraint cell/1, peek/1, make/1, get/1.
       cell(C) \\ peek(X) <=> value(C, V) | X = V.
       make(N) <=> wrapped(N, C), cell(C).
       cell(C) \\ get(D) <=> D = C.
       value(c(V, _), V).
       wrapped(N, c(N, [])).
       hot :- hot(60, X), write(X).
       hot(N, X) :- peek(Y), ( N > 1 -> M is N - 1, hot(M, X) ; X = Y ).").

change(Set, C, ( call(Set, 1, C, 1), hot )).
change(Set, C, ( hot, call(Set, 1, C, 1), hot, call(Set, 1, C, f(2)), hot )).
change(Set, C, ( hot, call(Set, 1, C, 1), peek(X), write(X-C) )).
change(Set, C, ( hot, ( call(Set, 1, C, 1), hot, fail ; hot ) )).
change(Set, C, ( ( hot, call(Set, 1, C, 1), fail ; hot ) )).
change(Set, C, ( member(N, [1, 2]), hot, call(Set, 1, C, N), hot )).

% The plan is for p/1.
malformed(Plan) :-
    member(Plan, [ 1, "text", f(x), predicate(1, []), predicate(1, [], none), predicate(1, [], [none]),
                   predicate(1, [], [clause([], unused, [])]), predicate(1, [], [clause([v(1), v(2)], unused, [])]),
                   predicate(1, [], [clause([a], unused, [])]), predicate(1, [], [clause([v(1)], 7, [])]),
                   predicate(1, [], [clause([v(1)], unused, _)]), predicate(2, [], [clause([v(1)], unused, [])])
                 ]).
malformed(predicate(1, [Column], [Clause, Clause])) :-
    Clause = clause([v(1)], unused, []),
    member(Column, [ none, column(0, [], [any, any]), column(2, [], [any, any]), column(1, [0], [any, any]),
                     column(1, [], [any]), column(1, [], [any, key]), column(1, [], [any, f/(-1)]),
                     column(1, [], [any, 1/1]), column(1, none, [any, any])
                   ]).
malformed(predicate(1, [], [clause([v(1)], v(2), Steps)])) :-
    member(Steps, [ [jump], [cut(v(1))], [cut(v(9))], [cut(a)], [cut(v(2)), cut(v(2))], [mark(v(1))], [release(v(1))],
                    [give_up(1)], [try(a, [], [])], [try(v(3), [], []), cut(v(3))], [try(v(3), none, [])],
                    [get(v(1), f, [])], [get(v(9), f, [a])], [get(v(1), 1, [a])], [get(v(1), f, [new(a)])],
                    [equate(v(1), v(9))], [equate(v(1), f(x))], [invoke(1, p, [])], [invoke(user, f(x), [])],
                    [invoke(user, p, [v(9)])], [in_prolog(user, p, none)], [apply(1, v(1), [], [])],
                    [apply(user, v(9), [], [])], [builtin(length, [any], [v(1), v(1)], [])],
                    [builtin(msort, [any, sometimes], [v(1), v(1)], [])], [blame(p/1)], [store],
                    [call(c/1, [v(1)])], [partner(c/1, all, [v(3)])], [goal(goal_1, [], [])], [only], [tally(1)],
                    [test(goal_1, [], [], fails)], [fired(1, [h(0)], always)], [yield], [schedule(1, [])]
                  ]).

:- begin_tests(predicates).

test(a_hot_guard_and_a_hot_body_goal_are_translated_and_a_cold_one_is_not) :-
    load_rules(Module, ":- chr_constraint run/2.
                        run(0, Sum) <=> cold(Sum).
                        run(N, Sum) <=> odd(N) | add(N, Sum, New), M is N - 1, run(M, New).
                        run(N, Sum) <=> M is N - 1, run(M, Sum).
                        odd(N) :- N mod 2 =:= 1.
                        add(A, B, C) :- C is A + B.
                        cold(Sum) :- write(Sum)."),
    agrees(true, Module, run(30000, 0), [odd/1, add/3]),
    assertion(\+ runs_in_engine(Module:cold/1)).
test(rules_that_are_functions_run_as_clauses_on_prologs_terms) :-
    load_rules(Module, ":- chr_constraint twice/2.
                        twice([], R) <=> R = [].
                        twice([X|T], R) <=> twice(T, S), append([X, X], S, R)."),
    Hot = ( length(L, 100), forall(between(1, 5000, _), twice(L, _)) ),
    agrees(true, Module, ( \+ \+ Hot, twice([a, _], _), twice([b|Open], _), ( true ; Open = [c] ) ), []),
    in_mode(true, ( Module:Hot, predicate_property(Module:twice(_, _), wrapped(Wrappers)) )),
    assertion(Wrappers == [chrx]).
test(control, forall(control(Clauses))) :-
    body_agrees(Clauses).
test(error_terms, forall(error(Clauses))) :-
    string_concat(":- chr_constraint go/1, seen/1. go(X) <=> t(X). ", Clauses, Text),
    load_rules(Module, Text),
    in_mode(false, outcome(Module, go(_), Output)),
    assertion(sub_string(Output, _, _, _, "raised(")),
    agrees(eager, Module, go(_), [t/1]).
test(other_solvers_wake, forall(waking(Clauses))) :-
    body_agrees(Clauses).
test(a_guard_takes_one_answer_and_binds_nothing) :-
    load_rules(Module, ":- chr_constraint a/1. a(X) <=> n(X, Y) | write(Y). n(1, a). n(1, b). n(2, c)."),
    agrees(eager, Module, ( a(1), a(X), write(then), X = 2 ), [n/2]).
test(choice_points_are_left_as_in_prolog, forall(member(Goal, [go([1, 2], _), go([], _), pick(_), pick(2)]))) :-
    load_rules(Module, ":- chr_constraint go/2, pick/1. go(L, N) <=> len(L, N). pick(X) <=> n(X).
                        len([], 0). len([_|T], N) :- len(T, M), N is M + 1. n(1). n(2). n(3)."),
    ( Goal = go(_, _) -> Called = len/2 ; Called = n/1 ),
    agrees(eager, Module, ( call_cleanup(Goal, Det = true), ( var(Det) -> write(more) ; write(last) ) ), [Called]).
test(a_clause_from_another_module_runs_in_its_own) :-
    load_rules(Module, ":- use_module(library(assoc)). :- chr_constraint go/1.
                        go(V) <=> empty_assoc(A), is_of_type(assoc, A), V = A."),
    agrees(eager, Module, go(_), []),
    assertion(in_mode(eager, ( Module:go(_), runs_in_engine(error:has_type/2) ))).
test(a_builtin_with_a_given_result_can_wake_constraints) :-
    body_agrees("t(X) :- freeze(X, seen(1)), copy_term(X, []), msort([X], [a]).").
test(strings_and_big_numbers_pick_a_clause, forall(member(Key, ["a", 100000000000000000000, 1r3]))) :-
    load_rules(Module, ":- chr_constraint pick/1. pick(X) <=> n(X).
                        n(\"a\"). n(100000000000000000000). n(1r3). n(\"b\"). n(200000000000000000000)."),
    agrees(eager, Module, ( call_cleanup(pick(Key), Det = true), ( var(Det) -> write(more) ; write(last) ) ), [n/1]).
test(a_copy_keeps_its_sharing, forall(member(Copy, ["copy_term(T, C)", "findall(T, true, [C])"]))) :-
    format(string(Clauses), "t(Size) :- d(12, _, T), ~w, term_size(C, Size).
                             d(0, T, T) :- !. d(N, S, T) :- M is N - 1, d(M, f(S, S), T).", [Copy]),
    body_agrees(Clauses).
test(a_term_that_was_ground_can_get_a_variable) :-
    load_rules(Module, ":- chr_constraint go/1. go(X) <=> t(X).
                        t(Y) :- C = c(1), put(C, _), copy_term([C], Y), C = c(f(2)).
                        put(C, V) :- setarg(1, C, f(V))."),
    agrees(eager, Module, go(_), []).
test(a_change_is_seen_after_many_readings, forall(member(Set, [setarg, nb_setarg, nb_linkarg]))) :-
    load_rules(Module, ":- chr_constraint offer/1, ask/2.
                        offer(item(size(N))) \\ ask(Least, Found) <=> N >= Least | Found = N.
                        ask(_, Found) <=> Found = none."),
    Watched = ( predicate_property(setarg(_, _, _), wrapped(_)) ; current_prolog_flag(chrx_native_predicates, false) ),
    agrees(eager, Module,
           ( Size = size(1), offer(item(Size)), length(As, 40), maplist(ask(5), As), \+ \+ Watched,
             ( call(Set, 1, Size, 7), ask(5, B), write(B), fail ; ask(5, C), write(C) )
           ),
           []).
test(a_change_to_a_held_term_is_seen,
     forall(( member(Set, [setarg, nb_setarg]),
              member(Start, [( C = c(0, []), cell(C) ), ( make(0), get(C) )]),
              change(Set, C, Goal)
            ))) :-
    cells(Text),
    load_rules(Module, Text),
    agrees(eager, Module, ( Start, Goal ), [value/2]).
test(setarg_from_a_predicate_in_the_engine) :-
    body_agrees("t(C-Vs) :- C = c(0), seen(C), findall(V, ( member(N, [1, 2]), add(C, N), value(C, V) ), Vs),
                            add(C, 5), value(C, Old), setarg(1, C, new(a)), value(C, New), write(Old-New).
                 add(C, N) :- value(C, A), B is A + N, setarg(1, C, B).
                 value(c(V), V).").
test(a_counter_that_survives_backtracking) :-
    body_agrees("t(N) :- count(n(_), N). n(1). n(2).
                 count(G, N) :- S = s(0), ( G, arg(1, S, A), B is A + 1, nb_setarg(1, S, B), fail ; arg(1, S, N) ).").
test(a_tabled_predicate_stays_in_prolog) :-
    load_rules(Module, ":- chr_constraint go/1. go(Xs) <=> t(Xs).
                        t(Xs) :- findall(X, path(a, X), All), msort(All, Xs).
                        :- table path/2. path(A, C) :- path(A, B), edge(B, C). path(A, B) :- edge(A, B).
                        edge(a, b). edge(b, a)."),
    agrees(eager, Module, go(_), [t/1]),
    assertion(\+ in_mode(eager, ( \+ \+ Module:go(_), runs_in_engine(Module:path/2) ))).
test(a_dynamic_predicate_is_seen_as_it_is_now) :-
    body_agrees(":- dynamic d/1. t(Xs) :- retractall(d(_)), assertz(d(1)), forall(d(X), assertz(d(s(X)))),
                 findall(X, d(X), Xs).").
test(limits_stop_a_predicate_that_has_run_in_the_engine,
     forall(member(Goal, [ call_with_depth_limit(go(50), 30, _), call_with_inference_limit(go(100000), 5000, _),
                           call_with_inference_limit(go(10), 100000, _)
                         ]))) :-
    load_rules(Module, ":- chr_constraint go/1. go(N) <=> down(N).
                        down(0) :- !. down(N) :- M is N - 1, down(M), M >= 0."),
    agrees(eager, Module, go(3), [down/1]),
    agrees(eager, Module, ( go(3), Goal ), []).
test(the_option_keeps_a_program_in_prolog, forall(member(Value-Expected, [on-true, off-false]))) :-
    format(string(Text), ":- chr_option(native_predicates, ~w). :- chr_constraint a/1. a(X) <=> p(X) | true. p(1).
                          post :- a(1).", [Value]),
    load_rules(Module, Text),
    in_mode(eager, ( Module:post, Module:post, ( runs_in_engine(Module:p/1) -> Found = true ; Found = false ) )),
    assertion(Found == Expected).
test(the_flag_takes_effect_at_once, States == [clauses, untranslated, clauses]) :-
    load_rules(Module, ":- chr_constraint a/1. a(X) <=> p(X) | true. p(1)."),
    findall(State,
            ( member(Mode, [eager, false, eager]),
              in_mode(Mode, ( Module:a(1), procedure_state(procedure(Module, p(_), []), State) ))
            ),
            States).

test(a_sound_plan_is_accepted, State == clauses) :-
    Procedure = procedure(test_plans, p(_), []),
    in_mode(eager, ( procedure_state(Procedure, _),
                     define_procedure(Procedure, predicate(1, [], [clause([v(1)], v(2), [cut(v(2))])])),
                     procedure_state(Procedure, State)
                   )).
test(a_malformed_plan_is_refused, [forall(malformed(Plan)), throws(error(_, _))]) :-
    in_mode(eager, define_procedure(procedure(test_plans, p(_), []), Plan)).
test(a_malformed_procedure_is_refused,
     [ forall(member(Procedure, [none, _, procedure(1, p, []), procedure(user, 1, []), procedure(user, p, 1)])),
       throws(error(_, _))
     ]) :-
    define_procedure(Procedure, in_prolog).

:- end_tests(predicates).
