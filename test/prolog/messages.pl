% What the compiler says about faulty programs. Line 1 is the import.
:- module(test_messages, []).
:- use_module(support).

% Loading Text prints just one message, and that has each of Parts.
says(Text, Kind, Line, Parts) :-
    messages(load_rules(_, Text), Messages),
    assertion(Messages = [message(Kind, Line, _)]),
    Messages = [message(_, _, Said)],
    forall(member(Part, Parts), assertion(sub_string(Said, _, _, _, Part))).

% What loading Text prints, as line 3 of a file that declares a/1 and b/1.
about_a_and_b(Text, Messages) :-
    string_concat(":- chr_constraint a/1, b/1.\n", Text, Program),
    messages(load_rules(_, Program), Messages).

% The advice for a syntax error comes from the text of a file.
after_syntax_error(Text, Messages) :-
    gensym(misread_, Module),
    string_concat(":- use_module(library(chrx)). :- chr_constraint a/1, b/1.\n", Text, Program),
    with_folder(Folder,
                ( write_file(Folder, 'misread.pl', Program, File), messages(load_files(Module:File, []), Messages) )).

advice(Messages, Kind, Line, Part) :-
    member(message(Kind, Line, Said), Messages),
    sub_string(Said, _, _, _, Part).

advises(Messages, Kind, Line, Part) :-
    assertion(advice(Messages, Kind, Line, Part)).

:- begin_tests(messages).

test(undeclared_head) :-
    says(":- chr_constraint a/1.\na(_, _) <=> true.\n\nb.", error, 3, ["a/2"]).
test(declared_twice) :-
    says(":- chr_constraint a/1.\n:- chr_constraint a(+).", error, 3, ["a/1", "twice"]).
test(bad_specifier, forall(member(Specifier, ["a(int)", "a/x", "a/(-1)", "[a/1]", "_", "3", "a()"]))) :-
    format(string(Text), ":- chr_constraint ~w.", [Specifier]),
    says(Text, error, 2, ["does not declare"]).
test(bad_head_has_the_users_variable_name) :-
    says(":- chr_constraint a/1.\nHead <=> a(Head).", error, 3, ["Head cannot be the head"]).
test(number_as_a_goal) :-
    says(":- chr_constraint a/0.\na <=> true, 42.", error, 3, ["42"]).
test(name_without_a_rule) :-
    says(":- chr_constraint a/0.\noops @ a.", error, 3, ["oops"]).
test(unknown_pragma) :-
    says(":- chr_constraint a/0.\na <=> true pragma nonsense.", error, 3, ["nonsense"]).
test(unknown_identifier) :-
    says(":- chr_constraint a/1.\na(Id) <=> true pragma passive(Id).", error, 3, ["Head # Id"]).
test(bad_option_value) :-
    says(":- chr_option(debug, maybe).", error, 2, ["maybe", "[on,off]"]).
test(misspelt_names_get_a_suggestion,
     forall(member(Text-Meant, [ ":- chr_constraint paint/1, other/1. piant(_) <=> true."-"paint/1?",
                                 ":- chr_option(optimise, full)."-"optimize?",
                                 ":- chr_type colour ---> red. :- chr_constraint a(?color)."-"colour?"
                               ]))) :-
    says(Text, error, 2, ["Did you mean", Meant]).
test(rule_is_named) :-
    says(":- chr_constraint a(?int), b(?float).\nconvert @ a(Value) <=> b(Value).", error, 3, ["convert", "Value", "int", "float"]).
test(simpagation_with_the_wrong_arrow) :-
    says(":- chr_constraint a/0.\na \\ a ==> a.", error, 3, ["needs <=>"]).
test(warnings, forall(member(Text-Part, [ "a(_) ==> true."-"left out", "a(_) # passive <=> true."-"never fires",
                                          "a(X) ==> p(X) pragma no_history."-"not standard",
                                          "a(1)."-"before its rules", "handler h."-"old form", "a(_) # x <=> true."-"# x",
                                          "option(debug, on)."-":- chr_option(debug,on)", ":- chr_type t."-"no values"
                                        ]))) :-
    string_concat(":- chr_constraint a/1.\n", Text, Program),
    says(Program, warning, 3, [Part]).
