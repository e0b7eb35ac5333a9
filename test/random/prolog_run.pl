:- module(random_prolog_run, [main/0, note/1, stock/2, add/1, seen/1, watch/1, link/2]).

/** <module> Compare the engine with SWI-Prolog on random Prolog programs

    swipl [-O] -p library=prolog -g main -t halt test/random/prolog_run.pl -- ARGUMENTS

    FIRST LAST    prints differs(Seed, QueryNumbers) for each program that differs, and then a tally
    show SEED     prints the program, its queries, and the outcome of each in Prolog and in the engine

The reference run of a query has the flag chrx_native_predicates at `false`, and the tested run has it at `eager`. An
outcome is the list of the events of a run, in order:

  - note(Term), for each call of note/1;
  - answer(Answer, Choice), where Choice is `last` if no choice point is left, and otherwise `open`;
  - raised(Ball).

A query whose reference run does not end soon is not tested, and both its outcomes are [left_out].
The outcomes must be the same up to the names of variables, except that the engine may say `last` for `open`.
*/

:- use_module(library(aggregate)).
:- use_module(library(apply)).
:- use_module(library(dif)).
:- use_module(library(lists)).
:- use_module(library(listing), [portray_clause/1]).
:- use_module(library(solution_sequences), [limit/2]).
:- use_module(library(time), [call_with_time_limit/2]).
:- use_module(library(yall)).
:- use_module(library(chrx)).
:- use_module('../stress', [renew_stress/0]).
:- use_module(prolog_programs, [random_prolog_program/2]).

% These rules serve all programs, because compiling rules takes far longer than running a program.
:- chr_constraint in_body/1, as_last/1, in_condition/2, in_guard/2, done/0, add/1, total/1, seen/1, watch/1, link/2.

in_body(Goal) <=> call(Goal), done.
done <=> true.
as_last(Goal) <=> call(Goal).
in_condition(Goal, Result) <=> ( call(Goal) -> Result = yes ; Result = no ).
in_guard(Closure, Result) <=> call(Closure, Last) | Result = yes(Last).
in_guard(_, Result) <=> Result = no.

% The programs call these.
add(N) <=> integer(N) | total(N).
total(A), total(B) <=> Sum is A + B, total(Sum).
seen(X) \ seen(X) <=> note(again(X)).
watch(X) <=> X == b | fail.
watch(X) <=> nonvar(X) | note(bound(X)).
link(X, Y) <=> X == Y | note(same(X)).
link(X, Y) <=> nonvar(X), var(Y) | Y = X.

:- dynamic stock/2.

stock(a, 1).
stock(b, f(_)).
stock(a, [2.5, "text"]).
stock(c, g(X, X)).
stock(a, b).

% The recorded database keeps cyclic terms, which assertz/1 does not.
note(Term) :-
    copy_term_nat(Term, Copy),
    recordz(prolog_run_event, note(Copy)).

% The programs copy constrained variables on purpose.
:- multifile user:message_hook/3.

user:message_hook(chrx_copy_without_constraints, warning, _).
% Under -O, Prolog refuses a clause whose arithmetic has a new variable. Both runs then lack that clause.
user:message_hook(error(instantiation_error, context(_, 'Unbound variable in arithmetic expression')), error, _).

main :-
    current_prolog_flag(argv, Arguments),
    (   Arguments = [show, Text]
    ->  atom_number(Text, Seed),
        show(Seed)
    ;   maplist(atom_number, Arguments, [First, Last]),
        forall(batch(First, Last, Seeds), compare_batch(Seeds)),
        findall(Name-Count, ( counter(Name), flag(Name, Count, Count) ), Counts),
        format("~q.~n", [tally(Counts)])
    ).

% The programs of a batch share one change of the flag, after which the engine may have to translate the libraries again.
batch(First, Last, Seeds) :-
    Most is (Last - First) div 25,
    between(0, Most, Number),
    Low is First + 25 * Number,
    High is min(Low + 24, Last),
    numlist(Low, High, Seeds).

