% What library(prolog_xref) and library(prolog_colour) make of a file of rules, in a process of their own.
:- module(test_editors, []).
:- use_module(library(chrx), []).
:- use_module(support).

program("\c
:- module(shop, [start/0]).
:- use_module(library(chrx)).
:- use_module(library(chrx/priorities)).
:- chr_option(debug, off).
:- chr_type size ---> small ; large.
:- chr_constraint item(+int, ?size), order/1, idle, spare(+) # default(by_default).
named @ item(N, _) \\ order(M) # Id <=> in_guard(N), M > 0 | in_body(M) pragma passive(Id).
(order(M), item(M, _)) ==> forall(in_meta(M), maplist(as_closure, [M])).
1 :: ranked @ order(M) <=> with_priority(M), missing(M).
start :- item(1, small), order(1), idle, spare(1).
in_guard(_). in_body(_). in_meta(_). as_closure(_). with_priority(_). by_default. unused.
").

% Output is what Goal prints after Text has been cross-referenced as F.
after_xref(Setup, Text, Goal, Output) :-
    with_folder(Folder,
                ( write_file(Folder, 'shop.pl', Text, File),
                  format(string(Goals), "~w, F = ~q, xref_source(F, [silent(false)]), ~w", [Setup, File, Goal]),
                  swipl(['-g', Goals, '-t', halt], "", _, Raw)
                )),
    normalize_space(string(Output), Raw).

setup(Setup) :-
    member(Setup, [true, 'use_module(library(chrx))', 'use_module(library(chr))']).

:- begin_tests(editors).

test(constraints_are_defined_where_they_are_declared, [forall(setup(Setup)), Output == "[6,6,6,6]"]) :-
    program(Text),
    after_xref(Setup, Text, "findall(L, ( member(H, [item(_, _), order(_), idle, spare(_)]), \c
                                          xref_defined(F, H, local(L)) ), Ls), print(Ls)", Output).
test(what_rules_call_is_called, [forall(setup(Setup)), Output == "[start/0,unused/0]"]) :-
    program(Text),
    after_xref(Setup, Text, "setof(N/A, H^L^( xref_defined(F, H, local(L)), \\+ xref_called(F, H, _), \c
                                              functor(H, N, A) ), S), print(S)", Output).
test(only_a_missing_predicate_is_undefined, Output == "[missing/1]") :-
    program(Text),
    after_xref(true, Text, "setof(N/A, H^By^( xref_called(F, H, By), \\+ xref_defined(F, H, _), \c
                                              \\+ predicate_property(H, visible), functor(H, N, A) ), S), print(S)",
               Output).
test(colours_mark_only_what_is_wrong, Output == "[goal(undefined,missing(A)),head(unreferenced,unused)]") :-
    program(Text),
    after_xref(true, Text, "open(F, read, In), prolog_colourise_stream(In, F, [C, _, _]>>assertz(seen(C))), \c
                            findall(C, ( seen(C), memberchk(C, [ goal(undefined, _), head(unreferenced, _), \c
                                                                 syntax_error(_, _) ]) ), Cs), \c
                            seen(goal(local(_), in_guard(_))), seen(neck(==>)), numbervars(Cs), print(Cs)", Output).
test(engine_is_not_loaded, Output == "") :-
    program(Text),
    after_xref(true, Text, "\\+ current_module(chrx_foreign), \\+ current_module(chr_translate)", Output).
test(library_chr_keeps_its_own_treatment, Output == "constraint") :-
    after_xref('xref_public_list(library(chrx), user, [])',
               ":- use_module(library(chr)).\n:- chr_constraint a/0.\na <=> true.\n",
               "once(xref_defined(F, a, How)), functor(How, Kind, _), print(Kind)", Output).
test(library_exports_the_operators_of_the_compiler, Exported == Own) :-
    module_property(chrx, exported_operators(Operators)),
    module_property(chrx_operators, exported_operators(OwnOperators)),
    msort(Operators, Exported),
    msort(OwnOperators, Own).

:- end_tests(editors).
