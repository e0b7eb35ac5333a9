% What `explain` and `profile` say about where a program's predicates run.
:- module(test_places, []).
:- use_module(library(http/json)).
:- use_module(library(chrx)).
:- use_module(library(chrx/tools/cli/file_commands), [file_command_results/4]).
:- use_module(support).

:- meta_predicate with_flag(+, +, 0).

with_flag(Flag, Value, Goal) :-
    current_prolog_flag(Flag, Old),
    setup_call_cleanup(set_prolog_flag(Flag, Value), once(Goal), set_prolog_flag(Flag, Old)).

explanation(loaded, Text, Output) :-
    load_rules(Module, Text),
    explanation(Module, Output).
explanation(read, Text, Output) :-
    with_folder(Folder, ( write_file(Folder, 'p.pl', Text, File),
                          file_command_results(explain, [File], [], [Result])
                        )),
    get_dict(report, Result, Report),
    get_dict(text, Report, Output).

explanation(Module, Output) :-
    with_output_to(string(Output), with_flag(chrx_native_predicates, true, chrx_explain(Module))).

% Heading is the nearest one above Name, in the part of Output that is about predicates.
heading(Output, Name, Heading) :-
    split_string(Output, "\n", "", Lines),
    append(Before, [Line|_], Lines),
    string_concat("    ", Listed, Line),
    split_string(Listed, ",", " ", Names),
    memberchk(Name, Names),
    reverse(Before, Above),
    member(Heading, Above),
    string_concat(_, ":", Heading),
    !.

says(Output, Expected) :-
    forall(member(Name-Part, Expected),
           assertion(( heading(Output, Name, Heading), sub_string(Heading, _, _, _, Part) ))).

has(Output, Part) :-
    sub_string(Output, _, _, _, Part).

% The text defines p/1, which a guard calls.
reason("p(X) :- q(X). q(_).", ["p/1"-"Can run", "q/1"-"Can run"]).
reason("p(X) :- forall(member(Y, X), q(Y)). q(_).", ["q/1"-"Can run", "lists:member/2"-"Can run"]).
reason("p(X) :- maplist([Y]>>q(Y), X). q(_).", ["q/1"-"Can run", "apply:maplist/2"-"Can run"]).
reason("p(X) :- empty_heap(X).", ["heaps:empty_heap/1"-"Can run"]).
reason("p(X) :- gensym(a, X).", ["gensym:gensym/2"-"only the libraries"]).
reason(":- dynamic p/1. p(X) :- q(X). q(_).", ["p/1"-"dynamic", "q/1"-"only from code that stays in Prolog"]).
reason(":- table p/1. p(1).", ["p/1"-"tabled"]).
reason(":- det(p/1). p(_).", ["p/1"-"declared det"]).
reason(":- module_transparent p/1. p(_).", ["p/1"-"transparent"]).
reason("p(X) :- catch(q(X), _, fail). q(_).", ["catch/3"-"builtin", "q/1"-"only from code that stays in Prolog"]).
reason("p(X) :- prolog_current_choice(X).", ["p/1"-"a call to prolog_current_choice/1"]).
reason("p(X) :- nb_setarg(1, X, a).", ["p/1"-"nb_setarg/3", "a goal of rule r"-"may come from elsewhere"]).
reason("p(X) :- T = f(a), setarg(1, T, X).", ["p/1"-"a call to setarg/3"]).
reason("p(X) :- Y is 1 + 1, setarg(1, X, Y).", ["p/1"-"Can run"]).
reason("p(X) :- shift(X).", ["p/1"-"shift/1, which may suspend", "a goal of rule r"-"shift/1"]).
reason("p(X) :- X = _{a: _}.", ["p/1"-"dict with variables"]).
reason("p(X), Y = X => atom(Y).", ["p/1"-"=> rule"]).
reason("p(X), X > 0 => true.", ["p/1"-"Can run"]).
reason(":- chr_option(native_predicates, off). p(_). post :- c(1).",
       ["p/1"-"option native_predicates", "post/0"-"option native_predicates", "a goal of rule r"-"option"]).
reason("p(_). post(X) :- step(X), c(X). step(_). main :- post(1).",
       ["post/1"-"Can run", "step/1"-"Can run", "main/0"-"Can run"]).
reason(Text, ["p/1"-"more than 1,000 clauses"]) :-
    with_output_to(string(Text), forall(between(1, 1001, N), format("p(~d). ", [N]))).

guarded(Clauses, Text) :-
    string_concat(":- chr_constraint c/1. r @ c(X) <=> p(X) | true. ", Clauses, Text).

