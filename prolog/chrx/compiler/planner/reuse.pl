:- module(chrx_reuse, [held_symbols/2, reuse_records/3]).

/** <module> Let a constraint's successor take over its record

    total(N), add(M) <=> S is N + M, total(S).      the new total/1 goes where the old one was

The successor is still a new constraint, and the newest. That is safe if no activation can be holding the old record
while another rule fires: none stands on it in a loop, or will ask whether it is still there. The engine sees to the
rest, and leaves alone a record that backtracking or a variable still needs.
*/

:- set_module(base(system)).

:- use_module(library(apply), [maplist/3]).
:- use_module(library(assoc), [get_assoc/3, list_to_assoc/2]).
:- use_module(library(lists), [append/3, member/2, nth1/3]).
:- use_module('../../plan/steps', [some_step/2]).

%!  held_symbols(+Occurrences:list(pair), -Held:assoc) is det.
%
%   Occurrences has Indicator-Occurrence.

held_symbols(Occurrences, Held) :-
    findall(Indicator-held, ( member(Occurrence, Occurrences), holds(Occurrence, Indicator) ), Pairs),
    sort(Pairs, Distinct),
    list_to_assoc(Distinct, Held).

% A guard that needs the active constraint in the store may set other rules going, with all the heads in hand.
holds(Active-occurrence(_, _, Match, _, _), Indicator) :-
    memberchk(store, Match),
    ( Indicator = Active ; member(partner(Indicator, _, _), Match) ).
holds(Active-occurrence(_, _, Match, Removed, Body), Indicator) :-
    \+ memberchk(h(0), Removed),
    (   memberchk(store, Body),
        Indicator = Active
    ;   partners(Match, Partners),
        nth1(Level, Partners, Indicator-Answers),
        \+ ( Answers == one, memberchk(h(Level), Removed) )
    ).

partners(Match, Partners) :-
    findall(Indicator-Answers,
            ( append(_, [partner(Indicator, _, _)|After], Match),
              (   once(( member(Next, After), memberchk(Next, [only, partner(_, _, _)]) )),
                  Next == only
              ->  Answers = one
              ;   Answers = many
              )
            ),
            Partners).

%!  reuse_records(+Held:assoc, +Occurrence0:compound, -Occurrence:compound) is det.

reuse_records(Held, occurrence(Rule, Arguments, Match, Removed0, Body),
              occurrence(Rule, Arguments, Match, Removed, Body)) :-
    findall(Indicator, member(partner(Indicator, _, _), Match), Partners),
    maplist(removal(Held, Partners, Body), Removed0, Removed).

% A new active constraint has no record yet.
removal(Held, Partners, Body, h(Level), Removal) :-
    (   nth1(Level, Partners, Indicator),
        \+ get_assoc(Indicator, Held, _),
        some_step(Body, call(Indicator, _))
    ->  Removal = reuse(h(Level))
    ;   Removal = h(Level)
    ).
