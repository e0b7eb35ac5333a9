:- module(chrx_failed_rules, [find_settled_rules/2, symbol_visits/4, known_failures/5, unseen_occurrences/3]).

/** <module> The rules that are known to have failed on the heads of an occurrence

    gcd(N) <=> N =:= 0 | true.
    gcd(N) \ gcd(M) <=> N =\= 0, M >= N | ...

In the second rule both `N =:= 0` and `M =:= 0` have failed, or the first rule would have removed that constraint. In
general, a rule that removes a head has failed on any constraints that it has been tried on and that are all still there
(Sneyers, Schrijvers and Demoen, "Guard reasoning in the refined operational semantics of CHR").

The care is in "has been tried on", since a partner may itself still be active, or be waiting to be woken. Two cases are
safe:

  - The active constraint has passed that rule. If other rules have run since then, the rule must be one that is tried
    whenever it is applicable.
  - The rule is *settled*: a constraint for any of its heads passes it before any other rule can find that constraint,
    and no later binding can make it applicable. Then it has failed on the partners as well.

Adds these facts:

  - tried_unseen(Rule, Position): a new constraint is through that occurrence before any other rule can find it.
  - settled(Symbol): Rule-1 for the settled rules whose first head is of the symbol.
*/

:- set_module(base(system)).

:- use_module(library(apply), [foldl/4, foldl/5, include/3, maplist/3]).
:- use_module(library(lists), [append/3, member/2, nth1/4]).
:- use_module('../../entailment/stability', [stays/3]).
:- use_module('../../program/facts', [program_fact/3, program_with_facts/3]).
:- use_module('../../program/heads', [has_head_that/2, is_propagation/1, rule_head/3]).
:- use_module('../../program/program',
              [program_mutation/2, program_symbols/2, rule_form/2, rule_number/2, symbol_indicator/2]).
:- use_module('../../base/terms', [at_most/3]).
:- use_module(guard_visibility, [may_be_missed/2]).
:- use_module(effects,
              [ exposes_active_constraint/2, has_pure_guard/1, is_tried_whenever_applicable/2, lets_rules_intervene/2,
                rule_instance/3, symbol_occurrences/3
              ]).
:- use_module(knowledge, [ground_arguments/3]).
:- use_module(head_assignments, [reasoning_limits/2, assigned_rule//3]).

%!  find_settled_rules(+Program0:compound, -Program:compound) is det.
%
%   Adds the facts that are described above.

find_settled_rules(Program0, Program) :-
    program_symbols(Program0, Symbols),
    maplist(symbol_indicator, Symbols, Indicators),
    findall(tried_unseen(Number, Position)-true,
            ( member(Indicator, Indicators),
              unseen_occurrences(Program0, Indicator, Occurrences),
              member(Rule-Position, Occurrences),
              \+ exposes_active_constraint(Rule, Position),
              rule_number(Rule, Number)
            ),
            Unseen),
    program_with_facts(Unseen, Program0, Marked),
    maplist(settled_fact(Marked), Indicators, Facts),
    program_with_facts(Facts, Marked, Program).

settled_fact(Program, Indicator, settled(Indicator)-Settled) :-
    symbol_occurrences(Program, Indicator, Occurrences),
    reasoning_limits(Occurrences, _-Most),
    at_most(Most, Occurrences, First),
    include(is_settled(Program), First, Settled).

is_settled(Program, Rule-1) :-
    \+ is_propagation(Rule),
    \+ has_head_that(Rule, see_absence),
    rule_number(Rule, Number),
    forall(rule_head(Rule, Position, _), program_fact(Program, tried_unseen(Number, Position), _)),
    rule_form(Rule, Generals-Test),
    ( Test == true -> true ; program_mutation(Program, none) ),
    ground_arguments(Program, Generals, Ground),
    stays(false, Ground, Test).

%!  unseen_occurrences(+Program:compound, +Indicator:compound, -Occurrences:list(pair)) is det.
%
%   A new constraint of the symbol reaches each of Occurrences before any other rule can find it. There are none if the
%   symbol may be missed, since the callers also rely on each newer constraint finding it.

unseen_occurrences(Program, Indicator, Unseen) :-
    symbol_occurrences(Program, Indicator, Occurrences),
    (   may_be_missed(Program, Indicator)
    ->  Unseen = []
    ;   append(Before, [Rule-Position|_], Occurrences),
        exposes_active_constraint(Rule, Position)
    ->  append(Before, [Rule-Position], Unseen)
    ;   Unseen = Occurrences
    ).

%!  symbol_visits(+Program:compound, +Indicator:compound, -Visits:list(compound), -Passed:list(pair)) is det.
%
%   Follows an active constraint through its symbol's occurrences. Visits has visit(Rule, Position, Earlier) for each.
%   Earlier is for known_failures/5, and holds the occurrences whose failure can still be relied on there. Passed are
%   the occurrences whose failure can be relied on after the last one, the nearest first.

symbol_visits(Program, Indicator, Visits, Passed) :-
    symbol_occurrences(Program, Indicator, Occurrences),
    reasoning_limits(Occurrences, Limits),
    foldl(visit(Program, Limits), Occurrences, Visits, []-[], Passed-_).

% All has the occurrences that have failed. Sure has those among them that still fail after other rules have run.
visit(Program, Limits, Rule-Position, visit(Rule, Position, earlier(Limits, Earlier)), All0-Sure0, All-Sure) :-
    (   lets_rules_intervene(Rule, Position)
    ->  Earlier = Sure0
    ;   Earlier = All0
    ),
    (   ( is_propagation(Rule) ; \+ has_pure_guard(Rule) )
    ->  All-Sure = Earlier-Sure0
    ;   is_tried_whenever_applicable(Program, Rule)
    ->  All-Sure = [Rule-Position|Earlier]-[Rule-Position|Sure0]
    ;   lets_rules_intervene(Rule, Position)
    ->  All-Sure = Earlier-Sure0
    ;   All-Sure = [Rule-Position|Earlier]-Sure0
    ).

%!  known_failures(+Program:compound, +Constraints:list(callable), +Position:positive_integer, +Earlier:compound,
%!                 -Failures:list(pair)) is det.
%
%   Constraints are the heads of an occurrence, with the active one at Position. Failures has Rule-(false-Test) for each
%   way in which another rule is known to have failed on some of them.

known_failures(Program, Constraints, Position, earlier(Examined-Most, Occurrences), Failures) :-
    at_most(Examined, Occurrences, Nearest),
    nth1(Position, Constraints, Active, Partners),
    foldl(assigned_rule(Active, Partners), Nearest, All, OfPartners),
    phrase(partner_assignments(Partners, [], Program), OfPartners),
    at_most(Most, All, Assigned),
    maplist(failure, Assigned, Failures).

partner_assignments([], _, _) -->
    [].
partner_assignments([Partner|After], Before, Program) -->
    { functor(Partner, Name, Arity),
      program_fact(Program, settled(Name/Arity), Settled),
      append(Before, After, Others)
    },
    foldl(assigned_rule(Partner, Others), Settled),
    partner_assignments(After, [Partner|Before], Program).

failure(Rule-Constraints, Rule-(false-Test)) :-
    rule_instance(Rule, Constraints, Test).
