% The profiler, on programs whose counts are known.
:- module(test_profiler, []).
:- use_module(library(chrx)).
:- use_module(library(chrx/tools/profiler/tables), [print_profile/1]).
:- use_module(support).

% Rules has Name-Firings-Candidates-GuardFailures, and Constraints has Name-Calls-WakeUps-Peak.
counts(Text, Goal, Rules, Constraints) :-
    load_rules(Module, Text),
    chrx_profile(Module:Goal, Profile),
    rows(Profile, by_rule, [name, firings, candidates, guard_failures], Rules),
    rows(Profile, by_constraint, [name, calls, wakeups, peak], Constraints).

rows(Profile, Table, [First|Keys], Sorted) :-
    get_dict(Table, Profile, Rows),
    findall(Cells, ( member(Row, Rows), get_dict(First, Row, Name), foldl(cell(Row), Keys, Name, Cells) ), All),
    msort(All, Sorted).

cell(Row, Key, Cells, Cells-Value) :-
    get_dict(Key, Row, Value).

in_each_mode(Plain, Text) :-
    member(Options, ["", ":- chr_option(debug, off). :- chr_option(optimize, full). "]),
    string_concat(Options, Plain, Text).

printed(Text, Goal, Output) :-
    load_rules(Module, Text),
    with_output_to(string(Output), ignore(catch(chrx_profile(Module:Goal), _, true))).

has(Output, Parts) :-
    normalize_space(string(Plain), Output),
    forall(member(Part, Parts), assertion(sub_string(Plain, _, _, _, Part))).

% The rule, or the goal outside all rules, has been charged for a sleep of 0.1 s. A slow machine only adds to that.
has_slept(Sleeper, Text, Goal) :-
    load_rules(Module, Text),
    chrx_profile(Module:Goal, Profile),
    rows(Profile, by_rule, [name, share], Shares),
    aggregate_all(sum(Part), member(_-Part, Shares), Inside),
    Outside is 1 - Inside,
    memberchk(Sleeper-Share, [goal-Outside|Shares]),
    get_dict(seconds, Profile, Seconds),
    assertion(Share * Seconds > 0.09).

