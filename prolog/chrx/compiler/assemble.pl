:- module(chrx_assemble, [program_plan/4]).

/** <module> Assemble the plan of a whole program

A program is written rule by rule, but its plan is arranged constraint by constraint. The rule

    a(X) \ b(X) <=> c(X).

gives one occurrence to the plan of b/1, which looks for an a/1, and one to the plan of a/1, which looks for a b/1.
docs/plan.md explains the result. It is made in three rounds:

  1. Each rule gets a *draft*: the steps of its guard and body, and the occurrences for each head that is tried.
  2. The drafts are finished with what can only be known from all of them together: which indexes there are, and which
     records may be reused.
  3. Each symbol collects its finished occurrences, in the order in which it tries them.

Without priorities a head has one occurrence. With them it may have several, so a head has a list of *forms*, each
Role-Occurrence. The role is `active` without priorities, and priorities/jobs.pl lists the others. The modules in
priorities/ are loaded when a program first needs them.
*/

:- set_module(base(system)).

:- use_module(library(apply), [exclude/3, foldl/4, foldl/5, foldl/6, maplist/3, maplist/4]).
:- use_module(library(assoc), [get_assoc/3, list_to_assoc/2]).
:- use_module(library(lists), [append/2, member/2]).
:- use_module(library(pairs), [pairs_keys_values/3, pairs_values/2]).
:- use_module('../base/terms', [is_among/2]).
:- use_module('../program/heads', [head_of_symbol/3, head_variables/2]).
:- use_module('../program/program',
              [ has_priorities/1, has_priority/1, is_enabled/2, program_module/2, program_rules/2, program_source/2,
                program_symbols/2, rule_body/2, rule_number/2, rule_origin/2, rule_place/2, symbol_indicator/2,
                symbol_kind/2
              ]).
