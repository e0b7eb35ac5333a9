:- module(chrx_validate_clauses, [validate_clauses//2]).

/** <module> Warn about a constraint that also has Prolog clauses

    :- chr_constraint path/2.
    path(X, X).

Those clauses are tried before the rules, as in library(chr). So a body cannot call such a constraint inside the engine,
and has to go through Prolog. The symbol gets the kind `mixed`, which tells the planner so.
*/

:- set_module(base(system)).

:- use_module(library(apply), [foldl/5]).
:- use_module('../../runtime/programs', [loaded_program/4]).
:- use_module('../../program/program',
              [ program_module/2, program_source/2, program_symbols/2, program_with_symbols/3, set_symbol_fields/3,
                symbol_indicator/2
              ]).

%!  validate_clauses(+Program0:compound, -Program:compound)// is det.
%
%   Describes a warning for each such clause, and marks its symbol as `mixed` in Program.

validate_clauses(Program0, Program) -->
    { program_module(Program0, Module),
      program_source(Program0, Source),
      program_symbols(Program0, Symbols0)
    },
    foldl(validate_symbol(Module, Source), Symbols0, Symbols),
    { program_with_symbols(Symbols, Program0, Program) }.

validate_symbol(Module, Source, Symbol0, Symbol) -->
    { symbol_indicator(Symbol0, Indicator) },
    (   { written_clause(Module:Indicator, Source, Place) }
    ->  [finding(warning, Place, clause_for_constraint(Indicator))],
        { set_symbol_fields([kind(mixed)], Symbol0, Symbol) }
    ;   { Symbol = Symbol0 }
    ).

% While a file is loaded again, its compiled clauses of last time may still be there.
written_clause(Module:Name/Arity, Source, at(File, Line, [])) :-
    current_predicate(Module:Name/Arity),
    functor(Head, Name, Arity),
    \+ predicate_property(Module:Head, imported_from(_)),
    nth_clause(Module:Head, _, Reference),
    \+ is_compiled(Module:Name/Arity, Reference),
    clause_property(Reference, source(Source)),
    clause_property(Reference, file(File)),
    clause_property(Reference, line_count(Line)).

% Flag protect_static_code hides the body.
is_compiled(Module:Indicator, Reference) :-
    (   catch(clause(_, Body, Reference), error(permission_error(_, _, _), _), fail)
    ->  once(( subsumes_term(chrx_trampoline:_, Body) ; subsumes_term((chrx_trampoline:_, _), Body) ))
    ;   loaded_program(_, Module, Indicators, _),
        memberchk(Indicator, Indicators)
    ).