pairs(":- chr_constraint a/1, b/1, c/0, unused/0.
       less @ a(X), b(Y) ==> X < Y | c.
       never @ unused <=> true.").

:- begin_tests(profiler).

test(join, [forall(( pairs(Plain), in_each_mode(Plain, Text) )),
            Rules-Constraints == [less-45-100-55, never-0-0-0]-[a-10-0-10, b-10-0-10, c-45-0-45, unused-0-0-0]]) :-
    numlist(1, 10, Numbers),
    counts(Text, ( maplist(a, Numbers), maplist(b, Numbers) ), Rules, Constraints).
test(guard_in_prolog, Rules == [odd-2-3-1]) :-
    counts(":- chr_constraint a/0, b/1. odd @ a \\ b(X) # passive <=> odd(X) | true. odd(X) :- X mod 2 =:= 1.",
           ( b(1), b(2), b(3), a ), Rules, _).
test(index_and_wake_ups, Rules-Constraints == [same-1-1-0]-[k-3-1-3]) :-
    counts(":- chr_constraint k/1. same @ k(X) \\ k(X) <=> true.", ( k(1), k(2), k(X), X = 2 ), Rules, Constraints).
% dist(b, 5) is tried as the removed head at once, again in its turn, and then as the kept head.
test(priorities, [forall(in_each_mode(":- chr_constraint source/1, dist/2, edge/3.
                                       start @ source(V) ==> dist(V, 0) pragma priority(1).
                                       best @ dist(V, A) \\ dist(V, B) <=> A =< B | true pragma priority(1).
                                       relax @ dist(V, D), edge(V, C, W) ==> E is D + C, dist(W, E) pragma priority(D + 2).", Text)),
                  Rules-Constraints == [best-1-3-2, relax-3-3-0, start-1-1-0]-[dist-4-0-4, edge-3-0-3, source-1-0-1]]) :-
    counts(Text, ( edge(a, 7, b), edge(a, 2, c), edge(c, 3, b), source(a) ), Rules, Constraints).
test(backtracking_takes_no_count_back, Rules-Constraints == [pick-1-1-0, test-300-300-0]-[go-1-0-0, n-300-0-0]) :-
    counts(":- chr_constraint go/0, n/1. pick @ go <=> between(1, 100, X), ( n(X) ; n(0) ; n(X) ), fail. test @ n(X) <=> X > 0.",
           go, Rules, Constraints).
test(propagation_fires_once_though_its_history_is_optimised_away, Firings == 1) :-
    counts(":- chr_option(optimize, full). :- chr_constraint a/1, b/1. b(X) \\ b(X) <=> true. r @ a(X) ==> nonvar(X) | b(X).",
           ( a(f(X)), X = g(Y), Y = 1 ), Rules, _),
    memberchk(r-Firings-_-_, Rules).
test(each_profile_starts_from_nothing, Constraints == [a-1-0-3]) :-
    load_rules(Module, ":- chr_constraint a/0."),
    chrx_profile(\+ \+ Module:( a, a, a, a, a ), _),
    Module:( a, a ),
    chrx_profile(Module:a, Profile),
    rows(Profile, by_constraint, [name, calls, wakeups, peak], Constraints).
test(loop_through_prolog_takes_no_stack, Status == true) :-
    load_rules(Module, ":- chr_constraint a/1. a(N) <=> N > 0 | next(N). next(N) :- M is N - 1, a(M)."),
    thread_create(( chrx_profile(Module:a(300000), Profile), get_dict(outcome, Profile, true) ), Thread, [stack_limit(8 000 000)]),
    thread_join(Thread, Status).
test(a_waiting_body_is_charged_to_its_rule) :-
    has_slept(slow, ":- chr_constraint a/0, b/0. quick @ a <=> true. slow @ b <=> nap. nap :- a, sleep(0.1).", ( b, a )).
test(a_redo_is_charged_to_its_rule) :-
    has_slept(slow, ":- chr_constraint a/0, b/1. quick @ a <=> true. slow @ b(X) <=> nap(X). nap(1). nap(2) :- sleep(0.1).",
              ( b(X), a, X > 1 )).
test(a_rule_that_has_ended_is_not_charged, forall(member(Body, ["no(X)", "throw(X)", "_ is 1 / X"]))) :-
    format(string(Text), ":- chr_constraint a/1. a(X) <=> ~w. no(1).", [Body]),
    has_slept(goal, Text, ( ignore(catch(a(0), _, true)), sleep(0.1) )).
test(rules_that_the_goal_loads, Rules == [drop-1]) :-
    chrx_profile(( load_rules(Module, ":- chr_constraint a/0. drop @ a <=> true."), Module:a ), Profile),
    rows(Profile, by_rule, [name, firings], Rules).

test(table) :-
    pairs(Text), numlist(1, 100, Numbers),
    printed(Text, ( maplist(a, Numbers), maplist(b, Numbers) ), Output),
    has(Output, ["succeeded", ":3 4950 10000 5050", "never", "c/0 4950 0 4950"]).
test(short_run_is_called_short, forall(member(Seconds-Expected, [0.001-true, 2.0-false]))) :-
    Rows = [constraint{module: m, name: a, arity: 0, calls: 1, wakeups: 0, peak: 1}],
    with_output_to(string(Output),
                   print_profile(_{outcome: true, seconds: Seconds, by_rule: [], by_constraint: Rows, advice: []})),
    ( sub_string(Output, _, _, _, "too short") -> Found = true ; Found = false ),
    assertion(Found == Expected).
test(advice, forall(member(Rule-Part, [ "a(X), b(_, Y) ==> X + Y < 2 | c."-"no index applies, because no argument of a(X) is known",
                                        "b(K, X), b(K, Y) ==> X + Y < 4 | c."-"share the key K, and the guard rejects most",
                                        "a(X), b(_, Y) ==> Y =:= X + 0.5 | c."-"never fired"
                                      ]))) :-
    string_concat(":- chr_constraint a/1, b/2, c/0. ", Rule, Text), numlist(1, 100, Numbers),
    printed(Text, ( maplist(a, Numbers), maplist(b(k), Numbers) ), Output),
    has(Output, ["Rule number 1 tried", Part]).
test(advice_for_a_head_without_variables) :-
    numlist(1, 2000, Numbers),
    printed(":- chr_constraint go/0, a/1. go, a(X) # passive ==> X < 0 | fail.", ( maplist(a, Numbers), go ), Output),
    has(Output, ["go has no variable by which to look up a(X)"]).
test(no_advice_for_an_indexed_join, Advice == []) :-
    load_rules(Module, ":- chr_constraint a/1, b/1. a(X), b(Y) <=> Y =:= X + 1, X > 4990 | true. a(0) <=> true."),
    numlist(1, 5000, Numbers),
    chrx_profile(Module:( maplist(a, Numbers), maplist(b, Numbers) ), Profile),
    get_dict(advice, Profile, Advice).
test(reports_however_it_ends, forall(member(Goal-Part, [ (a(1), fail)-"failed", (a(1), throw(oops))-"raised oops",
                                                         call_with_time_limit(0.05, a(0))-"interrupted"
                                                       ]))) :-
    printed(":- chr_constraint a/1. spin @ a(0) <=> a(0).", Goal, Output),
    has(Output, [Part, "spin"]).
test(reports_after_an_abort) :-
    with_folder(Folder, ( write_file(Folder, 'p.pl', ":- use_module(library(chrx)). :- chr_constraint a/0. last @ a <=> abort.", File),
                          swipl([File], "chrx_profile(a).\n", _, Output)
                        )),
    has(Output, ["interrupted", "last p.pl:1 1"]).
test(ends_as_its_goal_does, Outcomes == [1, failed, raised]) :-
    findall(Outcome,
            ( member(Goal, [member(Outcome, [1, 2]), fail, throw(x)]),
              with_output_to(string(_), catch(( chrx_profile(Goal) *-> true ; Outcome = failed ), x, Outcome = raised))
            ),
            Outcomes).
test(data_has_the_outcome, Outcomes == [true, false, exception(x)]) :-
    findall(Outcome, ( member(Goal, [true, fail, throw(x)]), chrx_profile(Goal, Data), get_dict(outcome, Data, Outcome) ), Outcomes).
test(profiles_do_not_nest, Error = permission_error(nest, _, _)) :-
    chrx_profile(chrx_profile(true, _), Data),
    get_dict(outcome, Data, exception(error(Error, _))).
test(a_profile_that_was_left_by_shift_does_not_block_the_next, Outcome == true) :-
    \+ \+ reset(chrx_profile(shift(out), _), out, _),
    chrx_profile(true, Data),
    get_dict(outcome, Data, Outcome).
test(tracing_goes_on_afterwards) :-
    with_folder(Folder, ( write_file(Folder, 'p.pl', ":- use_module(library(chrx)). :- chr_constraint a/1.", File),
                          swipl(['-g', 'chr_leash(none), chr_trace, chrx_profile(a(1), _), a(2)', '-t', halt, File], "", _, Output)
                        )),
    assertion(( sub_string(Output, _, _, _, "Call: a(2)"), \+ sub_string(Output, _, _, _, "a(1)") )).

test(statistics_follow_the_store, Sizes == [0, 1000, 0]) :-
    load_rules(Module, ":- chr_constraint a/1."), numlist(1, 1000, Numbers),
    findall(Stored-Bytes,
            ( ( true ; maplist(Module:a, Numbers) ; true ), chrx_statistics(Now), _{stored: Stored, native_bytes: Bytes} :< Now ),
            Pairs),
    pairs_keys_values(Pairs, Sizes, [Empty, Full, _]),
    assertion(Full > Empty).

:- end_tests(profiler).