:- use_module('../plan/fields', [make_plan/2]).
:- use_module('../plan/numbering', [number_variables/2]).
:- use_module(analysis/tried_occurrences, [is_tried/3, tried_occurrences/3]).
:- use_module(analysis/refiring, [wants_older_partners/3]).
:- use_module(planner/bodies, [body_steps/4]).
:- use_module(planner/descriptions, [occurrence_description/3, rule_description/6, symbol_description/4]).
:- use_module(planner/early_tests, [early_tests/4]).
:- use_module(planner/grouping, [group_occurrences/3]).
:- use_module(planner/guards, [guard_parts/4]).
:- use_module(planner/host_goals, [name_host_goals//4]).
:- use_module(planner/indexes, [find_indexes/2, number_indexes/3, symbol_indexes/3]).
:- use_module(planner/occurrences,
              [ make_rule_steps/2, occurrence_levels/5, rule_occurrence/6, rule_steps_guard/2,
                rule_steps_guard_variables/2
              ]).
:- use_module(planner/reuse, [held_symbols/2, reuse_records/3]).
:- use_module(planner/symbols, [symbol_plan/5]).
:- autoload('priorities/agenda', [symbol_agenda/4]).
:- autoload('priorities/jobs', [job_form/6, priority_steps/3]).

%!  program_plan(+Program:compound, -Plan:compound, -Goals:list(pair), -Descriptions:list(pair)) is det.
%
%   Plan is the plan of Program, which has been analysed. Goals has Place-(Head-Body) for each Prolog goal that Plan
%   calls by name. Descriptions are what the tools know of the rules and the constraints. The plan's key is a hash of
%   all three, so it changes whenever one of them does.

program_plan(Program, Plan, Goals, Descriptions) :-
    program_rules(Program, Rules),
    foldl(rule_draft(Program), Rules, Drafts, NestedGoals, 0, _),
    append(NestedGoals, Goals),
    findall(Indicator-Occurrence, drafted_occurrence(Drafts, Indicator, Occurrence), All),
    pairs_values(All, Occurrences),
    find_indexes(Occurrences, Indexes),
    held_symbols(All, Held),
    foldl(finish_rule(Program, Indexes, Held), Drafts, NestedFinished, Descriptions, SymbolDescriptions),
    append(NestedFinished, Pairs),
    list_to_assoc(Pairs, Finished),
    program_symbols(Program, Declared),
    foldl(collect_symbol(Program, Indexes, Finished), Declared, Symbols, SymbolDescriptions, []),
    program_module(Program, Module),
    program_source(Program, Source),
    key(Module-Source-Symbols-Goals-Descriptions, Key),
    make_plan([key(Key), module(Module), source(Source), symbols(Symbols)], Plan).

key(Contents, Key) :-
    variant_sha1(Contents, Hash),
    sub_atom(Hash, 0, 16, _, Short),
    atom_concat('$chrx_', Short, Key).

% Round 1. Tried has tried(Position, Indicator, Levels, Forms) for each head that is tried. The count is that of the
% Prolog goals so far. Those of a rule that is never tried keep their clauses, so that check/0 still sees them.
rule_draft(Program, Rule, draft(Rule, GuardVariables, GoalNames, Tried), Goals, Count0, Count) :-
    phrase(named_steps(Program, Rule, Steps, PrioritySteps, Count0, Count), Clauses),
    rule_place(Rule, Place),
    findall(Place-Clause, member(Clause, Clauses), Goals),
    findall(Name, ( member(Goal-_, Clauses), functor(Goal, Name, _) ), GoalNames),
    rule_steps_guard_variables(Steps, GuardVariables),
    rule_steps_guard(Steps, Parts),
    early_tests(Program, Rule, Parts, Early),
    findall(tried(Position, Indicator, Levels, Forms),
            ( head_of_symbol(Rule, Position, Indicator),
              is_tried(Program, Rule, Position),
              occurrence_levels(Program, Rule, Early, Position, Levels),
              findall(Form, head_form(Program, Rule, Position, Steps, PrioritySteps, Levels, Form), Forms)
            ),
            Tried).

% The steps that all the rule's occurrences share. Describes the clauses for their Prolog goals.
named_steps(Program, Rule, Steps, PrioritySteps, Count0, Count) -->
    { guard_parts(Program, Rule, Parts0, Known),
      rule_body(Rule, Goal),
      body_steps(Program, Goal, Known, Body0),
      pairs_keys_values(Parts0, Numbers, Guard0),
      ( has_priority(Rule) -> priority_steps(Program, Rule, PrioritySteps0) ; PrioritySteps0 = [] )
    },
    name_host_goals([Body0|Guard0], [Body|Guard], Count0, Count1),
    name_host_goals(PrioritySteps0, PrioritySteps, Count1, Count),
    { pairs_keys_values(Parts, Numbers, Guard),
      head_variables(Rule, InHeads),
      exclude(is_among(InHeads), Known, GuardVariables),
      make_rule_steps([guard(Parts), guard_variables(GuardVariables), body(Body)], Steps)
    }.

head_form(Program, Rule, Position, Steps, PrioritySteps, Levels, Role-Occurrence) :-
    (   has_priority(Rule)
    ->  job_form(Program, Rule, Steps, PrioritySteps, Levels, Role-Unnumbered)
    ;   Role = active,
        ( wants_older_partners(Program, Rule, Position) -> Age = older ; Age = any ),
        once(rule_occurrence(Program, Rule, Steps, Levels, Age-[], Unnumbered))
    ),
    number_variables(Unnumbered, Occurrence).

drafted_occurrence(Drafts, Indicator, Occurrence) :-
    member(draft(_, _, _, Tried), Drafts),
    member(tried(_, Indicator, _, Forms), Tried),
    member(_-Occurrence, Forms).

% Round 2. Finished has (RuleNumber-Position)-Forms for each head that is tried. Describes the rule for the tools.
finish_rule(Program, Indexes, Held, draft(Rule, GuardVariables, GoalNames, Tried), Finished) -->
    { rule_number(Rule, Number),
      maplist(finish_head(Program, Indexes, Held, Number), Tried, Finished, Described)
    },
    (   { rule_origin(Rule, hidden) }
    ->  []
    ;   { rule_description(Program, Rule, GuardVariables, GoalNames, Described, Description) },
        [Description]
    ).

finish_head(Program, Indexes, Held, Number, tried(Position, _, Levels, Drafts), (Number-Position)-Forms,
            Position-Description) :-
    maplist(finish_form(Program, Indexes, Held), Drafts, Forms),
    Forms = [_-Occurrence|_],
    occurrence_description(Levels, Occurrence, Description).

% With priorities no record is reused, because a waiting job may still hold the removed constraint.
finish_form(Program, Indexes, Held, Role-Draft, Role-Occurrence) :-
    number_indexes(Indexes, Draft, Numbered),
    (   Role == active,
        is_enabled(Program, in_place_update)
    ->  reuse_records(Held, Numbered, Occurrence)
    ;   Occurrence = Numbered
    ).

% Round 3. Describes the symbol for the tools.
collect_symbol(Program, AllIndexes, Finished, Symbol, SymbolPlan) -->
    { symbol_indexes(AllIndexes, Symbol, Indexes),
      collected_items(Program, Finished, Symbol, Items),
      symbol_plan(Program, Symbol, Indexes, Items, SymbolPlan)
    },
    (   { symbol_kind(Symbol, hidden) }
    ->  []
    ;   { symbol_description(Program, Symbol, Indexes, Description) },
        [Description]
    ).

collected_items(Program, Finished, Symbol, Items) :-
    symbol_indicator(Symbol, Indicator),
    tried_occurrences(Program, Indicator, Tried),
    maplist(finished_forms(Finished), Tried, Heads),
    (   has_priorities(Program),
        \+ symbol_kind(Symbol, hidden)
    ->  symbol_agenda(Program, Indicator, Heads, Items)
    ;   maplist(only_form, Heads, Occurrences),
        group_occurrences(Program, Occurrences, Items)
    ).

finished_forms(Finished, Rule-Position, (Rule-Position)-Forms) :-
    rule_number(Rule, Number),
    get_assoc(Number-Position, Finished, Forms).

only_form(Head-[active-Occurrence], Head-Occurrence).
