% Random programs print the same under library(chr) and library(chrx), and with each optimisation off. Those with
% priorities satisfy a referee, and confluence verdicts an exhaustive search. CHRX_RANDOM_PROGRAMS sets how many.
:- module(test_random, []).
:- use_module(support).

count(Default, Count) :-
    ( getenv('CHRX_RANDOM_PROGRAMS', Text) -> atom_number(Text, Count) ; Count = Default ).

lines(Task, Count, Lines) :-
    project_file('test/random/run.pl', Runner),
    swipl(['-g', main, '-t', halt, Runner, --, Task, 1, Count], "", Status, Output),
    assertion(Status == exit(0)),
    split_string(Output, "\n", "", Lines).

complaints_about_firings(Task, Default, Complaints) :-
    count(Default, Count),
    lines(Task, Count, Lines),
    once(append(Complaints, [Last, ""], Lines)),
    term_string(firings(Firings), Last),
    assertion(Firings > Count).

:- begin_tests(random).

test(same_output_as_library_chr, Different == []) :-
    count(150, Count),
    concurrent_maplist([Library, Lines]>>lines(Library, Count, Lines), [chr, chrx], [Expected, Found]),
    assertion(( length(Expected, Length), Length =:= Count + 1 )),
    pairs_keys_values(Pairs, Expected, Found),
    findall(Seed, ( nth1(Seed, Pairs, Theirs-Ours), Theirs \== Ours ), Different).

test(each_optimisation_applies_and_changes_no_output, Complaints == [""]) :-
    count(60, Count),
    lines(switches, Count, Complaints).

test(each_firing_is_one_that_priorities_allow, Complaints == []) :-
    complaints_about_firings(priorities, 240, Complaints).

test(profile_and_replay_change_nothing_and_agree, Complaints == []) :-
    complaints_about_firings(observed, 40, Complaints).

test(no_confluence_verdict_is_contradicted, Complaints-Kinds == []-[confluent, non_confluent, unknown]) :-
    count(120, Count),
    lines(verdicts, Count, Lines),
    once(append(Complaints, [Last, ""], Lines)),
    term_string(Tally, Last),
    pairs_keys(Tally, Kinds).

:- end_tests(random).
