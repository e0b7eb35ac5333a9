% How rules reach the compiler: includes, expansion, conditions, other files and reloading.
:- module(test_loading, []).
:- use_module(library(chrx)).
:- use_module(support, [load_rules/2, native_bytes/1, prints/2, say/1]).
:- user:use_module(support, [say/1]).      % for the modules that these tests load
:- chr_constraint made/1, several/1, branch/0, macro/1, mixed/1, early/1.

term_expansion(make_rule(N), (made(N) <=> say(made(N)))).
term_expansion(make_several, [(several(X) ==> say(first(X))), made_fact(1), (several(X) <=> say(second(X)))]).
term_expansion(make_declaration, (:- chr_constraint declared/1)).
goal_expansion(double(X, Y), Y is 2 * X).

:- chr_option(check_impossible_rules, off).

make_rule(1).
made(_) <=> say(written).
make_rule(2).
make_several.
make_declaration.

:- if(fail).
branch <=> say(then).
:- else.
branch <=> say(else).
:- endif.

macro(X) <=> double(X, Y), Y > 2 | double(Y, Z), say(Z).

mixed(X) ==> helper(X).
helper(X) :- say(helper(X)).
mixed(X) <=> phrase(letters, X) | say(parsed).
letters --> [a], [b].

:- dynamic seen/1.
:- initialization(\+ \+ early(1)).
early(X) <=> assertz(seen(X)).

store :- findall(C, find_chr_constraint(C), Cs), msort(Cs, Sorted), say(Sorted).
header(M, Text) :- format(string(Text), ":- module(~q, []). :- use_module(library(chrx)).", [M]).
in_folder(Dir, Goal) :-
    tmp_file(loading, Dir), setup_call_cleanup(make_directory(Dir), once(Goal), delete_directory_and_contents(Dir)).
save(Dir, Name, Lines, File) :-
    directory_file_path(Dir, Name, File),
    setup_call_cleanup(open(File, write, Out), forall(member(L, Lines), writeln(Out, L)), close(Out)).

:- begin_tests(loading).

test(rule_from_term_expansion) :-
    prints(( made(1), made(2) ), "made(1) written").
test(rules_and_clauses_from_one_term) :-
    prints(( several(x), made_fact(N), say(N) ), "first(x) second(x) 1").
test(declaration_from_term_expansion) :-
    prints(( declared(1), store ), "[declared(1)]").
test(conditional_compilation) :-
    prints(( branch ), "else").
test(goal_expansion_in_guard_and_body) :-
    prints(( macro(1), macro(2), store ), "8 [macro(1)]").
test(clauses_between_rules) :-
    prints(( mixed([a, b]), mixed([c]), store ), "helper([a,b]) parsed helper([c]) [mixed([c])]").
test(initialization_runs_after_compilation) :-
    prints(( forall(seen(X), say(X)) ), "1").
test(included_rules_keep_their_place) :-
    prints(( header(whole, H),
             in_folder(D, ( save(D, 'part.pl', [":- chr_constraint b/0.", "a ==> say(included), b."], _),
                            save(D, 'whole.pl', [H, ":- chr_constraint a/0.", "a ==> say(before).", ":- include(part).",
                                                 "a, b <=> say(after)."], F),
                            load_files(F, []) )),
             whole:a, store ),
           "before included after []").
test(chr_extension) :-
    prints(( header(suffixed, H),
             in_folder(D, ( save(D, 'suffixed.chr', [H, ":- chr_constraint a/1.", "a(X) <=> say(X)."], F), load_files(F, []) )),
             suffixed:a(fired) ),
           "fired").
test(program_loaded_in_the_middle_of_another) :-
    prints(( header(outer, Outer), header(inner, Inner),
             in_folder(D, ( save(D, 'inner.pl', [Inner, ":- chr_constraint a/0.", "a <=> say(inner)."], _),
                            save(D, 'outer.pl', [Outer, ":- chr_constraint a/0.", "a ==> say(outer).", ":- use_module(inner).",
                                                 "a <=> inner:a."], F),
                            load_files(F, []) )),
             outer:a ),
           "outer inner").
test(reload_replaces_the_rules) :-
    prints(( header(edited, H),
             in_folder(D, ( save(D, 'edited.pl', [H, ":- chr_constraint a/1.", "a(1) <=> say(old)."], F),
                            load_files(F, []), edited:a(1),
                            save(D, 'edited.pl', [H, ":- chr_constraint a/1.", "a(2) <=> say(new)."], F),
                            load_files(F, []) )),
             edited:a(1), edited:a(2), store ),
           "old new [a(1)]").
test(reload_does_not_double_the_rules) :-
    prints(( header(again, H),
             in_folder(D, ( save(D, 'again.pl', [H, ":- chr_constraint a/1.", "a(X) ==> say(X)."], F),
                            load_files(F, []), load_files(F, []) )),
             forall(again:a(1), store) ),
           "1 [a(1)]").
test(replaced_program_is_kept_while_a_rule_of_it_runs) :-
    Text = ":- chr_constraint a/1, b/2. a(Goal) <=> call(Goal), b(1.5, \"text\"). b(X, Y) ==> user:say(X-Y).",
    load_rules(replaced, Text),
    prints(( replaced:a(test_loading:forall(between(1, 5, _), ( load_rules(replaced, Text), native_bytes(_) ))),
             replaced:b(2, 3), native_bytes(_), store
           ),
           "1.5-\"text\" 2-3 [b(2,3)]").
test(quick_load_file) :-
    prints(( header(quick, H),
             in_folder(D, ( save(D, 'quick.pl', [H, ":- chr_constraint a/1.", "a(X), a(Y) <=> Z is X + Y, a(Z)."], F),
                            qcompile(F), unload_file(F), delete_file(F),
                            directory_file_path(D, 'quick.qlf', Compiled), load_files(Compiled, []) )),
             quick:a(1), quick:a(2), store ),
           "[a(3)]").

:- end_tests(loading).
