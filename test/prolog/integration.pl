% chrx among SWI-Prolog's other tools, and beside library(chr).
:- module(test_integration, []).
:- use_module(library(chrx)).
:- use_module(library(sandbox)).
:- use_module(library(modules)).
:- use_module(support).
:- chr_constraint below/2, harmless/1, harmful/1, indirect/1, anything/1, reach/1.

below(X, Y) <=> ground(X-Y) | X < Y.
harmless(X) <=> atom(X) | atom_length(X, _).
harmful(X) <=> shell(X).
indirect(X) <=> harmless(X), ( true ; harmful(X) ).
anything(Goal) <=> Goal.
reach(Y) <=> path(a, Y).

:- table path/2.
path(X, Y) :- path(X, Z), below(1, 2), edge(Z, Y).
path(X, Y) :- edge(X, Y).
edge(a, b).
edge(b, a).

% Runs Prolog in a new folder with these Name-Text files.
runs(Files, Arguments, Input, Output) :-
    with_folder(Folder,
                ( forall(member(Name-Text, Files), write_file(Folder, Name, Text, _)),
                  setup_call_cleanup(working_directory(Old, Folder), swipl(Arguments, Input, _, Raw), working_directory(_, Old))
                )),
    normalize_space(string(Output), Raw).

solver(Module, Library, File-Text) :-
    file_name_extension(Module, pl, File),
    format(string(Text), ":- module(~w, [~w/1]). :- use_module(library(~w)). :- chr_constraint ~w/1. ~w(1) <=> write(~w).~n",
           [Module, Module, Library, Module, Module, Module]).

:- begin_tests(integration).

test(copy_term_gives_each_constraint_once, Copy-Goals =@= f(A, B)-[test_integration:below(A, B), test_integration:below(B, _)]) :-
    below(X, Y), below(Y, _), copy_term(f(X, Y), Copy, Goals).
test(goals_restore_the_constraints) :-
    below(X, 5), copy_term(X, Y, Goals), maplist(call, Goals), \+ Y = 9, \+ X = 9.
test(copy_aliased_with_its_original) :-
    below(X, 5), copy_term(X, Y), X = Y, \+ Y = 9, X = 1, \+ find_chr_constraint(_).
test(copy_can_be_constrained_afresh) :-
    below(X, 5), copy_term(X, Y), messages(below(Y, 100), _), \+ Y = 100, Y = 9, \+ X = 9.
test(enumerate_constraints, Name-X-Y == below-a-a) :-
    below(a, _), once('$enumerate_constraints'(Name, below(X, _))), once('$enumerate_constraints'(below(Y, _))).
test(tabling, set(Y == [a, b])) :-
    reach(Y).

test(sandbox_accepts_harmless_rules) :-
    safe_goal(test_integration:harmless(_)).
test(sandbox_accepts_the_tracers_switches, forall(member(Goal, [chr_trace, chr_notrace, chr_leash(none)]))) :-
    safe_goal(test_integration:Goal).
test(sandbox_follows_calls, [forall(member(Goal, [harmful(_), indirect(_)])), error(permission_error(call, sandboxed, _))]) :-
    safe_goal(test_integration:Goal).
test(sandbox_refuses_an_unknown_goal, error(instantiation_error)) :-
    safe_goal(test_integration:anything(true)).
test(sandboxed_load_into_a_temporary_module, Messages-Store == []-[n(3)]) :-
    messages(in_temporary_module(Module, true, test_integration:add_up_in(Module, Store)), Messages),
    \+ chrx_programs:loaded_program(_, Module, _, _).

test(sandboxed_code_cannot_forge_a_plan, Kinds == [error]) :-
    messages(( open_string("chrx_programs:plan(call, plan(1, call, system, x, [])).", In),
               load_files(forger:forged, [stream(In), sandboxed(true)])
             ),
             Messages),
    findall(Kind, member(message(Kind, _, _), Messages), Kinds).

