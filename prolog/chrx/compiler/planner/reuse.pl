:- module(chrx_reuse, [held_symbols/2, reuse_records/3]).

/** <module> Let a new constraint take over the record of one that its rule removes

    total(N), add(M) <=> S is N + M, total(S).

With add/1 active, this rule removes a total/1 and calls another. Its removals [h(0), h(1)] become [h(0), reuse(h(1))],
and the engine then puts the new total/1 in the record of the old one. It still counts as a new constraint, and as the
newest.

That is safe only if nothing else has the old record in hand. A symbol is *held* if some occurrence can have one of its
records in hand while another rule fires: a loop stands on the record, or the occurrence will ask afterwards whether the
constraint is still stored. The records of a held symbol are never reused. The engine sees to the rest, and leaves alone
a record that backtracking or a variable still needs.
*/

:- set_module(base(system)).

:- use_module(library(apply), [maplist/3]).
:- use_module(library(assoc), [get_assoc/3, list_to_assoc/2]).
:- use_module(library(lists), [append/3, member/2, nth1/3]).
:- use_module('../../plan/fields',
              [ occurrence_body/2, occurrence_match/2, occurrence_removed/2, set_occurrence_fields/3
              ]).
:- use_module('../../plan/steps', [step_can/2, step_field/3]).
:- use_module('../../plan/walk', [some_step/2]).

%!  held_symbols(+Occurrences:list(pair), -Held:assoc) is det.
%
%   Held has a key for the Name/Arity of each symbol that is held. Occurrences has Indicator-Occurrence for all the
%   occurrences of the program, where Indicator is that of the active head.

held_symbols(Occurrences, Held) :-
    findall(Indicator-held, ( member(Occurrence, Occurrences), holds(Occurrence, Indicator) ), Pairs),
    sort(Pairs, Distinct),
    list_to_assoc(Distinct, Held).

% A `store` marks the place from which other rules may run; see occurrences.pl. If that is in the guard, all the heads
% are in hand.
holds(Active-Occurrence, Indicator) :-
    occurrence_match(Occurrence, Match),
    memberchk(store, Match),
    ( Indicator = Active ; member(partner(Indicator, _, _), Match) ).
% An occurrence that keeps its active constraint goes on after the body. Its loops then resume from their partners,
% except a loop that could find only one partner, which has been removed.
holds(Active-Occurrence, Indicator) :-
    occurrence_removed(Occurrence, Removed),
    \+ memberchk(h(0), Removed),
    (   occurrence_body(Occurrence, Body),
        memberchk(store, Body),
        Indicator = Active
    ;   occurrence_match(Occurrence, Match),
        loops(Match, Loops),
        nth1(Depth, Loops, Indicator-Answers),
        \+ ( Answers == one, memberchk(h(Depth), Removed) )
    ).

% Loops has Indicator-Answers for each partner. Answers is `one` if the loop has an `only` step, and otherwise `many`.
loops(Match, Loops) :-
    findall(Indicator-Answers,
            ( append(_, [partner(Indicator, _, _)|After], Match),
              (   once(( member(Next, After), memberchk(Next, [only, partner(_, _, _)]) )),
                  Next == only
              ->  Answers = one
              ;   Answers = many
              )
            ),
            Loops).

%!  reuse_records(+Held:assoc, +Occurrence0:compound, -Occurrence:compound) is det.
%
%   Marks for reuse each removed partner whose symbol is not Held, if the body calls a constraint of that symbol. The
%   active head is never marked, since a new active constraint has no record yet.

reuse_records(Held, Occurrence0, Occurrence) :-
    occurrence_match(Occurrence0, Match),
    occurrence_removed(Occurrence0, Removed0),
    occurrence_body(Occurrence0, Body),
    findall(Indicator, member(partner(Indicator, _, _), Match), Partners),
    maplist(removal(Held, Partners, Body), Removed0, Removed),
    set_occurrence_fields([removed(Removed)], Occurrence0, Occurrence).

removal(Held, Partners, Body, h(Depth), Removal) :-
    (   nth1(Depth, Partners, Indicator),
        \+ get_assoc(Indicator, Held, _),
        some_step(Body, Step),
        step_can(Step, call_constraint),
        step_field(symbol, Step, Indicator)
    ->  Removal = reuse(h(Depth))
    ;   Removal = h(Depth)
    ).
