:- module(chrx_traced, [traced_plan/3, recorded_plan/3]).

/** <module> The variants of a plan that report to the tracer and to the replay's recorder

Each declared constraint is stored as soon as it is called, and asks for the host goal port(Port, Heads, Values) at its
ports and whenever one of its occurrences fires. The recorder hears when a body is done, in place of an exit.
*/

:- set_module(base(system)).

:- use_module(library(apply), [maplist/3, maplist/4]).
:- use_module(library(lists), [append/2, append/3, member/2, numlist/3]).
:- use_module(rewriting, [map_occurrences/3, noted/3, unoptimised/2]).
:- use_module('../../plan/steps', [number_variables_from/2]).

%!  traced_plan(+Plan:compound, +Declared:list(compound), -Traced:compound) is det.
%!  recorded_plan(+Plan:compound, +Declared:list(compound), -Recorded:compound) is det.

traced_plan(Plan, Declared, Traced) :-
    reporting_plan(tracer, Plan, Declared, Traced).

recorded_plan(Plan, Declared, Recorded) :-
    reporting_plan(recorder, Plan, Declared, Recorded).

reporting_plan(Hearer, plan(Version, Key, Module, Source, Symbols0), Declared, plan(Version, Key, Module, Source, Symbols)) :-
    maplist(reporting_symbol(Hearer, Declared), Symbols0, Symbols).

% With priorities, each call is scheduled, so that it has its ports.
reporting_symbol(Hearer, Declared, Symbol0, Symbol) :-
    Symbol0 = symbol(Name/Arity, Watches, Indexes, ports(Checks, [], []), Items0),
    (   memberchk(Name/Arity, Declared)
    ->  findall(unused, between(1, Arity, _), Arguments),
        maplist(port_occurrences(Hearer, Arguments), [call, wake, exit], [Call, Wake, Exit]),
        append(Checks, Call, Calls),
        ( Items0 = agenda(_, Scheduling) -> Items1 = agenda([], Scheduling) ; Items1 = Items0 ),
        map_occurrences(reporting_occurrence(Hearer), Items1, Items),
        Symbol = symbol(Name/Arity, Watches, Indexes, ports(Calls, Wake, Exit), Items)
    ;   Symbol = Symbol0
    ).

port_occurrences(Hearer, Arguments, Port, Occurrences) :-
    (   Hearer-Port == recorder-exit
    ->  Occurrences = []
    ;   phrase(report(Hearer, Port, 0, []), Steps),
        number_new_variables(Steps),
        Occurrences = [occurrence(0, Arguments, [], [], [store|Steps])]
    ).

% The report comes after the removals, which only a command at the tracer's prompt could tell.
reporting_occurrence(Hearer, Occurrence0, Occurrence) :-
    unoptimised(Occurrence0, occurrence(Rule, Arguments, Match, Removed, Body0)),
    (   noted(Match, Position, Values)
    ->  findall(x, member(partner(_, _, _), Match), Partners),
        length(Partners, Count),
        phrase(( [build(Port, fire, [Rule, Position])], report(Hearer, Port, Count, Values), body(Hearer, Body0) ), Body),
        number_new_variables(Body),
        Occurrence = occurrence(Rule, Arguments, Match, Removed, Body)
    ;   Occurrence = Occurrence0
    ).

% The note keeps the report from being a last goal.
body(tracer, Steps) -->
    Steps.
body(recorder, Steps) -->
    { append(Own, [yield], Steps) -> After = [yield] ; Own-After = Steps-[note([])] },
    watched(Own),
    recorded(done),
    After.

% The next goal may fail, and take a binding with it.
watched([]) -->
    [].
watched([Step|Steps]) -->
    (   { Step = if(If, Then0, Else0) }
    ->  { phrase(watched(Then0), Then), phrase(watched(Else0), Else) },
        [if(If, Then, Else)]
    ;   { Step = or(Either0, Or0) }
    ->  { phrase(watched(Either0), Either), phrase(watched(Or0), Or) },
        [or(Either, Or)]
    ;   [Step]
    ),
    ( { Steps \== [], memberchk(Step, [unify(_, _), goal(_, _, _), if(_, _, _), or(_, _)]) } -> recorded(wake) ; [] ),
    watched(Steps).

recorded(Event) -->
    [build(Port, recorded, [Event]), goal(port, [Port, [], []], [])].

report(Hearer, Event, Partners, Values) -->
    { numlist(0, Partners, Levels),
      maplist(description, Levels, Steps, Pairs),
      append(Pairs, Heads)
    },
    Steps,
    list(Heads, HeadList),
    list(Values, ValueList),
    ( { Hearer == recorder } -> [build(Port, recorded, [Event])] ; { Port = Event } ),
    [goal(port, [Port, HeadList, ValueList], [])].

description(Level, describe(h(Level), [Constraint, Number]), [Constraint, Number]).

list([], []) -->
    [].
list([Operand|Operands], List) -->
    list(Operands, Tail),
    { functor([_], Cell, _) },
    [build(List, Cell, [Operand, Tail])].

% A rule has at most 65,535 variables of its own.
number_new_variables(Steps) :-
    number_variables_from(100000, Steps).
