% Rules with priorities.
:- module(test_priorities, []).
:- use_module(library(chrx)).
:- use_module(library(sandbox)).
:- use_module(support).

ranked(Text, Module) :-
    string_concat(":- use_module(library(chrx/priorities)). ", Text, Whole),
    load_rules(Module, Whole),
    Module:import(test_support:say/1).

runs(Text, Goal, Expected) :-
    forall(member(Option, ["", ":- chr_option(optimize, full). "]),
           ( string_concat(Option, Text, Whole), ranked(Whole, Module), prints(Module:Goal, Expected) )).

jobs(":- chr_constraint job/1, job/2.
      P :: job(P) <=> say(P).
      P :: job(P, Name) <=> say(Name).").

complaint(Rule, Kind, Parts) :-
    string_concat(":- chr_constraint a/1, b/0. via :- b.\n", Rule, Text),
    messages(ranked(Text, _), Messages),
    assertion(Messages = [message(Kind, 3, _)]),
    Messages = [message(_, _, Said)],
    forall(member(Part, Parts), assertion(sub_string(Said, _, _, _, Part))).

in_thread(Goal, Options, Status) :-
    thread_create(Goal, Thread, Options),
    thread_join(Thread, Status).

:- begin_tests(priorities).

test(smaller_first_and_unranked_last) :-
    runs(":- chr_constraint a/0.
          a ==> say(none). 2 :: a ==> say(two). a ==> say(half) pragma priority(1 / 2.0). -1 :: n @ a ==> say(minus).",
         a, "minus half two none").
test(any_kind_of_number) :-
    jobs(Text), Big is 10 ** 30, Small is -Big,
    runs(Text, chrx_batch(maplist(job, [Big, 1.0e40, 2, 1r3, 0.3, Small, 1 + 2, inf])),
         "-1000000000000000000000000000000 0.3 1r3 2 1+2 1000000000000000000000000000000 1.0e+40 inf").
test(more_levels_than_bits_in_a_word) :-
    numlist(1, 150, Levels), reverse(Levels, Written),
    findall(Rule, ( member(N, Written), format(string(Rule), "~d :: a ==> say(~d).", [N, N]) ), Rules),
    atomic_list_concat([":- chr_constraint a/0."|Rules], ' ', Text),
    atomic_list_concat(Levels, ' ', Atom), atom_string(Atom, Expected),
    runs(Text, a, Expected).
test(heap_sorts, Found == Sorted) :-
    ranked(":- chr_constraint item/1, out/1. N :: item(N), out(L) <=> L = [N|T], out(T). out(L) <=> L = [].", Module),
    set_random(seed(1)), findall(N, ( between(1, 20000, _), random_between(1, 5000, N) ), Numbers),
    msort(Numbers, Sorted),
    Module:( maplist(item, Numbers), out(Found) ).
test(job_survives_a_removed_one_of_its_priority) :-
    runs(":- chr_constraint job/2, kill/1, later/0.
          0 :: kill(N), job(_, N) <=> true. P :: job(P, N) <=> say(N). 2 :: later <=> job(5, new).",
         chrx_batch(( job(1, first), job(5, dead), kill(dead), later )), "first new").

test(ties_go_to_the_constraint_that_came_first) :-
    runs(":- chr_constraint a/1, b/1. 1 :: a(X) <=> say(X). 1 :: b(X) <=> say(X).", chrx_batch((b(1), a(2), b(3))), "1 2 3"),
    jobs(Text), runs(Text, chrx_batch((job(1, a), job(1.0, b), job(0, c), job(1, d))), "c a b d").
test(equal_numbers_tie_whatever_their_types) :-
    jobs(Text), Big is 2 ** 70, Float is float(Big),
    runs(Text, chrx_batch((job(1r2, a), job(0.5, b), job(1r2, c), job(Big, d), job(Float, e), job(Big, f))), "a b c d e f"),
    runs(":- chr_constraint a/0, b/0. 1r2 :: a <=> say(a). 0.5 :: b <=> say(b).", chrx_batch((a, b, a)), "a b a").
test(ties_then_follow_the_text_and_take_newer_partners_first) :-
    runs(":- chr_constraint a/0, b/1. 1 :: a ==> say(first). 1 :: a, b(X) ==> say(X).", (b(1), b(2), a), "first 2 1").
test(a_loop_gives_way_to_what_it_adds) :-
    runs(":- chr_constraint a/0, b/1, c/1. 2 :: a, b(X) ==> say(b(X)), c(X). 1 :: c(X) <=> say(c(X)).",
         (b(1), b(2), a), "b(2) c(2) b(1) c(1)").

test(newer_duplicate_goes, [forall(member(Goal, [ (d(k, old), d(k, new)), chrx_batch((d(k, old), d(k, new))),
                                                  (d(X, old), d(k, new), X = k), (d(k, old), d(X, new), X = k),
                                                  (d(X, old), d(Y, new), X = Y)
                                                ]))]) :-
    runs(":- chr_constraint d/2. 1 :: d(K, _) \\ d(K, Gone) <=> say(Gone).", Goal, "new").
test(newer_duplicate_goes_under_a_dynamic_priority) :-
    runs(":- chr_constraint d/3. P :: d(P, _, _) \\ d(P, 1, Gone) <=> say(Gone).", chrx_batch((d(2, X, old), d(2, X, new), X = 1)), "new").
test(constraint_that_wakes_while_it_waits_is_tried_once, forall(member(Late, ["9", "P"]))) :-
    format(string(Text), ":- chr_constraint dear/2, cheap/1.
                          1 :: cheap([X|T]) <=> X = 1, cheap(T). ~w :: dear(P, L) <=> say(P-L), fail | true.", [Late]),
    runs(Text, chrx_batch((dear(9, [A, B, C]), cheap([A, B, C]))), "9-[1,1,1]").
test(backtracking_revives_the_jobs_from_before_a_wake_up) :-
    runs(":- chr_constraint a/1, try/1. 2 :: a(X) <=> X \\== 2 | say(X). 1 :: try(X) <=> ( X = 1, try(_), fail ; true ).",
         chrx_batch((a(Y), try(Y))), "A").
test(passive_head_starts_nothing) :-
    runs(":- chr_constraint a/0, b/0. 1 :: a, b # passive ==> say(fired).", (a, b, write('- '), a), "- fired").

test(body_is_quiet_until_its_end) :-
    runs(":- chr_constraint go/1, a/1, b/0.
          9 :: go(X) <=> X = 1, b, say(told). 2 :: a(1) <=> say(a). 1 :: b <=> say(b).", (a(X), go(X)), "told b a").
test(body_sees_what_it_has_told_in_the_store) :-
    runs(":- chr_constraint go/0, b/0. 9 :: go <=> b, ( find_chr_constraint(b) -> say(there) ; true ). 1 :: b <=> true.",
         go, "there").
test(negated_call_in_a_body_only_joins_the_agenda) :-
    runs(":- chr_constraint go/0, b/0. 2 :: go <=> ( \\+ b -> say(failed) ; say(told) ). 1 :: b <=> fail.", go, "told").
test(batches_nest) :-
    jobs(Text), runs(Text, chrx_batch((job(3), chrx_batch(job(2)), say(inner), job(1))), "inner 1 2 3").
test(batch_keeps_its_choice_points) :-
    jobs(Text), runs(Text, forall(chrx_batch((job(2), member(N, [3, 1]), job(N))), true), "2 3 1 2").
test(batch_that_fails_or_raises_leaves_nothing) :-
    jobs(Text),
    runs(Text, ( \+ chrx_batch((job(1), fail)), catch(chrx_batch((job(2), throw(x))), x, true), job(4), job(3) ), "4 3").
test(batch_leaves_no_choice_point) :-
    jobs(Text), ranked(Text, Module), with_output_to(string(_), ( call_cleanup(Module:chrx_batch(job(1)), Det = true), Det == true )).
test(waits_until_the_priority_is_ground) :-
    jobs(Text), runs(Text, (job(A + B), A = 1, say(half), B = 2), "half 1+2").
test(other_solver_binds) :-
    jobs(Text), runs(Text, (job(A), job(B), freeze(Go, A-B = 2-1), Go = now), "1 2").

test(plain_constraint_runs_at_once_in_a_ranked_body) :-
    load_rules(plain_callee, ":- chr_constraint p/0. p <=> write('plain ')."),
    runs(":- chr_constraint go/0, b/0. 2 :: go <=> b, plain_callee:p, say(told). 1 :: b <=> say(b).", go, "plain told b").
test(ranked_constraint_runs_to_the_end_in_a_plain_body) :-
    jobs(Text), ranked(Text, ranked_callee),
    load_rules(Module, ":- chr_constraint p/0. p <=> ranked_callee:job(2), ranked_callee:job(1), write('end ')."),
    prints(Module:( p, chrx_batch(p) ), "2 1 end end 1 2").
test(programs_share_one_agenda) :-
    jobs(Text), ranked(Text, Other),
    runs(":- chr_constraint a/0. 2 :: a <=> say(a).", chrx_batch((Other:job(3), a, Other:job(1))), "1 a 3").

test(thread_has_its_own_agenda) :-
    jobs(Text), ranked(Text, Module),
    prints(chrx_batch(( Module:job(1), in_thread(( prints(Module:job(2), "2"), store([]) ), [], true), say(joined) )), "joined 1").
test(engine_pauses_inside_a_batch) :-
    ranked(":- chr_constraint job/1. P :: job(P) <=> engine_yield(P).", Module),
    engine_create(done, Module:chrx_batch((job(2), engine_yield(paused), job(1))), Engine),
    findall(Answer, ( between(1, 4, _), engine_next(Engine, Answer), store([]) ), Answers),
    engine_destroy(Engine),
    assertion(Answers == [paused, 1, 2, done]).
test(endless_rules_obey_a_time_limit) :-
    ranked(":- chr_constraint a/1. N :: a(N) <=> M is 1 - N, a(M).", Module),
    catch(call_with_time_limit(0.05, Module:a(0)), Ball, true),
    assertion(functor(Ball, time_limit_exceeded, _)).
test(agenda_counts_against_the_stack_limit, Status == true) :-
    ranked(":- chr_constraint a/1, b/1. 1 :: a(N) <=> b(N), M is N + 1, a(M). N + 2 :: b(N) <=> true.", Module),
    in_thread(( catch(Module:a(0), error(resource_error(_), _), true), Module:b(0), store([]) ), [stack_limit(8 000 000)], Status).
test(jobs_of_removed_constraints_are_freed, [forall(member(Late, ["9", "N + 9"])), Status == true]) :-
    format(string(Text), ":- chr_constraint a/1, b/1.
                          1 :: a(N), b(_) <=> N > 0 | M is N - 1, a(M), b(M), atom(x). ~w :: b(N) <=> integer(N) | true.", [Late]),
    ranked(Text, Module),
    in_thread(Module:chrx_batch((a(1000000), b(0))), [stack_limit(16 000 000)], Status).
test(jobs_from_before_a_wake_up_are_freed, [forall(member(Late, ["9", "P"])), Status == true]) :-
    format(string(Text), ":- chr_constraint w/2, p/2, q/1.
                          ~w :: w(P, X) ==> X == z | say(P). 1 :: q(X) <=> X == z | true.
                          2 :: p(N, X), q(X) <=> N > 0 | q(Y), X = Y, M is N - 1, p(M, Y).", [Late]),
    ranked(Text, Module),
    in_thread(Module:( w(9, X), q(X), p(300000, X) ), [stack_limit(8 000 000)], Status).
test(sandbox_accepts_ranked_rules_and_batches) :-
    ranked(":- chr_constraint a/1. N :: a(N) <=> N > 0 | atom_length(x, _).", Module),
    safe_goal(Module:chrx_batch(a(1))),
    catch(( safe_goal(Module:chrx_batch(shell(_))), fail ), error(permission_error(_, _, _), _), true).
test(quick_load_file, Output == "1r22") :-
    with_folder(Folder,
                ( write_file(Folder, 'q.pl', ":- use_module(library(chrx)). :- chr_constraint a/1.
                                              a(N) <=> write(N) pragma priority(N).", File),
                  format(atom(Compile), 'qcompile(~q)', [File]), swipl(['-g', Compile, '-t', halt], "", exit(0), _),
                  delete_file(File), directory_file_path(Folder, 'q.qlf', Quick),
                  format(atom(Run), 'load_files(~q, []), chrx_batch((a(2), a(1r2)))', [Quick]),
                  swipl(['-g', Run, '-t', halt], "", exit(0), Output)
                )).

test(operator_is_not_part_of_the_main_library) :-
    load_rules(Module, ":- chr_constraint a/0. '::'(x, y)."),
    assertion(\+ current_op(_, _, Module:(::))),
    Module:'::'(x, y).
test(load_errors, forall(member(Rule-Parts, [ "P :: a(_) <=> write(P)."-["P", "in no head"],
                                              "high :: a(_) <=> true."-["high", "neither a number"],
                                              "f(X) :: a(X) <=> true."-["f(X)"],
                                              "1 :: a(_) <=> true pragma priority(2)."-["second priority"],
                                              "1 :: a(_) <=> \\+ b | true."-["b/0", "guard"],
                                              "1 :: a(_) <=> once(b) | true."-["b/0", "guard"]
                                            ]))) :-
    complaint(Rule, error, Parts).
test(guard_that_may_reach_a_constraint) :-
    complaint("1 :: a(_) <=> via | true.", warning, ["b/0", "via/0"]).
test(type_error_names_the_rule, forall(member(Value-Formal, [x-type_error(evaluable, x/0), nan-type_error(number, _)]))) :-
    ranked(":- chr_constraint a/1. P :: sort @ a(P) <=> \\+ P < 0 | true.", Module),
    catch(Module:a(Value), error(Found, context(_, Where)), true),
    assertion(( subsumes_term(Formal, Found), sub_atom(Where, _, _, _, 'rule sort') )).
test(guard_protects_a_priority) :-
    runs(":- chr_constraint a/1. P :: a(P) <=> number(P) | say(number). a(_) <=> say(other).", (a(x), a(1)), "other number").

test(higher_priority_decides_a_guard, Guards == [true, unchanged]) :-
    findall(Found,
            ( member(First, [1, 2]),
              format(string(Text), ":- chr_option(optimize, full). :- chr_constraint a(+int).
                                    2 :: r @ a(X) <=> X =< 0 | say(r). ~d :: a(X) <=> X > 0 | true.", [First]),
              ranked(Text, Module), chrx_rule_property(Module:r, guard(Guard)),
              ( Guard == true -> Found = true ; Found = unchanged )
            ),
            Guards).
test(higher_propagation_decides_nothing) :-
    runs(":- chr_constraint a(+int). 1 :: a(X) ==> X > 0 | say(plus). 2 :: a(X) <=> X =< 0 | say(other).", (a(1), a(0)), "plus other").
test(shadowed_rule_gets_a_warning) :-
    complaint("2 :: a(1) <=> b. 1 :: all @ a(_) <=> true.", warning, ["never fire", "all"]).
test(explanation_gives_priorities) :-
    ranked(":- chr_constraint a/1, b/1. X + Y :: a(X), b(Y) ==> say(X). a(0) <=> true.", Module),
    with_output_to(string(Text), chrx_explain(Module)),
    forall(member(Part, ["priority: X+Y", "priority: none", "schedule each match"]), assertion(sub_string(Text, _, _, _, Part))).

:- end_tests(priorities).
