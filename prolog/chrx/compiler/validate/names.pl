:- module(chrx_validate_names, [validate_names//1]).

/** <module> No constraint has the name of a predicate that its module has from elsewhere

    :- chr_constraint length/2.

Prolog complains too, but at the end of the file, where the constraint's clause is added. It refuses a clause for an ISO
builtin, and lets a module redefine the other builtins.
*/

:- set_module(base(system)).

:- use_module(library(apply), [foldl/4]).
:- use_module('../../program/program', [program_module/2, program_symbols/2, symbol_indicator/2, symbol_place/2]).

%!  validate_names(+Program:compound)// is det.
%
%   Describes an error for each constraint that is named like an ISO builtin, and a warning for each that overrides an
%   imported predicate.

validate_names(Program) -->
    { program_module(Program, Module),
      program_symbols(Program, Symbols)
    },
    foldl(validate_name(Module), Symbols).

validate_name(Module, Symbol) -->
    { symbol_indicator(Symbol, Name/Arity),
      symbol_place(Symbol, Place),
      functor(Head, Name, Arity)
    },
    (   { is_protected(Module:Head) }
    ->  [finding(error, Place, name_of_builtin(Name/Arity))]
    ;   { current_prolog_flag(warn_override_implicit_import, true), imported(Module:Head, Home) }
    ->  [finding(warning, Place, name_of_import(Name/Arity, Home))]
    ;   []
    ).

% redefine_system_predicate/1 gives the module a predicate of its own.
is_protected(Module:Head) :-
    '$c_current_predicate'(_, system:Head),
    predicate_property(system:Head, iso),
    \+ '$c_current_predicate'(_, Module:Head).

% predicate_property/2 would also autoload the predicate, or find it in a module that Module inherits from.
imported(Module:Head, Home) :-
    '$c_current_predicate'(_, Module:Head),
    '$get_predicate_attribute'(Module:Head, imported, Home),
    \+ module_property(Home, class(system)).
