:- module(chrx_terms, [conjuncts/2, conjunction/2, is_among/2, all_among/2, keeps_to_itself/3, at_most/3]).

/** <module> Conjunctions, lists, and sets of variables

These are the few predicates on plain terms that SWI-Prolog's libraries lack. Variables are compared with ==/2, so
none of them binds a variable of its input.
*/

:- set_module(base(system)).

:- use_module(library(lists), [member/2]).

%!  conjuncts(+Conjunction:any, -Parts:list) is det.
%
%   Parts are the goals of a conjunction, however it is bracketed. A variable is one goal.

conjuncts(Conjunction, Parts) :-
    phrase(conjuncts(Conjunction), Parts).

conjuncts(Term) -->
    (   { nonvar(Term), Term = (Left, Right) }
    ->  conjuncts(Left),
        conjuncts(Right)
    ;   [Term]
    ).

%!  conjunction(+Goals:list, -Conjunction:callable) is det.
%
%   Conjunction joins Goals with commas. It is `true` if there are none.

conjunction([], true).
conjunction([Goal|Goals], Conjunction) :-
    (   Goals == []
    ->  Conjunction = Goal
    ;   Conjunction = (Goal, Rest),
        conjunction(Goals, Rest)
    ).

%!  is_among(+Variables:list, @Variable:any) is semidet.
%
%   Variable is identical to one of Variables.

is_among(Variables, Variable) :-
    member(Other, Variables),
    Other == Variable,
    !.

%!  all_among(+Variables:list, @Term:any) is semidet.
%
%   Every variable of Term is one of Variables.

all_among(Variables, Term) :-
    term_variables(Term, Own),
    forall(member(Variable, Own), is_among(Variables, Variable)).

%!  keeps_to_itself(@Goal:any, @Later:any, +Known:list) is semidet.
%
%   Goal gives no value to a variable that Later needs: each variable that they share is among Known already.

keeps_to_itself(Goal, Later, Known) :-
    term_variables(Goal, Own),
    term_variables(Later, Needed),
    forall(( member(Variable, Own), is_among(Needed, Variable) ), is_among(Known, Variable)).

%!  at_most(+Count:nonneg, +List:list, -Front:list) is det.
%
%   Front has the first Count elements of List, or all of them if there are fewer.

at_most(Count, List, Front) :-
    (   List = [First|Rest],
        succ(Fewer, Count)
    ->  Front = [First|More],
        at_most(Fewer, Rest, More)
    ;   Front = []
    ).
