:- module(chrx_program_model,
          [ source_model/2, model_source/2, model_program/2, model_theory/2, model_rules/2, set_rules_of_model/3,
            model_rule_number/2, model_rule_label/2, model_rule_heads/2, model_rule_roles/2, model_rule_match/2,
            model_rule_guard/2, model_rule_body/2, model_rule_priority/2, model_rule_conditions/2,
            model_rule_original/2, is_propagating/1, model_rule_part/2, model_rule_variable_names/2
          ]).

/** <module> The program in the form that the confluence check runs

The check cannot run the compiled program, since it has to fire rules in every order, and on variables that stand for
any value. It interprets a *model* of the program. A *model rule* is a rule whose goals have been sorted by what the
check can do with them. For example,

    p(X, Y) <=> wet(X), X > 0 | Z is X - 1, q(Z), Y = a, print(Z).

has this guard and this body:

    [ask(wet(X), effect, opaque), ask(X > 0, compare(4, X, 0), known)]
    [evaluate(Z, X - 1), add(q(Z)), unify(Y, a), output(print(Z))]

Each goal of a guard is an *ask*, written ask(Goal, Test, Kind). Test is what the prover can be told about Goal, in the
notation of entailment/outcomes.pl, or `effect` if it can be told nothing. Kind is `known` if the check can run Goal
itself (known_builtins.pl), and `opaque` if it cannot. Each goal of a body is one of these *actions*:

  - add(Constraint), unify(X, Y) and evaluate(Result, Expression), for a constraint, =/2 and is/2;
  - ask(Goal, Test, known), for a test that binds nothing;
  - if(Goal, Asks, Then, Else), for an if-then-else whose condition is known;
  - output(Goal), for a goal that only prints;
  - library(Goal), for a library predicate that can be run once its arguments have values;
  - other(Goal), for anything else.

The model trusts the declared modes and types, whatever the file's options are. It leaves out the rules that the
compiler made, and those that can never be tried. Throughout this folder, `Rule` is a model rule, and `Original` is the
compiler's record of it. A model rule has variables, so code that binds them works on a copy or backtracks.
*/

:- set_module(base(system)).

:- use_module(library(apply), [convlist/3, exclude/3, maplist/3, partition/4]).
:- use_module(library(error), [domain_error/2]).
:- use_module(library(lists), [append/3, member/2]).
:- use_module(library(record), [(record)/1, op(_, _, record)]).
:- use_module('../../base/terms', [all_among/2, conjuncts/2]).
:- use_module('../../compiler/analysis/effects', [rule_instance/3]).
:- use_module('../../compiler/analysis/knowledge', [add_theory/2, ground_arguments/3]).
:- use_module('../../entailment/conditions', [goal_tests/5, match_test/5]).
:- use_module('../../entailment/outcomes', [type_test_kinds/2]).
:- use_module('../../entailment/stability', [some_test/2, stays/3]).
:- use_module('../../program/goals', [goal_part/2, goal_symbol/3, is_left_alone/2]).
:- use_module('../../program/facts', [program_fact/3]).
:- use_module('../../program/heads',
              [ has_active_head/1, has_passive_head/1, head_can/2, head_constraint/2, is_propagation/1, is_removed/1,
                written_heads/2
              ]).
:- use_module('../../program/program',
              [ has_priority/1, program_option/3, program_rules/2, program_theory/2, rule_body/2, rule_guard/2,
                rule_name/2, rule_number/2, rule_origin/2, rule_place/2, rule_priority/2, set_program_fields/3
              ]).
:- use_module('../reader/source', [source_directives/2, source_program/2]).
:- use_module(known_builtins, [depends_on_flags/2, is_library_call/2, is_output/2, is_understood/2]).

% `theory` is what the prover knows of the program. `rules` are the model rules. Propagation rules come last, so that a
% derivation which always takes the first rule that applies removes constraints before it adds more.
:- record model(source, program, theory, rules).

