:- module(chrx_variants, [switch_variant/2]).

/** <module> Swap a program's code for a variant that reports or counts

A *variant* is a rewritten plan that fires the same rules as the program's own plan, and also tells a tool what it does.
There are three: `traced` for the tracer, `recorded` for the replay, and `counted` for the profiler. For example,
switch_variant(Key, counted) starts the counting, and switch_variant(Key, own) ends it.

A switch leaves the store as it is, and holds only for the calling thread. A variant is made when a thread first asks
for it, so a program that uses no tool pays nothing.
*/

:- set_module(base(system)).
:- set_prolog_flag(generate_debug_info, false).

:- autoload(counted, [counted_plan/3]).
:- autoload(traced, [recorded_plan/3, traced_plan/3]).
:- use_module('../../runtime/foreign', [add_variant/3, use_variant/2]).
:- use_module('../../runtime/programs', [loaded_program/4, program_plan/2]).

%!  switch_variant(+Key:atom, +Name:oneof([own, traced, counted, recorded])) is det.
%
%   From now on, the calling thread runs the variant Name of the program whose plan has this Key.

switch_variant(Key, Name) :-
    memberchk(Name-Number, [own-0, traced-1, counted-2, recorded-3]),
    (   use_variant(Key, Number)
    ->  true
    ;   once(loaded_program(Key, _, Symbols, _)),
        program_plan(Key, Plan),
        once(variant_plan(Name, Plan, Symbols, Variant)),
        add_variant(Key, Number, Variant),
        use_variant(Key, Number)
    ).

variant_plan(traced, Plan, Symbols, Variant) :-
    traced_plan(Plan, Symbols, Variant).
variant_plan(counted, Plan, Symbols, Variant) :-
    counted_plan(Plan, Symbols, Variant).
variant_plan(recorded, Plan, Symbols, Variant) :-
    recorded_plan(Plan, Symbols, Variant).
