:- module(chrx_leaders, [rule_leader/3]).

/** <module> Find the head that alone decides when a rule with a dynamic priority can fire

    P :: task(P, T), worker(W) <=> ...      task/2 leads, and needs only that some worker/1 is stored

A new worker would otherwise need a job for each task. Here the tasks wait in a heap of their own, which counts as empty
while there is no worker, and the workers have no jobs.
*/

:- set_module(base(system)).

:- use_module(library(apply), [maplist/2, maplist/3]).
:- use_module(library(lists), [append/2, is_set/1, nth1/4]).
:- use_module('../../program/program').
:- use_module('../../base/terms', [all_among/2, keeps_to_itself/3]).

%!  rule_leader(+Rule:compound, -Position:positive_integer, -Needs:list(compound)) is semidet.
%
%   The rule removes that head. Any constraints of the symbols in Needs will do for the others.

rule_leader(Rule, Position, Needs) :-
    rule_priority(Rule, dynamic(Expression)),
    \+ has_passive_head(Rule),
    rule_heads(Rule, Heads),
    maplist(head_indicator, Heads, Indicators),
    is_set(Indicators),
    nth1(Position, Heads, Leader, [First|Others]),
    head_role(Leader, removed),
    term_variables(Leader, Known),
    all_among(Known, Expression),
    maplist(head_arguments, [First|Others], Nested),
    append(Nested, Arguments),
    maplist(var, Arguments),
    is_set(Arguments),
    rule_guard(Rule, Guard),
    keeps_to_itself(Leader-Guard, Arguments, []),
    !,
    nth1(Position, Indicators, _, Unordered),
    sort(Unordered, Needs).

head_arguments(Head, Arguments) :-
    head_constraint(Head, Constraint),
    Constraint =.. [_|Arguments].
