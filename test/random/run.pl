/** <module> Run random programs

    swipl -p library=prolog -g main -t halt test/random/run.pl -- ARGUMENTS

    chr|chrx FIRST LAST     prints a line of output for each seed
    unshared FIRST LAST     the same under a library(chr) that shares no start between neighbouring occurrences
    long TASK FIRST LAST    one of those three, for programs with long joins
    calling TASK FIRST LAST the same, for programs whose guards call constraints
    switches FIRST LAST     prints the runs whose output changes when optimisations are off, then those never applied
    priorities FIRST LAST   prints the referee's complaints, and the runs that change when optimisations are off
    observed FIRST LAST     prints the runs that a profile or a replay changes, or that they count differently
    boundary FIRST LAST     prints the runs that change when Prolog runs in the engine, or rules run as clauses
    verdicts FIRST LAST     prints the confluence verdicts that an exhaustive search contradicts, then a tally of all
    show plain|long|calling|optimisable|prioritised|small SEED
*/

:- use_module(library(main)).
:- use_module(library(chrx/program/options), [optimisation/1]).
:- autoload(library(chrx/runtime/native), [tune/1]).
:- autoload(library(chrx/runtime/programs), [described/3, loaded_program/4, program_plan/2]).
:- use_module(library(chrx/tools/on_demand), [chrx_profile/2, chrx_replay/2]).
:- use_module('../stress', [renew_stress/0]).
:- use_module(generator).
:- use_module(guard_calls).
:- use_module(long_joins).
:- use_module(optimisable).
:- use_module(prioritised).
:- use_module(referee).
:- use_module(verdicts).

main([show, Kind, Text]) :-
    !,
    atom_number(Text, Seed),
    program(Kind, chrx, Seed, _, Terms, Queries),
    forall(member(Term, Terms), portray_clause(user_output, Term, [module(random_generator)])),
    forall(member(Query, Queries), portray_clause((?- Query))).
main([Kind, Task|Texts]) :-
    memberchk(Kind, [long, calling]),
    !,
    maplist(atom_number, Texts, [First, Last]),
    print_outputs(Task, Kind, First, Last).
main([Task|Texts]) :-
    maplist(atom_number, Texts, [First, Last]),
    (   Task == switches
    ->  forall(( between(First, Last, Seed), member(Kind, [plain, optimisable]) ), compare_switches(Kind, Seed)),
        forall(( optimisation(Name), \+ applied(Name) ), format("~q.~n", [never_applied(Name)]))
    ;   Task == observed
    ->  forall(( between(First, Last, Seed), member(Kind, [plain, optimisable, prioritised]) ), observe(Kind, Seed)),
        flag(observed, Firings, Firings),
        format("~q.~n", [firings(Firings)])
    ;   Task == boundary
    ->  forall(( between(First, Last, Seed), member(Kind, [plain, optimisable, calling]) ), move_boundary(Kind, Seed)),
        flag(as_clauses, Constraints, Constraints),
        format("~q.~n", [as_clauses(Constraints)])
    ;   Task == verdicts
    ->  set_prolog_flag(verbose, silent),
        findall(Kind,
                ( between(First, Last, Seed),
                  audited_verdict(Seed, Kind, Complaints),
                  forall(member(Complaint, Complaints), format("~q.~n", [Seed-Complaint]))
                ),
                Kinds),
        msort(Kinds, Sorted),
        clumped(Sorted, Tally),
        format("~q.~n", [Tally])
    ;   Task == priorities
    ->  forall(between(First, Last, Seed), referee(Seed)),
        flag(refereed, Firings, Firings),
        format("~q.~n", [firings(Firings)])
    ;   print_outputs(Task, plain, First, Last)
    ).

% library(chr) shares the start of two occurrences in a last pass, which merges neighbouring clauses of its output.
print_outputs(unshared, Kind, First, Last) :-
    !,
    use_module(library(chr/clean_code), []),
    wrap_predicate(clean_code:merge_clauses(Clauses, Merged), unshared, _, Merged = Clauses),
    print_outputs(chr, Kind, First, Last).
print_outputs(Library, Kind, First, Last) :-
    forall(between(First, Last, Seed),
           ( program(Kind, Library, Seed, Style, Terms, Queries),
             run(Library, Style, Terms, Queries, _, Outputs),
             format("~q.~n", [Seed-Outputs])
           )).

% Any join order gives the same set of propagations.
program(plain, Library, Seed, Style, [(:- chr_option(optimize, Level))|Terms], Queries) :-
    random_program(Seed, Style, Terms, Queries),
    ( Library-Style == chrx-propagation, Seed mod 2 =:= 0 -> Level = full ; Level = off ).
program(calling, _, Seed, joins, Terms, Queries) :-
    guard_call_program(Seed, Terms, Queries).
program(long, _, Seed, joins, Terms, Queries) :-
    long_join_program(Seed, Terms, Queries).
program(optimisable, _, Seed, optimisable, Terms, Queries) :-
    optimisable_program(Seed, Terms, Queries).
program(small, _, Seed, Style, Terms, []) :-
    small_program(Seed, Style, _, Terms).
program(prioritised, _, Seed, Style, Terms, Queries) :-
    prioritised_program(Seed, Style, Terms, Queries).

% As docs/priorities.md says, ties depend on how partners nest, and in a program with bindings on when a guard is tried.
referee(Seed) :-
    program(prioritised, chrx, Seed, Style, Terms, Queries),
    findall(Name, optimisation(Name), All),
    maplist(run_without(Style, Terms, Queries), [[], [reorder_heads], All], _, Runs),
    forall(( member(Outputs, Runs), member(Output, Outputs), member(Word, Output) ), judge(Seed, Word)),
    Runs = [_, Optimised, Unoptimised],
    (   Optimised \== Unoptimised,
        \+ ( Style == open, member(Rule, Terms), Rule = pragma(_, priority(Priority)), \+ ground(Priority) )
    ->  format("~q.~n", [differs(prioritised, Seed)])
    ;   true
    ).

