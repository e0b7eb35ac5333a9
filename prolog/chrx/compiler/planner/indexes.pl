:- module(chrx_indexes, [find_indexes/2, symbol_indexes/3, number_indexes/3]).

/** <module> Give each symbol the indexes that the joins look it up by

A *part* of a constraint is an argument, or a place inside an argument. In a draft, a lookup names the parts that it
has keys for. Each different list of parts becomes one index of the symbol, and the lookup then names it by its number:

    partner(edge/3, index([1, 2], [X, Y]), _)      becomes      partner(edge/3, index(2, [X, Y]), _)

if the indexes of edge/3 are [hash([1]), hash([1, 2])]. A symbol has just the indexes that some lookup uses, those of
guides included. They are in the standard order of their parts.
*/

:- set_module(base(system)).

:- use_module(library(apply), [maplist/3]).
:- use_module(library(assoc), [get_assoc/3, list_to_assoc/2]).
:- use_module(library(lists), [member/2, nth1/3]).
:- use_module(library(pairs), [group_pairs_by_key/2]).
:- use_module('../../program/program', [symbol_indicator/2, symbol_types/2]).
:- use_module('../../plan/fields', [occurrence_match/2, set_occurrence_fields/3]).
:- use_module('../../plan/walk', [map_lookups/3, map_steps/3, some_step/2, source_lookup/2]).

%!  find_indexes(+Occurrences:list(compound), -Indexes:assoc) is det.
%
%   Indexes maps the Name/Arity of a symbol to the lists of parts by which Occurrences look it up.

find_indexes(Occurrences, Indexes) :-
    findall(Indicator-Parts,
            ( member(Occurrence, Occurrences),
              occurrence_match(Occurrence, Match),
              some_step(Match, partner(Indicator, Source, _)),
              source_lookup(Source, index(Parts, _))
            ),
            Uses),
    sort(Uses, Distinct),
    group_pairs_by_key(Distinct, Groups),
    list_to_assoc(Groups, Indexes).

%!  symbol_indexes(+Indexes:assoc, +Symbol:compound, -Own:list(compound)) is det.
%
%   Own are the indexes of the declared Symbol, as its plan has them. One on a single argument of type `dense_int` is an
%   array, and the others are hash tables.

symbol_indexes(Indexes, Symbol, Own) :-
    symbol_indicator(Symbol, Indicator),
    (   get_assoc(Indicator, Indexes, Keys)
    ->  maplist(index(Symbol), Keys, Own)
    ;   Own = []
    ).

index(Symbol, Parts, Index) :-
    symbol_types(Symbol, Types),
    (   Parts = [Position],
        integer(Position),
        nth1(Position, Types, Type),
        Type == dense_int
    ->  Index = array(Parts)
    ;   Index = hash(Parts)
    ).

%!  number_indexes(+Indexes:assoc, +Occurrence0:compound, -Occurrence:compound) is det.
%
%   Each lookup of Occurrence has the number of an index where Occurrence0 has a list of parts.

number_indexes(Indexes, Occurrence0, Occurrence) :-
    occurrence_match(Occurrence0, Match0),
    map_steps(numbered_step(Indexes), Match0, Match),
    set_occurrence_fields([match(Match)], Occurrence0, Occurrence).

numbered_step(Indexes, Step0, Step) :-
    (   Step0 = partner(Indicator, Source0, Arguments)
    ->  map_lookups(numbered_lookup(Indexes, Indicator), Source0, Source),
        Step = partner(Indicator, Source, Arguments)
    ;   Step = Step0
    ).

numbered_lookup(_, _, all, all).
numbered_lookup(Indexes, Indicator, index(Parts, Keys), index(Number, Keys)) :-
    get_assoc(Indicator, Indexes, All),
    nth1(Number, All, Parts).
