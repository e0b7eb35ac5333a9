:- module(chrx_program,
          [ make_program/2, program_module/2, program_source/2, program_symbols/2, program_rules/2, program_types/2,
            program_declarations/2, program_pure_predicates/2, program_mutation/2, program_theory/2, program_option/3,
            is_enabled/2, is_trusting/1, has_priorities/1,
            set_program_fields/3, program_with_symbols/3, program_symbol/3, program_facts/2,
            make_symbol/2, symbol_indicator/2, symbol_modes/2, symbol_types/2, symbol_place/2, symbol_watched/2,
            symbol_aliasing/2, symbol_kind/2, symbol_type_test/2, symbol_promise/2, set_symbol_fields/3,
            make_rule/2, rule_number/2, rule_name/2, rule_heads/2, rule_guard/2, rule_body/2, rule_history/2,
            rule_priority/2, rule_place/2, rule_origin/2, rule_tests/2, rule_form/2, rule_effects/2, set_rule_fields/3,
            has_priority/1, rule_finding//3
          ]).

/** <module> The records that the passes hand on

    :- chr_constraint gcd(+int).
    step @ gcd(N) \ gcd(M) <=> N =< M | L is M - N, gcd(L).

This *program* has one *symbol*, which is the record of the declared constraint gcd/1, and one *rule*. Each pass takes a
program and gives a new one, and nothing else passes between them. The heads of a rule are read through heads.pl, and
the results of the analyses through facts.pl.

The records are those of library(record). So make_rule/2 makes a rule from a list of Field(Value), rule_name/2 reads one
field, and set_rule_fields/3 gives a copy with some fields changed. The same goes for the other two.

A *place* is at(File, Line, VariableNames). It shares its variables with the term that it belongs to, so that a message
can show them by their names.
*/

:- set_module(base(system)).

:- use_module(library(apply), [foldl/4]).
:- use_module(library(assoc), [get_assoc/3, put_assoc/4]).
:- use_module(library(record), [(record)/1, op(_, _, record)]).

% module, source    The module that the program is for, and the file that is being loaded.
% symbols, rules    Lists of the records below. `symbol_table` has the symbols again, by Name/Arity.
% types             The type definitions, as types.pl describes them.
% options           Name-Value for each setting. The first for a name is the one in force.
% declarations      Premise-Conclusion for each chr_declaration.
% semantics         `priorities` if some rule has a priority, and otherwise `refined`: rules are tried in textual order.
% mutation          Whether terms are changed in place. Set by compiler/analysis/mutation.pl.
% theory            What the prover may assume. Set by compiler/analysis/knowledge.pl, as is `pure_predicates`.
% facts             For facts.pl alone.
:- record program(module, source, symbols, rules, types, options, declarations = [], pure_predicates = [],
                  mutation = none, theory, semantics = refined, symbol_table = t, facts = facts(none, [], t)).

% indicator         Name/Arity.
% modes, types      Lists with an entry for each argument.
% kind              `declared`, or `mixed` if it has Prolog clauses too, or `hidden` if the compiler made it.
% promise           `stored` if it is declared with `# stored`, and otherwise `none`.
% watched           The positions where a binding wakes it. Set by compiler/analysis/watching.pl, as is `aliasing`.
% type_test         Arguments-Goal, where a call with these arguments runs Goal first.
:- record symbol(indicator, modes, types, place, watched, aliasing, kind = declared, type_test = _-true,
                 promise = none).

% number, name      Its number in the file, from 1, and name(Name) or `unnamed`.
% heads             For heads.pl alone.
% guard, body       A list of goals, and one goal.
% history           `default`, or what a pragma asks for: `none` or named(Name, HeadPositions).
% priority          `none`, or a form that compiler/priorities/validation.pl describes.
% origin            `written`, or `default` if it comes from a declaration, or `hidden` if it tests a type.
% tests             The guard for the prover. Set by compiler/analysis/effects.pl, as are `form` and `effects`.
:- record rule(number, name, heads, guard, body, history, priority = none, place, origin = written, tests, form,
               effects).

%!  program_option(+Program:compound, +Name:atom, ?Value:any) is semidet.
%
%   Value is the setting of the option Name that is in force. Fails if it is not set and has no default.

program_option(Program, Name, Value) :-
    program_options(Program, Options),
    memberchk(Name-InForce, Options),
    Value = InForce.

%!  is_enabled(+Program:compound, +Optimisation:atom) is semidet.
%
%   The option that switches Optimisation is not `off`.

is_enabled(Program, Name) :-
    \+ program_option(Program, Name, off).

%!  is_trusting(+Program:compound) is semidet.
%
%   The program is optimised, so its modes and types are trusted, NaN is ignored, and the order of joins is free.

is_trusting(Program) :-
    program_option(Program, debug, off),
    \+ program_option(Program, optimize, off).

%!  has_priorities(+Program:compound) is semidet.
%!  has_priority(+Rule:compound) is semidet.
%
%   A program has priorities if the user has given one to some rule. Validation then gives the priority `last` to the
%   user's other rules, so only the hidden rules are left without one.

has_priorities(Program) :-
    program_semantics(Program, priorities).

has_priority(Rule) :-
    \+ rule_priority(Rule, none).

%!  program_symbol(+Program:compound, +Indicator:compound, -Symbol:compound) is semidet.
%!  program_with_symbols(+Symbols:list(compound), +Program0:compound, -Program:compound) is det.
%
%   The first finds the symbol with this Name/Arity. The second replaces all the symbols, and is the only way to do so
%   that keeps the first right.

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

%!  rule_finding(+Severity:atom, +Rule:compound, +What:compound)// is det.
%
%   Describes one finding, of Severity `error` or `warning`, which is reported at the place of Rule and with its name.

rule_finding(Severity, Rule, What) -->
    { rule_place(Rule, Place),
      rule_name(Rule, Name),
      rule_number(Rule, Number)
    },
    [finding(Severity, Place, in_rule(Name, Number, What))].
