:- module(chrx_validate_rule_types, [validate_rule_types//1]).

/** <module> The terms and variables of a rule fit the declared types

    :- chr_constraint age(?int), weight(?float).
    age(old) <=> true.              an error: `old` is not an int
    age(X) <=> weight(X).           an error: X cannot be both an int and a float

This looks at the heads, and at the constraint calls that a body makes unconditionally. The numeric types mix freely,
except that `float` is no kind of integer. A variable that two heads share at different types gets only a warning, since
library(chr) accepts it.
*/

:- set_module(base(system)).

:- use_module(library(apply), [foldl/4, maplist/3]).
:- use_module(library(lists), [append/3, member/2]).
:- use_module(library(pairs), [pairs_keys_values/3]).
:- use_module('../../program/heads', [rule_constraints/2]).
:- use_module('../../program/program',
              [program_rules/2, program_symbol/3, program_types/2, rule_body/2, rule_finding//3, symbol_types/2]).
:- use_module('../../base/terms', [conjuncts/2]).
:- use_module('../../program/types', [built_in_test/3, constructor_arguments/3, type_meaning/3]).

%!  validate_rule_types(+Program:compound)// is det.
%
%   Describes at most one finding for each rule.

validate_rule_types(Program) -->
    { program_rules(Program, Rules) },
    foldl(validate_rule(Program), Rules).

validate_rule(Program, Rule) -->
    { rule_constraints(Rule, Constraints),
      rule_body(Rule, Body),
      conjuncts(Body, Goals),
      phrase(foldl(constraint_uses(Program), Constraints), InHeads),
      phrase(foldl(constraint_uses(Program), Goals), InBody),
      program_types(Program, Types)
    },
    (   { once(fault(InHeads, InBody, Types, Severity, What)) }
    ->  rule_finding(Severity, Rule, What)
    ;   []
    ).

fault(InHeads, InBody, _, error, outside_type(Term, Type)) :-
    ( member(misfit(Term, Type), InHeads) ; member(misfit(Term, Type), InBody) ).
fault(InHeads, InBody, Types, error, type_clash(Variable, Other, Type)) :-
    append(Earlier, [use(Variable, Type)|_], InBody),
    (   used_at(Earlier, Variable, Other),
        \+ compatible(Types, Type, Other)
    ;   used_at(InHeads, Variable, Other),
        \+ ( used_at(InHeads, Variable, Any), compatible(Types, Type, Any) )
    ).
fault(InHeads, _, Types, warning, type_clash(Variable, Other, Type)) :-
    append(Earlier, [use(Variable, Type)|_], InHeads),
    used_at(Earlier, Variable, Other),
    \+ compatible(Types, Type, Other).

used_at(Uses, Variable, Type) :-
    member(use(Other, Type), Uses),
    Other == Variable.

% Describes a list of use(Variable, Type) and misfit(Term, Type).
constraint_uses(Program, Goal) -->
    (   { compound(Goal),
          compound_name_arguments(Goal, Name, Arguments),
          length(Arguments, Arity),
          program_symbol(Program, Name/Arity, Symbol)
        }
    ->  { symbol_types(Symbol, Declared),
          pairs_keys_values(Typed, Arguments, Declared),
          program_types(Program, Types)
        },
        foldl(uses(Types), Typed)
    ;   []
    ).

uses(Types, Term-Type) -->
    { type_meaning(Types, Type, Meaning),
      arg(1, Meaning, Plain)
    },
    (   { Plain == any }
    ->  []
    ;   { var(Term) }
    ->  [use(Term, Plain)]
    ;   { fits(Meaning, Term, Typed) }
    ->  foldl(uses(Types), Typed)
    ;   [misfit(Term, Plain)]
    ).

fits(built_in(Type), Term, []) :-
    forall(built_in_test(Type, Term, Test), Test).
fits(constructors(_, Constructors), Term, Typed) :-
    member(Constructor, Constructors),
    constructor_arguments(Constructor, Term, Typed).

compatible(Types, Left, Right) :-
    (   member(Type, [Left, Right]),
        type_meaning(Types, Type, built_in(Plain)),
        \+ memberchk(Plain, [int, float, number, natural, dense_int])
    ->  true
    ;   memberchk(Left-Right, [number-float, float-number])
    ->  true
    ;   forall(member(Type, [Left, Right]), memberchk(Type, [int, natural, dense_int, number]))
    ->  true
    ;   Left =.. [Name|Lefts],
        Right =.. [Name|Rights],
        maplist(compatible(Types), Lefts, Rights)
    ).
