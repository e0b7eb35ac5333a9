:- module(chrx_host_goals, [host_goal/6, name_host_goals//4]).

/** <module> The goals that the engine leaves to Prolog

A *host goal* is a part of a guard or a body that Prolog runs, because the engine has no steps for it. Its *inputs* are
the variables that have a value before it. Its *results* are its other variables that a later step needs. In a draft the
step has the goal itself. A finished plan is ground, so there the goal has moved into a clause, and the step has its
name:

    goal(atom_length(A, N), [A], [N])

becomes

    goal(goal_1, [A], [N])      with the clause      goal_1(A, N) :- atom_length(A, N).

The names are numbered through the whole program, so no two goals have the same.
*/

:- set_module(base(system)).

:- use_module(library(apply), [foldl/5, include/3, partition/4]).
:- use_module(library(lists), [append/3]).
:- use_module('../../base/terms', [conjunction/2, is_among/2]).
:- use_module('../../plan/steps', [set_step_field/4, step_can/2, step_field/3]).
:- use_module('../../plan/walk', [foldl_steps/5]).

%!  host_goal(+Goals:list, +Later:any, -Variables:pair, +Known0:list, -Known:list, -Goal:callable) is det.
%
%   Goal is the conjunction of Goals, and Variables is its Inputs-Results. Later is a term with the variables that are
%   needed afterwards. Known0 and Known are the variables that have a value before and after Goal.

host_goal(Goals, Later, Inputs-Results, Known0, Known, Goal) :-
    conjunction(Goals, Goal),
    term_variables(Goal, Variables),
    partition(is_among(Known0), Variables, Inputs, New),
    term_variables(Later, Needed),
    include(is_among(Needed), New, Results),
    append(Results, Known0, Known).

%!  name_host_goals(+Lists0:list(list), -Lists:list(list), +Count0:nonneg, -Count:nonneg)// is det.
%
%   Replaces each host goal in these lists of steps by a name, and describes the list of their clauses, each as
%   Head-Goal. Count0 and Count are how many goals have a name before and after.

name_host_goals(Lists0, Lists, Count0, Count, Clauses, Tail) :-
    foldl(foldl_steps(named_step), Lists0, Lists, Count0-Clauses, Count-Tail).

named_step(Step0, Step, Count0-Clauses0, Count-Clauses) :-
    (   step_can(Step0, run_prolog)
    ->  Count is Count0 + 1,
        atom_concat(goal_, Count, Name),
        set_step_field(goal, Name, Step0, Step),
        goal_clause(Name, Step0, Clause),
        Clauses0 = [Clause|Clauses]
    ;   Step-Count-Clauses0 = Step0-Count0-Clauses
    ).

% The clause of a `sift` gets the inputs of one candidate after another, by backtracking into its first goal.
goal_clause(Name, Step, Clause) :-
    step_field(goal, Step, Goal),
    step_field(inputs, Step, Inputs),
    step_field(results, Step, Results),
    append(Inputs, Results, Arguments),
    Head =.. [Name|Arguments],
    ( Step = sift(_, _, _, _) -> Body = (chrx_foreign:candidate_inputs(Head), Goal) ; Body = Goal ),
    copy_term(Head-Body, Clause).
