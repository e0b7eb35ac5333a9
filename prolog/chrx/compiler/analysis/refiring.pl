:- module(chrx_refiring, [decide_refiring/2, wants_older_partners/3]).

/** <module> How a propagation rule is kept from firing twice on one combination of constraints

    :- chr_constraint edge(+, +), path(+, +).
    edge(X, Y), path(Y, Z) ==> path(X, Z).

In general that takes a *history*, which records each combination that has fired. This rule does without: it fires only
if the active constraint is newer than its partner. A constraint that is never woken tries each occurrence once, with
every older constraint in the store. So each combination is tried exactly once by its newest member (Van Weert,
"Optimization of CHR propagation rules", section 3.3).

That argument fails if the newest member is passive or may be missed, or if the guard could fail at first and succeed
later. With priorities a job never tries a newer partner, so there the guard does not matter.

Adds the fact refiring(Rule), which is the first of these that applies:

  - `none`: the rule removes a head, or has the pragma `no_history`.
  - kept(History, Positions, pragma): the rule has the pragma history/2.
  - `unobserved`: no head is ever woken or meets a newer partner, so nothing has to be done.
  - `identifiers`: only the newest constraint of a combination fires it, as above.
  - `idempotent`: firing again does no harm (idempotence.pl).
  - kept(History, Positions, Why): the history with that number records the heads at Positions. Why comes from
    obstacle/3. If it is `reactive`, the engine records only the combinations in which some constraint can be woken.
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
%
%   Adds that fact for each rule.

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

% Why comparing identifiers cannot replace the history. The reasons are stored in compiled files, for chrx_explain/1.
% `elusive` says that a head may be missed (guard_visibility.pl).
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
