% The command `compare`. In these programs, chrx/0 tells which library runs, so that a test can make the two differ.
:- module(test_compare, []).
:- use_module(library(http/json)).
:- use_module(library(chrx/tools/compare/outputs), [output_difference/3]).
:- use_module(library(chrx/tools/compare/stores), [store_verdict/3]).
:- use_module(support).

program(Rules, Text) :-
    format(string(Text), ":- use_module(library(chr)).~n:- chr_constraint p/1, q/2.~n\c
                          chrx :- current_module(chrx_store).~n~w~n", [Rules]).

compares(Rules, Goal, Code, Parts) :-
    program(Rules, Text),
    says(['p.pl'-Text], ['p.pl', Goal], "", Code, Parts).

says(Files, Arguments, Input, Code, Parts) :-
    compared(Files, Arguments, Input, Found, Output),
    assertion(Found-Output = Code-_),
    normalize_space(string(Plain), Output),
    forall(member(Part, Parts), assertion(sub_string(Plain, _, _, _, Part))).

compared(Files, Arguments, Input, Code, Output) :-
    with_folder(Folder, ( forall(member(Name-Text, Files), write_file(Folder, Name, Text, _)),
                          chrx_command(Folder, [compare|Arguments], Input, Code, Output)
                        )).

outputs(Text1-Extent1, Text2-Extent2, Found) :-
    with_folder(Folder, ( write_file(Folder, one, Text1, File1), write_file(Folder, two, Text2, File2),
                          ( output_difference(File1-Extent1, File2-Extent2, Found) -> true ; Found = none )
                        )).

stores(First, Second, Kind) :-
    maplist(maplist([Constraint, shown(Constraint, "")]>>true), [First, Second], [Store1, Store2]),
    store_verdict(Store1, Store2, Verdict),
    functor(Verdict, Kind, _).

:- begin_tests(compare).

test(agreement_shows_the_answer_and_both_times) :-
    compares("p(X) ==> q(X, _), print(X), nl.", 'p(A), B = f(A, _), dif(A, 1), current_output(S)', 0,
             ["output agrees", "answer agrees: B = f(A, _1), S = '<stream>', dif(A, 1)", "store agrees: 2 constraints",
              "library(chr): 0.", "chrx: 0."]).
test(rules_that_share_a_start_really_differ) :-
    compares(":- chr_constraint go/0. go, p(X) <=> X > 1 | q(big, X). go, p(X) <=> q(any, X).", 'p(2), p(1), go', 1,
             ["final store differs", "library(chr): p(2) chrx: p(1)"]).
test(first_difference,
     forall(member(Goal-Part,
                   [ 'writeln(a), ( chrx -> writeln(b), X = 1 ; writeln(c) )'-
                         "line 2 of the output. library(chr): c chrx: b",
                     '( chrx -> format(user_error, "b~n", []) ; true )'-"line 1 of standard error",
                     '( chrx -> X = 1 ; X = 1.0 )'-"answer. library(chr): X = 1.0 chrx: X = 1",
                     '( chrx -> X = Y ; true )'-"library(chr): true chrx: Y = X",
                     '( chrx -> dif(X, 1) ; true )'-"chrx: dif(X, 1)",
                     chrx-"library(chr): false chrx: true",
                     '( chrx -> throw(a) ; halt(4) )'-"called halt(4) chrx: raised a",
                     'p(1), ( chrx -> p(1) ; true ), halt'-"library(chr): (none) chrx: p(1)",
                     '( chrx -> p(X) ; p(Y) )'-"library(chr): p(Y) chrx: p(X)",
                     'numlist(1, 99, L), ( chrx -> X = L-a ; X = L-b )'-"98, 99]-a"
                   ]))) :-
    compares("", Goal, 1, [Part]).
test(sharing_inside_the_store_counts) :-
    Rules = "same :- p(X), q(X, _). apart :- p(_), q(_, _).",
    compares(Rules, '( chrx -> same ; apart )', 1, ["share their variables differently"]),
    compares(Rules, 'same, apart', 0, ["4 constraints"]).
test(hidden_and_optimised_stores_count) :-
    compares(":- chr_option(toplevel_show_store, off). :- chr_option(optimize, full). p(X) \\ q(X, Y) <=> p(Y).",
             'p(1), q(1, 2), ( chrx -> p(3) ; true )', 1, ["(none) chrx: p(3)"]).
test(internals_do_not_count,
     forall(member(Goal-Part, [ 'p(_)'-"raised instantiation_error",
                                'catch(p(_), E, print_message(error, E)), fail'-"false",
                                'r(X)'-"agrees: true", 'X = f(X), q(X, _{a: 1, zz: "b"})'-"1 constraint",
                                'X is random(1 << 80)'-"X = ", 'q(1, 2), write(a), halt(3)'-"halt(3)", abort-"raised"
                              ]))) :-
    compares(":- chr_constraint r(?int). p(X) <=> X > 0 | true.", Goal, 0, [Part]).
test(every_file_gets_the_library_and_none_is_changed) :-
    with_folder(Folder,
                ( write_file(Folder, 'a $b "c\'.pl', ":- module(top, []). :- use_module(low). :- include(more).
                                                        :- chr_constraint (to)/2. X to _ ==> low(X).", Top),
                  write_file(Folder, 'more.pl', ":- use_module(library(chr)). :- op(700, xfx, to).", _),
                  write_file(Folder, 'low.pl', ":- module(low, [low/1]). :- use_module(library(chrx)).
                                                :- chr_constraint low/1.", _),
                  write_file(Folder, 'low.qlf', "old", Compiled),
                  Goal = '\'$HOME; "\' to 2, \\+ ( current_module(chrx_store), current_module(chr_translate) )',
                  chrx_command('.', [compare, Top, Goal], Code, Output),
                  read_file_to_string(Compiled, After, [])
                )),
    assertion(( Code-After == 0-"old", sub_string(Output, _, _, _, "2 constraints") )).
test(both_get_the_standard_input) :-
    program("", Text), numlist(1, 3000, Numbers), format(string(Input), "~w. last.~n", [Numbers]),
    says(['p.pl'-Text], ['p.pl', 'read(_L), read(user_input, X), read(Y), X-Y == last-end_of_file'], Input, 0,
         ["_L = [1, 2"]).
test(endless_goal_is_undecided) :-
    program("", Text),
    says(['p.pl'-Text], ['--time-limit=0.2', 'p.pl', 'repeat, fail'], "", 3,
         ["answer is undecided", "stopped after 0.2 s"]),
    compares("", 'set_prolog_flag(stack_limit, 20 000 000), numlist(1, 10 000 000, L), p(L)', 3, ["ran out of memory"]).
test(obstacle,
     forall(member(Rules-Goal-Code-Part,
                   [ "a b."-true-2-"p.pl:4:", "r <=> true."-true-2-"Under library(chr): It has errors",
                     "p(_) <=> true pragma priority(1)."-true-1-"Only under library(chr)",
                     ":- use_module(library(chrx/priorities))."-true-1-"no rule priorities",
                     ":- initialization(halt)."-true-2-"halt while it loads",
                     ""-'p(1'-2-"Syntax error", ""-'p(1). p(2)'-2-"one goal",
                     ""-'p(1), pp(2)'-2-"pp/1, which does not exist"
                   ]))) :-
    compares(Rules, Goal, Code, [Part]).
test(wrong_command, forall(member(Arguments-Part, [ [missing, true]-"no such file", [missing]-"a file and a goal",
                                                    ['--time-limit=0', missing, true]-"above 0"
                                                  ]))) :-
    says([], Arguments, "", 2, [Part]).
test(script_does_not_start_its_main) :-
    compares(":- initialization(main, main). main :- p(1).", 'p(2)', 0, ["1 constraint."]).
test(file_without_rules_gets_a_note) :-
    says(['p.pl'-"fact."], ['p.pl', fact], "", 0, ["No CHR rules"]).
test(json, Found == ["finding", "differ", "agree", "standard_output", "\"\xE9\", null, 1]) :-
    program("", Text),
    compared(['p.pl'-Text], ['--json', 'p.pl', 'p(1), ( chrx -> true ; writeln(\'"\\xE9\\\') )'], "", 1, Output),
    atom_json_dict(Output, [Result], []),
    _{status: Status, report: Report} :< Result,
    _{output: Printed, store: Store, difference: Difference, chrx: Trial} :< Report,
    _{kind: Kind, chr: First, chrx: Second} :< Difference,
    get_dict(stored, Trial, Count),
    Found = [Status, Printed, Store, Kind, First, Second, Count].

test(outputs, [ forall(member(First-Second-Expected,
                              [ "p(_12,_G7,_12) <stream>(0x5a)\n"-"p(_9,_88,_9) <stream>(0x7f1)\n"-none,
                                "a\np(_12,_7)\n"-"a\np(_9,_9)\n"-line(2, "p(_1,_2)", "p(_1,_1)"),
                                "item_12\n"-"item_13\n"-line(1, "item_12", "item_13"),
                                "a\n"-"a"-line(1, "\"a\\n\"", "\"a\""),
                                "a\n"-"a\n\n"-line(2, null, "\"\\n\"")
                              ])),
                Found == Expected
              ]) :-
    outputs(First-whole, Second-whole, Found).
test(stopped_output_counts_as_far_as_it_goes, Found == [none, line(2, "b", "c")]) :-
    maplist([Cut, Each]>>outputs("a\nb\nd\n"-whole, Cut-cut, Each), ["a\nb\nx", "a\nc\n"], Found).
test(stores, [ forall(member(First-Second-Expected,
                             [ [p(X), q(X, _), r]-[r, q(A, _), p(A)]-agree,
                               [p(X), q(X, _)]-[q(_, A), p(A)]-sharing,
                               [e(X, Y), e(Y, Z), e(Z, _)]-[e(B, C), e(C, _), e(A, B)]-agree,
                               [e(X, Y), e(Y, Z), e(Z, X)]-[e(A, B), e(B, C), e(A, C)]-sharing,
                               [r, r]-[r]-only, [q(X, X)]-[q(_, _)]-only
                             ])),
               Found == Expected
             ]) :-
    stores(First, Second, Found).

:- end_tests(compare).
