:- module(chrx_confluence_obstacles, [obstacle/5]).

/** <module> Find out why a critical pair could not be joined

When a pair has neither a proof nor a witness, the report says what stood in the way, so that the user knows what to
declare. For a rule with the guard `wet(X)`, where wet/1 is the user's predicate, the obstacle is opaque(guard, wet(X)).

The obstacle is a diagnosis, and never changes a verdict. reasons.pl has the words for each one.
*/

:- set_module(base(system)).

:- use_module(library(lists), [member/2]).
:- use_module('../../base/terms', [all_among/2]).
:- use_module('../../compiler/analysis/knowledge', [integer_arguments/3]).
:- use_module('../../program/goals', [goal_symbol/3]).
:- use_module('../../program/program', [symbol_modes/2, symbol_types/2]).
:- use_module(budgets, [new_budget/2, within_budget/1]).
:- use_module(joinability, [are_same/4]).
:- use_module(program_model, [is_propagating/1, model_program/2, model_rule_guard/2]).
:- use_module(situations, [situation_constraints/2, situation_firings/2]).
:- use_module(symbolic_steps, [open_question/5]).

%!  obstacle(+Model:compound, +Situation:compound, +End1:compound, +End2:compound, -Why:compound) is det.
%
%   Why is the likeliest reason that the ends of the two sides of Situation were not shown to be equivalent:
%
%     - opaque(guard, Goal) or opaque(body, Goal), for a goal that the check cannot work out;
%     - `limit`, if a derivation was cut short;
%     - `history`, if it depends on which propagation rules have already fired;
%     - `undeclared`, if some arguments lack the modes or types that might help;
%     - `no_proof`, if there is nothing more to declare.

obstacle(Model, Situation, End1, End2, Why) :-
    situation_firings(Situation, Firings),
    new_budget(100, Budget),
    (   member(Rule-_, Firings),
        model_rule_guard(Rule, Guard),
        member(ask(Goal, _, opaque), Guard)
    ->  Why = opaque(guard, Goal)
    ;   ( End1 = cut(_) ; End2 = cut(_) )
    ->  Why = limit
    ;   member(ended(State), [End1, End2]),
        State \= failed(_),
        within_budget(findall(Rule-Goal, open_question(Model, Budget, State, Rule, goal(Goal)), [Where-Found|_]))
    ->  ( Where == none -> Why = opaque(body, Found) ; Why = opaque(guard, Found) )
    ;   member(Rule-_, Firings),
        is_propagating(Rule)
    ->  Why = history
    ;   End1-End2 = ended(One)-ended(Other),
        are_same(Model, [], One, Other)
    ->  Why = history
    ;   situation_constraints(Situation, Constraints),
        model_program(Model, Program),
        integer_arguments(Program, Constraints, Integers),
        term_variables(Integers, Declared),
        ( all_among(Declared, Constraints) ; forall(member(Each, Constraints), is_fully_declared(Program, Each)) )
    ->  Why = no_proof
    ;   Why = undeclared
    ).

is_fully_declared(Program, Constraint) :-
    goal_symbol(Constraint, Program, Symbol),
    symbol_modes(Symbol, Modes),
    forall(member(Mode, Modes), Mode == (+)),
    symbol_types(Symbol, Types),
    \+ memberchk(any, Types).
