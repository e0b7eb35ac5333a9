:- module(chrx_model,
          [ source_model/2, model_source/2, model_program/2, model_theory/2, model_rules/2, set_rules_of_model/3,
            law_number/2, law_label/2, law_heads/2, law_roles/2, law_match/2, law_guard/2, law_body/2, law_priority/2,
            law_conditions/2, law_rule/2, is_propagating/1, law_part/2, law_variable_names/2
          ]).

/** <module> A program as the checker runs it

A *law* is a rule with its goals sorted into those that the checker understands and those that it does not.

    p(X, Y) <=> wet(X), X > 0 | Z is X - 1, q(Z), Y = a, print(Z).

has the guard [check(wet(X), effect, opaque), check(X > 0, compare(4, X, 0), known)] and the body
[evaluate(Z, X - 1), add(q(Z)), unify(Y, a), output(print(Z))]. A body may also have checks, if(Goal, Checks, Then, Else),
library(Goal), which can be run on an example, and other(Goal). Modes and types are trusted.
*/

:- set_module(base(system)).

:- use_module(library(apply), [convlist/3, exclude/3, maplist/3, partition/4]).
:- use_module(library(lists), [append/3, member/2]).
:- use_module(library(record), [(record)/1, op(_, _, record)]).
:- use_module('../../compiler/analysis/effects', [rule_instance/3]).
:- use_module('../../compiler/analysis/knowledge', [add_theory/2, ground_arguments/3]).
:- use_module('../../entailment/conditions', [goal_tests/5, match_test/5]).
:- use_module('../../entailment/outcomes', [type_test_kinds/2]).
:- use_module('../../entailment/stability', [some_test/2, stays/3]).
:- use_module('../../program/goals', [goal_part/2, goal_symbol/3, is_left_alone/2]).
:- use_module('../../program/program').
:- use_module('../../base/terms', [all_among/2, conjuncts/2]).
:- use_module('../reader/source', [source_directives/2, source_program/2]).
:- use_module(builtins, [depends_on_flags/2, is_library_call/2, is_output/2, is_understood/2]).

% `rules` are laws, those that remove a head first.
:- record model(source, program, theory, rules).

% `label` is label(Number, Name, File:Line). `heads` are as written, and `match` is Constraints-Test for matching them.
% `conditions` are the tests that a priority adds to the guard. `rule` is the compiler's record.
:- record law(number, label, heads, roles, match, conditions, guard, body, priority, rule).

%!  source_model(+Source:compound, -Model:compound) is det.

source_model(Source, Model) :-
    source_program(Source, Analysed),
    source_directives(Source, Directives),
    findall(own_division-on,
            ( member(Flag, [prefer_rationals, iso]), memberchk(set_prolog_flag(Flag, true)-_, Directives) ),
            Extra),
    trusting(Extra, Analysed, Program),
    program_theory(Program, Theory),
    program_rules(Program, All),
    exclude(is_left_out(Program), All, Rules),
    findall(Law, ( member(Rule, Rules), rule_law(Program, Rules, Rule, Law) ), Laws),
    partition(is_propagating, Laws, Propagating, Removing),
    append(Removing, Propagating, Ordered),
    make_model([source(Source), program(Program), theory(Theory), rules(Ordered)], Model).

trusting(Extra, Program0, Program) :-
    findall(Name-Value, ( member(Name, [check_guard_bindings, pure_guards]), program_option(Program0, Name, Value) ), Own),
    append(Extra, Own, Options),
    set_program_fields([options([debug-off, optimize-full|Options])], Program0, Program1),
    add_theory(Program1, Program).

% Unlike textual order, priorities bind every derivation.
is_left_out(Program, Rule) :-
    (   ( rule_origin(Rule, hidden) ; \+ ( rule_head(Rule, _, Head), head_activity(Head, active) ) )
    ->  true
    ;   has_priority(Rule),
        rule_number(Rule, Number),
        program_fact(Program, never_fires(Number), _)
    ).

rule_law(Program, Rules, Rule, Law) :-
    rule_number(Rule, Number),
    ( rule_name(Rule, name(Own)) -> copy_term(Own, Name) ; Name = rule(Number) ),
    rule_place(Rule, at(File, Line, _)),
    rule_heads(Rule, Tried),
    partition(is_kept, Tried, Kept, Removed),
    append(Kept, Removed, Written),
    maplist(head_constraint, Written, Heads),
    maplist(head_role, Written, Roles),
    match_test(Constraints, Heads, Match, [], _),
    rule_guard(Rule, Goals),
    checks(Goals, Program, Heads, Guard),
    rule_body(Rule, Goal),
    actions(Goal, Program, Heads-Goals, Body),
    rule_priority(Rule, Priority),
    priority_conditions(Priority, Program, Rules, Heads, Conditions),
    make_law([ number(Number), label(label(Number, Name, File:Line)), heads(Heads), roles(Roles), match(Constraints-Match),
               conditions(Conditions), guard(Guard), body(Body), priority(Priority), rule(Rule)
             ],
             Law).

