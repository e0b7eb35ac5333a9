% What the replay records. test/page/ has the tests of the page.
:- module(test_replay, []).
:- use_module(library(chrx)).
:- use_module(library(http/json)).
:- use_module(support).

recording(Text, Goal, Recording) :-
    load_rules(Module, Text),
    with_folder(Folder, recorded(Folder, Module:Goal, Recording)).

recorded(Folder, Goal, Recording) :-
    directory_file_path(Folder, 'run.html', File),
    ignore(catch(chrx_replay(Goal, File), stop, true)),
    page_recording(File, Recording).

page_recording(File, Recording) :-
    read_file_to_string(File, Page, [encoding(utf8)]),
    atomic_list_concat([_, After], 'application/json">', Page),
    atomic_list_concat([Json|_], '</script>', After),
    atom_json_dict(Json, Recording, []).

% Each is Kind(Cause), or back(To).
outline(Text, Goal, Outline) :-
    recording(Text, Goal, Recording),
    get_dict(steps, Recording, Steps),
    findall(Step, ( member([Kind|Fields], Steps), last(Fields, Last), atom_string(Name, Kind), Step =.. [Name, Last] ), Outline).

shown(Term, Text) :-
    recording(":- chr_constraint a/1.", a(Term), Recording),
    get_dict(steps, Recording, [[_, _, _, Text, _]]).

:- begin_tests(replay).

test(calls_know_their_firing, [forall(member(Options, ["", ":- chr_option(optimize, full). "])),
                               Outline == [add(0), fire(0), add(2), fire(2), add(4), bind(2), add(2), add(0)]]) :-
    string_concat(Options, ":- chr_constraint a/1, b/0, c/0. a(X) <=> b, X = 1, later. b <=> c. later :- c.", Text),
    outline(Text, ( a(_), c ), Outline).
test(priorities, Outline == [add(0), add(0), fire(0), add(3), fire(0), add(0)]) :-
    outline(":- chr_constraint a/1, b/0. a(1) <=> b pragma priority(1). a(N) <=> true pragma priority(N).",
            ( chrx_batch((a(2), a(1))), b ), Outline).
test(values_are_right_when_partners_are_reordered, Values == ["1", "2"]) :-
    recording(":- chr_option(optimize, full). :- chr_constraint a/1, b/1, c/2. a(K), b(Y), c(K, Y) <=> true.",
              ( b(2), c(1, 2), a(1) ), Recording),
    get_dict(steps, Recording, Steps),
    last(Steps, ["fire", _, _, _, Values, _]).
test(backtracking_is_a_step, Outline == [add(0), fire(0), add(2), back(2), add(2), back(0)]) :-
    outline(":- chr_constraint a/0, b/1. a <=> ( b(1) ; b(2) ).", ( a, fail ), Outline).
test(binding_before_a_failure, [forall(member(Body, ["X = 1, Y = 2", "one(X), Y = 2", "( var(X) -> X = 1 ; true ), Y = 2"])),
                                Outline == [add(0), fire(0), bind(2), back(0)]]) :-
    format(string(Text), ":- chr_constraint eq/2. eq(X, Y) <=> ~w. one(1).", [Body]),
    outline(Text, eq(Z, Z), Outline).
test(binding_before_a_choice_point_lasts, Backs == [[0], [0]]-[[1], [1]]) :-
    recording(":- chr_constraint a/1, b/0.", ( a(X-Y), X = f(_), member(Y, [1, 2, 3]), b, Y > 2 ), Recording),
    get_dict(steps, Recording, Steps),
    findall(Variables, ( member(["back", Lasting, _], Steps), maplist(nth1(1), Lasting, Variables) ), Kept),
    findall(Variables, ( nextto(["back"|_], ["bind", New, _], Steps), maplist(nth1(1), New, Variables) ), Again),
    Backs = Kept-Again.
test(exceptions_at_any_moment_leave_whole_steps) :-
    recording(":- chr_constraint a/1, b/0, c/0. a(N) <=> M is N + 1, a(M). b ==> c.",
              forall(between(1, 400, Count), ( call_with_inference_limit(a(0), Count, _), b )), Recording),
    get_dict(steps, Recording, Steps),
    findall(Step-Cause, nth1(Step, Steps, ["add", _, _, "c", Cause]), Calls),
    assertion(( length(Calls, 400), forall(member(Step-Cause, Calls), succ(Cause, Step)) )).
test(long_run_needs_little_stack, Status == true) :-
    load_rules(Module, ":- chr_constraint a/2. a(N, _) <=> N =:= 0 | true. a(N, L) <=> M is N - 1, a(M, L)."),
    numlist(1, 50, List),
    with_folder(Folder, ( directory_file_path(Folder, 'run.html', File),
                          thread_create(chrx_replay(Module:a(3000, List), File), Thread, [stack_limit(4 000 000)]),
                          thread_join(Thread, Status)
                        )).
