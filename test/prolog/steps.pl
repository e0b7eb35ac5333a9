% The table of steps, and the walks over a plan that rest on it.
:- module(test_steps, []).
:- use_module(library(chrx/program/operators)).
:- use_module(library(chrx/compiler/compile), [terms_program/5, program_plan/4]).
:- use_module(library(chrx/compiler/planner/host_goals), [name_host_goals//4]).
:- use_module(library(chrx/plan/fields), [plan_symbols/2]).
:- use_module(library(chrx/plan/steps)).
:- use_module(library(chrx/plan/walk)).
:- use_module(library(chrx/tools/variants/counted), [counted_plan/3]).
:- use_module(library(chrx/tools/variants/traced), [recorded_plan/3, traced_plan/3]).
:- use_module(support).

plan_of(Terms, Plan) :-
    findall(Term-at(file, 1, []), member(Term, Terms), Placed),
    terms_program(Placed, test_steps, file, Program, []),
    program_plan(Program, Plan, _, _).

symbol_with(Ports, Items, symbol(a/0, watches([], both), [], Ports, Items)).

plan_with_body(Body, plan(1, key, user, source, [Symbol])) :-
    symbol_with(ports([], [], []), [occurrence(1, [], [note([1])], [], Body)], Symbol).

% Steps has Step in each of the places where a step can be.
nested(Step, [Step]).
nested(Step, [Outer]) :-
    member(Outer, [ if([Step], [], []), if([], [Step], []), if([], [], [Step]), or([Step], []), or([], [Step]),
                    shortcut([Step], []), shortcut([], [Step]), priority(v(1), 1, [Step]), proceed(Step, within),
                    schedule(1, [occurrence(1, [], [Step], [], [])])
                  ]).
nested(Step, [partner(a/0, Source, [])]) :-
    member(Source, [ if([Step], all, older(all)), guided(all, 2, [[Step]], [], stable),
                     guided(all, 2, [], [[], [Step]], stable), guided(all, [Step])
                   ]).

% Items has Occurrence in each of the places where an occurrence can be.
placed(Occurrence, Items) :-
    member(Items, [ [Occurrence], [exclusive([Occurrence])], [switch(1, [case(x, []), case(y, [Occurrence])])],
                    agenda([when([], [], [Occurrence])], []), agenda([], [Occurrence]),
                    agenda([], [occurrence(0, [], [], [], [if([], [schedule(1, [Occurrence])], [])])])
                  ]).

replaced(Old, New, Term0, Term) :-
    ( Term0 == Old -> Term = New ; Term = Term0 ).

% The first cell of a row, in a table whose first column is headed `step`.
documented_step(Name/Arity) :-
    project_file('docs/plan.md', File),
    read_file_to_string(File, Text, [encoding(utf8)]),
    split_string(Text, "\n", "", Lines),
    append(_, ["| step | meaning |", _|Following], Lines),
    once(append(Rows, [""|_], Following)),
    member(Row, Rows),
    split_string(Row, "|", "", [_, Cell|_]),
    split_string(Cell, "`", "", Pieces),
    nth0(Index, Pieces, Piece),
    Index mod 2 =:= 1,
    term_string(Step, Piece),
    functor(Step, Name, Arity).

:- begin_tests(steps).

test(the_table_and_the_manual_have_the_same_steps, Documented == Listed) :-
    findall(Indicator, documented_step(Indicator), Found),
    msort(Found, Documented),
    findall(Name/Arity, ( step_kind(Step), functor(Step, Name, Arity) ), Kinds),
    msort(Kinds, Listed).

test(a_step_has_the_fields_that_its_abilities_need, Lacking == []) :-
    findall(Step-Field,
            ( member(Ability-Field, [run_prolog-goal, run_prolog-inputs, run_prolog-results, call_constraint-symbol]),
              step_kind(Step),
              step_can(Step, Ability),
              \+ step_field(Field, Step, _)
            ),
            Lacking).

test(just_the_steps_that_can_branch_have_branches, Branching == WithBranches) :-
    findall(Name, ( step_kind(Step), step_can(Step, branch), functor(Step, Name, _) ), Branching),
    findall(Name, ( step_kind(Step), step_branches(Step, [_|_], _, _), functor(Step, Name, _) ), WithBranches).

test(whatever_runs_prolog_or_binds_can_let_rules_run, Others == []) :-
    findall(Step,
            ( step_kind(Step),
              member(Ability, [run_prolog, bind, call_constraint]),
              step_can(Step, Ability),
              \+ step_can(Step, run_rules)
            ),
            Others).

test(fields_are_read_and_set_by_name, Inputs-Step == [x]-test(h, [x], [y], fails)) :-
    step_field(inputs, test(g, [x], [y], fails), Inputs),
    set_step_field(goal, h, test(g, [x], [y], fails), Step).

test(unknown_step_is_an_error,
     [forall(member(Step, [jump(3), unify(a), store(1)])), error(domain_error(plan_step, Step))]) :-
    step_can(Step, run_rules).

test(unknown_ability_is_an_error, error(domain_error(step_ability, jump))) :-
    step_can(store, jump).

test(search_stops_at_an_unknown_step, [forall(nested(jump(3), Steps)), error(domain_error(plan_step, jump(3)))]) :-
    some_step(Steps, call(_, _)).

test(planner_stops_at_an_unknown_step, [forall(nested(jump(3), Steps)), error(domain_error(plan_step, jump(3)))]) :-
    phrase(name_host_goals([Steps], _, 0, _), _).

test(variants_stop_at_an_unknown_step,
     [forall(member(Variant, [traced_plan, recorded_plan, counted_plan])), error(domain_error(plan_step, jump(3)))]) :-
    plan_with_body([if([], [jump(3)], [])], Plan),
    call(Variant, Plan, [a/0], _).

test(unknown_source_is_an_error, error(domain_error(plan_part(_), newest))) :-
    some_step([partner(a/0, newest, [])], store).

test(unknown_item_is_an_error, error(domain_error(plan_part(_), loop([])))) :-
    map_occurrences(=, [loop([])], _).

test(a_step_is_found_wherever_it_is, [forall(nested(tally(7), Steps)), Found == [7]]) :-
    findall(Counter, some_step(Steps, tally(Counter)), Found).

test(a_step_is_rewritten_wherever_it_is, [forall(nested(Hole, Steps)), Rewritten == Expected]) :-
    copy_term(Hole-Steps, tally(8)-Expected),
    Hole = tally(7),
    map_steps(replaced(tally(7), tally(8)), Steps, Rewritten).

test(an_occurrence_is_rewritten_wherever_it_is, [forall(placed(Hole, Items)), Rewritten == Expected]) :-
    New = occurrence(8, [], [], [], []),
    copy_term(Hole-Items, New-Expected),
    Hole = occurrence(7, [], [], [], []),
    map_occurrences(replaced(Hole, New), Items, Rewritten).

test(the_steps_of_a_symbol_include_its_ports_and_conditions, Found == [1, 2, 3, 4, 5]) :-
    findall([occurrence(0, [], [], [], [tally(N)])], member(N, [1, 2, 3, 5]), [OnCall, OnWake, OnExit, Items]),
    symbol_with(ports(OnCall, OnWake, OnExit), agenda([when([], [tally(4)], Items)], []), Symbol),
    findall(Counter, symbol_step(Symbol, tally(Counter)), Found).

test(a_term_that_looks_like_a_step_is_not_one, fail) :-
    some_step([literal(v(1), call(a/0, []))], call(_, _)).

test(the_short_form_of_a_guide_is_counted_like_the_long, Found == Expected) :-
    Shorten = [guided(Lookup, _, [], [Guide], _), guided(Lookup, Guide)]>>true,
    plan_of([(:- chr_constraint go/1, item/1, link/2), (go(X), item(Y), link(X, Y) ==> print(Y))], Long),
    mapsubterms(Shorten, Long, Short),
    assertion(Short \== Long),
    counted_plan(Long, [go/1, item/1, link/2], Counted),
    mapsubterms(Shorten, Counted, Expected),
    counted_plan(Short, [go/1, item/1, link/2], Found).

test(the_first_plan_in_the_manual_is_what_the_compiler_makes, Shown == Symbols) :-
    project_file('docs/plan.md', File),
    read_file_to_string(File, Text, [encoding(utf8)]),
    atomic_list_concat([_, SourceBlock, PlanBlock|_], '```prolog\n', Text),
    maplist(block_terms, [SourceBlock, PlanBlock], [Terms, [ShownPlan]]),
    plan_of(Terms, Plan),
    maplist(plan_symbols, [ShownPlan, Plan], [Shown, Symbols]).

:- end_tests(steps).

block_terms(Block, Terms) :-
    atomic_list_concat([Code|_], '```', Block),
    setup_call_cleanup(open_string(Code, In), read_terms(In, Terms), close(In)).

read_terms(In, Terms) :-
    read_term(In, Term, [module(test_steps)]),
    ( Term == end_of_file -> Terms = [] ; Terms = [Term|More], read_terms(In, More) ).
