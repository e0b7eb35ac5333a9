:- module(chrx_predicate_places, [rule_goals/3, loaded_goals/3, predicate_places/3]).

/** <module> Work out which of a program's predicates can run in the engine

    big(X) <=> limit(L), above(X, L) | true.
    :- dynamic limit/1.

Here above/2 can run in the engine, and limit/1 stays in Prolog because it is dynamic. That is called their *place*:

| place | meaning | known from |
|---|---|---|
| engine | The calling thread's engine has its clauses at present. | the engine |
| possible | Nothing keeps it out of the engine. | the clauses |
| prolog(lost) | It has run in the engine, and did not pay. | the engine |
| prolog(Reason) | It has to stay in Prolog. | the clauses and the flags |
| unknown | The file that was read does not define it. | |

The translator knows most of the reasons. One more follows from how the engine gets to a predicate. It starts at a
*root*, which is a host goal of a rule, or a predicate that calls a constraint or another such root. From there it
follows calls, but not into a goal that it leaves to Prolog. What it cannot get to has the reason `not_reached`.

A *goal* is goal(Label, Procedure, Body, Obstacle), for a host goal of the rule with this Label. Obstacle is `none`, or
the reason that keeps it in Prolog. place_text.pl puts all this into words.
*/

:- set_module(base(system)).

:- use_module(library(aggregate), []).    % The call graph sees the closures of loaded libraries only.
:- use_module(library(apply), [convlist/3, foldl/4, include/3, maplist/3]).
:- use_module(library(assoc), [assoc_to_keys/2, empty_assoc/1, get_assoc/3, list_to_assoc/2, put_assoc/4]).
:- use_module(library(lists), [append/3, member/2]).
:- use_module(library(pairs), [group_pairs_by_key/2]).
:- use_module('../../base/settings', [is_own_module/1, with_standard_flags/1]).
:- use_module('../../plan/fields', [occurrence_body/2, occurrence_match/2, occurrence_rule/2, plan_symbols/2]).
:- use_module('../../plan/steps', [step_can/2, step_field/3]).
:- use_module('../../plan/walk', [some_step/2, symbol_occurrence/2]).
:- use_module('../../program/goals', [goal_part/2]).
:- use_module('../../program/rule_text', [rule_label/3]).
:- use_module('../../runtime/foreign', [forget_procedures/0, procedure_state/2]).
:- use_module('../../runtime/native', [is_switched_off/1]).
:- use_module('../../runtime/programs', [described/3, loaded_program/4, program_plan/2]).
:- use_module('../../translator/builtins', [has_steps/2, is_system/1, rewritten/4]).
:- use_module('../../translator/call_graph',
              [callees/2, clause_goal/3, goal_callee/3, home/3, is_users_module/1, module_predicate/2]).
:- use_module('../../translator/changes', [watch_for_changes/0]).
:- use_module('../../translator/definitions', [definition/2, predicate_definition/3]).
:- use_module('../../translator/obstacles', [goal_obstacle/2, program_obstacle/2]).

%!  rule_goals(+Plan:compound, +Descriptions:list(pair), -Goals:list(pair)) is det.
%
%   Goals has Name-Label for each host goal of Plan, in the order of the rules. Label is that of its rule.

rule_goals(Plan, Descriptions, Goals) :-
    findall(Rule-Name, rule_goal(Plan, Rule, Name), All),
    sort(All, Sorted),
    list_to_assoc(Descriptions, Described),
    findall(Name-Label,
            ( member(Rule-Name, Sorted), get_assoc(Rule, Described, Properties), rule_label(Rule, Properties, Label) ),
            Goals).

% An occurrence that schedules a job with a dynamic priority works for the rule of the job.
rule_goal(Plan, Rule, Name) :-
    plan_symbols(Plan, Symbols),
    member(Symbol, Symbols),
    symbol_occurrence(Symbol, Occurrence),
    occurrence_match(Occurrence, Match),
    occurrence_body(Occurrence, Body),
    ( some_step(Body, schedule(dynamic(_, _), [Job])) -> Owner = Job ; Owner = Occurrence ),
    occurrence_rule(Owner, Rule),
    ( some_step(Match, Step) ; some_step(Body, Step) ),
    step_can(Step, run_prolog),
    step_field(goal, Step, Name).

