% Files that an earlier release compiled keep running, and a compiled file needs no compiler.
:- module(test_released, []).
:- use_module(support).

output(Name, Goal, Lines) :-
    format(atom(Relative), 'test/released/~w.pl', [Name]),
    project_file(Relative, File),
    format(atom(Qualified), '~w:(~w)', [Name, Goal]),
    swipl(['--on-error=status', '--on-warning=status', '-g', Qualified, '-t', halt, File], "", Status, Output),
    assertion(Status == exit(0)),
    split_string(Output, "\n", "", Lines).

% The files of the library that are loaded once Goal has run on the compiled example, each as a list of its path's parts.
loaded_by_compiled(Goal, Paths) :-
    with_folder(Folder,
                ( project_file('examples/queens.pl', Example),
                  directory_file_path(Folder, 'queens.pl', Source),
                  copy_file(Example, Source),
                  format(atom(Compile), 'qcompile(~q)', [Source]),
                  swipl(['-g', Compile, '-t', halt], "", exit(0), _),
                  delete_file(Source),
                  format(atom(Run), 'load_files(\'~w/queens.qlf\'), with_output_to(string(_), ~w)', [Folder, Goal]),
                  swipl(['-g', Run, '-g', 'forall(source_file(F), writeln(F))', '-t', halt], "", exit(0), Output)
                )),
    project_file('prolog/chrx', Library),
    split_string(Output, "\n", "", Files),
    findall(Path, ( member(File, Files), string_concat(Library, Rest, File), split_string(Rest, "/", "", [""|Path]) ), Paths).

:- begin_tests(released).

test(join, Lines == ["lives(high,kent)", ""]) :-
    output(refined_rules, "street(high, deal), town(deal, kent), land(kent), \c
                           C = lives(_, _), '$enumerate_constraints'(C), writeln(C)", Lines).
test(guard_and_last_goal, Lines == ["next 3", "hello, ann", ""]) :-
    output(refined_rules, "item(2), item(3), item(4), probe(2), greet(ann)", Lines).
test(type_check, Lines == ["int-a", ""]) :-
    output(refined_rules, "item(X), catch(X = a, error(type_error(T, V), _), writeln(T-V))", Lines).
test(tracer) :-
    output(refined_rules, "chr_leash(none), chr_trace, greet(ann)", Lines),
    once(( member(Line, Lines), sub_string(Line, _, _, _, "Apply: greet(ann)") )).
test(dynamic_priorities, Lines == ["job 1r2", "job 1", "type_error(evaluable,a/0)", ""]) :-
    output(priority_rules, "chrx_batch(( job(1), job(1r2) )), catch(job(a), error(E, _), writeln(E))", Lines).

test(compiled_file_loads_neither_compiler_nor_tools, Others == []) :-
    loaded_by_compiled('( set_prolog_flag(chrx_native_predicates, false), main )', Paths),
    assertion(memberchk(["runtime", "fixed_names.pl"], Paths)),
    exclude([Path]>>memberchk(Path, [ ["base", _], ["runtime", _], ["loading", _], ["tools", "on_demand.pl"],
                                      ["program", "forms.pl"], ["program", "operators.pl"]
                                    ]),
            Paths, Others).
test(a_hot_compiled_file_adds_only_the_translator_and_its_parts, Others == []) :-
    loaded_by_compiled(main, Paths),
    assertion(memberchk(["translator", "translator.pl"], Paths)),
    exclude([Path]>>memberchk(Path, [ ["base", _], ["runtime", _], ["loading", _], ["tools", "on_demand.pl"],
                                      ["program", _], ["plan", _], ["translator", _],
                                      ["compiler", "planner", "operands.pl"], ["compiler", "planner", "native_tests.pl"]
                                    ]),
            Paths, Others).

:- end_tests(released).
