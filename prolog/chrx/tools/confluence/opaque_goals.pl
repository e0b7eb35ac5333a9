:- module(chrx_opaque_goals, [opaque_predicates/2, opaque_code/3, mentions/2]).

/** <module> List the Prolog code that rules call and that the check cannot work out

In `p(X) <=> wet(X) | q`, the goal `wet(X)` is *opaque*: the check never runs the user's predicates. It still needs to
know about them. A verdict lists them among its assumptions, they may look at the store, and two programs can only be
equivalent if they define them alike.

Calls are followed by name alone, and any mention of a name counts as a call. That finds too much rather than too
little, and covers closures.
*/

:- set_module(base(system)).

:- use_module(library(lists), [append/3, member/2]).
:- use_module(library(occurs), [sub_term/2]).
:- use_module('../../program/goals', [goal_part/2, goal_symbol/3]).
:- use_module('../reader/source', [source_clauses/2]).
:- use_module(known_builtins, [is_understood/2]).
:- use_module(program_model, [model_program/2, model_rule_part/2, model_rules/2, model_source/2]).

%!  opaque_predicates(+Model:compound, -Indicators:list(compound)) is det.
%
%   Indicators is the ordered set of Name/Arity for the predicates that the rules call and that the check does not know.

opaque_predicates(Model, Indicators) :-
    model_program(Model, Program),
    model_rules(Model, Rules),
    findall(Name/Arity,
            ( member(Rule, Rules),
              opaque_goal(Rule, Whole),
              goal_part(Whole, Qualified),
              strip_module(Qualified, _, Goal),
              \+ is_understood(Goal, Program),
              \+ goal_symbol(Goal, Program, _),
              ( callable(Goal) -> functor(Goal, Name, Arity, _) ; Name/Arity = call/1 )
            ),
            Found),
    sort(Found, Indicators).

opaque_goal(Rule, Goal) :-
    model_rule_part(Rule, Part),
    member(Part, [ask(Goal, _, opaque), library(Goal), other(Goal), output(Goal)]).

%!  opaque_code(+Model:compound, +Rule:compound, -Code:pair) is det.
%
%   Code is Goals-Clauses. Goals are the opaque goals of Rule, and Clauses has Head-Body for each clause of the file
%   that they may lead to.

opaque_code(Model, Rule, Goals-Clauses) :-
    findall(Goal, opaque_goal(Rule, Goal), Goals),
    model_source(Model, Source),
    source_clauses(Source, All),
    reached(Goals, All, [], Names),
    findall(Head-Body,
            ( member(clause(Head, Body, _), All),
              functor(Head, Name, _, _),
              memberchk(Name, Names)
            ),
            Clauses).

reached(Code, All, Names0, Names) :-
    findall(Name, ( mentions(Code, Name), \+ memberchk(Name, Names0) ), Found),
    sort(Found, New),
    (   New == []
    ->  Names = Names0
    ;   append(Names0, New, Names1),
        findall(Body, ( member(clause(Head, Body, _), All), functor(Head, Name, _, _), memberchk(Name, New) ), Bodies),
        reached(Bodies, All, Names1, Names)
    ).

%!  mentions(@Code:any, ?Name:atom) is nondet.
%
%   Code contains an atom or a compound with this Name.

mentions(Code, Name) :-
    sub_term(Term, Code),
    callable(Term),
    functor(Term, Name, _, _).