test(saved_state, Output == "new") :-
    solver(new, chrx, File),
    runs([File], ['-g', 'qsave_program(state, [goal((new(X), X = 1)), toplevel(halt)]), current_prolog_flag(executable, E), \c
                         process_create(E, [\'-x\', state], [])', '-t', halt, 'new.pl'], "", Output).
test(saved_state_holds_the_engine, Output == "new") :-
    solver(new, chrx, File),
    runs([File], ['-g', 'qsave_program(state, [goal((new(X), X = 1)), toplevel(halt), foreign(save)]), \c
                         zip_open(state, read, Zip, []), zipper_members(Zip, Members), member(Member, Members), \c
                         sub_atom(Member, _, _, 0, \',chrx)\'), current_prolog_flag(executable, E), \c
                         process_create(E, [\'-x\', state], [])', '-t', halt, 'new.pl'], "", Output).
test(unbuilt_checkout_says_how_to_build) :-
    project_file(prolog, Library),
    with_folder(Folder,
                ( directory_file_path(Folder, prolog, Copy),
                  copy_directory(Library, Copy),
                  write_file(Folder, 'main.pl', ":- use_module(prolog/chrx).", Main),
                  current_prolog_flag(executable, Prolog),
                  process_create(Prolog, ['-f', none, '-g', halt, Main], [stdin(null), stderr(pipe(Errors)), process(Process)]),
                  call_cleanup(read_string(Errors, _, Output), close(Errors)),
                  process_wait(Process, _)
                )),
    assertion(sub_string(Output, _, _, _, "cmake --build build")),
    assertion(\+ sub_string(Output, _, _, _, "is not defined")).
test(make_reloads, Output == "newnewer") :-
    solver(new, chrx, File),
    runs([File], ['-g', 'new(1), read_file_to_string(\'new.pl\', S, []), sub_atom(S, 0, _, 3, Front), tell(\'new.pl\'), \c
                         format("~wer).~n", [Front]), told, get_time(T), Later is T + 9, \c
                         set_time_file(\'new.pl\', _, [modified(Later)]), make, new(1)', '-t', halt, 'new.pl'], "", Output).
test(recursive_toplevel_keeps_the_store, Output == "true. new(2). new(3), new(2).") :-
    solver(new, chrx, File),
    runs([File], ['new.pl'], "set_prolog_flag(toplevel_mode, recursive).\nnew(2).\nnew(3).\n", Output).

test(beside_library_chr, [forall(permutation(['old.pl', 'new.pl'], Order)), Output == "oldnew[new(2),old(2)][new(2),old(2)]"]) :-
    solver(old, chr, Old), solver(new, chrx, New),
    append(['-g', 'old(X), new(X), X = 1, old(2), new(2), \c
                   forall(member(M, [old, new]), ( setof(C, M:find_chr_constraint(C), Cs), print(Cs) ))', '-t', halt],
           Order, Arguments),
    runs([Old, New], Arguments, "", Output).
test(toplevel_lists_both_libraries_once, Output == "old(X), new(X).") :-
    solver(old, chr, Old), solver(new, chrx, New),
    runs([Old, New], ['old.pl', 'new.pl'], "old(X), new(X).\n", Output).
test(store_is_found_without_an_import, Output == "2-2-2 2") :-
    solver(new, chrx, New),
    runs([New], ['-g', 'new(2), find_chr_constraint(new(A)), chr:find_chr_constraint(new(B)), \c
                        current_chr_constraint(new:new(C)), \\+ current_module(chr_runtime), print(A-B-C), \c
                        use_module(library(chr)), find_chr_constraint(new(D)), format(" ~w", [D])', '-t', halt, 'new.pl'],
         "", Output).
test(chr_runtime_beside_the_library,
     [ forall(( member(Runtime, [ "use_module(library(chr/chr_runtime))",
                                  "use_module(library(chr/chr_runtime), [find_chr_constraint/1])"
                                ]),
                permutation([Runtime, "use_module(library(chrx))"], Imports)
              )),
       Output == "1 a(1)."
     ]) :-
    format(string(Text), ":- ~w. :- ~w. :- chr_constraint a/1.", Imports),
    runs(['main.pl'-Text], ['main.pl'], "a(1), forall(find_chr_constraint(a(X)), writeln(X)), \\+ current_module(chr_translate).\n",
         Output).
test(chr_runtime_by_its_search_path_sees_the_store, Output == "new(2)") :-
    solver(new, chrx, New),
    runs([New, 'viewer.pl'-":- module(viewer, []). :- use_module(chr(chr_runtime))."],
         ['-g', 'new(2), viewer:chr_show_store(new), \\+ current_module(chr_translate)', '-t', halt, 'new.pl', 'viewer.pl'], "", Output).
test(file_without_rules_keeps_its_terms, Output == "b-on-[r]") :-
    runs(['main.pl'-":- use_module(library(chrx)). :- consult(logic).", 'logic.pl'-"a <=> b. option(debug, on). rules([r])."],
         ['-g', '\'<=>\'(a, X), option(debug, Y), rules(Z), print(X-Y-Z)', '-t', halt, 'main.pl'], "", Output).

test(rules_handed_to_expand_term) :-
    load_rules(Module, "term_expansion(make(N), Clauses) :- expand_term((:- chr_constraint a/1), A),
                                                            expand_term((a(N) <=> write(N)), B), append(A, B, Clauses).
                        make(7)."),
    prints(Module:a(7), "7").
test(host_goal_is_expanded_once) :-
    prints(load_rules(_, "goal_expansion(noisy, true) :- write(expanded). :- chr_constraint a/0. a <=> noisy."), "expanded").
test(preprocessor) :-
    load_rules(Module, "double(Terms, [helper(2)|All]) :- append(Terms, [(a(X) <=> helper(Y), Z is X * Y, write(Z))], All).
                        :- chr_preprocessor double. :- chr_constraint a/1. a(0) <=> write(zero)."),
    prints(( Module:a(0), Module:a(4) ), "zero8").
test(default_goal) :-
    load_rules(Module, ":- chr_option(declare_stored_constraints, on).
                        :- chr_constraint a(+int) # default(write(fallen)), b(+) # stored.  a(0) <=> true."),
    prints(( Module:a(0), Module:a(1), Module:b(1), chr_show_store(Module) ), "fallenb(1)").
test(options_that_declare, error(type_error(t, y))) :-
    load_rules(Module, ":- chr_constraint a/1. :- chr_option(mode, a(+)). :- chr_option(type_declaration, a(t)).
                        :- chr_option(type_definition, type(t, [x]))."),
    Module:a(x), Module:a(y).
test(hidden_store) :-
    load_rules(Module, ":- chr_option(toplevel_show_store, off). :- chr_constraint a/1."),
    prints(( Module:a(1), \+ find_chr_constraint(_), chr_show_store(Module) ), "a(1)").
test(history_pragmas) :-
    load_rules(Module, ":- chr_option(verbosity, off). :- chr_constraint a/1, b/1, c/1.
                        a(_) ==> true.
                        a(f(_)) ==> write(f).
                        a(f(_)) # A, b(_) ==> write(f) pragma history(once, [A]).
                        c(X) ==> nonvar(X) | write(c) pragma no_history."),
    prints(( Module:b(1), Module:b(2), Module:a(f(Z)), Z = 0, Module:c(f(Y)), Y = 1 ), "ffcc").
test(nb_setarg_on_a_built_term_survives_backtracking, [forall(member(Update, ["nb_setarg(1, B, X)", "lower(B, X)"]))]) :-
    (   Update == "lower(B, X)" -> Helper = "lower(B, X) :- nb_setarg(1, B, X)." ; Helper = "" ),
    format(string(Text), ":- chr_constraint start/0, best/1, found/1, report/0.
                          start <=> best(cost(9)), ( found(3), fail ; report ).
                          best(B) \\ found(X) <=> ~w.  best(B) \\ report <=> write(B).  ~w", [Update, Helper]),
    load_rules(Module, Text),
    prints(Module:start, "cost(3)").
test(guard_binding_as_an_error, error(instantiation_error)) :-
    load_rules(Module, ":- chr_option(check_guard_bindings, error). :- chr_constraint a/1. a(X) <=> X = 1 | true."),
    Module:a(_).
test(clauses_of_a_constraint_come_first) :-
    messages(load_rules(Module, ":- chr_constraint a/1, b/0. a(2) :- !, write(clause). a(X) <=> write(X). b <=> a(1), a(2)."), [_]),
    prints(Module:b, "1clause").
test(wrong_modes_and_types_do_no_harm) :-
    load_rules(Module, ":- chr_option(debug, off). :- chr_constraint a(+dense_int, -int).
                        a(K, X) \\ a(K, Y) <=> X = Y. a(K, _) ==> K > 0 | write(K)."),
    Cyclic = f(Cyclic),
    Misuse = ignore(catch(( Module:a(Key, 1), Module:a(Key, _), ignore(Key = 3) ), error(_, _), true)),
    messages(forall(member(Key, [_, -1, 1.5, "s", f(_), Cyclic, 100000000000000000000]), with_output_to(string(_), Misuse)),
             [message(warning, _, _)]),
    prints(Module:a(2, _), "2").

:- end_tests(integration).

add_up_in(Module, Store) :-
    open_string(":- use_module(library(chrx)). :- chr_constraint n/1. n(X), n(Y) <=> plus(X, Y, Z), n(Z).", In),
    load_files(Module:Module, [stream(In), sandboxed(true)]),
    safe_goal(Module:n(_)),
    Module:n(1), Module:n(2),
    store(Store).
