:- module(chrx_unstable_goals, [first_unstable_goal/3]).

/** <module> Find a goal whose outcome a later binding can change

`X \== Y` holds until X and Y are unified, so it matters whether its rule fires before that or after. Such a goal is
*unstable*. `X == Y` is stable in a guard: it may come to hold later, but then the rule is woken, and once it holds it
goes on holding. In the condition of a body's if-then-else it is unstable, because its failure has consequences too. So
a guard only needs a stable success, and a body needs a stable success and a stable failure.

A goal is stable whenever those of its variables that come from outside it are ground. They are if their mode is `+`, or
if an earlier goal such as `X > 0` has succeeded. The user's own predicates are assumed to be stable, and the report
lists that among its assumptions.
*/

:- set_module(base(system)).

:- use_module(library(apply), [maplist/3]).
:- use_module(library(lists), [member/2]).
:- use_module(library(occurs), [sub_term/2]).
:- use_module('../../base/terms', [all_among/2, is_among/2]).
:- use_module('../../compiler/analysis/knowledge', [ground_arguments/3]).
:- use_module('../../entailment/stability', [stays/3]).
:- use_module('../../program/goals', [goal_part/2, is_comparison/1]).
:- use_module(known_builtins, [is_understood/2]).
:- use_module(program_model, [model_rule_body/2, model_rule_guard/2, model_rule_heads/2]).

%!  first_unstable_goal(+Program:compound, +Rule:compound, -Goal:callable) is semidet.
%
%   Goal is the first unstable goal in the guard or the body of the model rule Rule.

first_unstable_goal(Program, Rule, Goal) :-
    model_rule_heads(Rule, Heads),
    ground_arguments(Program, Heads, Arguments),
    maplist(term_variables, [Arguments, Heads], [Ground, Known]),
    model_rule_guard(Rule, Guard),
    model_rule_body(Rule, Body),
    phrase(( unstable_goals(Guard, [true], Program, Ground-Known, After),
             unstable_goals(Body, [true, false], Program, After, _)
           ),
           [Goal|_]).

% Describes the goals for which a binding can change one of Outcomes, which are `true` and `false`. Known has the
% variables that have occurred so far, and Ground has those of them that are ground.
unstable_goals([], _, _, Variables, Variables) -->
    [].
unstable_goals([Part|Parts], Outcomes, Program, Ground0-Known0, Variables) -->
    unstable_goal(Part, Outcomes, Program, Ground0-Known0),
    { ground_after(Part, Ground0, Ground), term_variables(Known0-Part, Known) },
    unstable_goals(Parts, Outcomes, Program, Ground-Known, Variables).

unstable_goal(if(_, Asks, Then, Else), Outcomes, Program, Variables) -->
    !,
    unstable_goals(Asks, Outcomes, Program, Variables, Passed),
    unstable_goals(Then, Outcomes, Program, Passed, _),
    unstable_goals(Else, Outcomes, Program, Variables, _).
unstable_goal(Part, Outcomes, Program, Ground-Known) -->
    (   { ( Part = ask(Goal, Test, _) ; member(Part, [other(Goal), library(Goal)]), Test = effect ),
          term_variables(Goal, Own),
          once(( member(Variable, Own), is_among(Known, Variable), \+ is_among(Ground, Variable) )),
          (   Part = ask(_, _, _),
              may_change_first_answer(Goal, Known)
          ->  true
          ;   \+ is_stable(Goal, Test, Outcomes, Program, Ground)
          )
        }
    ->  [Goal]
    ;   []
    ).

% Goal chooses a value for a new variable. After a binding it may still hold, but choose another.
may_change_first_answer(Goal, Known) :-
    \+ all_among(Known, Goal),
    member(Form, [(_ ; _), member(_, _), memberchk(_, _), selectchk(_, _, _)]),
    subsumes_term(Form, Goal).

% The prover decides this if it has a test for Goal. Otherwise the form of Goal does.
is_stable(Goal, Test, Outcomes, Program, Ground) :-
    (   Test \== effect,
        Test \= pure(_)
    ->  forall(member(Outcome, Outcomes), stays(Outcome, Ground, Test))
    ;   \+ ( sub_term(Control, Goal), member(Form, [\+ _, not(_), (_ -> _), (_ *-> _)]), subsumes_term(Form, Control) ),
        forall(goal_part(Goal, Part), is_stable_part(Part, Outcomes, Program))
    ).

is_stable_part(Goal, Outcomes, Program) :-
    (   \+ is_understood(Goal, Program)
    ->  \+ ( sub_term(Inner, Goal),
             member(Form, [ var(_), nonvar(_), _ == _, _ \== _, _ =@= _, _ \=@= _, compare(_, _, _),
                            subsumes_term(_, _), copy_term(_, _), term_variables(_, _), sort(_, _), msort(_, _),
                            ignore(_)
                          ]),
             subsumes_term(Form, Inner)
           )
    ;   ( is_comparison(Goal) ; memberchk(Goal, [true, fail, false, _ is _, _ = _, member(_, _)]) )
    ->  true
    ;   Outcomes == [true],
        \+ memberchk(Goal, [var(_), _ \== _, _ \= _, _ @< _, _ @=< _, _ @> _, _ @>= _, selectchk(_, _, _)])
    ).

% Ground also has the variables that are ground once Part has succeeded.
ground_after(Part, Ground0, Ground) :-
    (   ( Part = ask(Goal, _, known) ; Part = evaluate(X, Y), Goal = (X is Y) ; Part = unify(X, Y), Goal = (X = Y) ),
        (   is_comparison(Goal)
        ;   memberchk(Goal, [_ is _, ground(_), atom(_), atomic(_), number(_), integer(_), float(_)])
        ;   member(Goal,
                   [ Side = _, _ = Side, Side == _, _ == Side, member(_, Side), memberchk(_, Side),
                     selectchk(_, Side, _)
                   ]),
            all_among(Ground0, Side)
        )
    ->  term_variables(Ground0-Goal, Ground)
    ;   Ground = Ground0
    ).