%!  loaded_goals(+Key:atom, -Goals:list(compound), -Constraints:list(pair)) is det.
%
%   Goals are those of the loaded program Key. Constraints has Module:Name/Arity-Switch for each of its constraints,
%   where Switch is the value of the option `native_predicates`.

loaded_goals(Key, Goals, Constraints) :-
    once(loaded_program(Key, Module, Symbols, Properties)),
    ( memberchk(in_prolog, Properties) -> Switch = off ; Switch = on ),
    findall((Module:Name/Arity)-Switch, member(Name/Arity, Symbols), Constraints),
    program_plan(Key, Plan),
    findall(Subject-Description, described(Key, Subject, Description), Descriptions),
    rule_goals(Plan, Descriptions, Named),
    asking_translator(convlist(loaded_goal(Key, Module), Named, Goals)).

% Protected code shows neither the body of a goal nor its number of arguments.
loaded_goal(Key, Module, Name-Label, goal(Label, procedure(Module, Head, Key), Body, Obstacle)) :-
    Wrapped =.. [Key, Head],
    (   current_prolog_flag(protect_static_code, true)
    ->  Head-Body = Name-true
    ;   once(( clause(Module:Wrapped, Body), functor(Head, Name, _) ))
    ),
    (   (   program_obstacle(Key, Reason)
        ;   goal_obstacle(Module:Body, Reason)
        ;   definition(procedure(Module, Head, Key), in_prolog(Reason))
        )
    ->  Obstacle = Reason
    ;   Obstacle = none
    ).

:- meta_predicate asking_translator(0).

% The translator keeps its answers until it sees a change of the program, and to see one it has to wrap builtins. A
% report does not start that. If the translator is not loaded, there is nothing to lose by dropping the answers.
asking_translator(Goal) :-
    (   current_module(chrx_translator)
    ->  watch_for_changes,
        with_standard_flags(Goal)
    ;   call_cleanup(with_standard_flags(Goal), forget_procedures)
    ).

%!  predicate_places(+Goals:list(compound), +Options:list(compound), -Places:list(pair)) is det.
%
%   Places has rule(Module, Label)-Place for each of Goals, and then Predicate-Place for the predicates that they lead
%   to. A Predicate is Module:Name/Arity. Constraints, and the builtins that the engine runs, are left out. Options are
%
%     - constraints(Constraints), as from loaded_goals/3: the callers of these are covered too, with all they lead to;
%     - within(Goal): but only those callers to which Goal or one of Goals leads;
%     - lost(Procedures), as from lost_procedures/1;
%     - declared(Pairs): the program is a file that has only been read. Pairs has Predicate-Reason for what its
%       directives keep in Prolog.

predicate_places(Goals, Options, Places) :-
    asking_translator(places(Goals, Options, Places)).

places(Goals, Options, Places) :-
    memberchk(constraints(Constraints), Options),
    findall(Predicate,
            ( member(goal(_, procedure(Module, _, _), Body, _), Goals), called(Module:Body, Predicate) ),
            Called),
    callers_table(Called, Options, Table),
    findall(Constraint, member(Constraint-_, Constraints), All),
    closure(callers(Table), All, Loops),
    append(Called, Loops, Start),
    closure(followed_callees, Start, Covered),
    convlist(own_place(Options), Covered, Pairs),
    list_to_assoc(Pairs, Own),
    maplist(goal_place(Options), Goals, GoalPlaces),
    entered(Goals, Options, Table, Own, Entered),
    findall(Constraint, member(Constraint-off, Constraints), Off),
    closure(callers(Table), Off, SwitchedOff),
    convlist(final_place(Goals, Entered, SwitchedOff), Pairs, PredicatePlaces),
    append(GoalPlaces, PredicatePlaces, Places).

% Reached is the ordered set of Start and of all that call(Next, Predicate, Others) leads to from there.
:- meta_predicate closure(2, +, -), visit(2, +, +, -).

closure(Next, Start, Reached) :-
    empty_assoc(None),
    foldl(visit(Next), Start, None, Seen),
    assoc_to_keys(Seen, Reached).