compare_batch(Seeds) :-
    maplist(random_prolog_program, Seeds, Programs),
    outcomes(Programs, Expected, Found),
    maplist(report, Seeds, Expected, Found),
    maplist(count_program, Programs, Expected),
    forall(member(program(Module, _, _, _), Programs), unload_file(Module)).

report(Seed, Expected, Found) :-
    findall(Number, ( nth1(Number, Expected, Theirs), nth1(Number, Found, Ours), \+ agrees(Theirs, Ours) ), Numbers),
    ( Numbers == [] -> true ; format("~q.~n", [differs(Seed, Numbers)]), flush_output ).

agrees(Expected, Found) :-
    maplist(same_event, Expected, Found).

same_event(Expected, Found) :-
    (   Expected = answer(Theirs, open), Found = answer(Ours, last)
    ->  Theirs =@= Ours
    ;   Expected =@= Found
    ).

% The program is printed first, in case it crashes the engine.
show(Seed) :-
    random_prolog_program(Seed, Program),
    Program = program(_, _, Clauses, Queries),
    maplist(portray_clause, Clauses),
    forall(nth1(Number, Queries, Query), ( format("~n% ~d~n", [Number]), portray_clause(Query) )),
    flush_output,
    outcomes([Program], [Expected], [Found]),
    forall(( nth1(Number, Expected, Theirs), nth1(Number, Found, Ours) ),
           ( ( agrees(Theirs, Ours) -> Verdict = agrees ; Verdict = differs ),
             format("~nQuery ~d ~w.~n", [Number, Verdict]),
             show_outcome('Prolog', Theirs),
             show_outcome('The engine', Ours)
           )).

show_outcome(Title, Events) :-
    format("  ~w:~n", [Title]),
    forall(member(Event, Events),
           ( numbervars(Event, 0, _), format("    ~W~n", [Event, [quoted(true), numbervars(true), cycles(true)]]) )).

% Running

outcomes(Programs, Expected, Found) :-
    create_prolog_flag(chrx_native_predicates, false, [type(atom)]),
    maplist(load_program, Programs),
    maplist(reference_outcomes, Programs, Expected),
    set_prolog_flag(chrx_native_predicates, eager),
    maplist(tested_outcomes, Programs, Expected, Found).

% With everything imported beforehand, no query spends its inferences on autoloading.
load_program(program(Module, _, Clauses, _)) :-
    forall(( member(Library, [random_prolog_run, aggregate, apply, lists, yall]),
             module_property(Library, exports(Exports)),
             member(Export, Exports)
           ),
           Module:import(Library:Export)),
    with_output_to(string(Text),
                   forall(member(Term, [(:- style_check([-singleton, -no_effect]))|Clauses]), format("~k.~n", [Term]))),
    setup_call_cleanup(open_string(Text, In), load_files(Module:Module, [stream(In)]), close(In)).

% Whether Prolog leaves a choice point depends on the indexes that earlier calls have made. So the queries run once for
% nothing, and the reference run has the same indexes as the tested run.
reference_outcomes(program(Module, Style, _, Queries), Outcomes) :-
    maplist(reference_outcome(Module, Style), Queries, Firsts),
    maplist(unless_left_out(reference_outcome(Module, Style)), Firsts, Queries, Outcomes).

:- meta_predicate unless_left_out(2, +, +, -).

unless_left_out(Run, Earlier, Query, Outcome) :-
    ( Earlier == [left_out] -> Outcome = Earlier ; call(Run, Query, Outcome) ).

% No rule takes part, unless the query needs one for its guard or calls constraints anyway.
reference_outcome(Module, Style, Query, Outcome) :-
    ( Style == plain -> Through = prolog ; Through = rules ),
    (   ends_soon(run(Through, Module, Query))
    ->  events(Outcome)
    ;   events(_),
        Outcome = [left_out]
    ).

% The limit on inferences stops nearly all endless queries, but SWI-Prolog does not check it in every kind of loop.
ends_soon(Goal) :-
    catch(call_with_time_limit(0.25, call_with_inference_limit(Goal, 10000, Result)), time_limit_exceeded, fail),
    Result \== inference_limit_exceeded.

