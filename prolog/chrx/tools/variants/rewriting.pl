:- module(chrx_rewriting, [map_occurrences/3, noted/3, unoptimised/2]).

/** <module> What the variants of a plan have in common
*/

:- set_module(base(system)).

:- use_module(library(apply), [maplist/3]).
:- use_module(library(lists), [member/2]).

:- meta_predicate map_occurrences(2, +, -).

%!  map_occurrences(:Change:callable, +Items0:any, -Items:any) is det.
%
%   Items0 is a symbol's list of items, or its agenda. Change gets every occurrence, those in jobs first.

map_occurrences(Change, Term0, Term) :-
    (   Term0 = occurrence(Rule, Arguments, Match, Removed, Body0)
    ->  ( Rule =:= 0 -> map_occurrences(Change, Body0, Body) ; Body = Body0 ),
        once(call(Change, occurrence(Rule, Arguments, Match, Removed, Body), Term))
    ;   holds_occurrences(Term0)
    ->  Term0 =.. [Name|Parts0],
        maplist(map_occurrences(Change), Parts0, Parts),
        Term =.. [Name|Parts]
    ;   Term = Term0
    ).

holds_occurrences(Term) :-
    memberchk(Term, [[_|_], agenda(_, _), switch(_, _), case(_, _), exclusive(_), when(_, _, _), schedule(_, _), if(_, _, _)]).

%!  noted(+Match:list, -Position:positive_integer, -Values:list) is semidet.
%
%   The active head's position in the rule, and the guard's own variables.

noted(Match, Position, Values) :-
    member(note([Position|Values]), Match),
    integer(Position),
    !.

%!  unoptimised(+Occurrence0:compound, -Occurrence:compound) is det.
%
%   No rule is seen to fire twice on one combination, and no record to change hands.

unoptimised(occurrence(Rule, Arguments, Match0, Removed0, Body0), occurrence(Rule, Arguments, Match, Removed, Body)) :-
    maplist(maplist(plain_step), [Match0, Removed0, Body0], [Match, Removed, Body]).

plain_step(Step0, Step) :-
    (   Step0 =.. [Name, History, Heads, if_traced],
        memberchk(Name, [unfired, fired])
    ->  Step =.. [Name, History, Heads, always]
    ;   Step0 = reuse(Head)
    ->  Step = Head
    ;   Step = Step0
    ).
