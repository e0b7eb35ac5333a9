% The command line, and how it reads files.
:- module(test_command, []).
:- use_module(library(http/json)).
:- use_module(library(chrx/tools/cli/command), [command_status/2]).
:- use_module(support).

% Runs it in a folder with these Name-Text files.
command(Files, Arguments, Code, Output) :-
    with_folder(Folder, ( forall(member(Name-Text, Files), write_file(Folder, Name, Text, _)),
                          chrx_command(Folder, Arguments, Code, Output),
                          directory_files(Folder, Left),
                          assertion(\+ memberchk(ran, Left))
                        )).

says(Files, Arguments, Code, Parts) :-
    command(Files, Arguments, Found, Output),
    assertion(Found-Output = Code-_),
    forall(member(Part, Parts), assertion(sub_string(Output, _, _, _, Part))).

checks(Text, Code, Parts) :-
    says(['p.pl'-Text], [check, 'p.pl'], Code, Parts).

clash(":- use_module(library(chr)).\n:- chr_constraint p/1, q/1.\nkeep @ p(Item) ==> q(Item).\ndrop @ p(_) <=> true.\n").
clean(":- use_module(library(chr)).\n:- chr_constraint p/0, q/0.\np <=> q.\n").
undecided(":- chr_constraint p/0, q/0.\np <=> wet | q.\np <=> dry | true.\n").

saved_as([encoding(utf8)], "%").
saved_as([encoding(utf8), bom(true)], "%").
saved_as([encoding(utf16le), bom(true)], "%").
saved_as([encoding(utf8), newline(dos)], "#!/usr/bin/env swipl").
saved_as([encoding(iso_latin_1)], ":- encoding(iso_latin_1).").

:- begin_tests(command).

test(finding_has_both_places_and_the_users_names) :-
    clash(Text),
    checks(Text, 1, ["p.pl:3: Rule keep and rule drop (p.pl:4)", "goal: p(Item)", "q(Item)       | true"]).
test(clean_states_its_assumptions) :-
    clean(Text), checks(Text, 0, ["confluent", "termination"]).
test(undecided_names_the_goal_and_a_declaration) :-
    undecided(Text), checks(Text, 3, ["wet/0", "chr_declaration"]).
test(compiler_error_gives_no_verdict) :-
    command(['p.pl'-"a <=> true."], [check, 'p.pl'], 1, Output),
    assertion(( sub_string(Output, 0, _, _, "p.pl:1: error:"), \+ sub_string(Output, _, _, _, "confluent") )).
test(warning_is_a_finding_and_an_old_form_is_not) :-
    checks(":- chr_constraint a/0.\na <=> true.\na <=> true.", 1, ["p.pl:3: warning:", "never fire"]),
    checks(":- constraints a/0.\na <=> true.", 0, ["p.pl:1: note:"]).
test(gravest_status_wins, Codes == [3, 1, 2]) :-
    maplist(call, [clean, undecided, clash], [A, B, C]),
    findall(Code,
            ( member(Files, [[a, b], [b, c, a], [c, missing]]), command(['a.pl'-A, 'b.pl'-B, 'c.pl'-C], [check|Files], Code, _) ),
            Codes).
test(json_keeps_text_as_text, Found == ["non_confluent", "p('\"\\\\\\n')", 2]) :-
    command(['p.pl'-":- chr_constraint p/1, q/0.\np('\"\\\\\\n') <=> q.\np(X) <=> nonvar(X) | true, q, q."],
            [check, '--json', 'p.pl', missing], 2, Output),
    atom_json_dict(Output, [Result, Missing], []),
    assertion(get_dict(status, Missing, "unreadable")),
    get_dict(report, Result, Report),
    _{verdict: Verdict, pairs: [Pair]} :< Report,
    _{goal: Goal, rules: [Rule, _]} :< Pair,
    get_dict(line, Rule, Line),
    Found = [Verdict, Goal, Line].
test(other_commands) :-
    clash(Clash), clean(Clean),
    Files = ['a.pl'-Clash, 'b.pl'-Clean, 'c.pl'-":- chr_constraint p/0, q/0, r/0. p <=> q. p <=> r.", 'd.pl'-":- chr_constraint p/0. p <=> true."],
    says(Files, [explain, 'a.pl'], 0, ["Rule keep (a.pl:3)"]),
    says(Files, [complete, 'c.pl'], 1, ["\nr <=> q.\n"]),
    says(Files, [equivalent, 'b.pl', 'b.pl'], 0, ["are equivalent"]),
    says(Files, [equivalent, 'b.pl', 'd.pl'], 1, ["goal: p", "b.pl | d.pl"]),
    says(Files, [equivalent, 'b.pl', 'c.pl'], 3, ["c.pl is not confluent"]).