% Each call of the rule's body is three trips to Prolog from the engine, in place of one.
losing(":- chr_constraint log/1. noisy @ log(X) <=> flag(places, _, X), flag(places, _, X), flag(places, _, X).
        main :- forall(between(1, 20000, X), log(X)).").

counting(":- chr_constraint item/1, rare/1. :- dynamic limit/1.
          often @ item(X) <=> X > 100, limit(L), above(X, L) | true.
          seldom @ rare(X) <=> cold(X).
          limit(0). above(X, L) :- X > L. cold(_).
          post(0) :- !.
          post(N) :- item(N), M is N - 1, post(M).
          unused :- item(1).").

profile(Text, Goal, Profile) :-
    load_rules(Module, Text),
    with_flag(chrx_native_predicates, true, chrx_profile(Module:Goal, Profile)).

column(Profile, Table, First-Second, Sorted) :-
    get_dict(Table, Profile, Rows),
    findall(A-B, ( member(Row, Rows), get_dict(First, Row, A), get_dict(Second, Row, B) ), Pairs),
    msort(Pairs, Sorted).

:- begin_tests(places).

test(explain_gives_the_reason, forall(( reason(Clauses, Expected), member(How, [loaded, read]) ))) :-
    guarded(Clauses, Text),
    once(explanation(How, Text, Output)),
    says(Output, Expected).
test(only_a_loaded_program_shows_that_a_predicate_is_missing,
     forall(member(How-Part, [loaded-"no definition", read-"Not defined in this file"]))) :-
    guarded("", Text),
    once(explanation(How, Text, Output)),
    says(Output, ["p/1"-Part]).
test(rules_without_prolog_get_no_such_part, forall(member(How, [loaded, read]))) :-
    once(explanation(How, ":- chr_constraint c/1. c(N) <=> N > 0 | M is N - 1, c(M). unrelated(_).", Output)),
    assertion(\+ has(Output, "Prolog predicates")).
test(the_goals_that_the_compiler_adds_are_left_out, forall(member(How, [loaded, read]))) :-
    once(explanation(How, ":- chr_constraint c/1. c(N) <=> true pragma priority(N + 1).", Output)),
    assertion(\+ has(Output, "Prolog predicates")).
test(explain_names_the_switch,
     forall(member(Flag-Value-Part, [chrx_native_predicates-false-"flag", debug-true-"debug mode"]))) :-
    guarded("p(_).", Text),
    load_rules(Module, Text),
    with_output_to(string(Output), with_flag(Flag, Value, chrx_explain(Module))),
    says(Output, ["p/1"-Part]).
test(explain_sees_the_engine_and_leaves_it_alone) :-
    guarded("p(X) :- X > 0. main :- forall(between(1, 20000, X), c(X)).", Rules),
    string_concat(":- use_module(library(chrx)). ", Rules, Text),
    with_folder(Folder, ( write_file(Folder, 'p.pl', Text, File),
                          swipl(['-g', 'main, chrx_explain(user), chrx_native:runs_in_engine(user:p/1)',
                                 '-t', halt, File], "", Status, Output)
                        )),
    assertion(Status == exit(0)),
    says(Output, ["p/1"-"In the engine at present"]).
test(an_explanation_is_not_out_of_date) :-
    guarded("p(_).", Rules),
    string_concat(":- use_module(library(chrx)). ", Rules, Text),
    with_folder(Folder, ( write_file(Folder, 'p.pl', Text, File),
                          swipl(['-g', 'with_output_to(string(_), chrx_explain(user)),
                                        dynamic(p/1), chrx_explain(user)',
                                 '-t', halt, File], "", _, Output)
                        )),
    says(Output, ["p/1"-"dynamic"]).
test(both_tools_say_what_has_not_paid) :-
    losing(Rules),
    string_concat(":- use_module(library(chrx)). ", Rules, Text),
    with_folder(Folder, ( write_file(Folder, 'p.pl', Text, File),
                          findall(Output,
                                  ( member(Goal, ['main, chrx_explain(user)', 'main, chrx_profile(main)']),
                                    swipl(['-g', Goal, '-t', halt, File], "", exit(0), Output)
                                  ),
                                  [Explained, Profiled])
                        )),
    forall(member(Report, [Explained, Profiled]), says(Report, ["a goal of rule noisy"-"cost more than it saved"])).
test(the_command_adds_nothing_to_other_modules) :-
    guarded("p(_). test_places:p(X), X > 0 => true. :- meta_predicate test_places:has(0, 0).", Text),
    explanation(read, Text, _),
    assertion(\+ current_predicate(test_places:p/1)),
    assertion(\+ predicate_property(has(_, _), meta_predicate(_))).

test(profile_counts_hot_goals, Goals == ["often"-900]) :-
    counting(Text),
    profile(Text, ( post(1000), rare(1) ), Profile),
    column(Profile, by_goal, rule-calls, Goals).
test(profile_covers_the_hot_code_only, Places == ["above/2"-possible, "limit/1"-prolog, "post/1"-possible]) :-
    counting(Text),
    profile(Text, post(1000), Profile),
    column(Profile, by_predicate, label-place, Places).
test(a_short_profile_has_no_hot_code, Goals-Predicates == []-[]) :-
    profile(":- chr_constraint a/1. a(X) <=> p(X). p(_). idle.", ( idle, \+ fail ), Profile),
    _{by_goal: Goals, by_predicate: Predicates} :< Profile.
test(a_slow_goal_is_hot, Goals == ["slow"-1]) :-
    profile(":- chr_constraint a/0. slow @ a <=> nap. nap :- sleep(0.1).", a, Profile),
    column(Profile, by_goal, rule-calls, Goals).
test(goals_are_counted_in_branches_and_under_priorities, Goals == ["r"-600, "r"-1200]) :-
    profile(":- chr_constraint a/1, b/0. p(_).
             r @ a(X) <=> p(X) | ( X mod 2 =:= 0 -> p(X), b ; true ) pragma priority(X).",
            forall(between(1, 1200, X), a(X)), Profile),
    column(Profile, by_goal, rule-calls, Goals).
test(the_command_profile_prints_them_and_has_them_in_json) :-
    counting(Rules),
    string_concat(":- use_module(library(chr)). ", Rules, Text),
    with_folder(Folder, ( write_file(Folder, 'p.pl', Text, _),
                          chrx_command(Folder, [profile, 'p.pl', 'post(1000)'], 0, Output),
                          chrx_command(Folder, [profile, '--json', 'p.pl', 'post(1000)'], 0, Json)
                        )),
    assertion(has(Output, "limit(A), above(B, A)")),
    says(Output, ["limit/1"-"dynamic", "post/1"-"Can run"]),
    atom_json_dict(Json, Profile, []),
    column(Profile, by_predicate, label-reason, Reasons),
    assertion(memberchk("limit/1"-"the engine does not run dynamic predicates", Reasons)).

:- end_tests(places).