judge(Seed, Word) :-
    (   sub_string(Word, _, _, _, "]-[")
    ->  flag(refereed, Firings, Firings + 1)
    ;   member(Part, ["foul", "error"]),
        sub_string(Word, _, _, _, Part)
    ->  format("~q.~n", [Seed-Word])
    ;   true
    ).

observe(Kind, Seed) :-
    program(Kind, chrx, Seed, Style, Terms, Queries),
    load_program(chrx, Terms, Module),
    Run = maplist(output(Module, Style), Queries),
    call(Run, Expected),
    chrx_profile(call(Run, Profiled), Profile),
    get_dict(by_rule, Profile, Rules),
    aggregate_all(sum(Count), ( member(Rule, Rules), get_dict(firings, Rule, Count) ), Counted),
    tmp_file(page, File),
    chrx_replay(call(Run, Replayed), File),
    read_file_to_string(File, Page, []),
    delete_file(File),
    aggregate_all(count, sub_string(Page, _, _, _, "[\"fire\","), Recorded),
    unload_file(Module),
    flag(observed, Firings, Firings + Counted),
    ( Profiled-Replayed-Counted == Expected-Expected-Recorded -> true ; format("~q.~n", [differs(Kind, Seed, Counted, Recorded)]) ).

move_boundary(Kind, Seed) :-
    program(Kind, chrx, Seed, Style, Terms, Queries),
    load_program(chrx, Terms, Module),
    findall(Outputs,
            ( member(Setting, [false, true, eager]),
              set_prolog_flag(chrx_native_predicates, Setting),
              ( Setting == true -> run_as_clauses(Module) ; true ),
              maplist(output(Module, Style), Queries, Outputs)
            ),
            [Expected|Found]),
    unload_file(Module),
    ( maplist(==(Expected), Found) -> true ; format("~q.~n", [differs(Kind, Seed)]) ).

run_as_clauses(Module) :-
    once(loaded_program(_, Module, Symbols, _)),
    forall(( member(Name/Arity, Symbols), functor(Head, Name, Arity) ),
           ( tune(keep_in_prolog(Module:Head)),
             ( predicate_property(Module:Head, wrapped(_)) -> flag(as_clauses, Count, Count + 1) ; true )
           )).

:- dynamic applied/1.

compare_switches(Kind, Seed) :-
    program(Kind, chrx, Seed, Style, Terms, Queries),
    run(chrx, Style, Terms, Queries, Plan, Expected),
    findall(Name, optimisation(Name), All),
    forall(( Names = All ; member(Name, All), Names = [Name] ),
           ( run_without(Style, Terms, Queries, Names, Other, Found),
             ( Names = [Name], Other \=@= Plan, \+ applied(Name) -> assertz(applied(Name)) ; true ),
             ( Found == Expected -> true ; format("~q.~n", [differs(Kind, Seed, Names)]) )
           )).

run_without(Style, Terms, Queries, Names, Plan, Outputs) :-
    findall((:- chr_option(Name, off)), member(Name, Names), Options),
    append(Terms, Options, Switched),
    run(chrx, Style, Switched, Queries, Plan, Outputs).

run(Library, Style, Terms, Queries, Plan, Outputs) :-
    load_program(Library, Terms, Module),
    maplist(output(Module, Style), Queries, Outputs),
    (   Library == chrx
    ->  once(loaded_program(Key, Module, _, _)),
        program_plan(Key, plan(_, _, _, _, Symbols)),
        findall(Properties, described(Key, _, Properties), Descriptions),
        Plan = Symbols-Descriptions,
        unload_file(Module)
    ;   true
    ).

load_program(Library, Terms, Module) :-
    renew_stress,
    gensym(program_, Module),
    with_output_to(string(Text),
                   forall(member(Term, [ (:- module(Module, [])), (:- use_module(library(Library))),
                                         (:- style_check(-singleton)), (:- style_check(-no_effect)),
                                         (:- chr_option(verbosity, off))
                                       | Terms
                                       ]),
                          format("~k.~n", [Term]))),
    setup_call_cleanup(open_string(Text, In), load_files(Module, [stream(In)]), close(In)).

output(Module, Style, Query, Output) :-
    flag(words, _, 0),
    with_output_to(string(Text),
                   catch(forall(limit(4, Module:Query), show_store(Module)), Ball,
                         ( ( Ball = error(Formal, _) -> true ; Formal = Ball ), print(Formal) ))),
    split_string(Text, " ", "", Words),
    (   Style \== propagation
    ->  Output = Words
    ;   memberchk("too_long", Words)
    ->  Output = too_long
    ;   exclude([Word]>>sub_string(Word, _, _, _, "-"), Words, Stored),
        length(Words, Count),
        msort(Stored, Sorted),
        Output = Count-Sorted
    ).

show_store(Module) :-
    forall(Module:'$enumerate_constraints'(Constraint), say(Constraint)).

:- public say/1, count/0, bind/2, small/1.

count :-
    count(10).

count(Words) :-
    flag(words, Count, Count + Words),
    ( Count > 300 -> throw(too_long) ; true ).

say(Term) :-
    count(1),
    \+ \+ ( copy_term_nat(Term, Copy), numbervars(Copy, 0, _), print(Copy), put_char(' ') ).

bind(X, Y) :-
    ignore(X = Y).

small(X) :-
    integer(X),
    X < 2.
