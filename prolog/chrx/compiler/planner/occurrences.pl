:- module(chrx_occurrences,
          [ make_rule_steps/2, rule_steps_guard/2, rule_steps_guard_variables/2, rule_steps_body/2,
            set_body_of_rule_steps/3, occurrence_levels/5, rule_occurrence/6
          ]).

/** <module> All the steps for one active head of a rule

    root(B, _) \ find(B, X) <=> X = B.      with find/2 active, becomes

    occurrence(1, [B, X], [partner(root/2, index([1], [B]), [K, _]), identical(K, B), note([1])], [h(0)], [unify(X, B)])

The match has, in this order, the steps that find the partners, the check of the history, the guard, and a note for the
tools. The body has the step that extends the history, and then the rule's body.

The active constraint is stored as late as possible, so one that a rule removes first is never allocated. But it has to
be in the store whenever something could find it there. So a `store` step comes before each guard and each body during
which other rules may run, unless the rule has removed the constraint by then. reuse.pl relies on that.
*/

:- set_module(base(system)).

:- use_module(library(apply), [exclude/3, foldl/4, maplist/3]).
:- use_module(library(lists), [append/2, append/3, member/2, nth0/3, nth1/4]).
:- use_module(library(pairs), [pairs_values/2]).
:- use_module(library(record), [(record)/1, op(_, _, record)]).
:- use_module('../../program/facts', [program_fact/3]).
:- use_module('../../program/heads',
              [ head_constraint/2, head_positions/2, head_symbol/3, head_with_constraint/3, is_kept/1, is_removed/1,
                rule_constraints/2
              ]).
