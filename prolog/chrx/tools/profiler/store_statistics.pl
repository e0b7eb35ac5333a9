:- module(chrx_store_statistics, [store_statistics/1, symbol_census/5]).

/** <module> Count the constraints that are stored now

    ?- leq(A, B), leq(B, C), chrx_statistics(Statistics).
    Statistics = statistics{stored: 3, by_constraint: [...], native_bytes: ...}

The figures come from the engine, for the store of the calling thread. Unlike a profile, they need no change to the
program's code.
*/

:- set_module(base(system)).
:- set_prolog_flag(generate_debug_info, false).

:- use_module(library(aggregate), [aggregate_all/3]).
:- use_module(library(lists), [member/2, nth1/3]).
:- use_module('../../runtime/foreign', [census/5, native_memory/2]).
:- use_module('../../runtime/programs', [loaded_program/4]).

%!  store_statistics(-Statistics:dict) is det.
%
%   Statistics has the number of stored constraints, that number for each symbol, and the bytes that the engine holds.

store_statistics(statistics{stored: Total, by_constraint: Rows, native_bytes: Bytes}) :-
    findall(constraint{module: Module, name: Name, arity: Arity, stored: Stored},
            ( loaded_program(Key, Module, _, _), symbol_census(Key, _, Name/Arity, Stored, _) ),
            Rows),
    aggregate_all(sum(Stored), ( member(Row, Rows), get_dict(stored, Row, Stored) ), Total),
    b_getval(chrx_state, State),
    native_memory(State, Bytes).

%!  symbol_census(+Key:atom, ?Number:positive_integer, ?Indicator:compound, -Stored:nonneg, -Peak:nonneg) is nondet.
%
%   Indicator is the symbol with this Number in the program Key. Stored of its constraints are in the store, and Peak is
%   the most that there have been since the last profile was started.

symbol_census(Key, Number, Name/Arity, Stored, Peak) :-
    once(loaded_program(Key, _, Symbols, _)),
    nth1(Number, Symbols, Name/Arity),
    b_getval(chrx_state, State),
    census(State, Key, Number, Stored, Peak).
