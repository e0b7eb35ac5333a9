% What a user reads when a run goes wrong.
:- module(test_errors, []).
:- use_module(support).

program("
:- use_module(library(chrx)).
:- chr_type list(T) ---> [] ; [T|list(T)].
:- chr_constraint age/2, word/1, job/1, both/1, pair/1, other/1, sum(?any, ?list(int)), edge/2, path/2, sink/1, ring/1, loop/1, lost/1.
adult @ age(_, Years) ==> Years >= 18 | word(abc).
short @ word(W) <=> atom_length(W, 3) | true.
job(X) <=> helper(X).
first @ both(X) <=> helper(X), word(abc).
match @ pair(X), other(Y) ==> succ(X, Y) | word(abc).
base @ edge(X, Y) ==> path(X, Y).
step @ edge(X, Y), path(Y, Z) ==> path(X, Z).
deep @ sink(N) <=> M is N + 1, sink(M), word(abc).
tie @ ring(X) <=> X = f(X).
loop(0) <=> helper(f(x)).
loop(N) <=> count_down(N).
lost(first) <=> missing, nl.
lost(last) <=> missing.
lost(guard) <=> missing | true.
count_down(N) :- M is N - 1, loop(M).
helper(inner) :- !, age(ann, foo), true.
helper(trace) :- !, backtrace(20), true.
helper(N) :- integer(N), !, both(N), true.
helper(X) :- atom_length(X, _), true.
").

run(Arguments, Input, Output) :-
    program(Text),
    with_folder(Folder,
                ( write_file(Folder, 'main.pl', Text, File),
                  append(Arguments, [File], All),
                  swipl(All, Input, _, Output)
                )).

% The ways in which an error gets to be printed.
printed(toplevel, Goal, Output) :-
    string_concat(Goal, ".\n", Input),
    run([], Input, Output).
printed(option, Goal, Output) :-
    run(['-g', Goal, '-t', halt], "", Output).
printed(Catch, Goal, Output) :-
    member(Catch-Form, [ caught-"catch((~w), E, print_message(error, E))",
                         backtrace-"use_module(library(prolog_stack)), catch_with_backtrace((~w), E, print_message(error, E))",
                         thread-"thread_create(catch((~w), E, print_message(error, E)), T), thread_join(T, _)"
                       ]),
    format(string(Whole), Form, [Goal]),
    printed(option, Whole, Output).

blame("age(bob, _)", ["rule adult at", "main.pl:5, while age(bob,_"]).
blame("word(_)", ["rule short at", "main.pl:6, while word(_"]).
blame("job(f(x))", ["rule number 3 at", "main.pl:7, which had fired on job(X)."]).
blame("both(f(x))", ["rule first at", "main.pl:8, while both(f(x)) was active."]).
blame("other(a), pair(1)", ["rule match at", "main.pl:9, while pair(1) was active."]).
blame("both(inner)", ["rule adult at", "while age(ann,foo) was active."]).
blame("loop(1000)", ["after rule number 10 at", "main.pl:14 had fired on loop(0)."]).
blame("set_prolog_flag(occurs_check, error), ring(_)", ["rule tie at", "main.pl:13"]).

shows(Output, Parts) :-
    forall(member(Part, Parts), assertion(sub_string(Output, _, _, _, Part))),
    forall(member(Part, ["$chrx", "$type", "goal_", "epoch", "state(", "chrx_foreign", "chrx_trampoline", "signal handler", "recursive call"]),
           assertion(\+ sub_string(Output, _, _, _, Part))).

occurrences(Output, Part, Count) :-
    aggregate_all(count, sub_string(Output, _, _, _, Part), Count).

:- begin_tests(errors).

test(message_names_the_rule, forall(( blame(Goal, Parts), member(Way, [toplevel, backtrace]) ))) :-
    once(printed(Way, Goal, Output)),
    shows(Output, Parts).
test(message_without_a_backtrace, forall(blame(Goal, Parts))) :-
    once(printed(caught, Goal, Output)),
    shows(Output, Parts).
test(however_it_is_printed, forall(member(Way, [option, thread]))) :-
    once(printed(Way, "age(bob, _)", Output)),
    shows(Output, ["rule adult at"]).
test(unknown_predicate, forall(member(Which-Line, [first-16, last-17, guard-18]))) :-
    format(string(Goal), "lost(~w)", [Which]),
    once(printed(caught, Goal, Output)),
    format(string(Place), "main.pl:~d", [Line]),
    shows(Output, ["Unknown procedure: missing/0", Place]).
test(toplevel_prints_an_arithmetic_error_once, Count == 1) :-
    once(printed(toplevel, "age(bob, _)", Output)),
    occurrences(Output, "not sufficiently instantiated", Count).
test(error_term_is_unchanged, Output == "same") :-
    once(printed(option, "catch(word(_), A, true), catch(atom_length(_, 3), B, true), A =@= B, write(same)", Output)).
test(error_that_is_thrown_again_keeps_its_rule) :-
    once(printed(caught, "catch(word(_), A, throw(A))", Output)),
    shows(Output, ["rule short at"]).
test(same_error_from_prolog_blames_no_rule, Count == 0) :-
    once(printed(caught, "catch(word(_), _, true), job(abc), atom_length(_, 3)", Output)),
    shows(Output, ["not sufficiently instantiated"]),
    occurrences(Output, "rule", Count).
test(type_error_names_the_argument, forall(member(Goal, ["sum(x, [1, a])", "sum(x, L), L = [1|M], M = [a]"]))) :-
    once(printed(toplevel, Goal, Output)),
    shows(Output, ["argument 2 of the constraint sum/2", "main.pl:4"]).
test(backtrace_shows_the_goal_and_the_constraint) :-
    once(printed(option, "both(trace)", Output)),
    shows(Output, ["<CHR engine"]),
    once(printed(option, "debug, both(trace)", Debugged)),
    shows(Debugged, ["<rule first: helper(trace)>", "<CHR engine: both(trace)>"]).
test(stack_overflow_shows_no_generated_name) :-
    run(['--stack-limit=16m', '-g', 'both(1)', '-t', halt], "", Output),
    shows(Output, ["limit"]).
test(full_store_names_what_grew, forall(member(Goal-Parts,
                                               [ "edge(a, b), edge(b, a)"-["of path/2, which is added by", "rule step at"],
                                                 "sink(0)"-["unfinished firings of rule deep at", "main.pl:12"]
                                               ]))) :-
    run(['--stack-limit=16m', '-g', Goal, '-t', halt], "", Output),
    shows(Output, Parts).
test(check_names_the_rule_that_calls_an_unknown_predicate, Text == "rule run") :-
    load_rules(Module, ":- chr_constraint job/1. run @ job(X) <=> print(X), nl."),
    once(( current_predicate(Name, Module:Head), sub_atom(Name, 0, _, _, '$chrx'), clause(Module:Head, (print(_), nl), Reference) )),
    clause_name(Reference, Text).

:- end_tests(errors).
