:- module(chrx_rewriting, [map_declared_symbols/4, port_occurrence/3, active_head_note/3, observable/2]).

/** <module> What the variants of a plan have in common

A *variant* is a rewritten plan that fires the same rules as the plan itself, and also reports or counts what it does.
Each variant rewrites the symbols that the user has declared, adds steps at their ports, and first undoes the two
optimisations that would show in its reports:

    unfired(1, [h(0)], if_traced)      becomes      unfired(1, [h(0)], always)
    reuse(h(1))                        becomes      h(1)

A variant leaves a symbol's indexes and watched arguments as they are, because it runs on the same store as the plan.
*/

:- set_module(base(system)).

:- use_module(library(apply), [foldl/5, maplist/2, maplist/3]).
:- use_module(library(lists), [member/2]).
:- use_module('../../plan/fields',
              [ make_occurrence/2, occurrence_body/2, occurrence_match/2, occurrence_removed/2, plan_symbols/2,
                set_occurrence_fields/3, set_symbols_of_plan/3, symbol_indicator/2
              ]).
:- use_module('../../plan/steps', [set_step_field/4, step_field/3]).
:- use_module('../../plan/walk', [map_steps/3]).

:- meta_predicate map_declared_symbols(3, +, +, -), declared_symbol(3, +, +, -, +, -).

%!  map_declared_symbols(:Change:callable, +Declared:list, +Plan0:compound, -Plan:compound) is det.
%
%   Rewrites each symbol whose Name/Arity is in Declared by call(Change, Number, Symbol0, Symbol). Number is the
%   symbol's place in the plan. The symbols that the compiler has made for type checks stay as they are.

map_declared_symbols(Change, Declared, Plan0, Plan) :-
    plan_symbols(Plan0, Symbols0),
    foldl(declared_symbol(Change, Declared), Symbols0, Symbols, 1, _),
    set_symbols_of_plan(Symbols, Plan0, Plan).

declared_symbol(Change, Declared, Symbol0, Symbol, Number, Next) :-
    Next is Number + 1,
    symbol_indicator(Symbol0, Indicator),
    ( memberchk(Indicator, Declared) -> call(Change, Number, Symbol0, Symbol) ; Symbol = Symbol0 ).

%!  port_occurrence(+Symbol:compound, +Steps:list, -Occurrence:compound) is det.
%
%   Occurrence runs Steps for any constraint of Symbol, and so can be put at one of its ports.

port_occurrence(Symbol, Steps, Occurrence) :-
    symbol_indicator(Symbol, _/Arity),
    length(Arguments, Arity),
    maplist(=(unused), Arguments),
    make_occurrence([arguments(Arguments), body(Steps)], Occurrence).

%!  active_head_note(+Occurrence:compound, -Position:positive_integer, -GuardValues:list) is semidet.
%
%   Reads the note that the planner leaves at the end of a match. Position is that of the active head in its rule, and
%   GuardValues are the variables that the guard has given a value. Fails if Occurrence does not fire a rule.

active_head_note(Occurrence, Position, GuardValues) :-
    occurrence_match(Occurrence, Match),
    member(note([Position|GuardValues]), Match),
    integer(Position),
    !.

%!  observable(+Occurrence0:compound, -Occurrence:compound) is det.
%
%   Occurrence keeps the history that Occurrence0 does without, so no rule is seen to fire twice on the same
%   constraints. It also reuses no record, so a new constraint is never mistaken for a removed one.

observable(Occurrence0, Occurrence) :-
    occurrence_match(Occurrence0, Match0),
    occurrence_removed(Occurrence0, Removed0),
    occurrence_body(Occurrence0, Body0),
    map_steps(with_history, Match0, Match),
    maplist(without_reuse, Removed0, Removed),
    map_steps(with_history, Body0, Body),
    set_occurrence_fields([match(Match), removed(Removed), body(Body)], Occurrence0, Occurrence).

with_history(Step0, Step) :-
    ( step_field(when, Step0, if_traced) -> set_step_field(when, always, Step0, Step) ; Step = Step0 ).

without_reuse(Removal, Head) :-
    ( Removal = reuse(Reused) -> Head = Reused ; Head = Removal ).
