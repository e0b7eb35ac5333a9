:- module(chrx_host_goals, [host_goal/6]).

/** <module> What goes into a goal that is Prolog's, and what comes out
*/

:- set_module(base(system)).

:- use_module(library(apply), [include/3, partition/4]).
:- use_module(library(lists), [append/3]).
:- use_module('../../base/terms', [conjunction/2, is_among/2]).

%!  host_goal(+Goals:list, +Later:any, -Call:compound, +Known0:list, -Known:list, -Goal:callable) is det.
%
%   Call is Inputs-Results: the known variables of Goals, and those others that Later needs.

host_goal(Goals, Later, Inputs-Results, Known0, Known, Goal) :-
    conjunction(Goals, Goal),
    term_variables(Goal, Variables),
    partition(is_among(Known0), Variables, Inputs, New),
    term_variables(Later, Needed),
    include(is_among(Needed), New, Results),
    append(Results, Known0, Known).
