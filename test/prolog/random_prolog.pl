% Random Prolog programs behave in the engine as they do in SWI-Prolog. CHRX_RANDOM_PROGRAMS sets how many are run.
:- module(test_random_prolog, []).
:- use_module(support).

% Complaints has every line that the runner prints before its tally.
compared(Flags, First, Default, Complaints, Tally) :-
    ( getenv('CHRX_RANDOM_PROGRAMS', Text) -> atom_number(Text, Count) ; Count = Default ),
    Last is First + Count - 1,
    project_file('test/random/prolog_run.pl', Runner),
    append(Flags, ['-g', main, '-t', halt, Runner, --, First, Last], Arguments),
    swipl(Arguments, "", Status, Output),
    assertion(Status-Output = exit(0)-_),
    split_string(Output, "\n", "", Lines),
    once(append(Complaints, [Final, ""], Lines)),
    term_string(tally(Counts), Final),
    dict_pairs(Tally, tally, Counts).

% Agreement would mean little if the queries just failed, or if the engine left the predicates to Prolog.
is_telling(Tally) :-
    _{queries: Queries, succeeded: Succeeded, raised: Raised, programs: Programs, programs_in_engine: InEngine} :< Tally,
    assertion(Succeeded + Raised > Queries * 0.7),
    assertion(InEngine > Programs * 0.8).

:- begin_tests(random_prolog).

test(predicates_run_in_the_engine_as_in_prolog, Complaints == []) :-
    compared([], 1, 300, Complaints, Tally),
    is_telling(Tally).

test(predicates_with_compiled_arithmetic_run_in_the_engine_as_in_prolog, Complaints == []) :-
    compared(['-O'], 1000001, 150, Complaints, Tally),
    is_telling(Tally).

:- end_tests(random_prolog).
