% When predicates move into the engine, and how they leave it again when the program or its surroundings change. Each
% test has a process of its own, and expects what the same process prints with the flag `false`.
:- module(test_predicates_changes, []).
:- use_module(support).

% The goal `in(Name/Arity)` fails unless that predicate runs in the engine, or the flag is false.
program(":- use_module(library(chrx)).
         :- chr_constraint item/1, total/1.
         total(S), item(N) <=> wanted(N) | add(S, N, T), total(T).
         item(_) <=> true.
         wanted(N) :- N mod 2 =:= 0.
         add(A, B, C) :- C is A + B.
         post(0) :- !.
         post(N) :- item(N), M is N - 1, post(M).
         sum(N, S) :- findall(T, ( total(0), post(N), find_chr_constraint(total(T)) ), [S]).
         hot :- sum(20000, S), write(S), nl.
         few :- sum(4, S), write(S), nl.
         in(P) :- ( current_prolog_flag(chrx_native_predicates, false) -> true ; chrx_native:runs_in_engine(user:P) ).
         out(P) :- \\+ chrx_native:runs_in_engine(user:P).
         warm :- hot, hot, in(wanted/1), in(add/3), in(post/1).
        ").

output(Mode, Folder, Arguments, Goal, Output) :-
    format(atom(Whole), 'set_prolog_flag(chrx_native_predicates, ~w), working_directory(_, ~q), ~w',
           [Mode, Folder, Goal]),
    append(Arguments, ['-g', Whole, '-t', halt], All),
    swipl(All, "", Status, Output),
    assertion(Status-Output = exit(0)-_).

same_output(Folder, Arguments, Goal, Output) :-
    output(false, Folder, Arguments, Goal, Output),
    output(true, Folder, Arguments, Goal, Found),
    assertion(Found == Output).

% The folder also has next.pl, in which wanted/1 takes the odd numbers.
agrees(Goal, Output) :-
    program(Text),
    atomic_list_concat(Parts, '=:= 0', Text),
    atomic_list_concat(Parts, '=:= 1', Next),
    with_folder(Folder, ( write_file(Folder, 'p.pl', Text, File),
                          write_file(Folder, 'next.pl', Next, _),
                          same_output(Folder, ['-l', File], Goal, Output)
                        )).

ends_with(Output, End) :-
    assertion(string_concat(_, End, Output)).

:- begin_tests(predicates_changes).

test(a_short_run_does_not_load_the_translator, Output == "6\n") :-
    agrees('few, \\+ current_module(chrx_translator)', Output).
test(a_loop_is_taken_over_while_it_runs_and_keeps_its_clauses) :-
    agrees('few, hot, in(post/1), forall(clause(post(N), Body), portray_clause((post(N) :- Body)))', Output),
    assertion(sub_string(Output, 0, _, _, "6\n100010000\npost(0)")).
test(a_file_is_loaded_again) :-
    agrees('copy_file(\'p.pl\', \'old.pl\'), warm, copy_file(\'next.pl\', \'p.pl\'), consult(p), few, warm,
            copy_file(\'old.pl\', \'p.pl\')', Output),
    ends_with(Output, "100000000\n").
test(a_wrapper_sees_every_call_until_it_is_taken_off) :-
    agrees('warm, wrap_predicate(add(_, _, _), count, Add, ( flag(adds, N, N + 1), Add )), hot, hot, out(add/3),
            unwrap_predicate(add/3, count), hot, flag(adds, Adds, Adds), print(Adds)', Output),
    ends_with(Output, "\n20000").
test(a_predicate_is_made_dynamic) :-
    agrees('warm, dynamic(wanted/1), asserta(wanted(1)), few, hot, out(wanted/1), retract(wanted(1)), few', Output),
    ends_with(Output, "7\n100010001\n6\n").
test(a_spy_point_sees_every_call, forall(member(Spied-Calls, ['add/3'-"2", 'post/1'-"5"]))) :-
    format(atom(Goal), 'assertz((prolog_trace_interception(Port, Frame, _, continue) :-
                                   prolog_frame_attribute(Frame, predicate_indicator, P),
                                   ( Port == call, memberchk(P, [~w, user:~w]) -> flag(calls, N, N + 1) ; true ))),
                        warm, spy(~w), debug, sum(4, _), notrace, nodebug, flag(calls, Calls, Calls), print(Calls)',
           [Spied, Spied, Spied]),
    agrees(Goal, Output),
    string_concat("\n", Calls, End),
    ends_with(Output, End).
test(debug_mode_keeps_predicates_in_prolog) :-
    agrees('warm, debug, few, out(add/3), hot, out(add/3), out(post/1), nodebug, hot, hot, hot, in(add/3)', _).
test(each_thread_translates_for_itself_and_sees_a_change) :-
    agrees('thread_self(Main),
            findall(T, ( between(1, 2, _),
                         thread_create(( sum(20000, _), sum(20000, _), sum(20000, S), thread_send_message(Main, S),
                                         thread_get_message(go), sum(20000, _), sum(20000, _), sum(20000, U),
                                         in(add/3), thread_send_message(Main, U)
                                       ), T)
                       ), Ts),
            forall(member(_, Ts), ( thread_get_message(A), writeln(A) )), out(add/3),
            dynamic(wanted/1), asserta(wanted(1)),
            forall(member(T, Ts), ( thread_send_message(T, go), thread_join(T), thread_get_message(B), writeln(B) ))',
           Output),
    ends_with(Output, "100010000\n100010001\n100010001\n").
test(a_compiled_file_runs_in_the_engine) :-
    program(Text),
    with_folder(Folder, ( write_file(Folder, 'p.pl', Text, File),
                          output(true, Folder, [], 'qcompile(p), warm', _),
                          delete_file(File),
                          same_output(Folder, [], 'load_files(\'p.qlf\', []), warm', Output)
                        )),
    ends_with(Output, "100010000\n").
test(a_state_that_was_saved_after_a_hot_run_starts_afresh) :-
    program(Text),
    with_folder(Folder, ( write_file(Folder, 'p.pl', Text, File),
                          output(true, Folder, ['-l', File],
                                 'warm, qsave_program(state, [foreign(save), goal(true)])', _),
                          directory_file_path(Folder, state, State),
                          same_output(Folder, ['-x', State],
                                      'out(add/3), \\+ predicate_property(post(_), wrapped(_)), few, warm', Output)
                        )),
    ends_with(Output, "100010000\n").

:- end_tests(predicates_changes).
