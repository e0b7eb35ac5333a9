:- module(chrx_knowledge, [add_theory/2, head_knowledge/3, ground_arguments/3, integer_arguments/3]).

/** <module> What modes, types and declarations tell the prover

    :- chr_constraint sum(+list(int), ?int).

With sum(L, S) in a head, the prover may assume that L is a ground list of integers, and that S is an integer or
unbound. Under `optimize, full` all of that is trusted. Otherwise a mode is only a promise that the caller may break,
and a type counts only where the running program has tested it: with `debug` on, in an argument with mode `+`.

What holds for the whole program is its *theory*: whether NaN has to be reckoned with, the type definitions, and the
`chr_declaration` directives. entailment/entailment.pl gives its form.
*/

:- set_module(base(system)).

:- use_module(library(apply), [foldl/4, foldl/6, maplist/3]).
:- use_module(library(lists), [member/2]).
:- use_module('../../entailment/conditions', [goal_tests/5, tests_conjunction/2]).
:- use_module('../../entailment/outcomes', [type_test_kinds/2]).
:- use_module('../../program/goals', [goal_part/2, goal_predicate/3, goal_symbol/3, is_left_alone/2]).
:- use_module('../../program/program',
              [ is_trusting/1, program_declarations/2, program_option/3, program_types/2, set_program_fields/3,
                symbol_modes/2, symbol_types/2
              ]).
:- use_module('../../base/terms', [conjuncts/2]).
:- use_module('../../program/types', [type_meaning/3]).

%!  add_theory(+Program0:compound, -Program:compound) is det.
%
%   Sets the fields `theory` and `pure_predicates` of the program. A predicate that a `chr_declaration` mentions is
%   taken to be pure, unless it is a meta-predicate.

add_theory(Program0, Program) :-
    program_declarations(Program0, Declarations),
    findall(Predicate,
            ( member(Premise-Conclusion, Declarations),
              goal_part((Premise, Conclusion), Goal),
              goal_predicate(Goal, Program0, Predicate),
              \+ calls_its_arguments(Predicate)
            ),
            Mentioned),
    sort(Mentioned, Pure),
    set_program_fields([pure_predicates(Pure)], Program0, Program1),
    findall(Trigger-Test,
            ( member(Declaration, Declarations), triggered(Program1, Declaration, Trigger, Test) ),
            Rules),
    program_types(Program1, Types),
    ( is_trusting(Program1) -> NaN = ignored ; NaN = possible ),
    set_program_fields([theory(theory(NaN, Types, Rules))], Program1, Program).

calls_its_arguments(Module:Name/Arity) :-
    functor(Head, Name, Arity),
    predicate_property(Module:Head, implementation_module(Home)),
    predicate_property(Home:Head, meta_predicate(_)).

% The prover assumes Test, which is the declaration, as soon as it assumes anything about a goal that fits Trigger.
triggered(Program, Premise-Conclusion, Trigger, Test) :-
    (   Premise == true
    ->  term_variables(Conclusion, Known),
        test_of(Program, Known, Conclusion, Test)
    ;   term_variables(Premise, Known),
        ( goal_symbol(Premise, Program, _) -> If = pure(Premise) ; test_of(Program, Known, Premise, If) ),
        test_of(Program, Known, Conclusion, Then),
        Test = or(not(If), Then)
    ),
    goal_part((Premise, Conclusion), Trigger),
    \+ is_left_alone(Trigger, Program).

test_of(Program, Known, Goal, Test) :-
    conjuncts(Goal, Goals),
    goal_tests(Goals, Program, Known, [], Tests),
    tests_conjunction(Tests, Test).

%!  head_knowledge(+Program:compound, +Constraints:list(callable), -Assumptions:list(pair)) is det.
%
%   Assumptions are what the prover may assume whenever Constraints are in the store.

head_knowledge(Program, Constraints, Assumptions) :-
    phrase(each_argument(argument_knowledge(Program), Program, Constraints), Assumptions, Declared),
    (   program_declarations(Program, [])
    ->  Declared = []
    ;   maplist(is_present, Constraints, Declared)
    ).

is_present(Constraint, true-pure(Constraint)).

argument_knowledge(Program, Argument, Mode, Type) -->
    (   { Mode == (+), is_trusting(Program) }
    ->  { type_test_kinds(ground, Ground) },
        [true-kind(Argument, Ground)]
    ;   []
    ),
    (   { Type \== any,
          ( is_trusting(Program) ; Mode == (+), program_option(Program, debug, on) )
        }
    ->  [true-typed(Argument, Type)]
    ;   []
    ).

%!  ground_arguments(+Program:compound, +Constraints:list(callable), -Arguments:list) is det.
%!  integer_arguments(+Program:compound, +Constraints:list(callable), -Arguments:list) is det.
%
%   The arguments that are trusted to be ground, or to be integers.

ground_arguments(Program, Constraints, Arguments) :-
    trusted_arguments(Program, _, Constraints, Arguments).

integer_arguments(Program, Constraints, Arguments) :-
    trusted_arguments(Program, [int, natural, dense_int], Constraints, Arguments).

trusted_arguments(Program, Wanted, Constraints, Arguments) :-
    (   is_trusting(Program)
    ->  program_types(Program, Types),
        phrase(each_argument(of_type(Types, Wanted), Program, Constraints), Arguments)
    ;   Arguments = []
    ).

of_type(Types, Wanted, Argument, Mode, Type) -->
    (   { Mode == (+),
          ( var(Wanted) ; type_meaning(Types, Type, built_in(Name)), memberchk(Name, Wanted) )
        }
    ->  [Argument]
    ;   []
    ).

:- meta_predicate each_argument(5, +, +, ?, ?).

each_argument(Action, Program, Constraints) -->
    foldl(each_own_argument(Action, Program), Constraints).

each_own_argument(Action, Program, Constraint) -->
    { goal_symbol(Constraint, Program, Symbol),
      symbol_modes(Symbol, Modes),
      symbol_types(Symbol, Types),
      Constraint =.. [_|Arguments]
    },
    foldl(Action, Arguments, Modes, Types).