test(a_halt_leaves_a_page, Status-Outcome == exit(7)-"The goal called halt.") :-
    with_folder(Folder, ( write_file(Folder, 'p.pl', ":- use_module(library(chrx)). :- chr_constraint a/0. a <=> halt(7).", File),
                          directory_file_path(Folder, 'run.html', Page),
                          format(atom(Goal), "chrx_replay(a, ~q)", [Page]),
                          swipl(['-g', Goal, File], "", Status, _),
                          page_recording(Page, Recording)
                        )),
    get_dict(outcome, Recording, Outcome).
test(rules_that_the_goal_loads, Symbols == ["early:a/0", "late:a/0", "b/0"]) :-
    load_rules(early, ":- chr_constraint a/0."),
    with_folder(Folder, recorded(Folder, ( load_rules(late, ":- chr_constraint a/0, b/0. a ==> b."),
                                           forall(member(Module, [early, late]), Module:a)
                                         ), Recording)),
    get_dict(symbols, Recording, Symbols).
test(an_exception_leaves_a_page, Outcome == "The goal raised stop") :-
    recording(":- chr_constraint a/0. a <=> throw(stop).", a, Recording),
    get_dict(outcome, Recording, Outcome).
test(variables_stay_plain) :-
    recording(":- chr_constraint a/1.", ( a(X), term_attvars(X, []), numbervars(X, 0, _) ), Recording),
    get_dict(outcome, Recording, "The goal succeeded.").
test(store_from_before, Texts == ["a(1)", "a(2)"]) :-
    load_rules(Module, ":- chr_constraint a/1."),
    Module:( a(1), a(2) ),
    with_folder(Folder, recorded(Folder, true, Recording)),
    get_dict(initial, Recording, Initial),
    maplist(last, Initial, Texts).
test(large_store_from_before, Partial-Count == true-100000) :-
    load_rules(Module, ":- chr_constraint a/1."), numlist(0, 100000, Numbers),
    maplist(Module:a, Numbers),
    with_folder(Folder, recorded(Folder, true, Recording)),
    _{partial: Partial, initial: Initial} :< Recording,
    length(Initial, Count).
test(large_terms_are_abbreviated, forall(between(1, 6, Which))) :-
    numlist(1, 100000, Long), atomic_list_concat(Long, Atom), Wide =.. [f|Long], Big is 10 ** 100000, Cyclic = f(Cyclic, Cyclic),
    foldl([_, Inner, g(Inner, Inner)]>>true, Long, x, Shared),
    nth1(Which, [Long, Atom, Wide, Big, Cyclic, Shared], Term),
    shown(Term-last, Text),
    assertion(( string_length(Text, Length), Length < 600, sub_string(Text, _, _, _, "..."), sub_string(Text, _, _, 0, "last)") )).
test(many_variables, Forgetful == true) :-
    length(Variables, 1500),
    recording(":- chr_constraint a/1.", maplist(a, Variables), Recording),
    get_dict(forgetful, Recording, Forgetful).
test(rule_as_it_was_written, [forall(member(Options, [[], [newline(dos), bom(true)], [encoding(utf16le), bom(true)]])),
                              Sources == ["a(X)<=>   % caf\xE9\\n  b(X).", "b(_)  <=> true."]]) :-
    gensym(written, Module),
    with_folder(Folder,
                ( directory_file_path(Folder, 'p.pl', File),
                  setup_call_cleanup(open(File, write, Out, [encoding(utf8)|Options]),
                                     format(Out, ":- use_module(library(chrx)). :- chr_constraint a/1, b/1.~n% \xE9\~n\c
                                                  a(X)<=>   % caf\xE9\~n  b(X). b(0) <=> true. b(_)  <=> true.~n", []),
                                     close(Out)),
                  load_files(Module:File, []),
                  recorded(Folder, Module:a(1), Recording)
                )),
    get_dict('rules', Recording, Rules),
    maplist(get_dict(source), Rules, Sources).
test(rule_without_a_file, Source == "a(X) \\ b <=> X > 0 | print(X).") :-
    with_output_to(string(_), recording(":- chr_constraint a/1, b/0. a(X)\\b<=>X>0|print(X).", ( b, a(1) ), Recording)),
    get_dict('rules', Recording, [Rule]),
    get_dict(source, Rule, Source).
test(unwritable_file_is_refused_first, Ran == false) :-
    nb_setval(ran, false),
    catch(chrx_replay(nb_setval(ran, true), 'no/such/folder.html'), error(existence_error(_, _), _), true),
    nb_getval(ran, Ran).

:- end_tests(replay).
