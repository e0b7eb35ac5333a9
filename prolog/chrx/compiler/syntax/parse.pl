:- module(chrx_parse, [parse_program//4]).

/** <module> From a file's CHR terms to a program record

Each term is read into *items*, written Kind-Item: a rule gives rule-Rule, and `:- chr_constraint a/1, b/2` gives
symbol-Symbol twice. The items are then sorted by kind into the fields of the program, and the rules are numbered from 1
in textual order.

The non-terminals of syntax/ and validate/ do not parse a list. They describe the list of *findings*, each of which is
finding(error or warning, Place, What). Nothing here raises an error or stops at one: a faulty term gives what can be
saved of it, so that one load reports all that is wrong with a file.
*/

:- set_module(base(system)).

:- use_module(library(apply), [convlist/3, foldl/4, foldl/5, maplist/3]).
:- use_module(library(lists), [append/2, append/3]).
:- use_module('../../program/operators').
:- use_module('../../program/program', [make_program/2, program_with_symbols/3, rule_number/2, set_rule_fields/3]).
:- use_module(declarations,
              [constraint_declaration//3, type_declaration//3, knowledge_declaration//3, amend_symbols//3]).
:- use_module('../../program/options', [option_declaration//4, options_in_force/2]).
:- use_module(rules, [rule//3]).

%!  parse_program(+Terms:list(pair), +Module:atom, +Source:atom, -Program:compound)// is det.
%
%   Terms are the CHR terms that the file Source has for Module, each as Term-Place. Describes the findings.

parse_program(Terms, Module, Source, Program) -->
    items_of(Terms, Items),
    { convlist(item(option), Items, Settings),
      options_in_force(Settings, Options),
      convlist(item(symbol), Items, Declared),
      convlist(item(amendment), Items, Amendments),
      convlist(item(type), Items, Types),
      convlist(item(declaration), Items, Declarations)
    },
    amend_symbols(Amendments, Declared, Symbols),
    default_rules(Items, Options, Defaults),
    { append(Items, Defaults, All),
      convlist(item(rule), All, Rules),
      foldl(number_rule, Rules, 1, _),
      make_program([ module(Module), source(Source), rules(Rules), types(Types), options(Options),
                     declarations(Declarations)
                   ],
                   Bare),
      program_with_symbols(Symbols, Bare, Program)
    }.

items_of(Terms, Items) -->
    foldl(items, Terms, Nested),
    { append(Nested, Items) }.

item(Kind, Kind-Item, Item).

default_rules(Items, Options, Rules) -->
    (   { memberchk(declare_stored_constraints-Value, Options), Value == on }
    ->  { convlist(item(default), Items, Terms) },
        items_of(Terms, Parsed),
        { maplist(as_default, Parsed, Rules) }
    ;   { Rules = [] }
    ).

as_default(rule-Rule0, rule-Rule) :-
    set_rule_fields([origin(default)], Rule0, Rule).

number_rule(Rule, Number, Next) :-
    rule_number(Rule, Number),
    Next is Number + 1.

% Each is Kind-Item. A term with an error gives what can be saved of it.
items((:- chr_constraint Specifiers)-Place, Items) -->
    !,
    constraint_declaration(Specifiers, Place, Items).
items((:- chr_type Definition)-Place, Items) -->
    !,
    type_declaration(Definition, Place, Items).
items((chr_type Definition)-Place, Items) -->
    !,
    type_declaration(Definition, Place, Items).
items((:- chr_option(Name, Value))-Place, Items) -->
    !,
    option_declaration(Name, Value, Place, Items).
items((:- chr_declaration Knowledge)-Place, Items) -->
    !,
    knowledge_declaration(Knowledge, Place, Items).
items(Term-Place, Items) -->
    { old_form(Term, Modern) },
    !,
    [finding(warning, Place, old_form(Term, Modern))],
    items_of([Modern-Place], Items).
items(Term-Place, []) -->
    { memberchk(Term, [(handler _), (rules _)]) },
    !,
    [finding(warning, Place, ignored_declaration(Term))].
items(Term-Place, Items) -->
    rule(Term, Place, Items).

old_form((constraints Specifiers), (:- chr_constraint Specifiers)).
old_form((:- constraints Specifiers), (:- chr_constraint Specifiers)).
old_form(option(Name, Value), (:- chr_option(Name, Value))).
