:- module(chrx_guards, [guard_parts/4, whole_guard/3]).

/** <module> Steps for a guard

    X > 0, lookup(X, Y), Y < 9    becomes    compare(X > 0), store, test((lookup(X, Y), Y < 9), [X], [Y], fails)

Everything from the first host goal on is Prolog's, since later goals may backtrack into it. A host goal can look at
the store, so the active constraint must be in it by then. In a rule with partners the step is `sift`, for which
Prolog itself goes on to the next candidate.
*/

:- set_module(base(system)).

:- use_module(library(pairs), [pairs_values/2]).
:- use_module('../../program/program').
:- use_module(host_goals, [host_goal/6]).
:- use_module('../../plan/steps', [some_step/2]).
:- use_module(native_tests, [native_test//5]).

%!  guard_parts(+Program:compound, +Rule:compound, -Parts:list(pair), -Known:list) is det.
%
%   Parts has Number-Steps for each goal that is left, counted as they were written, and `host` in place of a number for
%   all that is Prolog's. Known are the variables that have a value when the body starts.

guard_parts(Program, Rule, Parts, Known) :-
    rule_constraints(Rule, Constraints),
    term_variables(Constraints, Known0),
    rule_number(Rule, Number),
    program_fact(Program, dropped(Number), Dropped),
    rule_guard(Rule, Guard),
    goals_left(Guard, 1, Dropped, Goals),
    rule_body(Rule, Body),
    program_option(Program, check_guard_bindings, Check),
    binding(Check, Binding),
    ( Constraints = [_] -> Kind = test ; Kind = sift ),
    parts(Goals, Kind, context(Program, Binding, Body), Known0, Known, Parts).

%!  whole_guard(+Program:compound, +Rule:compound, -Steps:list) is det.
%
%   Has Prolog try the guard as it was written, for an instance whose priority is no number. The value that is at fault
%   may make the guard raise an error too, which would name no rule. That counts as success.

whole_guard(Program, Rule, Steps) :-
    rule_constraints(Rule, Constraints),
    term_variables(Constraints, Known),
    rule_guard(Rule, Goals),
    host_goal(Goals, [], Inputs-[], Known, _, Guard),
    program_option(Program, check_guard_bindings, Check),
    binding(Check, Binding),
    ( Guard == true -> Steps = [] ; Steps = [test(catch(Guard, error(_, _), true), Inputs, [], Binding)] ).

goals_left([], _, _, []).
goals_left([Goal|Goals], Number, Dropped, Left) :-
    ( memberchk(Number, Dropped) -> Left = More ; Left = [Number-Goal|More] ),
    Next is Number + 1,
    goals_left(Goals, Next, Dropped, More).

binding(on, fails).
binding(off, allowed).
binding(error, raises).

parts([], _, _, Known, Known, []).
parts([Number-Goal|Numbered], Kind, Context, Known0, Known, Parts) :-
    pairs_values(Numbered, Goals),
    Context = context(_, Binding, Body),
    (   phrase(native_test(Goal, Goals, Context, Known0, Known1), Steps),
        \+ ( Binding \== fails, some_step(Steps, shortcut(_, _)) )
    ->  Parts = [Number-Steps|More],
        parts(Numbered, Kind, Context, Known1, Known, More)
    ;   host_goal([Goal|Goals], Body, Inputs-Results, Known0, Known, Host),
        Step =.. [Kind, Host, Inputs, Results, Binding],
        Parts = [host-[store, Step]]
    ).
