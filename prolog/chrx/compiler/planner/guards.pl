:- module(chrx_guards, [guard_parts/4, whole_guard/3]).

/** <module> The steps for a guard

    X > 0, lookup(X, Y), Y < 9

becomes

    compare(X > 0), store, test((lookup(X, Y), Y < 9), [X], [Y], fails)

The engine makes the first tests itself. From the first goal that it has no steps for, all the rest of the guard is one
goal for Prolog, because the later goals may backtrack into that one. Prolog's goal can look at the store, so the active
constraint is stored before it.

In a rule with partners that goal is a `sift` and not a `test`. Prolog then goes on to the next candidate by itself when
the goal fails, which saves a call from the engine for each candidate.
*/

:- set_module(base(system)).

:- use_module(library(pairs), [pairs_values/2]).
:- use_module('../../program/facts', [program_fact/3]).
:- use_module('../../program/heads', [head_count/2, head_variables/2]).
:- use_module('../../program/program', [program_option/3, rule_body/2, rule_guard/2, rule_number/2]).
:- use_module('../../plan/steps', [step_can/2]).
:- use_module('../../plan/walk', [some_step/2]).
:- use_module(host_goals, [host_goal/6]).
:- use_module(native_tests, [native_test//5]).

%!  guard_parts(+Program:compound, +Rule:compound, -Parts:list(pair), -Known:list) is det.
%
%   Parts has Number-Steps for each goal that the engine tests, where Number is the goal's place in the written guard.
%   Then it has host-Steps for the goals that are Prolog's, if there are any. The goals that the analyses have dropped
%   are left out. Known are the variables that have a value when the body starts.

guard_parts(Program, Rule, Parts, Known) :-
    head_variables(Rule, Known0),
    rule_number(Rule, Number),
    program_fact(Program, dropped(Number), Dropped),
    rule_guard(Rule, Guard),
    goals_left(Guard, 1, Dropped, Goals),
    rule_body(Rule, Body),
    program_option(Program, check_guard_bindings, Check),
    binding(Check, Binding),
    ( head_count(Rule, 1) -> Kind = test ; Kind = sift ),
    parts(Goals, Kind, context(Program, Binding, Body), Known0, Known, Parts).

%!  whole_guard(+Program:compound, +Rule:compound, -Steps:list) is det.
%
%   Steps have Prolog try the guard as it was written. They are for heads whose dynamic priority is not a number, which
%   is an error if the rule would fire. The value that is at fault may make the guard raise an error too, and that error
%   would name no rule. So an error in the guard counts as success.

whole_guard(Program, Rule, Steps) :-
    head_variables(Rule, Known),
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

% What happens when a guard binds a head variable, for each value of the option check_guard_bindings.
binding(on, fails).
binding(off, allowed).
binding(error, raises).

% Kind is `test` or `sift`. A goal whose steps could bind a variable gets a part of its own only if such a binding
% fails.
parts([], _, _, Known, Known, []).
parts([Number-Goal|Numbered], Kind, Context, Known0, Known, Parts) :-
    pairs_values(Numbered, Goals),
    Context = context(_, Binding, Body),
    (   phrase(native_test(Goal, Goals, Context, Known0, Known1), Steps),
        \+ ( Binding \== fails, some_step(Steps, Inner), step_can(Inner, bind) )
    ->  Parts = [Number-Steps|More],
        parts(Numbered, Kind, Context, Known1, Known, More)
    ;   host_goal([Goal|Goals], Body, Inputs-Results, Known0, Known, Host),
        Step =.. [Kind, Host, Inputs, Results, Binding],
        Parts = [host-[store, Step]]
    ).
