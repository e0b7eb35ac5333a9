:- module(chrx_program,
          [ make_program/2, program_module/2, program_source/2, program_symbols/2, program_rules/2, program_types/2,
            program_declarations/2, program_pure_predicates/2, program_mutation/2, program_theory/2, program_option/3,
            is_enabled/2, is_trusting/1, has_priorities/1,
            set_program_fields/3, program_with_symbols/3, program_symbol/3, program_facts/2,
            make_symbol/2, symbol_indicator/2, symbol_modes/2, symbol_types/2, symbol_place/2, symbol_watched/2,
            symbol_aliasing/2, symbol_kind/2, symbol_type_test/2, symbol_promise/2, set_symbol_fields/3,
            make_rule/2, rule_number/2, rule_name/2, rule_heads/2, rule_guard/2, rule_body/2, rule_history/2,
            rule_priority/2, rule_place/2, rule_origin/2, rule_tests/2, rule_form/2, rule_effects/2, set_rule_fields/3,
            has_priority/1, rule_twins/3, rule_finding//3
          ]).

/** <module> The records that the passes hand on

A place is at(File, Line, VariableNames). Its variables are those of the term that it belongs to.
*/

:- set_module(base(system)).

:- use_module(library(apply), [foldl/4]).
:- use_module(library(assoc), [get_assoc/3, put_assoc/4]).
:- use_module(library(record), [(record)/1, op(_, _, record)]).
:- reexport(heads, [rule_head/3, rule_constraints/2, is_propagation/1, has_passive_head/1, make_head/2, head_constraint/2,
                    head_role/2, head_activity/2, head_indicator/2, head_symbol/3]).
:- reexport(facts, [program_fact/3]).
:- use_module(heads, [removed_and_kept_of_one_symbol/3]).

% `options` has Name-Value for every option, the one in force first. `declarations` are those of chr_declaration.
% The analyses fill in the rest. Each says in its own file which `facts` it adds.
:- record program(module, source, symbols, rules, types, options, declarations = [], pure_predicates = [],
                  mutation = none, theory, semantics = refined, symbol_table = t, facts = facts(none, [], t)).

% `modes` and `types` have an entry for each argument. The analysis fills in the `watched` positions, and whether
% aliasing two variables wakes the symbol for the `younger` only or for `both`. `kind` is `declared`, `mixed` if it has
% Prolog clauses too, or `hidden` if the compiler made it. `check` is Arguments-Goal, which a call runs first. `promise` is
% `stored` if it is declared so.
:- record symbol(indicator, modes, types, place, watched, aliasing, kind = declared, type_test = _-true, promise = none).

% `heads` are in the order in which they are tried: removed ones first. `guard` is a list of goals. `history` is
% `default`, `none` or named(Name, HeadNumbers). `origin` is `written`, `default` or `hidden`. `priority` is `none`, or
% written(Expression) until check/priorities.pl has seen it. analysis/effects.pl fills in the last three.
:- record rule(number, name, heads, guard, body, history, priority = none, place, origin = written, tests, form, effects).

%!  program_option(+Program:compound, +Name:atom, ?Value:any) is semidet.

program_option(Program, Name, Value) :-
    program_options(Program, Options),
    memberchk(Name-InForce, Options),
    Value = InForce.

%!  is_enabled(+Program:compound, +Optimisation:atom) is semidet.

is_enabled(Program, Name) :-
    \+ program_option(Program, Name, off).

%!  is_trusting(+Program:compound) is semidet.
%
%   Modes and types are trusted, NaN is ignored, and the order of joins is free.

is_trusting(Program) :-
    program_option(Program, debug, off),
    \+ program_option(Program, optimize, off).

%!  has_priorities(+Program:compound) is semidet.
%!  has_priority(+Rule:compound) is semidet.
%
%   If a program has, so have all its rules but the hidden ones.

has_priorities(Program) :-
    program_semantics(Program, priorities).

has_priority(Rule) :-
    \+ rule_priority(Rule, none).

%!  program_symbol(+Program:compound, +Indicator:compound, -Symbol:compound) is semidet.
%!  program_with_symbols(+Symbols:list(compound), +Program0:compound, -Program:compound) is det.

program_symbol(Program, Indicator, Symbol) :-
    program_symbol_table(Program, Table),
    get_assoc(Indicator, Table, Found),
    Symbol = Found.

program_with_symbols(Symbols, Program0, Program) :-
    foldl(add_symbol, Symbols, t, Table),
    set_program_fields([symbols(Symbols), symbol_table(Table)], Program0, Program).

add_symbol(Symbol, Table0, Table) :-
    symbol_indicator(Symbol, Indicator),
    put_assoc(Indicator, Table0, Symbol, Table).

%!  rule_twins(+Rule:compound, ?Removed:positive_integer, -Kept:positive_integer) is nondet.
%
%   Rule has a priority, and these heads are of one symbol. If either constraint could go, it has to be the newer.

rule_twins(Rule, Removed, Kept) :-
    has_priority(Rule),
    removed_and_kept_of_one_symbol(Rule, Removed, Kept).

%!  rule_finding(+Severity:atom, +Rule:compound, +What:compound)// is det.

rule_finding(Severity, Rule, What) -->
    { rule_place(Rule, Place),
      rule_name(Rule, Name),
      rule_number(Rule, Number)
    },
    [finding(Severity, Place, in_rule(Name, Number, What))].
