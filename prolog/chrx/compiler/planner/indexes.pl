:- module(chrx_indexes, [find_indexes/2, symbol_indexes/3, number_indexes/3]).

/** <module> Give each symbol an index for each set of parts that a join looks it up by
*/

:- set_module(base(system)).

:- use_module(library(apply), [maplist/3]).
:- use_module(library(assoc), [get_assoc/3, list_to_assoc/2]).
:- use_module(library(lists), [member/2, nth1/3]).
:- use_module(library(pairs), [group_pairs_by_key/2]).
:- use_module('../../program/program', [symbol_indicator/2, symbol_types/2]).

%!  find_indexes(+Occurrences:list(compound), -Indexes:assoc) is det.

find_indexes(Occurrences, Indexes) :-
    findall(Use, ( member(occurrence(_, _, Match, _, _), Occurrences), index_use(Match, Use) ), Uses),
    sort(Uses, Distinct),
    group_pairs_by_key(Distinct, Groups),
    list_to_assoc(Groups, Indexes).

index_use(Steps, Use) :-
    member(partner(Indicator, Source, _), Steps),
    source_use(Source, Indicator, Use).

source_use(index(Parts, _), Indicator, Indicator-Parts).
source_use(older(Source), Indicator, Use) :-
    source_use(Source, Indicator, Use).
source_use(if(_, Narrow, Wide), Indicator, Use) :-
    ( source_use(Narrow, Indicator, Use) ; source_use(Wide, Indicator, Use) ).
source_use(guided(Source, _, Needs, Guides, _), Indicator, Use) :-
    (   source_use(Source, Indicator, Use)
    ;   ( member(Steps, Needs) ; member(Steps, Guides) ),
        index_use(Steps, Use)
    ).

%!  symbol_indexes(+Indexes:assoc, +Symbol:compound, -Own:list(compound)) is det.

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

number_indexes(Indexes, occurrence(Rule, Arguments, Match0, Removed, Body),
               occurrence(Rule, Arguments, Match, Removed, Body)) :-
    maplist(numbered_step(Indexes), Match0, Match).

numbered_step(Indexes, Step0, Step) :-
    (   Step0 = partner(Indicator, Source0, Arguments)
    ->  numbered_source(Source0, Indexes, Indicator, Source),
        Step = partner(Indicator, Source, Arguments)
    ;   Step = Step0
    ).

numbered_source(all, _, _, all).
numbered_source(held, _, _, held).
numbered_source(index(Parts, Keys), Indexes, Indicator, index(Number, Keys)) :-
    get_assoc(Indicator, Indexes, All),
    once(nth1(Number, All, Parts)).
numbered_source(older(Source0), Indexes, Indicator, older(Source)) :-
    numbered_source(Source0, Indexes, Indicator, Source).
numbered_source(if(Steps, Narrow0, Wide0), Indexes, Indicator, if(Steps, Narrow, Wide)) :-
    numbered_source(Narrow0, Indexes, Indicator, Narrow),
    numbered_source(Wide0, Indexes, Indicator, Wide).
numbered_source(guided(Source0, Credit, Needs0, Guides0, Terms), Indexes, Indicator,
                guided(Source, Credit, Needs, Guides, Terms)) :-
    numbered_source(Source0, Indexes, Indicator, Source),
    maplist(maplist(numbered_step(Indexes)), Needs0, Needs),
    maplist(maplist(numbered_step(Indexes)), Guides0, Guides).
