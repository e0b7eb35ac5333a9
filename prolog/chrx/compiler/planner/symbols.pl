:- module(chrx_symbols, [symbol_plan/5]).

/** <module> The part of a symbol's plan that comes from its declaration

    :- chr_constraint p(?, +).

becomes, if some rule can tell when the first argument is bound,

    symbol(p/2, watches([1], younger, [2]), Indexes, ports([], [], []), Items)

So a binding in argument 1 wakes the constraint, and argument 2 is promised to be ground. What has to happen at each
call, before any rule is tried, goes into the call port. That is the check of the declared types, if types are checked.
*/

:- set_module(base(system)).

:- use_module(library(lists), [append/3, nth1/3]).
:- use_module('../../program/program',
              [ is_enabled/2, program_option/3, symbol_aliasing/2, symbol_indicator/2, symbol_kind/2, symbol_modes/2,
                symbol_type_test/2, symbol_watched/2
              ]).
:- use_module('../../plan/fields', [make_occurrence/2, make_ports/2, make_symbol/2]).
:- use_module('../../plan/numbering', [number_variables/2]).
:- use_module(bodies, [body_steps/4]).

%!  symbol_plan(+Program:compound, +Symbol:compound, +Indexes:list, +Items:any, -Plan:compound) is det.
%
%   Plan is what the declared Symbol does, given its Indexes and the Items that try its rules.

symbol_plan(Program, Symbol, Indexes, Items, Plan) :-
    symbol_indicator(Symbol, Indicator),
    watches(Symbol, Watches),
    on_call(Program, Symbol, OnCall),
    make_ports([on_call(OnCall)], Ports),
    make_symbol([indicator(Indicator), watches(Watches), indexes(Indexes), ports(Ports), items(Items)], Plan).

watches(Symbol, Watches) :-
    symbol_watched(Symbol, Watched),
    symbol_aliasing(Symbol, Aliasing),
    symbol_modes(Symbol, Modes),
    findall(Position, nth1(Position, Modes, +), Promised),
    ( Promised == [] -> Watches = watches(Watched, Aliasing) ; Watches = watches(Watched, Aliasing, Promised) ).

% With option `debug`, the step `admit` makes the call fail if a running guard passes one of its head variables to the
% constraint. Without late allocation, the constraint is stored at once.
on_call(Program, Symbol, Occurrences) :-
    symbol_indicator(Symbol, _/Arity),
    length(Arguments, Arity),
    symbol_type_test(Symbol, Arguments-Goal),
    body_steps(Program, Goal, Arguments, TypeChecks),
    (   program_option(Program, debug, on),
        symbol_watched(Symbol, [_|_]),
        \+ symbol_kind(Symbol, hidden)
    ->  Checks = [admit|TypeChecks]
    ;   Checks = TypeChecks
    ),
    (   is_enabled(Program, late_allocation)
    ->  Steps = Checks
    ;   append(Checks, [store], Steps)
    ),
    (   Steps == []
    ->  Occurrences = []
    ;   make_occurrence([arguments(Arguments), body(Steps)], Unnumbered),
        number_variables(Unnumbered, Occurrence),
        Occurrences = [Occurrence]
    ).
