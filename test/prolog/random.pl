% Random programs print the same under library(chr) and library(chrx), and with each optimisation off. Those with
% priorities satisfy a referee, and confluence verdicts an exhaustive search. CHRX_RANDOM_PROGRAMS sets how many.
:- module(test_random, []).
:- use_module(support).

count(Default, Count) :-
    ( getenv('CHRX_RANDOM_PROGRAMS', Text) -> atom_number(Text, Count) ; Count = Default ).

lines(Task, Count, Lines) :-
    lines([Task], 1, Count, Lines).

lines(Words, First, Last, Lines) :-
    project_file('test/random/run.pl', Runner),
    append([['-g', main, '-t', halt, Runner, --], Words, [First, Last]], Arguments),
    swipl(Arguments, "", Status, Output),
    assertion(Status == exit(0)),
    split_string(Output, "\n", "", Lines).

% Differences has Seed-Line for each program for which chrx prints another line than library(chr).
differences(Kind, First, Last, Differences) :-
    concurrent_maplist(library_lines(Kind, First, Last), [chr, chrx], [Expected, Found]),
    numlist(First, Last, Seeds),
    foldl(difference, Seeds, Expected, Found, Differences, []).

library_lines(Kind, First, Last, Library, Lines) :-
    append(Kind, [Library], Words),
    lines(Words, First, Last, All),
    once(append(Lines, [""], All)).

difference(Seed, Theirs, Ours) -->
    ( { Theirs == Ours } -> [] ; [Seed-Ours] ).

% The first difference in docs/migration.md: library(chr) lets neighbouring occurrences share their start. That is the
% whole cause only if library(chr), with nothing but the sharing taken out, prints just what chrx does.
is_due_to_a_shared_start(Kind, Seed-Ours) :-
    library_lines(Kind, Seed, Seed, unshared, [Ours]).

unexplained(Kind, Default, Seeds) :-
    count(Default, Count),
    differences(Kind, 1, Count, Differences),
    exclude(is_due_to_a_shared_start(Kind), Differences, Unexplained),
    pairs_keys(Unexplained, Seeds).

complaints_about_firings(Task, Default, Complaints) :-
    count(Default, Count),
    lines(Task, Count, Lines),
    once(append(Complaints, [Last, ""], Lines)),
    term_string(firings(Firings), Last),
    assertion(Firings > Count).

:- begin_tests(random).

test(same_output_as_library_chr, Different == []) :-
    unexplained([], 150, Different).

test(long_joins_fire_as_under_library_chr, Different == []) :-
    unexplained([long], 60, Different).

test(guards_that_call_constraints_fire_as_under_library_chr, Different == []) :-
    unexplained([calling], 100, Different).

% In this program the rules `b(A), a <=> ...` and `b(A) \ a, b(B) <=> ...` are neighbours.
test(a_shared_start_explains_its_own_difference_and_no_other) :-
    differences([], 4850, 4850, [Seed-Ours]),
    assertion(is_due_to_a_shared_start([], Seed-Ours)),
    atomic_list_concat([Before, After], "\"4-[A,1]\"", Ours),
    atomics_to_string([Before, "\"4-[A,2]\"", After], Wrong),
    assertion(\+ is_due_to_a_shared_start([], Seed-Wrong)).

test(each_optimisation_applies_and_changes_no_output, Complaints == [""]) :-
    count(60, Count),
    lines(switches, Count, Complaints).

test(each_firing_is_one_that_priorities_allow, Complaints == []) :-
    complaints_about_firings(priorities, 240, Complaints).

test(profile_and_replay_change_nothing_and_agree, Complaints == []) :-
    complaints_about_firings(observed, 40, Complaints).

test(moving_the_boundary_with_prolog_changes_no_output, Complaints == []) :-
    count(30, Count),
    lines(boundary, Count, Lines),
    once(append(Complaints, [Last, ""], Lines)),
    term_string(as_clauses(Constraints), Last),
    assertion(Constraints > Count / 4).

test(no_confluence_verdict_is_contradicted, Complaints-Kinds == []-[confluent, non_confluent, unknown]) :-
    count(120, Count),
    lines(verdicts, Count, Lines),
    once(append(Complaints, [Last, ""], Lines)),
    term_string(Tally, Last),
    pairs_keys(Tally, Kinds).

:- end_tests(random).
