:- module(chrx_deciding_heads, [find_deciding_heads/2, deciding_head/3]).

/** <module> Find the head that alone decides when a rule with a dynamic priority can fire

    P :: task(P, T), worker(W) <=> ...

Here the priority depends on task/2 alone, and any worker/1 will do for any task. So task/2 is the rule's *deciding
head*. Without this pass, a new worker would put a job on the agenda for each stored task. With it, the tasks wait in a
heap of their own, which counts as empty while no worker is stored, and the workers have no jobs at all.

The deciding head has to be removed by the rule, and to hold all variables of the priority. The other heads must have no
say in whether the rule applies: their symbols all differ, and their arguments are distinct variables that neither the
deciding head nor the guard mentions. No head may be passive.

Adds the fact deciding_head(Rule): the position of that head.
*/

:- set_module(base(system)).

:- use_module(library(apply), [maplist/2, maplist/3]).
:- use_module(library(lists), [append/2, is_set/1, member/2, nth1/4]).
:- use_module('../../program/facts', [program_with_facts/3]).
:- use_module('../../program/heads',
              [has_passive_head/1, head_and_partners/4, head_arguments/2, head_of_symbol/3, is_removed/1]).
:- use_module('../../program/program', [program_rules/2, rule_guard/2, rule_number/2, rule_priority/2]).
:- use_module('../../base/terms', [all_among/2, keeps_to_itself/3]).

%!  find_deciding_heads(+Program0:compound, -Program:compound) is det.
%
%   Adds that fact for each rule that has a deciding head.

find_deciding_heads(Program0, Program) :-
    program_rules(Program0, Rules),
    findall(deciding_head(Number)-Position,
            ( member(Rule, Rules), deciding_head(Rule, Position, _), rule_number(Rule, Number) ),
            Facts),
    program_with_facts(Facts, Program0, Program).

%!  deciding_head(+Rule:compound, -Position:positive_integer, -Needs:list(compound)) is semidet.
%
%   The deciding head of Rule is at Position. Needs has the Name/Arity of each other head.

deciding_head(Rule, Position, Needs) :-
    rule_priority(Rule, dynamic(Expression)),
    \+ has_passive_head(Rule),
    findall(Indicator, head_of_symbol(Rule, _, Indicator), Indicators),
    is_set(Indicators),
    head_and_partners(Rule, Position, Head, [First|Others]),
    is_removed(Head),
    head_arguments(Head, Own),
    term_variables(Own, Known),
    all_among(Known, Expression),
    maplist(head_arguments, [First|Others], Nested),
    append(Nested, Arguments),
    maplist(var, Arguments),
    is_set(Arguments),
    rule_guard(Rule, Guard),
    keeps_to_itself(Own-Guard, Arguments, []),
    !,
    nth1(Position, Indicators, _, Unordered),
    sort(Unordered, Needs).
