:- module(chrx_assemble, [program_plan/4]).

/** <module> Assemble a program's plan

docs/plan.md gives its grammar.
*/

:- set_module(base(system)).

:- use_module(library(apply), [exclude/3, foldl/4, foldl/5, foldl/6, maplist/3, maplist/4]).
:- use_module(library(assoc), [get_assoc/3, list_to_assoc/2]).
:- use_module(library(lists), [append/2, append/3, member/2, nth1/3]).
:- use_module(library(pairs), [pairs_keys_values/3, pairs_values/2]).
:- use_module(analysis/tried_occurrences, [is_tried/3, tried_occurrences/3]).
:- use_module(analysis/refiring, [wants_older_partners/3]).
:- use_module('../program/program').
:- use_module('../base/terms', [is_among/2]).
:- autoload('priorities/agenda', [symbol_agenda/4]).
:- use_module(planner/bodies, [body_steps/4]).
:- use_module(planner/descriptions, [occurrence_description/4, rule_description/5, symbol_description/4]).
:- use_module(planner/early_tests, [early_tests/4]).
:- use_module(planner/grouping, [group_occurrences/3]).
:- use_module(planner/guards, [guard_parts/4]).
:- use_module(planner/indexes, [find_indexes/2, number_indexes/3, symbol_indexes/3]).
:- autoload('priorities/jobs', [job_forms/6, ranking_steps/3]).
:- use_module(planner/occurrences, [occurrence_levels/5, rule_occurrence/6]).
:- use_module(planner/reuse, [held_symbols/2, reuse_records/3]).
:- use_module('../plan/steps', [name_host_goals//4, number_variables/2]).

plan_format(1).

%!  program_plan(+Program:compound, -Plan:compound, -Goals:list(pair), -Descriptions:list(pair)) is det.
%
%   Goals has Place-(Head-Body) for each host goal that Plan names. The plan's key depends on everything in all three.

program_plan(Program, plan(Version, Key, Module, Source, Symbols), Goals, Descriptions) :-
    plan_format(Version),
    program_module(Program, Module),
    program_source(Program, Source),
    program_rules(Program, Rules),
    foldl(rule_draft(Program), Rules, Drafts, NestedGoals, 0, _),
    append(NestedGoals, Goals),
    findall(Indicator-Occurrence,
            ( member(draft(_, _, Own), Drafts), member(tried(Indicator, _, Forms), Own), member(_-Occurrence, Forms) ),
            All),
    pairs_values(All, Occurrences),
    find_indexes(Occurrences, Indexes),
    held_symbols(All, Held),
    foldl(finish_rule(Program, Indexes, Held), Drafts, NestedFinished, Descriptions, SymbolDescriptions),
    append(NestedFinished, Pairs),
    list_to_assoc(Pairs, Finished),
    program_symbols(Program, Declared),
    foldl(symbol_plan(Program, Indexes, Finished), Declared, Symbols, SymbolDescriptions, []),
    variant_sha1(Module-Source-Symbols-Goals-Descriptions, Hash),
    sub_atom(Hash, 0, 16, _, Short),
    atom_concat('$chrx_', Short, Key).

% The host goals of a rule that is never tried keep their clauses, so that check/0 still sees them.
rule_draft(Program, Rule, draft(Rule, Noted-Names, Tried), Goals, Count0, Count) :-
    guard_parts(Program, Rule, Parts0, Known),
    rule_body(Rule, Goal),
    body_steps(Program, Goal, Known, Body0),
    pairs_keys_values(Parts0, Numbers, Guard0),
    ( has_priority(Rule) -> ranking_steps(Program, Rule, Ranking0) ; Ranking0 = [] ),
    phrase(( name_host_goals([Body0|Guard0], [Body|Guard], Count0, Count1),
             name_host_goals(Ranking0, Ranking, Count1, Count)
           ),
           Clauses),
    pairs_keys_values(Parts, Numbers, Guard),
    rule_place(Rule, Place),
    findall(Place-Clause, member(Clause, Clauses), Goals),
    findall(Name, ( member(Host-_, Clauses), functor(Host, Name, _) ), Names),
    noted_variables(Rule, Known, Noted),
    early_tests(Program, Rule, Parts, Early),
    findall(tried(Indicator, Levels, Forms),
            ( rule_head(Rule, Position, Head),
              is_tried(Program, Rule, Position),
              head_indicator(Head, Indicator),
              occurrence_levels(Program, Rule, Early, Position, Levels),
              head_forms(Program, Rule, steps(Parts, Noted, Body), Ranking, Levels, Forms)
            ),
            Tried).

% Forms has Role-Occurrence. Without priorities a head has just one.
head_forms(Program, Rule, Steps, Ranking, Levels, Forms) :-
    (   has_priority(Rule)
    ->  findall(Role-Occurrence,
                ( job_forms(Program, Rule, Steps, Ranking, Levels, Role-Open), number_variables(Open, Occurrence) ),
                Forms)
    ;   Levels = [level(Position, _, _, _, _)|_],
        ( wants_older_partners(Program, Rule, Position) -> Age = older ; Age = any ),
        rule_occurrence(Program, Rule, Steps, Levels, Age-[], Open),
        number_variables(Open, Occurrence),
        Forms = [active-Occurrence]
    ).

% The guard gives these their values, so the tracer cannot get them from the heads.
noted_variables(Rule, Known, Noted) :-
    rule_constraints(Rule, Constraints),
    term_variables(Constraints, InHeads),
    exclude(is_among(InHeads), Known, Noted).

finish_rule(Program, Indexes, Held, draft(Rule, Named, Tried), Finished) -->
    { rule_number(Rule, Number),
      maplist(finish_head(Program, Indexes, Held, Number), Tried, Finished, Fates)
    },
    (   { rule_origin(Rule, hidden) }
    ->  []
    ;   { rule_description(Program, Rule, Named, Fates, Description) },
        [Description]
    ).

finish_head(Program, Indexes, Held, Number, tried(_, Levels, Drafts), (Number-Position)-Forms, Position-Fate) :-
    maplist(finish_form(Program, Indexes, Held), Drafts, Forms),
    Forms = [_-Occurrence|_],
    occurrence_description(Levels, Occurrence, Position, Fate).

% A job may still hold a removed record.
finish_form(Program, Indexes, Held, Role-Draft, Role-Occurrence) :-
    number_indexes(Indexes, Draft, Numbered),
    (   Role == active,
        is_enabled(Program, in_place_update)
    ->  reuse_records(Held, Numbered, Occurrence)
    ;   Occurrence = Numbered
    ).

symbol_plan(Program, AllIndexes, Finished, Symbol,
            symbol(Indicator, Watches, Indexes, ports(OnCall, [], []), Items)) -->
    { on_call(Program, Symbol, OnCall),
      symbol_indicator(Symbol, Indicator),
      watches(Symbol, Watches),
      symbol_indexes(AllIndexes, Symbol, Indexes),
      tried_occurrences(Program, Indicator, Tried),
      maplist(finished(Finished), Tried, Heads),
      (   has_priorities(Program),
          \+ symbol_kind(Symbol, hidden)
      ->  symbol_agenda(Program, Indicator, Heads, Items)
      ;   maplist(only_form, Heads, Occurrences),
          group_occurrences(Program, Occurrences, Items)
      )
    },
    (   { symbol_kind(Symbol, hidden) }
    ->  []
    ;   { symbol_description(Program, Symbol, Indexes, Description) },
        [Description]
    ).

watches(Symbol, Watches) :-
    symbol_watched(Symbol, Watched),
    symbol_aliasing(Symbol, Aliasing),
    symbol_modes(Symbol, Modes),
    findall(Position, nth1(Position, Modes, +), Promised),
    ( Promised == [] -> Watches = watches(Watched, Aliasing) ; Watches = watches(Watched, Aliasing, Promised) ).

finished(Finished, Rule-Position, (Rule-Position)-Forms) :-
    rule_number(Rule, Number),
    get_assoc(Number-Position, Finished, Forms).

only_form(Head-[active-Occurrence], Head-Occurrence).

on_call(Program, Symbol, Occurrences) :-
    symbol_indicator(Symbol, _/Arity),
    length(Arguments, Arity),
    symbol_type_test(Symbol, Arguments-Goal),
    body_steps(Program, Goal, Arguments, TypeChecks),
    (   program_option(Program, debug, on),
        symbol_watched(Symbol, [_|_]),
        \+ symbol_kind(Symbol, hidden)
    ->  Checks = [admit|TypeChecks]
    ;   Checks = TypeChecks
    ),
    (   is_enabled(Program, late_allocation)
    ->  Steps = Checks
    ;   append(Checks, [store], Steps)
    ),
    findall(Check, ( Steps \== [], number_variables(occurrence(0, Arguments, [], [], Steps), Check) ), Occurrences).