is_kept(Head) :-
    head_role(Head, kept).

% Before has the variables that may have a value by then.
checks([], _, _, []).
checks([Goal|Goals], Program, Before, [check(Goal, Test, Kind)|Checks]) :-
    term_variables(Before, Known),
    goal_tests([Goal], Program, Known, Goal, [Exact]),
    (   forall(goal_part(Goal, Part), is_understood(Part, Program)),
        ( Exact \== effect ; program_option(Program, check_guard_bindings, on) )
    ->  Kind = known
    ;   Kind = opaque
    ),
    (   \+ is_vague(Exact),
        \+ depends_on_flags(Goal, Program)
    ->  Test = Exact
    ;   Kind == known,
        all_among(Known, Goal)
    ->  Test = pure(Goal)
    ;   Test = effect
    ),
    checks(Goals, Program, Before-Goal, Checks).

is_vague(Test) :-
    some_test(Test, Part),
    memberchk(Part, [opaque, effect]),
    !.

actions(Goal, Program, Before, Actions) :-
    conjuncts(Goal, Goals),
    each_action(Goals, Program, Before, Actions).

each_action([], _, _, []).
each_action([Goal|Goals], Program, Before, [Action|Actions]) :-
    ( nonvar(Goal), action(Goal, Program, Before, Found) -> Action = Found ; Action = other(Goal) ),
    each_action(Goals, Program, Before-Goal, Actions).

action(Goal, Program, _, add(Goal)) :-
    goal_symbol(Goal, Program, _).
action(Goal, Program, _, unify(Left, Right)) :-
    Goal = (Left = Right),
    is_left_alone(Goal, Program).
action(Goal, Program, _, evaluate(Result, Expression)) :-
    Goal = (Result is Expression),
    is_understood(Goal, Program).
action(Goal, Program, _, output(Goal)) :-
    is_output(Goal, Program).
action(Goal, Program, Before, if(Goal, Checks, Then, Else)) :-
    (   subsumes_term((_ -> _ ; _), Goal)
    ->  Goal = (If -> ThenGoal ; ElseGoal)
    ;   Goal = (If -> ThenGoal),
        ElseGoal = fail
    ),
    conjuncts(If, Conditions),
    checks(Conditions, Program, Before, Checks),
    \+ memberchk(check(_, _, opaque), Checks),
    actions(ThenGoal, Program, Before-If, Then),
    actions(ElseGoal, Program, Before, Else).
action(Goal, Program, Before, Check) :-
    \+ ( goal_part(Goal, Part), member(Binding, [_ = _, member(_, _), memberchk(_, _)]), subsumes_term(Binding, Part) ),
    term_variables(Before, Known),
    all_among(Known, Goal),
    checks([Goal], Program, Before, [Check]),
    Check = check(_, _, known).
action(Goal, Program, _, library(Goal)) :-
    is_library_call(Goal, Program).

% An instance waits for its priority, and for good if a more urgent rule removes one of its heads alone.
priority_conditions(Priority, Program, Rules, Heads, Conditions) :-
    (   Priority = dynamic(Expression)
    ->  type_test_kinds(ground, Ground),
        Conditions = [kind(Expression, Ground)]
    ;   ground_arguments(Program, Heads, Ground),
        outranking_tests(Heads, Priority, Rules, Ground, Conditions)
    ).

outranking_tests([], _, _, _, []).
outranking_tests([Head|Heads], Priority, Rules, Ground, Tests) :-
    convlist(outranking_test(Priority, Head, Ground), Rules, Own),
    append(Own, More, Tests),
    outranking_tests(Heads, Priority, Rules, Ground, More).

outranking_test(Priority, Head, Ground, Rule, not(Test)) :-
    rule_priority(Rule, static(Urgent)),
    ( Priority = static(Own) -> Urgent < Own ; Priority == last ),
    \+ is_propagation(Rule),
    \+ has_passive_head(Rule),
    rule_instance(Rule, [Head], Test),
    \+ is_vague(Test),
    stays(false, Ground, Test).

%!  is_propagating(+Law:compound) is semidet.

is_propagating(Law) :-
    law_roles(Law, Roles),
    \+ memberchk(removed, Roles).

%!  law_part(+Law:compound, -Part:compound) is nondet.
%
%   Part is a check or an action of Law, at any depth.

law_part(Law, Part) :-
    ( law_guard(Law, Parts) ; law_body(Law, Parts) ),
    part_among(Parts, Part).

part_among(Parts, Part) :-
    member(Whole, Parts),
    (   Part = Whole
    ;   Whole = if(_, Checks, Then, Else),
        member(Inner, [Checks, Then, Else]),
        part_among(Inner, Part)
    ).

%!  law_variable_names(+Law:compound, -Names:list(compound)) is det.

law_variable_names(Law, Names) :-
    law_rule(Law, Rule),
    rule_place(Rule, at(_, _, Names)).
