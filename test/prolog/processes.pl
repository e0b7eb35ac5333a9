% What a user sees from outside: the examples, the toplevel, and files as people save them.
:- module(test_processes, []).
:- use_module(support).

example(checkout, "to pay                 19.53").
example(circuit, "[1,0,1,0] + [1,1,1,0] = [0,0,1,1]").
example(dijkstra, "firth  11 km").
example(fibonacci, "fib(100) = 354224848179261915075").
example(leq, "makes all three equal").
example(primes, "There are 1,229 primes up to 10,000").
example(propagators, "e in 5..6").
example(queens, "in 92 ways").
example(routes, "esk    20 km  [aran,cove,firth,esk]").
example(sudoku, " 8 1 2 7 5 3 6 4 9\n 9 4 3 6 8 2 1 7 5").
example(union_find, "Connected: [aran,brae,cove,dale]").

toplevel(Query, Answer) :-
    project_file('examples/leq.pl', File),
    swipl([File], Query, exit(0), Output),
    normalize_space(string(Answer), Output).

saved_as([encoding(utf8), bom(true)], "").
saved_as([encoding(utf16le), bom(true)], "").
saved_as([encoding(utf8), newline(dos)], ":- encoding(utf8).\n").
saved_as([encoding(iso_latin_1)], ":- encoding(iso_latin_1).\n").

:- begin_tests(processes).

test(every_example_is_tested, Names == Tested) :-
    project_file('examples/*.pl', Pattern), expand_file_name(Pattern, Files),
    maplist([File, Name]>>( file_base_name(File, Base), file_name_extension(Name, _, Base) ), Files, Names),
    findall(Name, example(Name, _), Tested).

test(example, forall(example(Name, Expected))) :-
    format(atom(Relative), 'examples/~w.pl', [Name]), project_file(Relative, File),
    swipl(['--on-error=status', '--on-warning=status', '-g', main, '-t', halt, File], "", Status, Output),
    assertion(( Status == exit(0), sub_string(Output, _, _, _, Expected) )).

test(toplevel_shows_the_store, Answer == "A leq C, B leq C, A leq B. 1 leq 2.") :-
    toplevel("A leq B, B leq C.\n1 leq 2.\n", Answer).

test(toplevel_flag_hides_the_store, Answer == "true. true.") :-
    toplevel("set_prolog_flag(chr_toplevel_show_store, false).\n1 leq 2.\n", Answer).

test(library_chr_is_never_loaded, Status == exit(0)) :-
    project_file('examples/queens.pl', File),
    swipl(['-g', 'main, \\+ module_property(chr, file(_)), \\+ current_module(chr_runtime)', '-t', halt, File], "", Status, _).

test(file_as_people_save_it, [forall(saved_as(Options, Declaration)), Output == "233"]) :-
    with_folder(Folder,
                ( directory_file_path(Folder, 'saved.pl', File),
                  setup_call_cleanup(open(File, write, Out, Options),
                                     format(Out, "~w:- use_module(library(chrx)).~n:- chr_constraint caf\xE9\/1.~n\c
                                                  caf\xE9\('\xE9\') <=>~n  write(233).~nmain :- caf\xE9\('\\xE9\\').~n",
                                            [Declaration]),
                                     close(Out)),
                  swipl(['-g', main, '-t', halt, File], "", _, Output)
                )).

:- end_tests(processes).
