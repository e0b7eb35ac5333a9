:- module(chrx_deciding_heads, [find_deciding_heads/2, deciding_head/3]).

/** <module> Find the head that alone decides when a rule with a dynamic priority can fire

    P :: task(P, T), worker(W) <=> ...      task/2 leads, and needs only that some worker/1 is stored

A new worker would otherwise need a job for each task. Here the tasks wait in a heap of their own, which counts as empty
while there is no worker, and the workers have no jobs.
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

find_deciding_heads(Program0, Program) :-
    program_rules(Program0, Rules),
    findall(deciding_head(Number)-Position,
            ( member(Rule, Rules), deciding_head(Rule, Position, _), rule_number(Rule, Number) ),
            Facts),
    program_with_facts(Facts, Program0, Program).

%!  deciding_head(+Rule:compound, -Position:positive_integer, -Needs:list(compound)) is semidet.
%
%   The rule removes that head. Any constraints of the symbols in Needs will do for the others.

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