test(wrong_arrow,
     forall(member(Rule, [ "a(X) --> b(X).", "a(X) --> X > 0 | true.", "a(X), b(X) --> true.", "a(X) -> b(X).",
                           "a(X) => b(X).", "a(X), b(X) => true.", "a(X) \\ b(X) => true.", "a(X) \\ b(X) -> true.",
                           "a(X) -> X > 0 | b(X).", "a(X) ---> b(X).", "a(X), b(X) :- true.", "a(X) \\ b(X) :- true."
                         ]))) :-
    about_a_and_b(Rule, Messages),
    advises(Messages, warning, 3, "Write ==>"),
    assertion(\+ advice(Messages, _, _, "before its rules")).
test(chr_that_prolog_takes_for_its_own,
     forall(member(Text-Part, [ "a(X) \\ b(X)."-"no arrow", ":- a(X) <=> b(X)."-"Delete the :-",
                                "name :- a(X) <=> b(X)."-"no :- in it", "a(X) ==> b(X) :- true."-"no :- in it",
                                "chr_constraint c/1."-"in front of chr_constraint",
                                "chr_option(debug, off)."-"in front of chr_option",
                                "colour ---> red ; green."-":- chr_type",
                                ":- op(700, xfx, <=>). a(X) \\ b(X) <=> true."-":- op(1180, xfx, <=>)."
                              ]))) :-
    about_a_and_b(Text, Messages),
    advises(Messages, warning, 3, Part).
test(prolog_that_makes_sense_is_no_slip,
     [ forall(member(Text, [ "a(X) --> [X], { b(X) }.", "a(X) --> b(X), !. b(X) --> [X].", "a(X), [X] --> [].",
                             "a(X) --> \"a\" | call(b, X).", "p(X), X > 0 => a(X).", "p(X) ---> a(X).",
                             ":- initialization(\\+ \\+ a(1))."
                           ])),
       Messages == []
     ]) :-
    about_a_and_b(Text, Messages).
test(head_that_is_no_constraint,
     forall(member(Text-Part, [ "a(X), X > 0 <=> true."-"move it to the guard",
                                "a(X), X = 1 <=> true."-"move it to the guard",
                                "a(X), atom(X) <=> true."-"It is a builtin", "a(X), \\+ b(X) <=> true."-"absence",
                                "a(X) / b(X) <=> true."-"heads is \\", "a(X) | X > 0 <=> true."-"after the arrow",
                                "name : a(_) <=> true."-"followed by @", "a(X) ; b(X) <=> true."-"each alternative",
                                "[a(_)] <=> true."-"without brackets", "true ==> a(1)."-"start/0",
                                "a(_, _) <=> true."-"Did you mean a/1?",
                                ":- op(200, xfx, @). name @ a(X) \\ a(X) <=> true."-":- op(1200, xfx, @)."
                              ]))) :-
    about_a_and_b(Text, Messages),
    advises(Messages, error, 3, Part),
    assertion(\+ advice(Messages, _, _, ":- chr_constraint")).
test(head_that_may_be_a_test_or_a_constraint,
     forall(member(Text, ["p(1). a(X), p(X) <=> true.", "last(_, _) <=> true."]))) :-
    about_a_and_b(Text, Messages),
    advises(Messages, error, 3, "move it to the guard"),
    advises(Messages, error, 3, ":- chr_constraint").
test(short_name_is_not_taken_for_a_misspelling) :-
    about_a_and_b("c(_) <=> true.", Messages),
    advises(Messages, error, 3, "Add: :- chr_constraint c/1."),
    assertion(\+ advice(Messages, _, _, "Did you mean")).
test(head_that_another_file_declares) :-
    load_rules(declaring_file, ":- chr_constraint far/0. :- export(far/0)."),
    says(":- import(declaring_file:far/0).\nfar <=> true.", error, 3, ["declaring_file", "include/1"]).
