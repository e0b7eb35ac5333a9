:- module(chrx_file_predicates, [file_places/5]).

/** <module> Judge the predicates of a file that has only been read

The command `explain` runs nothing, so it has no loaded predicates to ask about. The reader has asserted the file's
clauses in a temporary module. This module makes them look as they would after loading: it turns them into static
predicates, and adds the clauses for the host goals. What the file's directives declare is read from their text.

The files that this one loads are not read, and no expansion is applied.
*/

:- set_module(base(system)).

:- use_module(library(apply), [convlist/3]).
:- use_module(library(lists), [member/2]).
:- use_module('../../plan/fields', [plan_key/2]).
:- use_module('../../program/program', [program_option/3, program_symbols/2, symbol_indicator/2]).
:- use_module('../../runtime/foreign', [forget_procedures/0]).
:- use_module('../../translator/obstacles', [goal_obstacle/2, obstacle/2]).
:- use_module('../explain/predicates', [predicate_places/3, rule_goals/3]).
:- use_module('../reader/definitions', [clause_indicator/2, listed_indicator/2]).
:- use_module('../reader/source',
              [source_clauses/2, source_directives/2, source_items/2, source_module/2, source_program/2]).

%!  file_places(+Source:compound, +Plan:compound, +HostGoals:list(pair), +Descriptions:list(pair),
%!              -Places:list(pair)) is det.
%
%   Places are as from predicate_places/3. The three arguments before it are from program_plan/4. This changes the
%   module of Source, so it has to be the last use of that.

file_places(Source, Plan, HostGoals, Descriptions, Places) :-
    source_module(Source, Module),
    source_program(Source, Program),
    program_option(Program, native_predicates, Switch),
    program_symbols(Program, Symbols),
    findall((Module:Indicator)-Switch, ( member(Symbol, Symbols), symbol_indicator(Symbol, Indicator) ), Constraints),
    findall((Module:Indicator)-Reason, declared(Source, Indicator, Reason), Declared),
    make_static(Source),
    forall(member(_-(_-Body), HostGoals), catch(assertz(Module:('$chrx_goal' :- Body)), error(_, _), true)),
    assertz(Module:('$chrx_rules' :- '$chrx_goal')),
    compile_predicates([Module:'$chrx_rules'/0]),
    forget_procedures,
    plan_key(Plan, Key),
    rule_goals(Plan, Descriptions, Named),
    convlist(file_goal(Module, Key, Switch, HostGoals), Named, Goals),
    predicate_places(Goals, [constraints(Constraints), declared(Declared)], Places).

% The goals of a program are judged together, as in program_obstacle/2.
file_goal(Module, Key, Switch, HostGoals, Name-Label, goal(Label, procedure(Module, Head, Key), Body, Obstacle)) :-
    once(( member(_-(Head-Body), HostGoals), functor(Head, Name, _) )),
    (   Switch == off
    ->  Obstacle = option
    ;   ( obstacle(Module:'$chrx_rules'/0, Reason) ; goal_obstacle(Module:Body, Reason) )
    ->  Obstacle = Reason
    ;   Obstacle = none
    ).

declared(Source, Indicator, Reason) :-
    source_directives(Source, Directives),
    member(Directive-_, Directives),
    compound(Directive),
    compound_name_arguments(Directive, Name, [Listed|_]),
    memberchk(Name-Reason, [ (dynamic)-(dynamic), (thread_local)-(dynamic), (table)-tabled, det-det,
                             (module_transparent)-transparent
                           ]),
    listed_indicator(Listed, Indicator).

% The reader has turned the rules with => into plain clauses, so their predicates get the written clauses back.
make_static(Source) :-
    source_module(Source, Module),
    source_items(Source, Items),
    source_clauses(Source, Clauses),
    findall(Name/Arity, ( member(clause(Head, _, _), Clauses), functor(Head, Name, Arity, _) ), All),
    sort(All, Indicators),
    forall(( setof(Indicator, has_matching_rule(Items, Indicator), Matching), member(Indicator, Matching) ),
           restore(Items, Module, Indicator)),
    forall(( member(Indicator, Indicators), is_asserted(Module:Indicator) ), compile_predicates([Module:Indicator])),
    source_directives(Source, Directives),
    forall(( member(meta_predicate(Heads)-_, Directives), \+ has_qualifier(Heads) ),
           catch(meta_predicate(Module:Heads), error(_, _), true)).

has_matching_rule(Items, Indicator) :-
    member(clause-(Clause-_), Items),
    Clause = (_ => _),
    clause_indicator(Clause, Indicator).

restore(Items, Module, Name/Arity) :-
    (   is_asserted(Module:Name/Arity)
    ->  functor(Head, Name, Arity),
        retractall(Module:Head),
        forall(( member(clause-(Clause-_), Items), clause_indicator(Clause, Name/Arity), own_rule(Clause, Rule) ),
               catch(assertz(Module:Rule), error(_, _), true))
    ;   true
    ).

is_asserted(Module:Name/Arity) :-
    functor(Head, Name, Arity),
    predicate_property(Module:Head, implementation_module(Module)),
    predicate_property(Module:Head, dynamic).

% Rule is how the loader stores a rule with =>.
own_rule(Left => Body, Rule) :-
    (   Left = (Head, Guard)
    ->  Rule = ?=>(Head, (Guard, !, Body))
    ;   Head-Rule = Left-(Left => Body)
    ),
    \+ has_qualifier(Head).

% Nothing may be added to another module, or declared for one.
has_qualifier(Heads) :-
    (   var(Heads)
    ->  true
    ;   memberchk(Heads, [(_, _), [_|_]])
    ->  once(( arg(_, Heads, Part), has_qualifier(Part) ))
    ;   Heads = _:_
    ).