:- use_module('../../program/program', [has_priority/1, program_mutation/2, rule_number/2, symbol_watched/2]).
:- use_module('../../plan/fields', [make_occurrence/2]).
:- use_module('../../plan/steps', [step_can/2]).
:- use_module('../../plan/walk', [some_step/2]).
:- use_module('../../entailment/stability', [stays/3]).
:- use_module('../analysis/guard_visibility', [is_invisible_in_guard/3, may_be_invisible/2]).
:- use_module('../analysis/effects', [has_pure_guard/1, lets_rules_intervene/2]).
:- use_module('../analysis/knowledge', [ground_arguments/3]).
:- use_module(early_tests, [early_test_integers/2, early_test_number/2, early_test_test/2]).
:- use_module(joins, [join/5]).
:- use_module(levels, [active_position/2, head_depth/3, level_filters/2, level_head/2, set_level_fields/3]).
:- use_module(partners, [join_steps//4, noted_guard//1]).

% The steps that all the occurrences of one rule share. `guard` has the parts from guard_parts/4, and `body` is a list
% of steps. `guard_variables` are those that get their value in the guard, so the tracer cannot read them from the
% heads.
:- record rule_steps(guard, guard_variables, body).

%!  occurrence_levels(+Program:compound, +Rule:compound, +Early:list(compound), +Position:positive_integer,
%!                    -Levels:list(compound)) is det.
%
%   Levels are the join for the head at Position, given the rule's Early tests. If the analyses have shown that an
%   argument of a rule's only head always matches, a new variable takes the place of its pattern.

occurrence_levels(Program, Rule, Early, Position, Levels) :-
    rule_number(Rule, Number),
    join(Program, Rule, Early, Position, Written),
    (   program_fact(Program, matched(Number), Arguments)
    ->  Written = [Level0],
        level_head(Level0, Head0),
        head_constraint(Head0, Constraint0),
        foldl(without_pattern, Arguments, Constraint0, Constraint),
        head_with_constraint(Head0, Constraint, Head),
        set_level_fields([head(Head)], Level0, Level),
        Levels = [Level]
    ;   Levels = Written
    ).

without_pattern(Argument, Constraint0, Constraint) :-
    Constraint0 =.. [Name|Patterns0],
    nth1(Argument, Patterns0, _, Others),
    nth1(Argument, Patterns, _, Others),
    Constraint =.. [Name|Patterns].

%!  rule_occurrence(+Program:compound, +Rule:compound, +Steps:compound, +Levels:list(compound), +Restriction:pair,
%!                  -Occurrence:compound) is det.
%
%   Occurrence finds its partners by the join Levels, and uses the guard and the body in the record Steps. Its variables
%   are still the rule's own. Restriction is Age-Tests. Age is `older` if the partners have to be older than the active
%   constraint, and otherwise `any`. Tests are further steps that the partners have to pass.

rule_occurrence(Program, Rule, Steps, Levels, Age-Tests, Occurrence) :-
    rule_steps_guard(Steps, Parts),
    rule_steps_guard_variables(Steps, GuardVariables),
    rule_steps_body(Steps, Body),
    rule_number(Rule, Number),
    active_position(Levels, Position),
    head_at_depth(Levels, 0, Active),
    program_fact(Program, refiring(Number), Check),
    history_steps(Check, Rule, Levels, Unfired, Fired),
    exclude(is_decided_early(Program, Rule, Levels), Parts, Late),
    guard_steps(Program, Rule, Active, Late, Guard),
    phrase(( join_steps(Levels, Parts, Age, Arguments),
             Tests,
             Unfired,
             guard_and_visibility(Program, Rule, Levels, Guard),
             [note([Position|GuardVariables])]
           ),
           Match),
    findall(h(Depth), ( head_at_depth(Levels, Depth, Head), is_removed(Head) ), Removed),
    (   has_priority(Rule)
    ->  append(Fired, Body, Actions)
    ;   phrase(( storing(Active, Check, Body), Fired, Body ), Actions)
    ),
    make_occurrence([rule(Number), arguments(Arguments), match(Match), removed(Removed), body(Actions)], Occurrence).

head_at_depth(Levels, Depth, Head) :-
    nth0(Depth, Levels, Level),
    level_head(Level, Head).

% A goal of the guard that an outer loop has tested need not be tested again, unless a firing in the inner loops can
% change its outcome.
is_decided_early(Program, Rule, Levels, Number-_) :-
    member(Level, Levels),
    level_filters(Level, Filters),
    member(Early, Filters),
    early_test_number(Early, Number),
    early_test_integers(Early, []),
    active_position(Levels, Position),
    (   \+ lets_rules_intervene(Rule, Position),
        has_pure_guard(Rule)
    ->  true
    ;   program_mutation(Program, none),
        rule_constraints(Rule, Constraints),
        ground_arguments(Program, Constraints, Ground),
        early_test_test(Early, Test),
        stays(true, Ground, Test)
    ).

% A pure guard does not look at the store, so the active constraint need not be stored for it. A constraint that watches
% variables is stored all the same, because that is how the engine knows which variables the guard may not bind.
guard_steps(Program, Rule, Active, Parts, Steps) :-
    pairs_values(Parts, Nested),
    append(Nested, All),
    (   has_pure_guard(Rule),
        head_symbol(Program, Active, Symbol),
        symbol_watched(Symbol, [])
    ->  exclude(==(store), All, Steps)
    ;   Steps = All
    ).

% A partner is seldom invisible. So the test for that comes after the guard, if the guard is pure and cannot tell.
guard_and_visibility(Program, Rule, Levels, Guard) -->
    { findall(visible(h(Depth)),
              ( head_at_depth(Levels, Depth, Head), Depth > 0, may_be_invisible(Program, Head) ),
              Visible),
      active_position(Levels, Position)
    },
    (   { has_pure_guard(Rule) }
    ->  noted_guard(Guard),
        Visible
    ;   Visible,
        ( { is_invisible_in_guard(Program, Rule, Position) } -> [conceal] ; [] ),
        noted_guard(Guard)
    ).

% Check is how the rule is kept from firing twice on the same constraints. Only some ways need a history.
history_steps(Check, Rule, Levels, Unfired, Fired) :-
    (   history(Check, Rule, History, Positions, When)
    ->  maplist(head_operand(Levels), Positions, Heads),
        Unfired-Fired = [unfired(History, Heads, When)]-[fired(History, Heads, When)]
    ;   Unfired-Fired = []-[]
    ).

history(kept(History, Positions, Why), _, History, Positions, When) :-
    ( Why == reactive -> When = if_watching ; When = always ).
history(idempotent, Rule, Number, Positions, if_traced) :-
    rule_number(Rule, Number),
    head_positions(Rule, Positions).

head_operand(Levels, Position, h(Depth)) :-
    head_depth(Levels, Position, Depth).

% A history refers to stored constraints, so it too needs the active one stored.
storing(Active, Check, Body) -->
    (   { is_kept(Active),
          ( Check = kept(_, _, _) ; some_step(Body, Step), step_can(Step, run_rules) )
        }
    ->  [store]
    ;   []
    ).
