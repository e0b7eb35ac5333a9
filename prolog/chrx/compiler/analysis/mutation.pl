:- module(chrx_mutation, [find_mutation/2]).

/** <module> Notice a module that changes terms in place

    start <=> best(cost(inf)), ( search, fail ; report ).
    best(B) \ solution(Cost) <=> nb_setarg(1, B, Cost).

The engine keeps a term that a body builds, such as cost(inf), to itself until Prolog needs it. Backtracking takes
Prolog's copy away again, which would lose what nb_setarg/3 did to that copy. So in such a module Prolog builds the
terms of all bodies.

This pass sets the program's field `mutation`, from the predicates that its rules and its module's clauses mention:

  - `lasting` for nb_setarg/3 and its relatives;
  - `backtrackable` for only setarg/3 and b_set_dict/3;
  - `none` otherwise.

Unless it is `none`, a test can change its outcome without a binding, and so without waking anything. The analyses then
do not assume that a test keeps its outcome.

Flag `protect_static_code` hides the clauses of the module. Each of them is then taken to call nb_setarg/3.
*/

:- set_module(base(system)).

:- use_module(library(lists), [member/2]).
:- use_module(library(occurs), [sub_term/2]).
:- use_module('../../program/program',
              [program_module/2, program_rules/2, rule_body/2, rule_guard/2, set_program_fields/3]).

%!  find_mutation(+Program0:compound, -Program:compound) is det.
%
%   Sets the field `mutation` of the program.

find_mutation(Program0, Program) :-
    findall(Kind, ( code(Program0, Code), sub_term(Term, Code), mutator(Term, Kind) ), Kinds),
    once(( member(Mutation, [lasting, backtrackable, none]), memberchk(Mutation, [none|Kinds]) )),
    set_program_fields([mutation(Mutation)], Program0, Program).

mutator(Term, Kind) :-
    callable(Term),
    functor(Term, Name, _, _),
    (   memberchk(Name, [nb_setarg, nb_linkarg, nb_set_dict, nb_link_dict])
    ->  Kind = lasting
    ;   memberchk(Name, [setarg, b_set_dict])
    ->  Kind = backtrackable
    ).

code(Program, Guard-Body) :-
    program_rules(Program, Rules),
    member(Rule, Rules),
    rule_guard(Rule, Guard),
    rule_body(Rule, Body).
code(Program, Body) :-
    program_module(Program, Module),
    current_predicate(_, Module:Head),
    \+ predicate_property(Module:Head, imported_from(_)),
    predicate_property(Module:Head, number_of_rules(Count)),
    Count > 0,
    catch(clause(Module:Head, Body), error(permission_error(_, _, _), _), Body = nb_setarg(_, _, _)),
    acyclic_term(Body).