test(faulty_declaration_is_not_reported_again_at_its_heads, forall(member(Specifier, ["c(int)", "[c/1]", "c(_)"]))) :-
    format(string(Text), ":- chr_constraint ~w.~nc(_) <=> true.", [Specifier]),
    says(Text, error, 2, ["does not declare"]).
test(type_from_elsewhere,
     forall(member(Type-Part, [ integer-"Did you mean int?", nonneg-"Did you mean natural?", atom-"Write any",
                                list(int)-"list(T) ---> [] ; [T|list(T)]", list-"list ---> []", bool-"true ; false",
                                oneof([x])-"chr_enum([x])", flaot-"Did you mean float?", unit-"Define it"
                              ]))) :-
    format(string(Text), ":- chr_constraint c(+(~q)).", [Type]),
    says(Text, error, 2, [Part]).
test(type_definition_with_the_wrong_sign,
     forall(member(Text-Part, [ ":- chr_type t = int."-"t == int", ":- chr_type t ---> x | y."-"Write ;",
                                ":- chr_type t ---> x, y."-"Write ;"
                              ]))) :-
    says(Text, warning, 2, [Part]).
test(constraint_named_like_a_builtin) :-
    messages(load_rules(Module, ":- chr_constraint length/2, a/0.\n\na <=> write(ran)."), Messages),
    advises(Messages, error, 2, "length/2"),
    prints(Module:a, "ran").
test(constraint_named_like_an_import) :-
    messages(load_rules(_, ":- use_module(library(lists)).\n:- chr_constraint last/2.\n\n"), Messages),
    advises(Messages, warning, 3, "imported from module lists").
test(constraint_may_have_the_name_of_what_prolog_lets_it_redefine, Messages == []) :-
    messages(load_rules(_, ":- redefine_system_predicate(write(_)). :- chr_constraint plus/3, last/2, write/1."), Messages).
test(directive_that_reaches_a_constraint) :-
    about_a_and_b("main :- a(1). :- main.", Messages),
    advises(Messages, error, 3, "initialization").
test(syntax_error_gets_advice,
     forall(member(Text-Part, [ "a(X) <==> b(X)."-"no arrow <==>", "a(X),\nb(X)\n  <- true."-"no arrow <-",
                                "name @ a(X) => b(X)."-"no arrow =>", "a(X) <=> X <= 1 | true."-"Did you mean =<?",
                                "1 :: a(_) <=> true."-"library(chrx/priorities)",
                                ":- op(700, xfx, <=>).\na(X) <=> X = 1."-":- op(1180, xfx, <=>)."
                              ]))) :-
    after_syntax_error(Text, Messages),
    advises(Messages, error, _, Part).
test(other_syntax_errors_get_none,
     forall(member(Text, ["a(X) <=> b(X) '<-'. % <==>", "p(X) :- X <- 1.", "a(X) b(X)."]))) :-
    after_syntax_error(Text, [message(error, _, Said)]),
    assertion(split_string(Said, "\n", "\n", [_])).
test(verbosity_off_silences_warnings, Messages == []) :-
    messages(load_rules(_, ":- chr_option(verbosity, off). :- chr_constraint a/0. a ==> true."), Messages).
test(rules_beside_a_non_rule_still_run) :-
    messages(load_rules(Module, ":- chr_constraint a/0. oops @ a. a <=> write(ran)."), [_]),
    prints(Module:a, "ran").
test(failing_preprocessor) :-
    says(":- chr_constraint a/0.\n:- chr_preprocessor lists:memberchk.", error, 3, ["memberchk"]).
test(all_errors_come_in_one_load, Lines == [2, 3, 4]) :-
    messages(load_rules(_, "b <=> true.\n:- chr_option(x, y).\nc <=> true."), Messages),
    findall(Line, member(message(error, Line, _), Messages), Lines).
test(place_is_printed) :-
    with_folder(Folder,
                ( write_file(Folder, 'faulty.pl', ":- use_module(library(chrx)).\nb <=> true.\n\n\nfact.\n", File),
                  swipl(['--on-error=status', '-g', fact, '-t', halt, File], "", Status, Output)
                )),
    assertion(( Status == exit(1), sub_string(Output, _, _, _, "faulty.pl:2") )).

:- end_tests(messages).