tested_outcomes(program(Module, _, _, Queries), Expected, Found) :-
    renew_stress,
    maplist(unless_left_out(tested_outcome(Module)), Expected, Queries, Found).

tested_outcome(Module, Query, Outcome) :-
    catch(call_with_time_limit(20, run(rules, Module, Query)), time_limit_exceeded, note(time_limit_exceeded)),
    events(Outcome).

events(Events) :-
    findall(Event, ( recorded(prolog_run_event, Event, Reference), erase(Reference) ), Events).

run(Through, Module, query(Place, Setup, Goal)) :-
    placed(Place, Through, Module:Goal, Result, Call),
    term_variables(Goal-Result, Variables),
    forall(catch(limit(30, answer(Module:Setup, Call, Choice)), Ball, ( raised(Ball), fail )),
           answered(Goal-Result, Variables, Choice)).

placed(guard, _, Module:Goal, Result, in_guard(Module:Closure, Result)) :-
    !,
    Goal =.. Words,
    once(append(Given, [_], Words)),
    Closure =.. Given.
placed(condition, prolog, Goal, Result, ( Goal -> Result = yes ; Result = no )) :-
    !.
placed(condition, rules, Goal, Result, in_condition(Goal, Result)) :-
    !.
placed(body, rules, Goal, yes, in_body(Goal)) :-
    !.
placed(last, rules, Goal, yes, as_last(Goal)) :-
    !.
placed(_, _, Goal, yes, Goal).

answer(Setup, Call, Choice) :-
    once(Setup),
    prolog_current_choice(Before),
    call(Call),
    prolog_current_choice(After),
    ( Before == After -> Choice = last ; Choice = open ).

% An answer has the goal, those of its variables that are still frozen, and the store. Each constraint is copied
% together with the goal's variables, to show which of them it has.
answered(Goal, Variables, Choice) :-
    include(is_frozen, Variables, Frozen),
    findall(Copy, ( find_chr_constraint(Constraint), copy_term_nat(Constraint-Variables, Copy) ), Store),
    copy_term_nat(Goal-frozen(Frozen)-store(Store), Answer),
    recordz(prolog_run_event, answer(Answer, Choice)).

is_frozen(Variable) :-
    get_attr(Variable, freeze, _).

raised(Ball) :-
    (   memberchk(Ball, [inference_limit_exceeded, time_limit_exceeded])
    ->  throw(Ball)
    ;   copy_term_nat(Ball, Copy),
        recordz(prolog_run_event, raised(Copy))
    ).

% The tally

% A query is counted as exactly one of `succeeded`, `raised`, `failed` and `left_out`. One that gives an answer and
% then raises has succeeded, and its exception is among the `errors`.
counter(Name) :-
    member(Name, [ programs, queries, succeeded, raised, failed, left_out, answers, errors, notes, predicates,
                   predicates_in_engine, programs_in_engine
                 ]).

count(Name, Goal) :-
    aggregate_all(count, Goal, More),
    flag(Name, Count, Count + More).

count_program(program(Module, _, _, _), Outcomes) :-
    count(programs, true),
    count(queries, member(_, Outcomes)),
    forall(( member(Events, Outcomes), ending(Events, Ending) ), count(Ending, true)),
    append(Outcomes, All),
    count(answers, member(answer(_, _), All)),
    count(errors, member(raised(_), All)),
    count(notes, member(note(_), All)),
    findall(Module:Name/Arity, ( source_file(Module:Head, Module), functor(Head, Name, Arity) ), Predicates),
    include(runs_in_engine, Predicates, Translated),
    count(predicates, member(_, Predicates)),
    count(predicates_in_engine, member(_, Translated)),
    count(programs_in_engine, Translated \== []).

ending(Events, Ending) :-
    (   member(Event-Ending, [left_out-left_out, answer(_, _)-succeeded, raised(_)-raised]), memberchk(Event, Events)
    ->  true
    ;   Ending = failed
    ).

% The translator is absent until something needs it.
runs_in_engine(Predicate) :-
    current_predicate(runs_in_engine, chrx_native:Question),
    arg(1, Question, Predicate),
    chrx_native:Question.
