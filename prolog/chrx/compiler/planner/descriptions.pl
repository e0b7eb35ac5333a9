:- module(chrx_descriptions, [rule_description/5, occurrence_description/4, symbol_description/4]).

/** <module> What the tracer, chrx_explain/1 and the property predicates know of a program

A rule has these properties. Heads and goals are named by their positions in `source`, and rules as Name-Number.

  - name(Name), place(File:Line), and source(Heads, Goals, VariableNames), where each head is Role-Constraint;
  - priority(Expression), which may be `last`, in a program with priorities;
  - traced(Body, GuardVariables), and host_goals(Names) with the names of the clauses for its Prolog goals;
  - dropped(Goals), and perhaps never_fires(Rules);
  - history(How, Why), if it is a propagation rule that may not fire twice;
  - occurrence(Position, Fate) for each head. If it is tried, Fate is tried(Levels, Reused).

A level is level(Position, How, Guide, Filters). How is `active`, unique(Parts), or lookup(Parts, GuardParts, Sure).
It is held(How) for a partner that has to be found before the priority is known.

A constraint has perhaps never_stored(Rules), advice(Advice) and `set_semantics`, and index(Parts) for each index.
*/

:- set_module(base(system)).

:- use_module(library(apply), [maplist/3, maplist/4]).
:- use_module(library(lists), [append/3, list_to_set/2, member/2, nth0/3, nth1/3]).
:- use_module(library(pairs), [pairs_keys/2]).
:- use_module('../analysis/tried_occurrences', [rule_labels/2]).
:- use_module('../../program/program').

%!  rule_description(+Program:compound, +Rule:compound, +Named:pair, +Tried:list(pair), -Description:pair) is det.
%
%   Named is GuardVariables-HostGoals. Tried has Position-Fate from occurrence_description/4.

rule_description(Program, Rule, Noted-Hosts, Tried,
                 Number-[source(Written, Goals, Names), traced(Body, Noted), host_goals(Hosts)|Properties]) :-
    rule_number(Rule, Number),
    rule_heads(Rule, Heads),
    maplist(written_head, Heads, Written),
    rule_guard(Rule, Goals),
    rule_body(Rule, Body),
    rule_place(Rule, at(_, _, Names)),
    findall(Property, rule_property(Program, Rule, Tried, Property), Found),
    rule_priority(Rule, Priority),
    (   Priority == none
    ->  Properties = Found
    ;   ( compound(Priority) -> arg(1, Priority, Expression) ; Expression = Priority ),
        Properties = [priority(Expression)|Found]
    ).

written_head(Head, Role-Constraint) :-
    head_role(Head, Role),
    head_constraint(Head, Constraint).

rule_property(_, Rule, _, name(Name)) :-
    rule_name(Rule, Name).
rule_property(_, Rule, _, place(File:Line)) :-
    rule_place(Rule, at(File, Line, _)).
rule_property(Program, Rule, _, Property) :-
    rule_number(Rule, Number),
    member(Key-Value-Property, [dropped(Number)-Goals-dropped(Goals), never_fires(Number)-Rules-never_fires(Rules)]),
    program_fact(Program, Key, Value).
rule_property(Program, Rule, _, history(How, Why)) :-
    rule_number(Rule, Number),
    program_fact(Program, refiring(Number), Check),
    (   Check = kept(_, _, Reason)
    ->  How = kept,
        why(Reason, Program, Rule, Why)
    ;   Check \== none,
        How-Why = Check-Check
    ).
rule_property(Program, Rule, Tried, occurrence(Position, Fate)) :-
    rule_number(Rule, Number),
    rule_head(Rule, Position, _),
    (   memberchk(Position-Fate, Tried)
    ->  true
    ;   program_fact(Program, status(Number, Position), Fate)
    ).

why(Reason, Program, Rule, Why) :-
    (   Reason == reactive
    ->  findall(Declaration, ( rule_head(Rule, _, Head), grounded(Program, Head, Declaration) ), Found),
        sort(Found, Declarations),
        Why = reactive(Declarations)
    ;   Why = Reason
    ).

% The modes under which the head is never woken.
grounded(Program, Head, Declaration) :-
    head_symbol(Program, Head, Symbol),
    symbol_watched(Symbol, [First|Others]),
    symbol_modes(Symbol, Modes0),
    findall(Mode, ( nth1(Position, Modes0, Old), ( memberchk(Position, [First|Others]) -> Mode = (+) ; Mode = Old ) ), Modes),
    symbol_indicator(Symbol, Name/_),
    Declaration =.. [Name|Modes].

%!  occurrence_description(+Levels:list(compound), +Occurrence:compound, -Position:positive_integer, -Fate:compound) is det.

occurrence_description(Levels, occurrence(_, _, Match, Removed, _), Position, tried(Described, Reused)) :-
    findall(Source, member(partner(_, Source, _), Match), Sources),
    maplist(level, Levels, [active|Sources], Described),
    Described = [level(Position, _, _, _)|_],
    findall(Head, ( member(reuse(h(Level)), Removed), nth0(Level, Described, level(Head, _, _, _)) ), Reused).

level(level(Position, _, Lookup, Guidance, Filters), Source, level(Position, How, Guide, Goals)) :-
    how(Lookup, Plain),
    ( Source == held -> How = held(Plain) ; How = Plain ),
    findall(Link, guiding_head(Guidance, Link), Links),
    list_to_set(Links, Guide),
    findall(Goal, member(early(Goal, _, _, _), Filters), Goals).

guiding_head(guidance(_, _, Guides, _), Position) :-
    member(Levels, Guides),
    append(_, [level(Position, _, _, _, _), _|_], Levels).

how(active, active).
how(unique(Keys), unique(Parts)) :-
    pairs_keys(Keys, Parts).
how(lookup(Keys, Conditions, GuardKeys), lookup(Parts, GuardParts, Sure)) :-
    pairs_keys(Keys, Parts),
    pairs_keys(GuardKeys, GuardParts),
    ( Conditions == [] -> Sure = always ; Sure = on_integers ).

%!  symbol_description(+Program:compound, +Symbol:compound, +Indexes:list(compound), -Description:pair) is det.

symbol_description(Program, Symbol, Indexes, Indicator-Properties) :-
    symbol_indicator(Symbol, Indicator),
    findall(Property, symbol_property(Program, Indicator, Indexes, Property), Properties).

symbol_property(Program, Indicator, _, never_stored(Labels)) :-
    program_fact(Program, never_stored(Indicator), Rules),
    rule_labels(Rules, Labels).
symbol_property(Program, Indicator, _, advice(Advice)) :-
    program_fact(Program, storage_advice(Indicator), Advice).
symbol_property(Program, Indicator, _, set_semantics) :-
    program_fact(Program, set_semantics(Indicator), _).
symbol_property(_, _, Indexes, index(Parts)) :-
    member(Index, Indexes),
    arg(1, Index, Parts).
