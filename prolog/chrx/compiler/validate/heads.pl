:- module(chrx_validate_heads, [validate_heads//2]).

/** <module> Every constraint is declared once, every head is declared, and every rule can do something

    :- chr_constraint a/1, a/1.      an error: declared twice
    b(_) <=> true.                   an error: b/1 is not declared
    a(_) ==> true.                   a warning, and the rule is left out
    a(_) # passive <=> true.         a warning: nothing ever tries this rule

If this validation finds no error, the later passes can rely on every head having exactly one symbol.
*/

:- set_module(base(system)).

:- use_module(library(apply), [exclude/3, foldl/4]).
:- use_module(library(pairs), [map_list_to_pairs/3]).
:- use_module('../../program/heads', [has_active_head/1, is_propagation/1, rule_constraints/2]).
:- use_module('../../program/program',
              [ program_module/2, program_rules/2, program_symbols/2, rule_body/2, rule_finding//3,
                set_program_fields/3, symbol_indicator/2, symbol_place/2
              ]).
:- autoload(undeclared, [undeclared_head/4]).

%!  validate_heads(+Program0:compound, -Program:compound)// is det.
%
%   Describes the findings. Program is Program0 without the propagation rules whose body is `true`.

validate_heads(Program0, Program) -->
    { program_module(Program0, Module),
      program_symbols(Program0, Symbols),
      program_rules(Program0, Rules0)
    },
    declared_once(Symbols, [], Declared),
    foldl(rule_is_declared(Module, Declared), Rules0),
    foldl(can_act, Rules0),
    { exclude(does_nothing, Rules0, Rules),
      set_program_fields([rules(Rules)], Program0, Program)
    }.

can_act(Rule) -->
    (   { does_nothing(Rule) }
    ->  rule_finding(warning, Rule, does_nothing)
    ;   { \+ has_active_head(Rule) }
    ->  rule_finding(warning, Rule, all_passive)
    ;   []
    ).

does_nothing(Rule) :-
    is_propagation(Rule),
    rule_body(Rule, Body),
    Body == true.

declared_once([], Declared, Declared) -->
    [].
declared_once([Symbol|Symbols], Earlier, Declared) -->
    { symbol_indicator(Symbol, Indicator),
      symbol_place(Symbol, Place)
    },
    (   { memberchk(Indicator, Earlier) }
    ->  [finding(error, Place, declared_twice(Indicator))]
    ;   []
    ),
    declared_once(Symbols, [Indicator|Earlier], Declared).

rule_is_declared(Module, Declared, Rule) -->
    { rule_constraints(Rule, Constraints),
      map_list_to_pairs(indicator, Constraints, Pairs),
      sort(1, @<, Pairs, Distinct)
    },
    foldl(is_declared(Module, Declared, Rule), Distinct).

indicator(Constraint, Name/Arity) :-
    functor(Constraint, Name, Arity).

is_declared(Module, Declared, Rule, Indicator-Constraint) -->
    (   { memberchk(Indicator, Declared) }
    ->  []
    ;   { undeclared_head(Constraint, Declared, Module, What) },
        rule_finding(error, Rule, What)
    ).
