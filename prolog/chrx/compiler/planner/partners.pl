:- module(chrx_partners, [join_steps//4, noted_guard//1]).

/** <module> The steps of a join

    root(B, _) \ find(B, X) <=> ...      with find/2 active, becomes

    partner(root/2, index([1], [B]), [K, _]), identical(K, B)

Each level of the join gives a `partner` step, which starts a loop, and then the steps that match its head and make its
early tests. An index only narrows the candidates, so a head is always matched in full, its keys included.

Here an index is still named by the parts that it covers. indexes.pl gives it a number later.
*/

:- set_module(base(system)).

:- use_module(library(apply), [foldl/4, foldl/5, maplist/3]).
:- use_module(library(lists), [append/3]).
:- use_module(library(pairs), [pairs_keys_values/3]).
:- use_module('../../program/heads', [head_arguments/2, head_indicator/2]).
:- use_module(early_tests, [early_test_integers/2, early_test_number/2]).
:- use_module(levels,
              [ guidance_credit/2, guidance_guides/2, guidance_needs/2, guidance_terms/2, level_filters/2,
                level_guidance/2, level_head/2, level_lookup/2
              ]).
:- use_module(native_tests, [expression//4]).
:- use_module(operands, [match//4, operand//4]).

%!  join_steps(+Levels:list(compound), +Parts:list(pair), +Age:atom, -Arguments:list)// is det.
%
%   Describes the steps that match the active head and find its partners. Parts are the guard's, from guard_parts/4, and
%   have the steps for the early tests. Age is `older` if the partners have to be older than the active constraint, and
%   otherwise `any`. Arguments are the variables that receive the active constraint's arguments.

join_steps([Active|Levels], Parts, Age, Arguments) -->
    head_match(Active, Arguments, [], Known),
    filters(Active, Parts),
    levels(Levels, Parts, Age, Known).

head_match(Level, Arguments, Known0, Known) -->
    { level_head(Level, Head),
      head_arguments(Head, Patterns)
    },
    match(Patterns, Arguments, Known0, Known).

levels([], _, _, _) -->
    [].
levels([Level|Levels], Parts, Age, Known0) -->
    { level_head(Level, Head),
      level_lookup(Level, Lookup),
      level_guidance(Level, Guidance),
      head_indicator(Head, Indicator)
    },
    source(Lookup, Indicator, Age, Known0, Plain),
    { guided(Guidance, Known0, Plain, Source) },
    [partner(Indicator, Source, Arguments)],
    head_match(Level, Arguments, Known0, Known),
    (   { memberchk(Lookup, [unique(_), held]) }
    ->  [only]
    ;   []
    ),
    filters(Level, Parts),
    levels(Levels, Parts, Age, Known).

guided(Guidance, Known, Plain, Source) :-
    (   Guidance == none
    ->  Source = Plain
    ;   guidance_credit(Guidance, Credit),
        guidance_needs(Guidance, NeedLevels),
        guidance_guides(Guidance, GuideLevels),
        guidance_terms(Guidance, Terms),
        maplist(guide_steps(Known), NeedLevels, Needs),
        maplist(guide_steps(Known), GuideLevels, Guides),
        Source = guided(Plain, Credit, Needs, Guides, Terms)
    ).

guide_steps(Known, Levels, Steps) :-
    phrase(levels(Levels, [], any, Known), Steps).

% Describes the steps that compute the keys. If the guard's keys hold only under conditions, Source chooses at run time
% between a narrow lookup with them and a wide one without.
source(held, _, _, _, held) -->
    [].
source(unique(Keys), Indicator, Age, Known, Source) -->
    source(lookup(Keys, [], []), Indicator, Age, Known, Source).
source(lookup(Keys, Conditions, GuardKeys), Indicator, Age, Known, Source) -->
    foldl(key(Known), Keys, Operands),
    { phrase(foldl(key(Known), GuardKeys, GuardOperands), KeySteps),
      append(Operands, GuardOperands, All),
      index(All, Age, Narrow)
    },
    (   { Conditions == [] }
    ->  KeySteps,
        { Source = Narrow }
    ;   { maplist(condition(Indicator), Conditions, Checks),
          append(Checks, KeySteps, Steps),
          index(Operands, Age, Wide),
          Source = if(Steps, Narrow, Wide)
        }
    ).

key(Known, Part-Key, Part-Operand) -->
    (   { Key = term(Term) }
    ->  operand(Term, Operand, Known, _)
    ;   { Key = value(Expression) },
        (   { var(Expression) }
        ->  { Operand = Expression }
        ;   expression(Expression, Formula, Known, _),
            [evaluate(Operand, Formula)]
        )
    ).

index(Keys, Age, Source) :-
    keysort(Keys, Sorted),
    pairs_keys_values(Sorted, Parts, Operands),
    ( Parts == [] -> Plain = all ; Plain = index(Parts, Operands) ),
    ( Age == older -> Source = older(Plain) ; Source = Plain ).

condition(Indicator, Condition, Step) :-
    (   Condition = integer(Variable)
    ->  Step = type(integer, Variable)
    ;   Condition = stored_integers(Position),
        Step = integers(Indicator, Position)
    ).

filters(Level, Parts) -->
    { level_filters(Level, Filters) },
    foldl(filter(Parts), Filters).

filter(Parts, Early) -->
    { early_test_number(Early, Number),
      early_test_integers(Early, Integers),
      memberchk(Number-Steps, Parts)
    },
    (   { Integers == [] }
    ->  noted_guard(Steps)
    ;   { maplist(is_integer_step, Integers, Checks) },
        noted_guard([if(Checks, Steps, [])])
    ).

%!  noted_guard(+Steps:list)// is det.
%
%   Describes Steps, which test a guard or a part of one, between two notes. The profiler counts how often each note is
%   reached, and so how often the test fails.

noted_guard(Steps) -->
    (   { Steps == [] }
    ->  []
    ;   [note([asking])], Steps, [note([asked])]
    ).

is_integer_step(Variable, type(integer, Variable)).
