:- module(chrx_descriptions, [rule_description/6, occurrence_description/3, symbol_description/4]).

/** <module> What the tracer, chrx_explain/1 and the property predicates know of a program

The tools run after the compiler has gone, perhaps from a compiled file. So each rule and each constraint gets a
*description*, a list of properties that is stored beside the plan. For `zero @ gcd(0) <=> true` it is, in part,

    1-[source([removed-gcd(0)], [true], []), name(name(zero)), occurrence(1, tried([level(1, active, [], [])], []))]

Compiled files hold descriptions, so a property may be added but not changed. In them, a head is named by its position,
a goal by its place in the guard, and a rule as Name-Number.

A rule has these properties:

  - name(Name), where Name is name(Written) or `unnamed`, and place(File:Line).
  - source(Heads, Goals, VariableNames) has its heads, each as Kind-Constraint, and the goals of its guard.
  - traced(Body, GuardVariables) has its body, and the variables that get their value in the guard.
  - host_goals(Names) names the clauses for its Prolog goals.
  - priority(Expression), in a program with priorities. Expression may be `last`.
  - dropped(Goals) are the goals of its guard that need no test.
  - never_fires(Rules), if those rules keep it from ever firing.
  - history(How, Why), if it is a propagation rule that has to be kept from firing twice.
  - occurrence(Position, Status) for each head. Status says why the head is not tried, or is tried(Levels, Reused).
    Reused are the heads whose records are reused.

Levels has level(Position, How, Guide, Filters) for each level of the join. Guide are the heads that guide its loop, and
Filters the goals that are tested there. How is one of

  - `active`;
  - unique(Parts), if at most one constraint can have these keys;
  - lookup(Parts, GuardParts, When), where the keys from the guard are used `always` or only `on_integers`;
  - held(How), for a partner that has to be found before the priority is known.

A constraint has index(Parts) for each index, and perhaps never_stored(Rules), advice(Advice) and `set_semantics`.
*/

:- set_module(base(system)).

:- use_module(library(apply), [maplist/3, maplist/4]).
:- use_module(library(lists), [append/3, list_to_set/2, member/2, nth0/3, nth1/3]).
:- use_module(library(pairs), [pairs_keys/2]).
:- use_module('../../program/facts', [program_fact/3]).
:- use_module('../../program/heads', [described_heads/2, head_symbol/3, rule_head/3]).
:- use_module('../../program/program',
              [ rule_body/2, rule_guard/2, rule_name/2, rule_number/2, rule_place/2, rule_priority/2,
                symbol_indicator/2, symbol_modes/2, symbol_watched/2
              ]).
:- use_module('../../plan/fields', [occurrence_match/2, occurrence_removed/2]).
:- use_module('../analysis/tried_occurrences', [rule_labels/2]).
:- use_module(early_tests, [early_test_number/2]).
:- use_module(levels, [guidance_guides/2, level_filters/2, level_guidance/2, level_lookup/2, level_position/2]).

%!  rule_description(+Program:compound, +Rule:compound, +GuardVariables:list, +GoalNames:list(atom), +Tried:list(pair),
%!                   -Description:pair) is det.
%
%   Description is Number-Properties for Rule. Tried has Position-Status for each head that is tried, with the status
%   from occurrence_description/3.

rule_description(Program, Rule, GuardVariables, GoalNames, Tried, Number-All) :-
    All = [source(Heads, Goals, Names), traced(Body, GuardVariables), host_goals(GoalNames)|Properties],
    rule_number(Rule, Number),
    described_heads(Rule, Heads),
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
rule_property(Program, Rule, Tried, occurrence(Position, Status)) :-
    rule_number(Rule, Number),
    rule_head(Rule, Position, _),
    (   memberchk(Position-Status, Tried)
    ->  true
    ;   program_fact(Program, status(Number, Position), Status)
    ).

why(Reason, Program, Rule, Why) :-
    (   Reason == reactive
    ->  findall(Declaration, ( rule_head(Rule, _, Head), grounded(Program, Head, Declaration) ), Found),
        sort(Found, Declarations),
        Why = reactive(Declarations)
    ;   Why = Reason
    ).

% Declaration has the modes under which the head's constraint would never be woken.
grounded(Program, Head, Declaration) :-
    head_symbol(Program, Head, Symbol),
    symbol_watched(Symbol, [First|Others]),
    symbol_modes(Symbol, Modes0),
    findall(Mode,
            ( nth1(Position, Modes0, Old), ( memberchk(Position, [First|Others]) -> Mode = (+) ; Mode = Old ) ),
            Modes),
    symbol_indicator(Symbol, Name/_),
    Declaration =.. [Name|Modes].

%!  occurrence_description(+Levels:list(compound), +Occurrence:compound, -Status:compound) is det.
%
%   Status is tried(DescribedLevels, Reused) for the finished Occurrence, whose join is Levels.

occurrence_description(Levels, Occurrence, tried(Described, Reused)) :-
    occurrence_match(Occurrence, Match),
    occurrence_removed(Occurrence, Removed),
    findall(Source, member(partner(_, Source, _), Match), Sources),
    maplist(described_level, Levels, [active|Sources], Described),
    findall(Position,
            ( member(reuse(h(Depth)), Removed), nth0(Depth, Levels, Level), level_position(Level, Position) ),
            Reused).

described_level(Level, Source, level(Position, How, Guide, Goals)) :-
    level_position(Level, Position),
    level_lookup(Level, Lookup),
    how(Lookup, Plain),
    ( Source == held -> How = held(Plain) ; How = Plain ),
    findall(Head, guiding_head(Level, Head), Heads),
    list_to_set(Heads, Guide),
    level_filters(Level, Filters),
    maplist(early_test_number, Filters, Goals).

% The last level of a guide is the loop's own head, and does not count.
guiding_head(Level, Position) :-
    level_guidance(Level, Guidance),
    guidance_guides(Guidance, Guides),
    member(Guide, Guides),
    append(_, [Guiding, _|_], Guide),
    level_position(Guiding, Position).

how(active, active).
how(unique(Keys), unique(Parts)) :-
    pairs_keys(Keys, Parts).
how(lookup(Keys, Conditions, GuardKeys), lookup(Parts, GuardParts, Sure)) :-
    pairs_keys(Keys, Parts),
    pairs_keys(GuardKeys, GuardParts),
    ( Conditions == [] -> Sure = always ; Sure = on_integers ).

%!  symbol_description(+Program:compound, +Symbol:compound, +Indexes:list(compound), -Description:pair) is det.
%
%   Description is Indicator-Properties for the declared Symbol, which has these Indexes.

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
