:- module(chrx_steps, [some_step/2, name_host_goals//4, number_variables/2, number_variables_from/2]).

/** <module> Walks over lists of steps, which may have branches
*/

:- set_module(base(system)).

:- use_module(library(apply), [foldl/4, maplist/2]).
:- use_module(library(lists), [append/3, member/2]).

%!  some_step(+Steps:list, ?Step:any) is nondet.

some_step(Steps, Step) :-
    member(Own, Steps),
    (   Step = Own
    ;   branches(Own, _, Branches),
        member(Branch, Branches),
        some_step(Branch, Step)
    ).

branches(if(If, Then, Else), if, [If, Then, Else]).
branches(or(Either, Or), or, [Either, Or]).
branches(shortcut(Quick, General), shortcut, [Quick, General]).

%!  name_host_goals(+Lists0:list(list), -Lists:list(list), +Count0:nonneg, -Count:nonneg)// is det.
%
%   Replaces each host goal in these lists of steps by a name, and describes their clauses, each as Head-Goal.

name_host_goals([], [], Count, Count) -->
    [].
name_host_goals([Branch0|Branches0], [Branch|Branches], Count0, Count) -->
    name_in_steps(Branch0, Branch, Count0, Count1),
    name_host_goals(Branches0, Branches, Count1, Count).

name_in_steps([], [], Count, Count) -->
    [].
name_in_steps([Step0|Steps0], [Step|Steps], Count0, Count) -->
    (   { host_step(Step0, Goal, Name, Arguments, Step) }
    ->  { Count1 is Count0 + 1,
          atom_concat(goal_, Count1, Name),
          Head =.. [Name|Arguments],
          (   Step = sift(_, _, _, _)
          ->  copy_term(Head-(chrx_foreign:candidate_inputs(Head), Goal), Clause)
          ;   copy_term(Head-Goal, Clause)
          )
        },
        [Clause]
    ;   { branches(Step0, Kind, Branches0) }
    ->  name_host_goals(Branches0, Branches, Count0, Count1),
        { Step =.. [Kind|Branches] }
    ;   { Step = Step0, Count1 = Count0 }
    ),
    name_in_steps(Steps0, Steps, Count1, Count).

host_step(goal(Goal, Inputs, Results), Goal, Name, Arguments, goal(Name, Inputs, Results)) :-
    append(Inputs, Results, Arguments).
host_step(test(Goal, Inputs, Results, Binding), Goal, Name, Arguments, test(Name, Inputs, Results, Binding)) :-
    append(Inputs, Results, Arguments).
host_step(sift(Goal, Inputs, Results, Binding), Goal, Name, Arguments, sift(Name, Inputs, Results, Binding)) :-
    append(Inputs, Results, Arguments).

%!  number_variables(+Occurrence0:compound, -Occurrence:compound) is det.
%
%   Occurrence is a ground copy. Its variables are v(1), v(2) and so on, or `unused` if nothing reads them.

number_variables(Occurrence0, Occurrence) :-
    copy_term(Occurrence0, Occurrence),
    term_singletons(Occurrence, Unused),
    maplist(=(unused), Unused),
    number_variables_from(1, Occurrence).

%!  number_variables_from(+First:positive_integer, ?Steps:any) is det.

number_variables_from(First, Steps) :-
    term_variables(Steps, Variables),
    foldl(number_variable, Variables, First, _).

number_variable(v(Number), Number, Next) :-
    Next is Number + 1.
