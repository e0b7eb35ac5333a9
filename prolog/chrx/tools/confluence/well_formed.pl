:- module(chrx_well_formed, [is_well_formed/2]).

/** <module> Whether a constraint keeps to its declaration

Under `:- chr_constraint p(+int, ?int)`, the constraint `p(1, X)` is well formed, but `p(X, 1)` and `p(1, a)` are not.
The check assumes that calls keep to the declared modes and types, so a witness may contain only well-formed
constraints. An unbound variable has every type.
*/

:- set_module(base(system)).

:- use_module(library(apply), [maplist/2, maplist/4]).
:- use_module(library(lists), [member/2]).
:- use_module('../../program/goals', [goal_symbol/3]).
:- use_module('../../program/program', [program_types/2, symbol_modes/2, symbol_types/2]).
:- use_module('../../program/types', [built_in_test/3, constructor_arguments/3, type_meaning/3]).
:- use_module(program_model, [model_program/2]).

%!  is_well_formed(+Model:compound, +Constraint:callable) is semidet.
%
%   The arguments of Constraint have their declared types, and are ground where the mode is `+`. This holds for any
%   constraint that Model does not declare.

is_well_formed(Model, Constraint) :-
    model_program(Model, Program),
    (   goal_symbol(Constraint, Program, Symbol)
    ->  symbol_modes(Symbol, Modes),
        symbol_types(Symbol, Declared),
        program_types(Program, Types),
        Constraint =.. [_|Arguments],
        maplist(is_allowed(Types), Modes, Declared, Arguments)
    ;   true
    ).

is_allowed(Types, Mode, Type, Argument) :-
    ( Mode == (+) -> ground(Argument) ; true ),
    has_type(Types, Argument-Type).

has_type(Types, Term-Type) :-
    type_meaning(Types, Type, Meaning),
    (   var(Term)
    ->  true
    ;   Meaning = constructors(_, Constructors)
    ->  once(( member(Constructor, Constructors),
               constructor_arguments(Constructor, Term, Typed),
               maplist(has_type(Types), Typed)
             ))
    ;   Meaning = built_in(Name),
        built_in_test(Name, Term, Test)
    ->  call(Test)
    ;   true
    ).
