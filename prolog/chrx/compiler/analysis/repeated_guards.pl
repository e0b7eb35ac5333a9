:- module(chrx_repeated_guards, [find_repeated_guards/2]).

/** <module> Do not ask again what the occurrence just before has asked

    toss(X) <=> coin(X) | heads.
    toss(X) <=> coin(X) | tails.      the second rule is never tried

When neighbouring occurrences remove the active constraint and have the same heads, library(chr) runs the goals that
their guards start with only once. A user can see that if such a goal has side effects, as a random coin/1 has. So chrx
does the same wherever the whole of the first guard is the start of the second.

This is part of the firing order and not an optimisation, so no option switches it off.

Adds the fact repeated(Rule, Position): the record of the rule that has already asked.
*/

:- set_module(base(system)).

:- use_module(library(apply), [foldl/4]).
:- use_module(library(lists), [append/3, same_length/2]).
:- use_module('../../program/facts', [program_with_facts/3]).
:- use_module('../../program/heads', [head_and_partners/4, is_removed/1]).
:- use_module('../../program/program', [program_symbols/2, rule_guard/2, rule_number/2, symbol_indicator/2]).
:- use_module(effects, [symbol_occurrences/3]).

%!  find_repeated_guards(+Program0:compound, -Program:compound) is det.
%
%   Adds that fact for each occurrence that repeats the one before it.

find_repeated_guards(Program0, Program) :-
    program_symbols(Program0, Symbols),
    phrase(foldl(symbol_repeats(Program0), Symbols), Facts),
    program_with_facts(Facts, Program0, Program).

symbol_repeats(Program, Symbol) -->
    { symbol_indicator(Symbol, Indicator),
      symbol_occurrences(Program, Indicator, Occurrences)
    },
    after(Occurrences, none).

after([], _) -->
    [].
after([Rule-Position|Occurrences], Previous) -->
    (   { repeats(Previous, Rule-Position) }
    ->  { rule_number(Rule, Number),
          Previous = Asker-_
        },
        [repeated(Number, Position)-Asker],
        after(Occurrences, Previous)
    ;   after(Occurrences, Rule-Position)
    ).

repeats(Previous, Occurrence) :-
    question(Previous, Heads0, Guard0),
    question(Occurrence, [Active|Partners], Guard),
    is_removed(Active),
    same_length(Guard0, Start),
    append(Start, _, Guard),
    Heads0-Guard0 =@= [Active|Partners]-Start.

question(Rule-Position, [Active|Partners], Guard) :-
    head_and_partners(Rule, Position, Active, Partners),
    rule_guard(Rule, Guard).
