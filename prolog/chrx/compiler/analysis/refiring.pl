:- module(chrx_refiring, [decide_refiring/2, wants_older_partners/3]).

/** <module> How a propagation rule is kept from firing twice on one combination

    edge(X, Y), path(Y, Z) ==> path(X, Z).    with modes +    fires only if the active head is the newest

A constraint that is never woken tries each occurrence once, with every older constraint in the store. So a combination
is its newest member's to fire, and no history is needed (Van Weert, "Optimization of CHR propagation rules", section
3.3). That fails if the newest one is passive, or if the guard could change its mind. Without modes, the engine decides
for each combination whether any of its constraints can be woken. With priorities a job never tries a newer partner,
so there the guard does not matter.

Adds the fact refiring(RuleNumber): `none`, `unobserved`, `identifiers`, `idempotent`, or kept(History, HeadNumbers, Why).
*/

:- set_module(base(system)).

:- use_module(library(lists), [member/2]).
:- use_module('../../program/facts', [program_fact/3, program_with_facts/3]).
:- use_module('../../program/heads',
              [has_passive_head/1, head_count/2, head_positions/2, is_propagation/1, rule_head/3]).
:- use_module('../../program/program',
              [ has_priority/1, is_enabled/2, program_mutation/2, program_option/3, program_rules/2, rule_form/2,
                rule_history/2, rule_number/2
              ]).
:- use_module(guard_visibility, [may_miss_a_head/2]).
:- use_module(effects, [has_pure_guard/1, is_tried_whenever_applicable/2, is_reactive/2]).
:- use_module(idempotence, [is_idempotent/2]).

%!  decide_refiring(+Program0:compound, -Program:compound) is det.

decide_refiring(Program0, Program) :-
    program_rules(Program0, Rules),
    findall(refiring(Number)-How,
            ( member(Rule, Rules), rule_number(Rule, Number), once(prevention(Program0, Rule, How)) ),
            Facts),
    program_with_facts(Facts, Program0, Program).

prevention(_, Rule, none) :-
    ( rule_history(Rule, none) ; \+ is_propagation(Rule) ).
prevention(Program, Rule, kept(Number, Heads, pragma)) :-
    rule_history(Rule, named(Name, Heads)),
    program_rules(Program, Rules),
    member(First, Rules),
    rule_history(First, named(Name, _)),
    rule_number(First, Number).
prevention(Program, Rule, unobserved) :-
    is_enabled(Program, observation),
    \+ has_priority(Rule),
    \+ is_reactive(Program, Rule),
    rule_number(Rule, Number),
    \+ ( rule_head(Rule, Position, _), program_fact(Program, meets_newer_partner(Number, Position), _) ).
prevention(Program, Rule, identifiers) :-
    \+ obstacle(Program, Rule, _).
prevention(Program, Rule, idempotent) :-
    \+ has_priority(Rule),
    is_idempotent(Program, Rule).
prevention(Program, Rule, kept(Number, Heads, Why)) :-
    rule_number(Rule, Number),
    head_positions(Rule, Heads),
    obstacle(Program, Rule, Why).

% Why identifiers cannot stand in for the history. They still can for a ground combination if the reason is `reactive`.
obstacle(Program, _, switched_off) :-
    \+ is_enabled(Program, identifier_comparison).
obstacle(Program, Rule, Why) :-
    \+ head_count(Rule, 1),
    (   \+ has_priority(Rule),
        \+ has_pure_guard(Rule),
        ( program_option(Program, pure_guards, on) -> Why = effects ; Why = impure )
    ;   has_passive_head(Rule),
        Why = passive
    ;   may_miss_a_head(Program, Rule),
        Why = elusive
    ;   \+ has_priority(Rule),
        \+ program_mutation(Program, none),
        \+ rule_form(Rule, _-true),
        Why = mutation
    ).
obstacle(Program, Rule, reactive) :-
    is_reactive(Program, Rule).

%!  wants_older_partners(+Program:compound, +Rule:compound, +Position:positive_integer) is semidet.
%
%   The occurrence should pass over partners that are newer than the active constraint. In a rule that removes a head
%   that only saves work: the newer one has tried that combination, and it did not fire.

wants_older_partners(Program, Rule, Position) :-
    rule_number(Rule, Number),
    program_fact(Program, meets_newer_partner(Number, Position), _),
    (   is_propagation(Rule)
    ->  program_fact(Program, refiring(Number), identifiers)
    ;   \+ obstacle(Program, Rule, _),
        is_tried_whenever_applicable(Program, Rule)
    ).