%   - `label` is label(Number, Name, File:Line), by which reports refer to the rule.
%   - `heads` has the heads' constraints in the order of the source, and `roles` has `kept` or `removed` for each.
%   - `match` is Constraints-Test. Test is the prover's way to say that Constraints match the heads.
%   - `conditions` are further tests that must hold under priorities (see priority_conditions/5).
%   - `guard` and `body` are as above, and `original` is the compiler's record.
:- record model_rule(number, label, heads, roles, match, conditions, guard, body, priority, original).

%!  source_model(+Source:compound, -Model:compound) is det.
%
%   Model is the model of the program that was read as Source.

source_model(Source, Model) :-
    source_program(Source, Analysed),
    source_directives(Source, Directives),
    findall(own_division-on,
            ( member(Flag, [prefer_rationals, iso]), memberchk(set_prolog_flag(Flag, true)-_, Directives) ),
            Extra),
    trusting(Extra, Analysed, Program),
    program_theory(Program, Theory),
    program_rules(Program, All),
    exclude(is_left_out(Program), All, Originals),
    findall(Rule, ( member(Original, Originals), modelled_rule(Program, Originals, Original, Rule) ), Rules),
    partition(is_propagating, Rules, Propagating, Removing),
    append(Removing, Propagating, Ordered),
    make_model([source(Source), program(Program), theory(Theory), rules(Ordered)], Model).

trusting(Extra, Program0, Program) :-
    findall(Name-Value,
            ( member(Name, [check_guard_bindings, pure_guards]),
              program_option(Program0, Name, Value)
            ),
            Own),
    append(Extra, Own, Options),
    set_program_fields([options([debug-off, optimize-full|Options])], Program0, Program1),
    add_theory(Program1, Program).

% A rule that earlier rules shadow stays in, since the check ignores textual order. One that more urgent rules shadow is
% left out, since every derivation has to respect priorities.
is_left_out(Program, Original) :-
    (   ( rule_origin(Original, hidden) ; \+ has_active_head(Original) )
    ->  true
    ;   has_priority(Original),
        rule_number(Original, Number),
        program_fact(Program, never_fires(Number), _)
    ).

modelled_rule(Program, Originals, Original, Rule) :-
    rule_number(Original, Number),
    ( rule_name(Original, name(Own)) -> copy_term(Own, Name) ; Name = rule(Number) ),
    rule_place(Original, at(File, Line, _)),
    written_heads(Original, Written),
    maplist(head_constraint, Written, Heads),
    maplist(role, Written, Roles),
    match_test(Constraints, Heads, Match, [], _),
    rule_guard(Original, Goals),
    goal_asks(Goals, Program, Heads, Guard),
    rule_body(Original, Goal),
    actions(Goal, Program, Heads-Goals, Body),
    rule_priority(Original, Priority),
    priority_conditions(Priority, Program, Originals, Heads, Conditions),
    make_model_rule([ number(Number), label(label(Number, Name, File:Line)), heads(Heads), roles(Roles),
                      match(Constraints-Match), conditions(Conditions), guard(Guard), body(Body), priority(Priority),
                      original(Original)
                    ],
                    Rule).

% The steps know nothing of a head but that it matches one constraint, and keeps or removes it. Any other head must stop
% the check, or the verdict would be about another program.
role(Head, Role) :-
    (   ( \+ head_can(Head, match) ; head_can(Head, see_absence) ; head_can(Head, run_prolog) )
    ->  domain_error(matching_head, Head)
    ;   is_removed(Head)
    ->  Role = removed
    ;   Role = kept
    ).

