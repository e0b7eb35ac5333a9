:- module(chrx_plan_fields,
          [ make_plan/2, plan_key/2, plan_module/2, plan_symbols/2, set_symbols_of_plan/3,
            make_symbol/2, symbol_indicator/2, symbol_ports/2, symbol_items/2, set_symbol_fields/3,
            make_ports/2, ports_on_call/2, ports_on_wake/2, ports_on_exit/2,
            make_occurrence/2, occurrence_rule/2, occurrence_arguments/2, occurrence_match/2, occurrence_removed/2,
            occurrence_body/2, set_occurrence_fields/3
          ]).

/** <module> The records that a plan is made of

A plan is a ground term that tells the engine what each constraint does when it is called. docs/plan.md explains it. The
plan of a program whose only rule is `p(X) <=> q(X)` has this for p/1:

    symbol(p/1, watches([], younger), [], ports([], [], []),
           [occurrence(1, [v(1)], [note([1])], [h(0)], [call(q/1, [v(1)])])])

Other modules read and set these fields by name, through the predicates that library(record) derives from the
declarations below. So occurrence_body/2 reads a body, make_occurrence/2 builds an occurrence from a list of fields, and
set_occurrence_fields/3 makes a changed copy. steps.pl does the same for the steps of a match or a body.

Compiled files hold plans, and the engine reads their fields by position. So a field cannot be added, dropped or moved
without a new version of the plan.
*/

:- set_module(base(system)).

:- use_module(library(record), [(record)/1, op(_, _, record)]).

% The plan of one source file. The `key` is an atom that identifies it. The goals of its rules run in `module`.
:- record plan(version = 1, key, module, source, symbols).

% What one declared constraint does. This is not the record symbol/9 of program/program.pl, which is its declaration.
%
%   - `indicator` is its Name/Arity.
%   - `watches` says which of its arguments wake it when they are bound.
%   - `indexes` are those that the store keeps for it.
%   - `items` is a list of occurrences and of groups of occurrences, or an agenda if the program has priorities.
:- record symbol(indicator, watches, indexes, ports, items).

% Lists of occurrences that belong to no rule. They run when a constraint is called, when it is woken, and when it has
% tried all its rules. The compiler uses only the first, for type checks. The tools fill in the others.
:- record ports(on_call = [], on_wake = [], on_exit = []).

% One rule, as it is tried with the active constraint in one of its heads.
%
%   - `rule` is the rule's number, or 0 if the occurrence belongs to no rule.
%   - `arguments` are the variables that receive the active constraint's arguments.
%   - `match` has the steps that find the partners and test the guard.
%   - `removed` has the heads that a firing removes, each as h(N) or reuse(h(N)).
%   - `body` has the steps that run after the removals.
:- record occurrence(rule = 0, arguments, match = [], removed = [], body = []).
