:- module(chrx_options, [option_declaration//4, options_in_force/2, is_option/1, optimisation/1]).

/** <module> The options that chr_option/2 sets

    :- chr_option(debug, off).      also sets `optimize` to `full`

Options hold for one file, and a later setting overrides an earlier one, including what that one implied. Options that
only tune library(chr) are accepted and have no effect, so that its programs load unchanged.
*/

:- set_module(base(system)).

:- use_module(library(apply), [foldl/4]).
:- use_module(library(lists), [append/3, member/2]).

%!  option_declaration(+Name:any, +Value:any, +Place:compound, -Items:list(pair))// is det.
%
%   Reads chr_option(Name, Value) into the items of compiler/syntax/parse.pl. Describes an error if there is no such
%   option or value.

option_declaration(Name, Value, Place, Items) -->
    { atom(Name),
      option_values(Name, example(Example))
    },
    !,
    (   { ground(Value) ; Name == type_definition },
        { declaration(Name, Value, Place, Item) }
    ->  { Items = [Item] }
    ;   { Items = [] },
        [finding(error, Place, bad_option_value(Name, Value, example(Example)))]
    ).
option_declaration(Name, Value, Place, Items) -->
    (   { atom(Name), option_values(Name, Values) }
    ->  (   { nonvar(Value), ( Values == any ; memberchk(Value, Values) ) }
        ->  { Items = [option-(Name-Value)] }
        ;   { Items = [] },
            [finding(error, Place, bad_option_value(Name, Value, Values))]
        )
    ;   { Items = [],
          findall(Known, option_values(Known, _), Names)
        },
        [finding(error, Place, unknown_option(Name, Names))]
    ).

% The older spellings of declarations.
declaration(mode, Term, Place, amendment-amendment(modes, Term, Place)) :-
    callable(Term),
    forall(( compound(Term), arg(_, Term, Mode) ), memberchk(Mode, [+, -, ?])).
declaration(type_declaration, Term, Place, amendment-amendment(types, Term, Place)) :-
    callable(Term).
declaration(type_definition, type(Name, Constructors), Place, type-type(Name, constructors(Constructors), Place)) :-
    callable(Name),
    is_list(Constructors).

%!  is_option(@Name:any) is semidet.
%
%   chr_option/2 knows an option of this name.

is_option(Name) :-
    atom(Name),
    once(option_values(Name, _)).

option_values(mode, example(find(+, ?))).
option_values(type_declaration, example(find(int, any))).
option_values(type_definition, example(type(colour, [red, green]))).
option_values(check_guard_bindings, [on, off, error]).
option_values(optimize, [off, full, experimental]).
option_values(Name, [on, off]) :-
    member(Name, [ debug, toplevel_show_store, declare_stored_constraints, verbosity, verbose, dump, pure_guards,
                   store_in_guards, native_predicates
                 ]).
option_values(observation, [on, off, regular, ai]).
option_values(Name, [on, off]) :-
    optimisation(Name).
% The rest only tune library(chr).
option_values(check_unnecessary_active, [full, simplification, off]).
option_values(Name, any) :-
    member(Name, [store, stored, solver_events]).
option_values(Name, [on, off]) :-
    member(Name, [ reduced_indexing, inline_insertremove, store_counter, ht_removal, mixed_stores,
                   line_numbers, dynattr, experiment, experimental, sss
                 ]).

%!  optimisation(?Name:atom) is nondet.
%
%   The option Name switches an optimisation off.

optimisation(Name) :-
    member(Name, [ observation, identifier_comparison, idempotence,
                   guard_simplification, check_impossible_rules, occurrence_subsumption, skip_after_firing,
                   storage_analysis, late_allocation, set_semantics_rule, functional_dependency_analysis,
                   in_place_update,
                   reorder_heads, guard_hoisting, guard_indexing, term_indexing, dispatch
                 ]).

%!  options_in_force(+Settings:list(pair), -Options:list(pair)) is det.
%
%   Settings are in textual order. In Options the first entry for a name is the one in force.

options_in_force(Settings, Options) :-
    (   current_prolog_flag(generate_debug_info, false)
    ->  Debug = off
    ;   Debug = on
    ),
    Defaults = [ optimize-off, check_guard_bindings-on, toplevel_show_store-on, declare_stored_constraints-off,
                 verbosity-on, verbose-off, dump-off, pure_guards-off, native_predicates-on
               | Switches
               ],
    findall(Name-on, optimisation(Name), Switches),
    foldl(set, [debug-Debug|Settings], Defaults, Options).

set(Setting, Before, [Setting|After]) :-
    findall(Implied, implies(Setting, Implied), Consequences),
    append(Consequences, Before, After).

implies(debug-off, optimize-full).
implies(optimize-full, debug-off).
implies(optimize-experimental, debug-off).
