% A program's own settings do not reach chrx, and the libraries that chrx uses do not change the program. Each test
% needs a new process, in which the compiler is not yet loaded.
:- module(test_settings, []).
:- use_module(support).

% It needs most of the compiler: types, guard reasoning, indexes, a history, a host goal and a grammar rule.
rules("
:- chr_type(colour == chr_enum([red, green])).
:- chr_constraint(num(+(int))).
:- chr_constraint(total/1).
:- chr_constraint(paint(?(colour))).
'<=>'(num(N), '|'(N < 0, true)).
'==>'(num(N), '|'(N >= 0, total(N))).
'<=>'((total(A), total(B)), (C is A + B, total(C))).
'<=>'(paint(red), (find_chr_constraint(total(T)), write(T))).
word(x, x).
'-->'(word, word).
go :- num(1), num(-5), num(2), paint(X), X = red.
").

setting(Setting) :-
    member(Setting,
           [ ":- op(900, fx, rule).", ":- op(700, xfx, -->).", ":- op(700, xfx, ->).", ":- op(200, xfy, \\+).",
             ":- op(1150, fx, base), op(700, xfx, system), op(200, fy, module).",
             "foldl(_, _, _, _, _) :- fail. append(_, _, _) :- fail. member(_, _) :- fail. maplist(_, _) :- fail.",
             "user:goal_expansion(memberchk(_, _), fail).", "system:goal_expansion(memberchk(_, _), fail).",
             "user:term_expansion('-->'(_, _), []).", "system:term_expansion('-->'(_, _), []).",
             ":- set_prolog_flag(iso, true).", ":- set_prolog_flag(double_quotes, codes).",
             ":- set_prolog_flag(double_quotes, atom), set_prolog_flag(back_quotes, string).",
             ":- set_prolog_flag(prefer_rationals, true), set_prolog_flag(rational_syntax, natural).",
             ":- set_prolog_flag(occurs_check, error).", ":- set_prolog_flag(optimise, true).",
             ":- set_prolog_flag(autoload, false).", ":- set_prolog_flag(autoload, explicit).",
             ":- set_prolog_flag(protect_static_code, true).", ":- set_prolog_flag(generate_debug_info, false).",
             ":- set_prolog_flag(encoding, iso_latin_1).",
             ":- set_prolog_flag(allow_variable_name_as_functor, true).",
             ":- set_prolog_flag(float_overflow, infinity), set_prolog_flag(float_zero_div, infinity).",
             ":- style_check(+var_branches).", ":- expects_dialect(sicstus)."
           ]).

% No library can be loaded under these, so they come only after the import.
drastic_setting("system:term_expansion((H :- _), P, [], P) :- H \\== go.").
drastic_setting(":- char_conversion(k, q), set_prolog_flag(char_conversion, true).").

import_line(":- use_module(library(chrx)).").

% Output is what Goal prints in a new Prolog, which has loaded the Parts of a file.
output(Flags, Parts, Goal, Output) :-
    atomic_list_concat(Parts, '\n', Text),
    with_folder(Folder,
                ( write_file(Folder, 'main.pl', Text, File),
                  append(Flags, ['-g', Goal, '-t', halt, File], Arguments),
                  swipl(Arguments, "", _, Raw)
                )),
    normalize_space(string(Output), Raw).

% As output/4 under -O, for a program in two files. Later is loaded once the rules of First have been compiled.
output_of_two_files(First, Later, Goal, Output) :-
    format(string(Load), "open_string(~q, In), load_files(later, [stream(In)]), ~w", [Later, Goal]),
    output(['-O'], First, Load, Output).

% Files are the base names of those of Prolog's libraries that have given a clause to an expansion hook, once Parts are
% loaded.
expanding_libraries(Parts, Files) :-
    output([], Parts,
           'setof(Base, M^N^A^H^B^C^F^( member(M, [user, system]), member(N, [term_expansion, goal_expansion]), \c
                                        member(A, [2, 4]), functor(H, N, A), clause(M:H, B, C), \c
                                        clause_property(C, file(F)), file_base_name(F, Base) ), Bases), print(Bases)',
           Output),
    term_string(Files, Output).

% In newer Prologs, library(error) loads library(debug), so every program has it, as it does under library(chr).
library_debug_is_optional :-
    expanding_libraries([":- use_module(library(error))."], Files),
    \+ memberchk('debug.pl', Files).

:- begin_tests(settings).

test(setting_after_the_import, [forall(( setting(Setting) ; drastic_setting(Setting) )), Output == "3"]) :-
    import_line(Import), rules(Rules),
    output([], [Import, Setting, Rules], go, Output).
