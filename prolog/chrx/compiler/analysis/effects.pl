:- module(chrx_effects,
          [ add_effects/2, symbol_occurrences/3, rule_test/2, has_pure_guard/1, lets_rules_intervene/2,
            exposes_active_constraint/2, rule_instance/3, is_reactive/2, is_tried_whenever_applicable/2
          ]).

/** <module> What each rule tests, and what its body can set going

This pass fills in three fields of each rule, which nearly all later analyses read. For the rule

    p(X, X), q(Y) ==> X > Y | Z is X - 1, r(Z), print(Z).

they are:

  - `tests`, with one test of the prover (entailment/outcomes.pl) for each goal of the guard: [compare(4, X, Y)].
  - `form`, which is the heads with a new variable for each argument, and one test that does both the matching and the
    guard: [p(A, B), q(C)]-(same(B, A), compare(4, A, C)). It shares no variable with the rule.
  - `effects`, the set of what the body can do: [anything, calls(r/1)]. `anything` stands for a goal that may call any
    constraint. A binding is such a goal, since it can run the hooks of other solvers.

A guard is *pure* if it has no side effects. A goal of a body is *quiet* if it lets no rule run. An *occurrence* of a
symbol is one of its active heads, written Rule-Position.

Adds the fact heads(Symbol): Rule-Position for each head of the symbol, passive ones too, in the order in which they are
tried.
*/

:- set_module(base(system)).

:- use_module(library(apply), [foldl/4, foldl/6, include/3, maplist/3]).
:- use_module(library(lists), [append/3, member/2, same_length/2]).
:- use_module('../../entailment/conditions', [goal_tests/5, match_test/5, tests_conjunction/2]).
:- use_module('../../entailment/stability', [is_pure/1]).
:- use_module('../../program/goals', [goal_symbol/3, is_constraint_call/2, is_left_alone/2]).
:- use_module('../../program/facts', [program_fact/3, program_with_facts/3]).
:- use_module('../../program/heads',
              [ active_head/3, has_head_that/2, has_passive_head/1, head_variables/2, heads_by_symbol/2, kept_head/3,
                rule_constraints/2, rule_symbol/3
              ]).
:- use_module('../../program/program',
              [ is_trusting/1, program_mutation/2, program_rules/2, rule_body/2, rule_effects/2, rule_form/2,
                rule_guard/2, rule_tests/2, set_program_fields/3, set_rule_fields/3, symbol_modes/2, symbol_watched/2
              ]).
:- use_module('../../base/terms', [conjuncts/2, is_among/2]).
:- use_module(guard_visibility, [may_miss_a_head/2]).

%!  add_effects(+Program0:compound, -Program:compound) is det.
%
%   Fills in `tests`, `form` and `effects` of every rule, and adds the facts heads(Symbol).

add_effects(Program0, Program) :-
    program_rules(Program0, Rules0),
    maplist(with_effects(Program0), Rules0, Rules),
    set_program_fields([rules(Rules)], Program0, Program1),
    heads_by_symbol(Rules, Groups),
    maplist(heads_fact, Groups, Facts),
    program_with_facts(Facts, Program1, Program).

heads_fact(Indicator-Heads, heads(Indicator)-Heads).

with_effects(Program, Rule0, Rule) :-
    rule_constraints(Rule0, Constraints),
    rule_guard(Rule0, Guard),
    rule_body(Rule0, Body),
    head_variables(Rule0, Known),
    goal_tests(Guard, Program, Known, Body, Tests),
    copy_term(Constraints-Tests, Copy),
    form(Copy, Form),
    phrase(effects(Body, Program, Constraints-Guard), Found),
    sort(Found, Effects),
    set_rule_fields([tests(Tests), form(Form), effects(Effects)], Rule0, Rule).

form(Constraints-Tests, Generals-Test) :-
    foldl(general_head, Constraints, Generals, Matches, [], _),
    append(Matches, Tests, All),
    tests_conjunction(All, Whole),
    conjuncts(Whole, Parts),
    maplist(without_definition, Parts, Rest),
    tests_conjunction(Rest, Test).

general_head(Constraint, General, Test, Known0, Known) :-
    Constraint =.. [Name|Patterns],
    same_length(Patterns, Arguments),
    General =.. [Name|Arguments],
    foldl(match_test, Arguments, Patterns, Tests, Known0, Known),
    tests_conjunction(Tests, Test).

without_definition(Test0, Test) :-
    (   Test0 = define(Variable, Term)
    ->  Variable = Term,
        Test = true
    ;   Test = Test0
    ).

