:- module(chrx_priority_validation, [validate_priorities//2]).

/** <module> Every priority is arithmetic on head variables, and no guard needs a constraint to run

    a(X) <=> b pragma priority(1 + 1).      gets the priority static(2)
    a(X) <=> c pragma priority(X).          gets dynamic(X)
    a(X) <=> d.                             gets `last`, and so comes after all rules that have a priority

The parser leaves a priority as written(Expression), or as `none`. After this pass every rule has one of the three forms
above, and the program's `semantics` is `priorities`.
*/

:- set_module(base(system)).

:- use_module(library(apply), [foldl/5]).
:- use_module(library(lists), [member/2]).
:- use_module('../../runtime/priority_values', [plain_number/2]).
:- use_module('../../program/goals', [is_expression/1]).
:- use_module('../../program/heads', [head_variables/2]).
:- use_module('../../program/program',
              [ program_rules/2, rule_finding//3, rule_guard/2, rule_priority/2, set_program_fields/3, set_rule_fields/3
              ]).
:- use_module('../../base/terms', [is_among/2]).
:- use_module('../../program/calls', [called_constraint/4]).

%!  validate_priorities(+Program0:compound, -Program:compound)// is det.
%
%   Describes the findings, and gives each priority its final form. It is for a program in which some rule has one.

validate_priorities(Program0, Program) -->
    { program_rules(Program0, Rules0) },
    foldl(validate_rule(Program0), Rules0, Rules),
    { set_program_fields([rules(Rules), semantics(priorities)], Program0, Program) }.

validate_rule(Program, Rule0, Rule) -->
    (   { rule_priority(Rule0, written(Expression)) }
    ->  priority(Rule0, Expression, Priority)
    ;   { Priority = last }
    ),
    { set_rule_fields([priority(Priority)], Rule0, Rule) },
    guard(Program, Rule).

priority(Rule, Expression, Priority) -->
    (   { head_variables(Rule, Known),
          term_variables(Expression, Variables),
          member(Variable, Variables),
          \+ is_among(Known, Variable)
        }
    ->  rule_finding(error, Rule, priority_variable(Variable))
    ;   { is_expression(Expression), evaluated(Expression, Priority) }
    ->  []
    ;   rule_finding(error, Rule, bad_priority(Expression))
    ),
    { ignore(Priority = last) }.

% The engine takes a float or a small integer as a static priority. Any other number is treated as a dynamic one.
evaluated(Expression, Priority) :-
    (   ground(Expression)
    ->  catch(Value is Expression, error(_, _), fail),
        Value =:= Value,
        plain_number(Value, Plain),
        (   ( float(Plain) ; integer(Plain), abs(Plain) < 1 << 62 )
        ->  Priority = static(Plain)
        ;   Priority = dynamic(Plain)
        )
    ;   Priority = dynamic(Expression)
    ).

% A constraint that a guard calls would only join the agenda, so the guard would succeed whatever its rules say.
guard(Program, Rule) -->
    { rule_guard(Rule, Goals) },
    (   { called_constraint(Program, Goals, Indicator, Through) }
    ->  { ( Through == [] -> Severity = error ; Severity = warning ) },
        rule_finding(Severity, Rule, constraint_in_guard(Indicator, Through))
    ;   []
    ).