visit(Next, Predicate, Seen0, Seen) :-
    (   get_assoc(Predicate, Seen0, _)
    ->  Seen = Seen0
    ;   put_assoc(Predicate, Seen0, true, Seen1),
        call(Next, Predicate, Others),
        foldl(visit(Next), Others, Seen1, Seen)
    ).

called(Module:Body, Predicate) :-
    goal_callee(Body, Module, Goal),
    indicator(Goal, Predicate).

indicator(Home:Goal, Home:Name/Arity) :-
    functor(Goal, Name, Arity, _).

% The compiler's own predicates have names that start with a dollar. The clause of a constraint leads to them.
% Compiled rules also call some modules of chrx by fixed names, which have no file.
is_followed(Module:Name/_) :-
    \+ is_own_module(Module),
    \+ ( sub_atom(Module, 0, _, _, chrx_), \+ module_property(Module, file(_)) ),
    \+ ( atom(Name), sub_atom(Name, 0, _, _, $) ).

followed_callees(Predicate, Callees) :-
    callees(Predicate, All),
    include(is_followed, All, Callees).

% Table gives the user's predicates that call a predicate.
callers_table(Called, Options, Table) :-
    (   memberchk(within(Goal), Options)
    ->  findall(Predicate, called(Goal, Predicate), Start, Called),
        closure(followed_callees, Start, Candidates)
    ;   findall(Module, some_module(Options, Module), Found),
        sort(Found, Modules),
        findall(Predicate, ( member(Module, Modules), is_users_module(Module), module_predicate(Module, Predicate) ),
                Candidates)
    ),
    findall(Callee-Caller,
            ( member(Caller, Candidates), is_followed(Caller), callees(Caller, Callees), member(Callee, Callees) ),
            Pairs),
    keysort(Pairs, Sorted),
    group_pairs_by_key(Sorted, Groups),
    list_to_assoc(Groups, Table).

% Prolog does not list temporary modules.
some_module(Options, Module) :-
    (   memberchk(constraints(Constraints), Options),
        member((Module:_)-_, Constraints)
    ;   \+ memberchk(declared(_), Options),
        current_module(Module)
    ).

callers(Table, Predicate, Callers) :-
    ( get_assoc(Predicate, Table, Found) -> Callers = Found ; Callers = [] ).

goal_place(Options, goal(Label, Procedure, _, Obstacle), rule(Module, Label)-Place) :-
    arg(1, Procedure, Module),
    ( Obstacle == none -> present_place([Procedure], Options, Place) ; Place = prolog(Obstacle) ).

% The place that a predicate would have if the engine got to it. Fails for one that is not worth listing.
own_place(Options, Predicate, Predicate-Place) :-
    Predicate = Home:Name/Arity,
    is_followed(Predicate),
    \+ is_constraint(Predicate, Options),
    functor(Head, Name, Arity),
    load_library(Home:Head),
    (   is_system(Home)
    ->  \+ is_run_by_engine(Home:Head),
        Place = prolog(builtin)
    ;   memberchk(Predicate, [yall:(>>)/_, aggregate:aggregate_all/3])
    ->  fail
    ;   memberchk(declared(Declared), Options),
        memberchk(Predicate-Reason, Declared)
    ->  Place = prolog(Reason)
    ;   predicate_definition(Home, Head, in_prolog(Reason))
    ->  ( Reason == undefined, memberchk(declared(_), Options) -> Place = unknown ; Place = prolog(Reason) )
    ;   findall(procedure(Module, Head, []), calling_module(Home:Head, Module), Procedures),
        present_place(Procedures, Options, Place)
    ).

is_constraint(Module:Indicator, Options) :-
    (   memberchk(constraints(Constraints), Options),
        memberchk((Module:Indicator)-_, Constraints)
    ->  true
    ;   once(( loaded_program(_, Module, Symbols, _), memberchk(Indicator, Symbols) ))
    ).

% A library of Prolog's own may not have been autoloaded yet. Nothing is imported from it.
load_library(Home:Head) :-
    (   \+ '$get_predicate_attribute'(Home:Head, defined, 1),
        predicate_property(Home:Head, autoload(File)),
        current_prolog_flag(home, Folder),
        sub_atom(File, 0, _, _, Folder)
    ->  use_module(File, [])
    ;   true
    ).

