:- module(chrx_partners, [join_steps//4, asked//1]).

/** <module> Steps for a join

    root(B, _) \ find(B, X) <=> ...      with find/2 active, becomes

    partner(root/2, index([1], [B]), [K, _]), identical(K, B)

Here an index is still named by its parts.
*/

:- set_module(base(system)).

:- use_module(library(apply), [foldl/4, foldl/5, maplist/3]).
:- use_module(library(lists), [append/3]).
:- use_module(library(pairs), [pairs_keys_values/3]).
:- use_module('../../program/program', [head_constraint/2, head_indicator/2]).
:- use_module(operands, [match//4, operand//4]).
:- use_module(native_tests, [expression//4]).

%!  join_steps(+Levels:list(compound), +Parts:list(pair), +Age:atom, -Arguments:list)// is det.
%
%   Levels are from join/5, and Parts from guard_parts/4. Age is `older` or `any`. Arguments are the variables that
%   hold the active constraint's.

join_steps([level(_, Active, active, _, Filters)|Levels], Parts, Age, Arguments) -->
    head_match(Active, Arguments, [], Known),
    foldl(filter(Parts), Filters),
    levels(Levels, Parts, Age, Known).

head_match(Head, Arguments, Known0, Known) -->
    { head_constraint(Head, Constraint),
      Constraint =.. [_|Patterns]
    },
    match(Patterns, Arguments, Known0, Known).

levels([], _, _, _) -->
    [].
levels([level(_, Head, Lookup, Guidance, Filters)|Levels], Parts, Age, Known0) -->
    { head_indicator(Head, Indicator) },
    source(Lookup, Indicator, Age, Known0, Plain),
    { guided(Guidance, Known0, Plain, Source) },
    [partner(Indicator, Source, Arguments)],
    head_match(Head, Arguments, Known0, Known),
    (   { memberchk(Lookup, [unique(_), held]) }
    ->  [only]
    ;   []
    ),
    foldl(filter(Parts), Filters),
    levels(Levels, Parts, Age, Known).

guided(none, _, Source, Source).
guided(guidance(Credit, Needs0, Guides0, Terms), Known, Plain, guided(Plain, Credit, Needs, Guides, Terms)) :-
    maplist(guide_steps(Known), Needs0, Needs),
    maplist(guide_steps(Known), Guides0, Guides).

guide_steps(Known, Levels, Steps) :-
    phrase(levels(Levels, [], any, Known), Steps).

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

filter(Parts, early(Number, _, _, Integers)) -->
    { memberchk(Number-Steps, Parts) },
    (   { Integers == [] }
    ->  asked(Steps)
    ;   { maplist(is_integer_step, Integers, Checks) },
        asked([if(Checks, Steps, [])])
    ).

%!  asked(+Steps:list)// is det.
%
%   Steps are of a guard. The notes let the profiler count its failures.

asked(Steps) -->
    (   { Steps == [] }
    ->  []
    ;   [note([asking])], Steps, [note([asked])]
    ).

is_integer_step(Variable, type(integer, Variable)).