% Before holds the variables that may have a value when the first of the goals runs.
goal_asks([], _, _, []).
goal_asks([Goal|Goals], Program, Before, [ask(Goal, Test, Kind)|Asks]) :-
    term_variables(Before, Known),
    goal_tests([Goal], Program, Known, Goal, [Exact]),
    (   forall(goal_part(Goal, Part), is_understood(Part, Program)),
        ( Exact \== effect ; program_option(Program, check_guard_bindings, on) )
    ->  Kind = known
    ;   Kind = opaque
    ),
    (   \+ has_unknown_part(Exact),
        \+ depends_on_flags(Goal, Program)
    ->  Test = Exact
    ;   Kind == known,
        all_among(Known, Goal)
    ->  Test = pure(Goal)
    ;   Test = effect
    ),
    goal_asks(Goals, Program, Before-Goal, Asks).

has_unknown_part(Test) :-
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
action(Goal, Program, Before, if(Goal, Asks, Then, Else)) :-
    (   subsumes_term((_ -> _ ; _), Goal)
    ->  Goal = (If -> ThenGoal ; ElseGoal)
    ;   Goal = (If -> ThenGoal),
        ElseGoal = fail
    ),
    conjuncts(If, Conditions),
    goal_asks(Conditions, Program, Before, Asks),
    \+ memberchk(ask(_, _, opaque), Asks),
    actions(ThenGoal, Program, Before-If, Then),
    actions(ElseGoal, Program, Before, Else).
action(Goal, Program, Before, Ask) :-
    \+ ( goal_part(Goal, Part), member(Binding, [_ = _, member(_, _), memberchk(_, _)]), subsumes_term(Binding, Part) ),
    term_variables(Before, Known),
    all_among(Known, Goal),
    goal_asks([Goal], Program, Before, [Ask]),
    Ask = ask(_, _, known).
action(Goal, Program, _, library(Goal)) :-
    is_library_call(Goal, Program).

% A rule with a dynamic priority cannot fire until that priority is ground. A rule with a static one cannot fire if a
% more urgent rule with a single head always removes one of its constraints first.
priority_conditions(Priority, Program, Originals, Heads, Conditions) :-
    (   Priority = dynamic(Expression)
    ->  type_test_kinds(ground, Ground),
        Conditions = [kind(Expression, Ground)]
    ;   ground_arguments(Program, Heads, Ground),
        preemption_tests(Heads, Priority, Originals, Ground, Conditions)
    ).

preemption_tests([], _, _, _, []).
preemption_tests([Head|Heads], Priority, Originals, Ground, Tests) :-
    convlist(preemption_test(Priority, Head, Ground), Originals, Own),
    append(Own, More, Tests),
    preemption_tests(Heads, Priority, Originals, Ground, More).

preemption_test(Priority, Head, Ground, Original, not(Test)) :-
    rule_priority(Original, static(Urgent)),
    ( Priority = static(Own) -> Urgent < Own ; Priority == last ),
    \+ is_propagation(Original),
    \+ has_passive_head(Original),
    rule_instance(Original, [Head], Test),
    \+ has_unknown_part(Test),
    stays(false, Ground, Test).

%!  is_propagating(+Rule:compound) is semidet.
%
%   Rule removes none of its heads.

is_propagating(Rule) :-
    model_rule_roles(Rule, Roles),
    \+ memberchk(removed, Roles).

%!  model_rule_part(+Rule:compound, -Part:compound) is nondet.
%
%   Part is one of the asks and actions of Rule, including those inside an if-then-else.

model_rule_part(Rule, Part) :-
    ( model_rule_guard(Rule, Parts) ; model_rule_body(Rule, Parts) ),
    part_among(Parts, Part).

part_among(Parts, Part) :-
    member(Whole, Parts),
    (   Part = Whole
    ;   Whole = if(_, Asks, Then, Else),
        member(Inner, [Asks, Then, Else]),
        part_among(Inner, Part)
    ).

%!  model_rule_variable_names(+Rule:compound, -Names:list(compound)) is det.
%
%   Names has Name = Variable for the variables of Rule, as the user wrote them.

model_rule_variable_names(Rule, Names) :-
    model_rule_original(Rule, Original),
    rule_place(Original, at(_, _, Names)).
