:- module(chrx_validate_reachability, [validate_reachability//1]).

/** <module> Every rule that the user has written can fire

    stop(_) <=> true.
    stop(now) <=> print(stopped).       never fires, since the first rule removes every stop/1

This validation runs after the analyses, and turns their fact never_fires(Rule) into a warning.
*/

:- set_module(base(system)).

:- use_module(library(apply), [foldl/4]).
:- use_module('../../program/facts', [program_fact/3]).
:- use_module('../../program/program',
              [has_priority/1, program_rules/2, rule_finding//3, rule_number/2, rule_origin/2]).

%!  validate_reachability(+Program:compound)// is det.
%
%   Describes a warning for each such rule, which names the rules that come first and leave it nothing to match.

validate_reachability(Program) -->
    { program_rules(Program, Rules) },
    foldl(validate_rule(Program), Rules).

validate_rule(Program, Rule) -->
    (   { rule_origin(Rule, written),
          rule_number(Rule, Number),
          program_fact(Program, never_fires(Number), Shadows)
        }
    ->  { has_priority(Rule) -> What = outranked(Shadows) ; What = never_fires(Shadows) },
        rule_finding(warning, Rule, What)
    ;   []
    ).
