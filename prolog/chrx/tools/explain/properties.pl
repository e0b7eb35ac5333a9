:- module(chrx_properties, [named_rule_property/2, named_constraint_property/2, rule_name/3, guard_left/2]).

/** <module> Answer queries about what the optimiser has found

    ?- chrx_rule_property(transitivity, history(How)).
    ?- chrx_constraint_property(leq/2, index(Positions)).

Like explain.pl, this reads the descriptions that the compiler has left in the loaded programs. The descriptions are
internal and hold much more. Only the properties that are listed here are promised to users, and asking for another is
an error.
*/

:- set_module(base(system)).

:- autoload(library(aggregate), [aggregate_all/3]).
:- autoload(library(apply), [foldl/4]).
:- autoload(library(error), [domain_error/2]).
:- autoload(library(lists), [member/2]).
:- autoload(library(prolog_code), [comma_list/2]).
:- use_module('../../runtime/programs', [described/3, loaded_program/4]).

%!  named_rule_property(+Qualified:compound, ?Property:compound) is nondet.
%
%   Does the work of chrx_rule_property/2. Qualified is Module:Name, where an unnamed rule is rule(N), counted from 1 in
%   its file. Property is history(How), guard(Goal), never_fires or active_occurrences(Count).

named_rule_property(Qualified, Property) :-
    must_be_one_of([history(_), guard(_), never_fires, active_occurrences(_)], chrx_rule_property, Property),
    subject(Qualified, Name, Number, Properties),
    integer(Number),
    rule_name(Number, Properties, Name),
    rule_property(Property, Properties).

rule_property(history(How), Properties) :-
    memberchk(history(How, _), Properties).
rule_property(guard(Guard), Properties) :-
    guard_left(Properties, Guard).
rule_property(never_fires, Properties) :-
    memberchk(never_fires(_), Properties).
rule_property(active_occurrences(Count), Properties) :-
    aggregate_all(count, member(occurrence(_, tried(_, _)), Properties), Count).

%!  rule_name(+Number:positive_integer, +Properties:list(compound), ?Name:any) is semidet.
%
%   Name is the term by which data refers to the rule with this Number and description: its own name, or rule(Number).

rule_name(Number, Properties, Name) :-
    (   memberchk(name(name(Label)), Properties)
    ->  Name = Label
    ;   Name = rule(Number)
    ).

%!  guard_left(+Properties:list(compound), ?Guard:callable) is semidet.
%
%   Guard is the described rule's guard without the goals that the optimiser has dropped, or `true` if none is left.

guard_left(Properties, Guard) :-
    memberchk(source(_, Goals, _), Properties),
    memberchk(dropped(Dropped), Properties),
    foldl(goal_left(Dropped), Goals, 1-Left, _-[]),
    ( Left == [] -> Found = true ; comma_list(Found, Left) ),
    Guard = Found.

goal_left(Dropped, Goal, Number-Left, Next-More) :-
    Next is Number + 1,
    ( ( Goal == true ; memberchk(Number, Dropped) ) -> Left = More ; Left = [Goal|More] ).

%!  named_constraint_property(+Qualified:compound, ?Property:compound) is nondet.
%
%   Does the work of chrx_constraint_property/2. Qualified is Module:Name/Arity. Property is never_stored, set_semantics
%   or index(Positions).

named_constraint_property(Qualified, Property) :-
    must_be_one_of([never_stored, set_semantics, index(_)], chrx_constraint_property, Property),
    subject(Qualified, Indicator, Name/Arity, Properties),
    Indicator = Name/Arity,
    member(Found, Properties),
    constraint_property(Found, Property).

constraint_property(never_stored(_), never_stored).
constraint_property(set_semantics, set_semantics).
constraint_property(index(Positions), index(Positions)).

subject(Qualified, Plain, Subject, Properties) :-
    unqualified(Qualified, Module, Plain),
    loaded_program(Key, Module, _, _),
    described(Key, Subject, Properties).

% Module:Name/Arity reads as (Module:Name)/Arity.
unqualified(Outer:Term, Module, Plain) :-
    (   subsumes_term(_:_, Term)
    ->  unqualified(Term, Module, Plain)
    ;   subsumes_term((_:_)/_, Term)
    ->  Term = (Module:Name)/Arity,
        Plain = Name/Arity
    ;   Module-Plain = Outer-Term
    ).

must_be_one_of(Forms, Domain, Property) :-
    (   \+ memberchk(Property, Forms)
    ->  domain_error(Domain, Property)
    ;   true
    ).
