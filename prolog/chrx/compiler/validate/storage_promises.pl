:- module(chrx_validate_storage_promises, [validate_storage_promises//1]).

/** <module> The constraints that are declared as stored are the ones that are stored

    :- chr_option(declare_stored_constraints, on).
    :- chr_constraint cell(+, +) # stored, lookup(+, ?).

With that option a program promises that only the constraints marked `# stored` stay in the store. A promise that the
storage analysis contradicts gets a warning. So this validation runs after the analyses, and reads their facts.
*/

:- set_module(base(system)).

:- use_module(library(apply), [foldl/4]).
:- use_module('../../program/facts', [program_fact/3]).
:- use_module('../../program/program',
              [ has_priorities/1, is_enabled/2, is_trusting/1, program_option/3, program_symbols/2, symbol_indicator/2,
                symbol_place/2, symbol_promise/2
              ]).

%!  validate_storage_promises(+Program:compound)// is det.
%
%   Describes the warnings. There are none unless the storage analysis has run with trust in modes and types.

validate_storage_promises(Program) -->
    (   { program_option(Program, declare_stored_constraints, on),
          is_trusting(Program),
          is_enabled(Program, storage_analysis),
          \+ has_priorities(Program)
        }
    ->  { program_symbols(Program, Symbols) },
        foldl(validate_promise(Program), Symbols)
    ;   []
    ).

validate_promise(Program, Symbol) -->
    { symbol_indicator(Symbol, Indicator),
      symbol_place(Symbol, Place),
      symbol_promise(Symbol, Promise),
      ( program_fact(Program, never_stored(Indicator), _) -> Found = none ; Found = stored )
    },
    (   { Promise == Found }
    ->  []
    ;   { Promise == stored }
    ->  [finding(warning, Place, never_stored_but_declared(Indicator))]
    ;   [finding(warning, Place, stored_but_undeclared(Indicator))]
    ).
