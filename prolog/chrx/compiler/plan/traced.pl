:- module(chrx_traced, [traced_plan/3]).

/** <module> The variant of a plan that reports to the tracer

Each declared constraint is stored as soon as it is called, and asks for the host goal port(Port, Heads, Values) at its
ports and whenever one of its occurrences fires.
*/

:- use_module(library(apply), [maplist/3, maplist/4]).
:- use_module(library(lists), [append/2, append/3, member/2, numlist/3]).
:- use_module(steps, [number_variables_from/2]).

%!  traced_plan(+Plan:compound, +Declared:list(compound), -Traced:compound) is det.

traced_plan(plan(Version, Key, Module, Source, Symbols0), Declared, plan(Version, Key, Module, Source, Symbols)) :-
    maplist(traced_symbol(Declared), Symbols0, Symbols).

traced_symbol(Declared, Symbol0, Symbol) :-
    Symbol0 = symbol(Name/Arity, Watches, Indexes, ports(Checks, [], []), Occurrences0),
    (   memberchk(Name/Arity, Declared)
    ->  findall(unused, between(1, Arity, _), Arguments),
        maplist(port_occurrence(Arguments), [call, wake, exit], [Call, Wake, Exit]),
        append(Checks, [Call], Calls),
        traced_items(Occurrences0, Occurrences),
        Symbol = symbol(Name/Arity, Watches, Indexes, ports(Calls, [Wake], [Exit]), Occurrences)
    ;   Symbol = Symbol0
    ).

port_occurrence(Arguments, Port, occurrence(0, Arguments, [], [], [store|Steps])) :-
    phrase(report(Port, 0, []), Steps),
    number_new_variables(Steps).

% With priorities, each call is scheduled, so that it has its ports.
traced_items(Items0, Items) :-
    (   Items0 = agenda(_, Scheduling0)
    ->  maplist(traced_scheduling, Scheduling0, Scheduling),
        Items = agenda([], Scheduling)
    ;   maplist(traced_occurrence, Items0, Items)
    ).

traced_scheduling(occurrence(Rule, Arguments, Match, [], Steps0), occurrence(Rule, Arguments, Match, [], Steps)) :-
    maplist(traced_scheduling, Steps0, Steps).
traced_scheduling(if(IsNumber, [Job0], Complaint), if(IsNumber, [Job], Complaint)) :-
    traced_scheduling(Job0, Job).
traced_scheduling(schedule(Priority, Items0), schedule(Priority, Items)) :-
    traced_items(Items0, Items).

% The report comes after the removals, which only a command at the tracer's prompt could tell.
traced_occurrence(switch(Position, Cases0), switch(Position, Cases)) :-
    maplist(traced_occurrence, Cases0, Cases).
traced_occurrence(case(Key, Occurrences0), case(Key, Occurrences)) :-
    maplist(traced_occurrence, Occurrences0, Occurrences).
traced_occurrence(exclusive(Occurrences0), exclusive(Occurrences)) :-
    maplist(traced_occurrence, Occurrences0, Occurrences).
traced_occurrence(occurrence(Rule, Arguments, Match0, Removed0, Body0), occurrence(Rule, Arguments, Match, Removed, Body)) :-
    maplist(maplist(unoptimised), [Match0, Removed0, Body0], [Match, Removed, Body1]),
    memberchk(note([Position|Values]), Match),
    findall(x, member(partner(_, _, _), Match), Partners),
    length(Partners, Count),
    phrase(( [build(Port, fire, [Rule, Position])], report(Port, Count, Values) ), Steps),
    number_new_variables(Steps),
    append(Steps, Body1, Body).

% A trace shows no rule firing twice on one combination, and no record changing hands.
unoptimised(Step0, Step) :-
    (   Step0 =.. [Name, History, Heads, if_traced],
        memberchk(Name, [unfired, fired])
    ->  Step =.. [Name, History, Heads, always]
    ;   Step0 = reuse(Head)
    ->  Step = Head
    ;   Step = Step0
    ).

report(Port, Partners, Values) -->
    { numlist(0, Partners, Levels),
      maplist(description, Levels, Steps, Pairs),
      append(Pairs, Heads)
    },
    Steps,
    list(Heads, HeadList),
    list(Values, ValueList),
    [goal(port, [Port, HeadList, ValueList], [])].

description(Level, describe(h(Level), [Constraint, Number]), [Constraint, Number]).

list([], []) -->
    [].
list([Operand|Operands], List) -->
    list(Operands, Tail),
    [build(List, '[|]', [Operand, Tail])].

% A rule has at most 65,535 variables of its own.
number_new_variables(Steps) :-
    number_variables_from(100000, Steps).