test(profile_takes_a_file_for_library_chr) :-
    Files = ['p.pl'-":- module(p, []). :- use_module(library(chr)). :- op(700, xfx, is_a). :- chr_constraint (is_a)/2.
                     drop @ _ is_a _ <=> write(hello). main :- fail."],
    says(Files, [profile, 'p.pl', 'x is_a y, \\+ current_module(chr_runtime)'], 0, ["hello\nThe goal succeeded", "drop  p.pl:2"]),
    says(Files, [profile, 'p.pl', main], 1, ["failed"]),
    says(Files, [replay, 'p.pl', 'x is_a y, throw(out)'], 1, ["raised out", "p.html"]),
    says(Files, [profile, '--json', 'p.pl', 'x is_a y.'], 0, ["\"firings\":1"]),
    says(Files, [profile, 'p.pl', 'x is_a y, halt(5)'], 5, ["called halt", "drop  p.pl:2"]),
    says(Files, [profile, 'p.pl', 'x is_a y, abort'], 1, ["interrupted", "drop  p.pl:2"]).
test(goal_does_not_run_on_bad_input,
     forall(member(Arguments-Part, [ [profile, 'bad.pl', 'open(ran, write, _)']-"has errors", [profile, missing, true]-"missing",
                                     [profile, 'p.pl', 'a b']-"Syntax error", [profile, 'p.pl', '']-"one goal",
                                     [profile, 'p.pl', 'open(ran, write, _). fail']-"one goal", [replay, 'p.pl', 'X']-"instantiated",
                                     [replay, '--output=p.pl', 'p.pl', 'open(ran, write, _)']-"overwrite",
                                     [replay, '--output=no/such.html', 'p.pl', 'open(ran, write, _)']-"no/such.html"
                                   ]))) :-
    says(['p.pl'-"fact.", 'bad.pl'-"a b."], Arguments, 2, [Part]).
test(usage, forall(member(Arguments-Code-Part, [ ['--help']-0-"equivalent FILE FILE", []-2-"--help", [check]-2-"needs a file",
                                                 [chek, a]-2-"chek", [check, '--max-steps=x', a]-2-"x"
                                               ]))) :-
    says([], Arguments, Code, [Part]).

test(help_is_on_standard_output, forall(member(Arguments, [['--help'], ['-h'], [check, '--help']]))) :-
    with_output_to(string(Output), command_status(Arguments, 0)),
    forall(member(Part, ["--max-steps=N", "--time-limit=", "compare FILE GOAL"]),
           assertion(sub_string(Output, _, _, _, Part))).
test(version_is_that_of_the_pack, Output == Expected) :-
    project_file('pack.pl', Pack), read_file_to_terms(Pack, Terms, []), memberchk(version(Version), Terms),
    format(string(Expected), "chrx ~w~n", [Version]),
    command([], ['--version'], 0, Output).
test(rule_has_one_name_in_all_tools,
     forall(member(Written-Name, [""-"number 2", "step(N, 'A b') @ "-"step(_,'A b')", "rule(7) @ "-"rule(7)"]))) :-
    format(string(Text), ":- use_module(library(chrx)). :- chr_constraint p/1, q/0.~nfirst @ p(_) ==> q.~n\c
                          ~wp(N) <=> N > 0 | true.~np(N) <=> N > 1 | q.", [Written]),
    maplist([Format, Part]>>format(string(Part), Format, [Name]),
            ["removed first by rule ~w.", "and rule ~w (p.pl:3)", "by ~w", "Rule ~w (p.pl:3)", "\n~w ", "\"~w\""],
            [Warning, Pair, Path, Explained, Row, Replayed]),
    says(['p.pl'-Text], [check, 'p.pl'], 1, [Warning, Pair, Path]),
    says(['p.pl'-Text], [explain, 'p.pl'], 0, [Explained]),
    says(['p.pl'-Text], [profile, 'p.pl', 'p(1)'], 0, [Row]),
    with_folder(Folder, ( write_file(Folder, 'p.pl', Text, _),
                          chrx_command(Folder, [replay, 'p.pl', 'p(1)'], 0, _),
                          directory_file_path(Folder, 'p.html', File),
                          read_file_to_string(File, Page, [])
                        )),
    assertion(sub_string(Page, _, _, _, Replayed)).
test(partner_without_arguments_is_no_full_scan) :-
    command(['p.pl'-":- chr_constraint go/0, a/1. go \\ a(_) <=> true."], [explain, 'p.pl'], 0, Output),
    assertion(sub_string(Output, _, _, _, "find go directly")),
    assertion(sub_string(Output, _, _, _, "find a(_) by a FULL SCAN")).

test(nothing_in_the_file_runs) :-
    says([ 'p.pl'-":- open(ran, write, _). :- initialization(open(ran, write, _)). :- use_module(other).
                   :- if(open(ran, write, _)). helper. :- endif.
                   term_expansion(_, _) :- open(ran, write, _). user:goal_expansion(_, _) :- open(ran, write, _).
                   goal_expansion(_, _) :- open(ran, write, _). portray(_) :- open(ran, write, _).
                   :- chr_constraint a/1. a(X) <=> X > 0, open(ran, write, _) | true. a(1) <=> open(ran, write, _).",
           'other.pl'-":- module(other, []). :- open(ran, write, _)."
         ], [check, 'p.pl'], 3, []).
test(operators_come_from_everywhere) :-
    says([ 'p.pl'-":- module(p, [op(700, xfx, own)]). :- use_module(library(clpfd)). :- use_module(outer), ensure_loaded(plain).
                   :- use_module(library(chrx/priorities)). ?- op(700, xfx, user:asked). :- include(more).
                   1 :: A own B <=> A #= B, A inner B, A plain B, A asked B, A included B.",
           'outer.pl'-":- module(outer, []). :- reexport(inner).", 'inner.pl'-":- module(inner, [op(700, xfx, inner)]).",
           'plain.pl'-"fact. :- op(700, xfx, plain).", 'more.pl'-":- op(700, xfx, included). :- chr_constraint (own)/2."
         ], [check, 'p.pl'], 0, []).
test(included_rule_has_its_own_place) :-
    says(['p.pl'-":- chr_constraint a/0, b/0.\na ==> b.\n:- include(more).", 'more.pl'-"\n\n\na <=> true."],
         [check, 'p.pl'], 1, ["p.pl:2:", "(more.pl:4)"]).
test(syntax_flags_count) :-
    checks(":- set_prolog_flag(double_quotes, atom). :- chr_constraint p/1, q/0. p(\"a\") ==> q. p(a) <=> true.", 1, ["goal: p(a)"]).
test(conditional_compilation) :-
    checks(":- chr_constraint a/0, b/0. a <=> b.
            :- if(\\+ current_prolog_flag(dialect, swi)). a <=> true. not prolog at all.
            :- elif(exists_source(library(lists))). b <=> true.
            :- else. a <=> fail. :- endif.", 0, []).
test(half_a_program_gets_no_verdict,
     forall(member(Text-Part, [ "a <=> b c."-"Syntax error", ":- true /* open"-"comment",
                                ":- include(missing)."-"missing", ":- include(p)."-"itself",
                                ":- if(mine). a <=> true. :- endif."-"condition", ":- if(true)."-"endif", ":- endif."-"no :- if",
                                ":- encoding(klingon)."-"klingon", ":- chr_preprocessor m:p."-"preprocessor"
                              ]))) :-
    string_concat(":- chr_constraint a/0. a <=> true.\n", Text, Whole),
    command(['p.pl'-Whole], [check, 'p.pl'], 2, Output),
    assertion(( sub_string(Output, 0, _, _, "p.pl:2: error:"), sub_string(Output, _, _, _, Part) )),
    assertion(\+ sub_string(Output, _, _, _, "confluent")).
test(bare_carriage_returns_are_refused) :-
    checks("% A comment.\r:- chr_constraint a/0.\ra <=> true.\r", 2, ["carriage returns"]).
test(file_without_rules) :-
    checks("fact.", 0, ["no CHR rules"]).
test(faulty_invariant_gives_no_verdict, forall(member(Text, ["invariant(_) :- , .\ninvariant([]).", "invariant(_) :- throw(oops)."]))) :-
    clash(Rules),
    command(['p.pl'-Rules, 'i.pl'-Text], [check, '--invariant=i.pl', 'p.pl'], 2, Output),
    assertion(\+ sub_string(Output, _, _, _, "confluent")).
test(file_as_people_save_it, forall(saved_as(Options, First))) :-
    with_folder(Folder,
                ( directory_file_path(Folder, 'p.pl', File),
                  setup_call_cleanup(open(File, write, Out, Options),
                                     format(Out, "~w~n:- use_module(library(chr)). :- chr_constraint p/1, q/0.~n\c
                                                  p('\xE9\') ==> q.~np('\\xE9\\') <=> true.~n", [First]),
                                     close(Out)),
                  chrx_command(Folder, [check, 'p.pl'], 1, Output),
                  chrx_command(Folder, [profile, 'p.pl', 'p(\'\\xE9\\\'), find_chr_constraint(q)'], 0, _)
                )),
    assertion(sub_string(Output, 0, _, _, "p.pl:3: Rule number 1 and rule number 2 (p.pl:4) are not")).

:- end_tests(command).
