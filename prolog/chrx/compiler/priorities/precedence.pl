:- module(chrx_precedence, [find_preceding_rules/2, reason_under_priorities/2]).

/** <module> Find what the rules of a more urgent priority have already decided

    1     :: gcd(N) <=> N =:= 0 | true.
    N + 2 :: gcd(N) \ gcd(M) <=> N =\= 0, M >= N | ...

When a guard is tried, no rule instance with a smaller priority number can fire, or it would have fired first. So in the
second rule `N =:= 0` has failed if 1 < N + 2. The second rule with its heads exchanged has failed too if M + 2 < N + 2.
Such failures go to the prover as in analysis/guard_reasoning.pl, to drop goals of guards and to find rules that never
fire (Sneyers, Schrijvers and Demoen, "Guard reasoning in the refined operational semantics of CHR", section 8).

Only a rule that removes a head is known to have failed, because a propagation rule may just have fired already. The
rule must also be tried whenever it is applicable.

Adds the fact removing_rules(Symbol): Most-Occurrences. Occurrences has Rule-1 for such rules whose first head is of the
symbol, the most urgent first. Most is the number of failures to use for one head.
*/

:- set_module(base(system)).

:- use_module(library(apply), [convlist/3, foldl/4, include/3]).
:- use_module(library(lists), [append/3, member/2]).
:- use_module(library(pairs), [map_list_to_pairs/3, pairs_values/2]).
:- use_module('../../entailment/entailment', [entails/3]).
:- use_module('../../program/facts', [program_fact/3, program_with_facts/3]).
:- use_module('../../program/heads', [is_propagation/1, rule_constraints/2, rule_head/3]).
:- use_module('../../program/program',
              [ has_priority/1, program_rules/2, program_symbols/2, program_theory/2, rule_priority/2,
                symbol_indicator/2
              ]).
:- use_module('../../base/terms', [at_most/3]).
:- use_module('../analysis/effects', [is_tried_whenever_applicable/2, rule_instance/3, symbol_occurrences/3]).
:- use_module('../analysis/knowledge', [head_knowledge/3]).
:- use_module('../analysis/guard_reasoning', [guard_verdict/5, verdict_fact//3]).
:- use_module('../analysis/head_assignments', [reasoning_limits/2, assigned_rule//3]).

%!  find_preceding_rules(+Program0:compound, -Program:compound) is det.
%
%   Adds that fact for each symbol.

find_preceding_rules(Program0, Program) :-
    program_symbols(Program0, Symbols),
    findall(Fact, ( member(Symbol, Symbols), removers_fact(Program0, Symbol, Fact) ), Facts),
    program_with_facts(Facts, Program0, Program).

removers_fact(Program, Symbol, removing_rules(Indicator)-(Most-Earliest)) :-
    symbol_indicator(Symbol, Indicator),
    symbol_occurrences(Program, Indicator, Occurrences),
    reasoning_limits(Occurrences, Examined-Most),
    include(is_remover(Program), Occurrences, Removers),
    map_list_to_pairs(urgency, Removers, Keyed),
    keysort(Keyed, Sorted),
    pairs_values(Sorted, Ordered),
    at_most(Examined, Ordered, Earliest).

is_remover(Program, Rule-1) :-
    \+ is_propagation(Rule),
    \+ rule_priority(Rule, last),
    is_tried_whenever_applicable(Program, Rule).

urgency(Rule-_, Key) :-
    ( rule_priority(Rule, static(Number)) -> Key = Number ; Key = (dynamic) ).

%!  reason_under_priorities(+Program0:compound, -Program:compound) is det.
%
%   Adds the facts cannot_fire(Rule, Position) and entailed(Rule, Position) of analysis/guard_reasoning.pl. Under
%   priorities it makes no difference which head is the active one, so all heads of a rule get the same.

reason_under_priorities(Program0, Program) :-
    program_rules(Program0, Rules),
    findall(Fact, ( member(Rule, Rules), has_priority(Rule), priority_fact(Program0, Rule, Fact) ), Facts),
    program_with_facts(Facts, Program0, Program).

priority_fact(Program, Rule, Fact) :-
    precedence_knowledge(Program, Rule, Own, Failures),
    guard_verdict(Program, Rule, Own, Failures, Found),
    (   Found = cannot_fire(Shadows-silent),
        \+ has_sure_priority(Program, Rule)
    ->  Verdict = cannot_fire(Shadows-may_raise)
    ;   Verdict = Found
    ),
    rule_head(Rule, Position, _),
    phrase(verdict_fact(Rule, Verdict, Position), [Fact]).

% Own is what the rule's own priority tells whenever its guard is tried. Failures has OtherRule-Assumption.
precedence_knowledge(Program, Rule, Own, Failures) :-
    rule_priority(Rule, Priority),
    ( Priority = dynamic(Expression) -> Own = [true-compare(2, Expression, Expression)] ; Own = [] ),
    rule_constraints(Rule, Constraints),
    head_failures(Constraints, [], Program, Priority, Failures).

head_failures([], _, _, _, []).
head_failures([Chosen|After], Before, Program, Priority, Failures) :-
    functor(Chosen, Name, Arity),
    program_fact(Program, removing_rules(Name/Arity), Most-Removers),
    include(may_precede(Priority), Removers, Earlier),
    append(Before, After, Others),
    phrase(foldl(assigned_rule(Chosen, Others), Earlier), Assigned),
    convlist(failure(Priority), Assigned, All),
    at_most(Most, All, Own),
    append(Own, More, Failures),
    head_failures(After, [Chosen|Before], Program, Priority, More).

may_precede(Priority, Rule-_) :-
    \+ ( Priority = static(Own), rule_priority(Rule, static(Other)), Own =< Other ).

% An instance whose priority cannot be evaluated is waiting, or its guard has failed.
failure(Priority, Rule-Constraints, Rule-Assumption) :-
    rule_instance(Rule, Constraints, Test),
    instance_priority(Rule, Constraints, Other),
    (   Priority == last
    ->  Precedes = compare(2, Other, Other)
    ;   arg(1, Priority, Own),
        Own \== Other,
        Precedes = compare(1, Other, Own)
    ),
    (   rule_priority(Rule, static(_)),
        Priority \= dynamic(_)
    ->  Assumption = false-Test
    ;   Assumption = any([[false-Precedes], [false-Test], [error-Precedes]])
    ).

instance_priority(Rule, Constraints, Expression) :-
    (   rule_priority(Rule, static(Expression))
    ->  true
    ;   rule_priority(Rule, dynamic(Written)),
        rule_constraints(Rule, Heads),
        copy_term(Heads-Written, Patterns-Expression),
        subsumes_term(Patterns, Constraints),
        Patterns = Constraints
    ).

% Evaluating the rule's priority raises no error.
has_sure_priority(Program, Rule) :-
    (   rule_priority(Rule, dynamic(Expression))
    ->  rule_constraints(Rule, Constraints),
        head_knowledge(Program, Constraints, Knowledge),
        program_theory(Program, Theory),
        entails(Theory, Knowledge, compare(2, Expression, Expression))
    ;   true
    ).
