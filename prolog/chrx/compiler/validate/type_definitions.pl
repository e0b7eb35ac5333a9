:- module(chrx_validate_type_definitions, [validate_type_definitions//2]).

/** <module> Types are defined once, and the declarations use defined ones

    :- chr_type row == row.                 an error: the alias is cyclic
    :- chr_constraint paint(+color).        an error unless color is defined

A definition that is odd but usable, such as one without constructors, gets a warning.
*/

:- set_module(base(system)).

:- use_module(library(apply), [foldl/4, foldl/5, maplist/3]).
:- use_module(library(lists), [append/3, member/2]).
:- use_module('../../program/program',
              [ program_symbols/2, program_types/2, program_with_symbols/3, set_symbol_fields/3, symbol_place/2,
                symbol_types/2
              ]).
:- use_module('../../program/types', [is_built_in_type/1, type_meaning/3]).

%!  validate_type_definitions(+Program0:compound, -Program:compound)// is det.
%
%   Describes the findings. In Program, the symbols' types have their aliases expanded.

validate_type_definitions(Program0, Program) -->
    { program_types(Program0, Types),
      program_symbols(Program0, Symbols0),
      findall(Finding, definition_finding(Types, Finding), Findings)
    },
    Findings,
    foldl(validate_symbol(Types), Symbols0, Symbols),
    { program_with_symbols(Symbols, Program0, Program) }.

definition_finding(Types, finding(Severity, Place, What)) :-
    append(Earlier, [type(Name, Definition, Place)|_], Types),
    once(fault(Name, Definition, Earlier, Types, Severity, What)).

fault(Name, _, _, _, warning, built_in_type_redefined(Name)) :-
    is_built_in_type(Name).
fault(Name, _, Earlier, _, error, type_defined_twice(Name)) :-
    member(type(Other, _, _), Earlier),
    \+ Other \= Name.
fault(Name, alias(Type), _, Types, error, cyclic_alias(Name)) :-
    leads_to(Types, [], Type, Name).
fault(Name, constructors([]), _, _, warning, empty_type(Name)).
fault(Name, constructors(Constructors), _, Types, warning, constructor_separator(Name, Separator)) :-
    member(Constructor, Constructors),
    member(Separator, ['|', ',']),
    compound(Constructor),
    compound_name_arguments(Constructor, Separator, [Left, Right]),
    forall(member(Side, [Left, Right]), undefined_part(Types, Side, _, _)).
fault(_, Definition, _, Types, warning, undefined_type(Undefined, Known)) :-
    (   Definition = alias(Type)
    ;   Definition = constructors(Constructors),
        member(Constructor, Constructors),
        compound(Constructor),
        arg(_, Constructor, Type)
    ),
    undefined_part(Types, Type, Undefined, Known).

leads_to(Types, Seen, Type, Goal) :-
    part(Type, Part),
    (   \+ Part \= Goal
    ->  true
    ;   member(type(Name, alias(Next), _), Types),
        \+ Name \= Part,
        \+ ( member(Visited, Seen), Visited == Name ),
        leads_to(Types, [Name|Seen], Next, Goal)
    ).

% Type, and the types that it is applied to. Parameters are left out.
part(Type, Part) :-
    nonvar(Type),
    (   Part = Type
    ;   compound(Type),
        \+ is_built_in_type(Type),
        arg(_, Type, Argument),
        part(Argument, Part)
    ).

undefined_part(Types, Type, Part, Known) :-
    part(Type, Part),
    \+ is_built_in_type(Part),
    \+ ( member(type(Name, _, _), Types), \+ Name \= Part ),
    findall(Name,
            ( member(type(Name, _, _), Types) ; member(Name, [any, int, float, number, natural, dense_int]) ),
            Known).

validate_symbol(Types, Symbol0, Symbol) -->
    { symbol_types(Symbol0, Written),
      symbol_place(Symbol0, Place),
      maplist(plain_type(Types), Written, Plain),
      set_symbol_fields([types(Plain)], Symbol0, Symbol)
    },
    foldl(validate_use(Types, Place), Written).

plain_type(Types, Type, Plain) :-
    type_meaning(Types, Type, Meaning),
    arg(1, Meaning, Plain).

validate_use(Types, Place, Type) -->
    (   { \+ ground(Type) }
    ->  [finding(error, Place, type_not_ground(Type))]
    ;   { undefined_part(Types, Type, Undefined, Known) }
    ->  [finding(error, Place, undefined_type(Undefined, Known))]
    ;   []
    ).