% How the engine runs these depends on their arguments, but it does so in the usual cases.
is_run_by_engine(Home:Head) :-
    (   has_steps(Home, Head)
    ->  true
    ;   functor(Head, Name, _),
        memberchk(Name, [!, call, not, once, ignore, forall, findall, phrase])
    ).

% The engine translates a meta-predicate once for each module that calls it.
calling_module(Home:Head, Module) :-
    (   Module = Home
    ;   '$get_predicate_attribute'(Home:Head, transparent, 1),
        loaded_program(_, Module, _, _)
    ).

present_place(Procedures, Options, Place) :-
    (   memberchk(declared(_), Options)
    ->  Place = possible
    ;   is_switched_off(Reason)
    ->  Place = prolog(Reason)
    ;   memberchk(lost(Lost), Options),
        member(Procedure, Procedures),
        \+ \+ memberchk(Procedure, Lost)
    ->  Place = prolog(lost)
    ;   member(Procedure, Procedures),
        procedure_state(Procedure, clauses)
    ->  Place = engine
    ;   Place = possible
    ).

% Entered has the predicates to which the engine can get.
entered(Goals, Options, Table, Own, Entered) :-
    memberchk(constraints(Constraints), Options),
    findall(Constraint, member(Constraint-on, Constraints), On),
    closure(taken_over(Table, Own), On, Loops),
    findall(Predicate,
            ( member(Goal, Goals),
              goal_place(Options, Goal, _-Place),
              Place \= prolog(_),
              Goal = goal(_, procedure(Module, _, _), Body, _),
              engine_call(Module:Body, Predicate)
            ),
            Start,
            Loops),
    closure(engine_callees(Own), Start, Predicates),
    findall(Predicate-true, member(Predicate, Predicates), Pairs),
    list_to_assoc(Pairs, Entered).

taken_over(Table, Own, Predicate, Loops) :-
    callers(Table, Predicate, Callers),
    include(can_be_root(Own), Callers, Loops).

can_be_root(Own, Module:Name/Arity) :-
    can_run(Own, Module:Name/Arity),
    functor(Head, Name, Arity),
    \+ '$get_predicate_attribute'(Module:Head, transparent, 1).

can_run(Own, Predicate) :-
    get_assoc(Predicate, Own, Place),
    Place \= prolog(_).

engine_callees(Own, Predicate, Callees) :-
    findall(Callee, ( can_run(Own, Predicate), user_clause(Predicate, Body), engine_call(Body, Callee) ), Callees).

user_clause(Module:Name/Arity, Module:Body) :-
    once(clause_goal(Module:Name/Arity, _, _)),
    functor(Head, Name, Arity),
    clause(Module:Head, Body),
    acyclic_term(Body).

% Body calls Predicate, and not from inside a goal that is left to Prolog, such as catch/3.
engine_call(Module:Body, Predicate) :-
    goal_part(Body, Part),
    findall(Goal, goal_callee(Part, Module, Goal), Goals),
    findall(Hidden, ( member(Outer, Goals), hidden_by(Outer, Module, Hidden) ), Left),
    member(Goal, Goals),
    indicator(Goal, Predicate),
    \+ memberchk(Predicate, Left).

hidden_by(Home:Outer, Module, Predicate) :-
    \+ is_users_module(Home),
    \+ memberchk(Home, [apply, lists, yall]),
    \+ rewritten(Home, Outer, Module, _),
    home(Module, Outer, Home),
    called(Module:Outer, Predicate),
    \+ indicator(Home:Outer, Predicate).

final_place(Goals, Entered, SwitchedOff, Predicate-Own, Predicate-Place) :-
    (   ( Own \== possible ; get_assoc(Predicate, Entered, _) )
    ->  Place = Own
    ;   ( memberchk(Predicate, SwitchedOff) ; Goals = [_|_], \+ ( member(goal(_, _, _, Why), Goals), Why \== option ) )
    ->  Place = prolog(option)
    ;   Place = prolog(not_reached)
    ).
