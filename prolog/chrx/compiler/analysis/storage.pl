:- module(chrx_storage, [find_never_stored/2]).

/** <module> Find the constraints that no rule can ever find in the store

    :- chr_constraint sum(+list(int), ?int).
    sum([], S) <=> S = 0.
    sum([X|Xs], S) <=> sum(Xs, T), S is X + T.

A ground list fits one of these two heads, so every sum/2 is removed as soon as it is called. Such a symbol is *never
stored*. It needs no index, and an occurrence that has it for a partner is left out.

The prover has to show that the symbol's rules with one head cannot all fail. Besides, no other rule may get to run and
see the constraint before one of them has removed it.

Adds these facts:

  - never_stored(Symbol): the rules that between them remove it.
  - storage_advice(Symbol), for chrx_explain/1: what the user could declare to make that provable. It is `optimize`,
    `modes` or type(Position, Constructors), and is wrapped in trusted/1 if the program is optimised already.
*/

:- set_module(base(system)).

:- use_module(library(apply), [foldl/4, foldl/6, include/3, maplist/3]).
:- use_module(library(lists), [append/3, member/2]).
:- use_module(library(pairs), [pairs_values/2]).
:- use_module('../../entailment/entailment', [refutes/2, refuting_subset/4]).
:- use_module('../../entailment/outcomes', [type_test_kinds/2]).
:- use_module('../../program/facts', [program_fact/3, program_with_facts/3]).
:- use_module('../../program/heads', [head_count/2, rule_constraints/2]).
:- use_module('../../program/program',
              [ is_enabled/2, is_trusting/1, program_symbols/2, program_theory/2, rule_number/2, symbol_indicator/2,
                symbol_kind/2, symbol_modes/2, symbol_types/2
              ]).
:- use_module('../../base/terms', [at_most/3]).
:- use_module(effects, [exposes_active_constraint/2, rule_instance/3]).
:- use_module(knowledge, [head_knowledge/3]).
:- use_module(failed_rules, [symbol_visits/4]).

most_rules(64).

%!  find_never_stored(+Program0:compound, -Program:compound) is det.
%
%   Adds the facts that are described above. Adds none if option `storage_analysis` is off.

find_never_stored(Program0, Program) :-
    (   is_enabled(Program0, storage_analysis)
    ->  program_symbols(Program0, Symbols),
        phrase(foldl(symbol_storage(Program0), Symbols), Facts),
        program_with_facts(Facts, Program0, Program)
    ;   Program = Program0
    ).

symbol_storage(Program, Symbol) -->
    { symbol_indicator(Symbol, Name/Arity),
      symbol_visits(Program, Name/Arity, Visits, Passed),
      include(has_one_head, Passed, Alone),
      most_rules(Most),
      at_most(Most, Alone, Last),
      Last \== [],
      \+ symbol_kind(Symbol, hidden),
      \+ ( member(Visit, Visits), exposes(Program, Visit) ),
      functor(Constraint, Name, Arity),
      maplist(failure(Constraint), Last, Failures),
      pairs_values(Failures, Failed),
      head_knowledge(Program, [Constraint], Knowledge),
      append(Knowledge, Failed, Known),
      program_theory(Program, Theory)
    },
    (   { refutes(Theory, Known) }
    ->  { refuting_subset(Theory, Knowledge, Failures, Rules) },
        [never_stored(Name/Arity)-Rules]
    ;   { Last = [_, _|_],
          advice(Program, Symbol, Constraint, Last, Known, Advice)
        }
    ->  { is_trusting(Program) -> Advice \== optimize, Given = trusted(Advice) ; Given = Advice },
        [storage_advice(Name/Arity)-Given]
    ),
    !.
symbol_storage(_, _) -->
    [].

has_one_head(Rule-_) :-
    head_count(Rule, 1).

exposes(Program, visit(Rule, Position, _)) :-
    exposes_active_constraint(Rule, Position),
    rule_number(Rule, Number),
    \+ program_fact(Program, cannot_fire(Number, Position), _).

failure(Constraint, Rule-_, Rule-(false-Test)) :-
    rule_instance(Rule, [Constraint], Test).

advice(Program, Symbol, Constraint, Occurrences, Known, Advice) :-
    program_theory(Program, theory(_, Types, Declarations)),
    supposed(Advice, Symbol, Constraint, Occurrences, Supposed),
    append(Supposed, Known, All),
    refutes(theory(ignored, Types, Declarations), All).

supposed(optimize, Symbol, Constraint, _, Supposed) :-
    symbol_modes(Symbol, Modes),
    symbol_types(Symbol, Types),
    Constraint =.. [_|Arguments],
    foldl(declared, Arguments, Modes, Types, Supposed, []).
supposed(modes, Symbol, Constraint, _, [true-kind(Constraint, Ground)|Supposed]) :-
    supposed(optimize, Symbol, Constraint, _, Supposed),
    type_test_kinds(ground, Ground).
supposed(type(Position, Constructors), _, Constraint, Occurrences, [true-Test]) :-
    compound(Constraint),
    arg(Position, Constraint, Argument),
    findall(Constructor, ( member(Rule-_, Occurrences), constructor(Rule, Position, Constructor) ), Found),
    sort(Found, Constructors),
    Constructors = [_, _|_],
    foldl(alternative(Argument), Constructors, fail, Test).

declared(Argument, Mode, Type) -->
    [true-typed(Argument, Type)],
    (   { Mode == (+), type_test_kinds(ground, Ground) }
    ->  [true-kind(Argument, Ground)]
    ;   []
    ).

constructor(Rule, Position, Constructor) :-
    rule_constraints(Rule, [Constraint]),
    arg(Position, Constraint, Pattern),
    (   compound(Pattern)
    ->  compound_name_arity(Pattern, Name, Arity),
        findall(any, between(1, Arity, _), Arguments),
        compound_name_arguments(Constructor, Name, Arguments)
    ;   atomic(Pattern),
        Constructor = Pattern
    ).

alternative(Argument, Constructor, Others, or(Test, Others)) :-
    (   compound(Constructor)
    ->  compound_name_arity(Constructor, Name, Arity),
        compound_name_arity(Skeleton, Name, Arity),
        Test = shape(Argument, Skeleton)
    ;   Test = same(Argument, Constructor)
    ).