% Before has the variables that may have a value by then.
effects(Goal, Program, Before) -->
    (   { var(Goal) }
    ->  [anything]
    ;   { memberchk(Goal, [(A, B), (A ; B), (A -> B), (A *-> B)]) }
    ->  effects(A, Program, Before),
        effects(B, Program, Before-A)
    ;   { Goal = (\+ A) }
    ->  effects(A, Program, Before)
    ;   { is_constraint_call(Goal, Program) }
    ->  { functor(Goal, Name, Arity) },
        [calls(Name/Arity)]
    ;   { is_quiet(Goal, Program, Before) }
    ->  []
    ;   [anything]
    ).

is_quiet(Goal, Program, Before) :-
    (   is_left_alone(Goal, Program)
    ->  (   ( Goal = (Left = Right) ; Goal = (Left \= Right) )
        ->  ( is_new(Left, Before) -> true ; is_new(Right, Before) )
        ;   Goal = (Result is _)
        ->  is_new(Result, Before)
        ;   true
        )
    ;   memberchk(Goal, [!, nl, write(_), writeq(_), writeln(_), throw(_)]),
        \+ goal_symbol(Goal, Program, _)
    ).

is_new(Variable, Before) :-
    var(Variable),
    term_variables(Before, Known),
    \+ is_among(Known, Variable).

%!  symbol_occurrences(+Program:compound, +Indicator:compound, -Occurrences:list(pair)) is det.
%
%   Occurrences has Rule-Position for each active head of the symbol, in the order in which they are tried.

symbol_occurrences(Program, Indicator, Occurrences) :-
    (   program_fact(Program, heads(Indicator), Heads)
    ->  include(is_occurrence, Heads, Occurrences)
    ;   Occurrences = []
    ).

is_occurrence(Rule-Position) :-
    active_head(Rule, Position, _).

%!  rule_test(+Rule:compound, -Test:compound) is det.
%!  has_pure_guard(+Rule:compound) is semidet.
%
%   Test is the whole guard of Rule as one test, on the rule's own variables. has_pure_guard/1 holds if finding out
%   whether Rule applies has no side effects.

rule_test(Rule, Test) :-
    rule_tests(Rule, Tests),
    tests_conjunction(Tests, Test).

has_pure_guard(Rule) :-
    rule_form(Rule, _-Test),
    is_pure(Test),
    \+ has_head_that(Rule, run_prolog).

%!  rule_instance(+Rule:compound, ?Constraints:list(callable), -Test:compound) is det.
%
%   Test succeeds if Rule matches Constraints, one for each head, and its guard succeeds.

rule_instance(Rule, Constraints, Test) :-
    rule_form(Rule, Form),
    copy_term(Form, Constraints-Test).

%!  lets_rules_intervene(+Rule:compound, +Position:positive_integer) is semidet.
%!  exposes_active_constraint(+Rule:compound, +Position:positive_integer) is semidet.
%
%   Both are about the occurrence at Position. The first holds if the active constraint can go on to its next occurrence
%   after other rules have run, which may have changed the store. The second holds if other rules can run during this
%   occurrence and find the active constraint in the store.

lets_rules_intervene(Rule, Position) :-
    kept_head(Rule, Position, _),
    \+ ( rule_effects(Rule, []), has_pure_guard(Rule) ).

exposes_active_constraint(Rule, Position) :-
    (   lets_rules_intervene(Rule, Position)
    ->  true
    ;   \+ has_pure_guard(Rule)
    ).

%!  is_reactive(+Program:compound, +Rule:compound) is semidet.
%
%   A binding can wake the constraint of some head of Rule.

is_reactive(Program, Rule) :-
    rule_symbol(Program, Rule, Symbol),
    symbol_watched(Symbol, [_|_]),
    !.

%!  is_tried_whenever_applicable(+Program:compound, +Rule:compound) is semidet.
%
%   Whatever makes Rule applicable also has it tried: that can only be a new constraint for one of its heads, or a
%   binding that wakes one. So once Rule has failed on some constraints, it still fails on them when other rules have
%   run and finished.

is_tried_whenever_applicable(Program, Rule) :-
    has_pure_guard(Rule),
    \+ has_passive_head(Rule),
    \+ has_head_that(Rule, see_absence),
    \+ may_miss_a_head(Program, Rule),
    (   rule_form(Rule, _-true)
    ->  true
    ;   program_mutation(Program, none),
        (   is_trusting(Program)
        ->  true
        ;   \+ ( rule_symbol(Program, Rule, Symbol), symbol_modes(Symbol, Modes), member(+, Modes) )
        )
    ).
