:- module(chrx_traced, [traced_plan/3, recorded_plan/3]).

/** <module> The variants of a plan that report to the tracer and to the replay's recorder

A *report* is a few steps that describe the heads, and then have Prolog run port(Event, Heads, Values). Each compiled
program has a clause for that goal, which passes it on to the tool that listens. In a rule with one head, the body

    call(q/1, [v(1)])

becomes, in short,

    describe(h(0), [Constraint, Number]), goal(port, [fire(Rule, Position), [Constraint, Number], []], []),
    call(q/1, [v(1)])

Both variants report whenever a declared constraint is called or woken, and whenever a rule fires. The tracer also hears
when a constraint has tried all its rules. The recorder hears instead when a body is done, and when a step of a body may
have bound a variable.

A constraint is stored before its first report, so that it has an identifier to show.
*/

:- set_module(base(system)).

:- use_module(library(apply), [maplist/3, maplist/4]).
:- use_module(library(lists), [append/2, append/3, member/2, numlist/3]).
:- use_module('../../plan/fields',
              [ make_ports/2, occurrence_body/2, occurrence_match/2, occurrence_rule/2, ports_on_call/2,
                set_occurrence_fields/3, set_symbol_fields/3, symbol_items/2, symbol_ports/2
              ]).
:- use_module('../../plan/numbering', [number_added_variables/1]).
:- use_module('../../plan/steps', [step_can/2]).
:- use_module('../../plan/walk', [map_branches/3, map_occurrences/3]).
:- use_module(rewriting, [active_head_note/3, map_declared_symbols/4, observable/2, port_occurrence/3]).

%!  traced_plan(+Plan:compound, +Declared:list(compound), -Traced:compound) is det.
%!  recorded_plan(+Plan:compound, +Declared:list(compound), -Recorded:compound) is det.
%
%   The variant of Plan that reports to the tracer, and the one that reports to the recorder. Declared has the
%   Name/Arity of the constraints to report on.

traced_plan(Plan, Declared, Traced) :-
    map_declared_symbols(reporting_symbol(tracer), Declared, Plan, Traced).

recorded_plan(Plan, Declared, Recorded) :-
    map_declared_symbols(reporting_symbol(recorder), Declared, Plan, Recorded).

% Listener is `tracer` or `recorder`.
reporting_symbol(Listener, _, Symbol0, Symbol) :-
    symbol_ports(Symbol0, Ports0),
    ports_on_call(Ports0, Checks),
    maplist(port_reports(Listener, Symbol0), [call, wake, exit], [CallReports, OnWake, OnExit]),
    append(Checks, CallReports, OnCall),
    make_ports([on_call(OnCall), on_wake(OnWake), on_exit(OnExit)], Ports),
    symbol_items(Symbol0, Items0),
    always_scheduled(Items0, Items1),
    map_occurrences(reporting_occurrence(Listener), Items1, Items),
    set_symbol_fields([ports(Ports), items(Items)], Symbol0, Symbol).

port_reports(Listener, Symbol, Port, Occurrences) :-
    (   Listener-Port == recorder-exit
    ->  Occurrences = []
    ;   phrase(report(Listener, Port, 0, []), Steps),
        number_added_variables(Steps),
        port_occurrence(Symbol, [store|Steps], Occurrence),
        Occurrences = [Occurrence]
    ).

% With priorities, a constraint may try some rules at once, before it reaches its ports. Here it never does.
always_scheduled(Items0, Items) :-
    ( Items0 = agenda(_, Scheduling) -> Items = agenda([], Scheduling) ; Items = Items0 ).

% The report is part of the body, and so comes after the removals. Only a command at the tracer's prompt could tell.
reporting_occurrence(Listener, Occurrence0, Occurrence) :-
    (   active_head_note(Occurrence0, Position, Values)
    ->  observable(Occurrence0, Occurrence1),
        occurrence_rule(Occurrence1, Rule),
        partner_count(Occurrence1, Partners),
        occurrence_body(Occurrence1, Body0),
        phrase(( [build(Event, fire, [Rule, Position])],
                 report(Listener, Event, Partners, Values),
                 body(Listener, Body0)
               ),
               Body),
        number_added_variables(Body),
        set_occurrence_fields([body(Body)], Occurrence1, Occurrence)
    ;   Occurrence = Occurrence0
    ).

partner_count(Occurrence, Count) :-
    occurrence_match(Occurrence, Match),
    findall(partner, member(partner(_, _, _), Match), Partners),
    length(Partners, Count).

% The engine leaves a body's last goal to the clause of the constraint, which may not expect one. So a step has to
% follow the report `done`, if only an empty note.
body(tracer, Steps) -->
    Steps.
body(recorder, Steps) -->
    { append(Own, [yield], Steps) -> After = [yield] ; Own-After = Steps-[note([])] },
    reporting_bindings(Own),
    recorder_event(done),
    After.

% The recorder has to see a binding before the next step runs, since that step may fail and undo it.
reporting_bindings([]) -->
    [].
reporting_bindings([Step0|Steps]) -->
    { map_branches(reporting_branch, Step0, Step) },
    [Step],
    (   { Steps \== [],
          ( step_can(Step, bind) ; step_can(Step, branch) )
        }
    ->  recorder_event(wake)
    ;   []
    ),
    reporting_bindings(Steps).

reporting_branch(Steps0, Steps) :-
    phrase(reporting_bindings(Steps0), Steps).

% A report that is about no head.
recorder_event(Event) -->
    [build(Port, recorded, [Event]), goal(port, [Port, [], []], [])].

% The report's list of heads has the constraint and the identifier of the active head, and then of each partner.
report(Listener, Event, Partners, Values) -->
    { numlist(0, Partners, Levels),
      maplist(description, Levels, Steps, Pairs),
      append(Pairs, Heads)
    },
    Steps,
    list(Heads, HeadList),
    list(Values, ValueList),
    ( { Listener == recorder } -> [build(Port, recorded, [Event])] ; { Port = Event } ),
    [goal(port, [Port, HeadList, ValueList], [])].

description(Level, describe(h(Level), [Constraint, Number]), [Constraint, Number]).

% The steps that build a list of these operands.
list([], []) -->
    [].
list([Operand|Operands], List) -->
    list(Operands, Tail),
    { functor([_], Cell, _) },
    [build(List, Cell, [Operand, Tail])].