test(setting_before_the_import, [forall(setting(Setting)), Output == "3"]) :-
    import_line(Import), rules(Rules),
    output([], [Setting, Import, Rules], go, Output).
test(traditional_mode, Output == "3") :-
    import_line(Import), rules(Rules),
    output(['--traditional'], [Import, Rules], go, Output).
test(tracer_in_traditional_mode) :-
    import_line(Import), rules(Rules),
    output(['--traditional'], [Import, Rules], 'chr_leash(none), chr_trace, go', Output),
    assertion(sub_string(Output, _, _, _, "Exit: paint(red)")).
test(settings_are_back_afterwards, Output == "true-error-expanded") :-
    import_line(Import), rules(Rules),
    output([], [ ":- set_prolog_flag(iso, true), set_prolog_flag(occurs_check, error).",
                 "system:goal_expansion(macro, expanded).", Import, Rules
               ],
           'current_prolog_flag(iso, A), current_prolog_flag(occurs_check, B), expand_goal(macro, C), write(A-B-C)',
           Output).
test(tools_load_under_the_programs_settings, Output == "3done") :-
    import_line(Import), rules(Rules),
    output([], [ Import, ":- set_prolog_flag(iso, true). :- op(900, fx, rule).",
                 "system:goal_expansion(memberchk(_, _), fail).", Rules
               ],
           'use_module(library(chrx/confluence)), \\+ \\+ chrx_profile(go, _), tmp_file(replay, F), \c
            with_output_to(string(_), ( chrx_explain(user), chrx_statistics(_), \\+ \\+ chrx_profile(go), \c
                                        chrx_replay(go, F) )), write(done)',
           Output).
test(nb_setarg_in_protected_code, Output == "3") :-
    import_line(Import),
    output([], [ Import, ":- set_prolog_flag(protect_static_code, true).",
                 ":- chr_constraint go/0, best/1, found/1, end/0.",
                 "go <=> best(cost(9)), ( found(3), fail ; end ). best(B) \\ found(X) <=> lower(B, X).",
                 "best(cost(C)) \\ end <=> write(C). lower(B, X) :- nb_setarg(1, B, X)."
               ], go, Output).
test(clause_of_a_constraint_in_protected_code, Output == "clause") :-
    import_line(Import),
    output([], [ Import, ":- set_prolog_flag(protect_static_code, true). :- chr_option(verbosity, off).",
                 ":- chr_constraint go/0, a/0. a :- !, write(clause). a <=> write(rule). go <=> a."
               ], go, Output).
test(compiler_loads_during_a_sandboxed_load, Output == "3") :-
    import_line(Import), rules(Rules),
    format(string(Load), ":- open_string(~q, In), load_files(box:box, [stream(In), sandboxed(true)]).", [Rules]),
    output([], [Import, ":- use_module(library(sandbox)).", Load], 'box:go', Output).

test(constraints_named_as_in_library_debug, [condition(library_debug_is_optional), Output == "abcdef"]) :-
    import_line(Import),
    output_of_two_files([ Import, ":- chr_constraint go/0, assume/1, assertion/1, debug/3.",
                          "assume(X) <=> write(X). assertion(X) <=> write(X). debug(X, _, _) <=> write(X).",
                          "go <=> assume(a), assertion(b), debug(c, _, _). after_the_rules :- assume(d)."
                        ],
                        "later :- assume(e), assertion(f).", 'go, after_the_rules, later', Output).
test(program_may_load_library_debug, Output == "3") :-
    import_line(Import), rules(Rules),
    output_of_two_files([Import, Rules], ":- use_module(library(debug)). later :- assertion(fail), go.", later, Output).
test(directive_calls_the_programs_own_record, Output == "point(x)") :-
    import_line(Import),
    output_of_two_files([Import, ":- chr_constraint record/1. record(X) <=> write(X)."], ":- record(point(x)).", true,
                        Output).
test(program_may_load_library_record, Output == "1") :-
    import_line(Import), rules(Rules),
    output_of_two_files([Import, Rules], ":- use_module(library(record)). :- record point(x).",
                        'point_x(point(1), X), write(X)', Output).
test(compiler_brings_no_other_expansion_than_library_chr, Others == ['record.pl']) :-
    import_line(Import), rules(Rules),
    expanding_libraries([Import, Rules], Ours),
    expanding_libraries([":- use_module(library(chr)).", ":- chr_constraint a/0. a <=> true."], Theirs),
    subtract(Ours, Theirs, Others).

:- end_tests(settings).
