:- module(chrx_ports, [start_tracer/0]).

/** <module> Show the ports of a traced program, and take commands at them

An event is insert(C), call(C), wake(C), exit(C), redo(C), fail(C), remove(C), try(Removed, Kept, Guard, Body) or
apply(Removed, Kept, Guard, Body), where each constraint is Constraint # Number. Two hooks have library(chr)'s names:

  - chr:debug_event(+State, +Event) handles an event in place of the tracer. State is `trace`.
  - chr:debug_ask_continue(-Command) gives the command in place of the keyboard.
*/

:- set_module(base(system)).
:- set_prolog_flag(generate_debug_info, false).

:- autoload(library(apply), [foldl/4, maplist/2, maplist/3]).
:- autoload(library(error), [domain_error/2]).
:- autoload(library(lists), [member/2, nth1/4]).
:- autoload(library(prolog_code), [comma_list/2]).
:- autoload('../../program/heads', [described_constraints/2, described_sides/4]).
:- autoload('../../program/rule_text', [heads_and_arrow//3]).
:- use_module('../../runtime/programs', [described/3]).
:- use_module(tracing, [is_leashed/1, is_tracing/0, start_tracing/0, stop_tracing/0]).

:- multifile chrx_fixed_names:at_port/4, chr:debug_event/2, chr:debug_ask_continue/1, prolog:message//1.

%!  start_tracer is det.
%
%   Switches the tracer on. It is called through this module so that the module is loaded before a port is reported.

start_tracer :-
    start_tracing.

% Port is `call`, `wake`, `exit` or fire(Rule, Position), with the active head's position in the rule. Heads has each
% constraint followed by its number, the active one first. Values are those of the guard's own variables.
chrx_fixed_names:at_port(Port, Key, Heads, Values) :-
    Port \= recorded(_),
    !,
    (   notrace(is_tracing)
    ->  numbered(Heads, Numbered),
        traced_port(Port, Numbered, Key, Values)
    ;   true
    ).

numbered([], []).
numbered([Constraint, Number|Heads], [#(Constraint, Number)|Numbered]) :-
    numbered(Heads, Numbered).

traced_port(call, [Active], _, _) :-
    event(insert(Active)),
    enter(call(Active), Active).
traced_port(wake, [Active], _, _) :-
    enter(wake(Active), Active).
traced_port(exit, [Active], _, _) :-
    ancestors(Ancestors),
    (   event(exit(Active)),
        ( Ancestors = [_|Outer] -> b_setval(chrx_ancestors, Outer) ; true )
    ;   event(redo(Active)),
        fail
    ).
traced_port(fire(Number, Position), Heads, Key, Values) :-
    notrace(firing(Number, Position, Heads, Key, Values)).

firing(Number, Position, [Active|Partners], Key, Values) :-
    once(described(Key, Number, Properties)),
    memberchk(source(Written, Goals, _), Properties),
    memberchk(traced(Body, Values), Properties),
    comma_list(Guard, Goals),
    once(nth1(Position, Heads, Active, Partners)),
    described_constraints(Written, Constraints),
    maplist(arg(1), Heads, Constraints),
    described_sides(Written, Heads, Kept, Removed),
    event(try(Removed, Kept, Guard, Body)),
    event(apply(Removed, Kept, Guard, Body)),
    maplist(removal, Removed).

removal(Head) :-
    event(remove(Head)).

enter(Event, Active) :-
    ancestors(Ancestors),
    (   b_setval(chrx_ancestors, [Active|Ancestors]),
        event(Event)
    ;   event(fail(Active)),
        fail
    ).

ancestors(Ancestors) :-
    (   nb_current(chrx_ancestors, Found)
    ->  Ancestors = Found
    ;   Ancestors = []
    ).

% Prolog's own tracer may be running too.
event(Event) :-
    notrace(handle(Event)).

handle(Event) :-
    ancestors(Ancestors),
    length(Ancestors, Depth),
    (   ( \+ is_tracing ; is_skipped(Event, Depth) ; chr:debug_event(trace, Event) )
    ->  true
    ;   functor(Event, Port, _),
        is_leashed(Port)
    ->  interact(Event, Depth)
    ;   print_message(debug, chrx_trace(event(Event, Depth, done)))
    ).

% Skipping ends at the exit or failure of the constraint that was active.
:- thread_local skipping_to/1.

is_skipped(Event, Depth) :-
    skipping_to(Target),
    (   ( Depth < Target ; Depth =:= Target, memberchk(Event, [exit(_), fail(_)]) )
    ->  retractall(skipping_to(_)),
        fail
    ;   true
    ).

interact(Event, Depth) :-
    print_message(debug, chrx_trace(event(Event, Depth, asking))),
    (   chr:debug_ask_continue(Given)
    ->  Command = Given
    ;   get_single_char(Code),
        once(( key_command(Code, Command) ; Command = help ))
    ),
    print_message(debug, chrx_trace(command(Command))),
    obey(Command, Event, Depth).

key_command(-1, halt).
key_command(Code, Command) :-
    member(Keys-Command, ['c \r\n'-creep, s-skip, g-ancestors, n-nodebug, f-fail, b-break, a-abort]),
    atom_codes(Keys, Codes),
    memberchk(Code, Codes).

obey(creep, _, _) :-
    !.
obey(skip, Event, Depth) :-
    !,
    (   memberchk(Event, [exit(_), fail(_)])
    ->  true
    ;   asserta(skipping_to(Depth))
    ).
obey(nodebug, _, _) :-
    !,
    stop_tracing.
obey(fail, _, _) :-
    !,
    fail.
obey(abort, _, _) :-
    !,
    abort.
obey(halt, _, _) :-
    !,
    halt(1).
obey(Command, Event, Depth) :-
    (   Command == ancestors
    ->  ancestors(Ancestors),
        print_message(debug, chrx_trace(ancestors(Ancestors)))
    ;   Command == break
    ->  setup_call_cleanup(stop_tracing, break, start_tracing)
    ;   Command == help
    ->  print_message(debug, chrx_trace(help))
    ;   domain_error(chr_debug_command, Command)
    ),
    interact(Event, Depth).

prolog:message(chrx_trace(Message)) -->
    trace_message(Message).

trace_message(event(Event, Depth, Then)) -->
    { Event =.. [Port|Arguments],
      sub_atom(Port, 0, 1, _, Initial),
      sub_atom(Port, 1, _, 0, Rest),
      upcase_atom(Initial, Capital)
    },
    [ 'CHR: ~t(~d)~10| ~w~w: '-[Depth, Capital, Rest] ],
    subject(Arguments),
    (   { Then == asking }
    ->  [ ' ? ', flush ]
    ;   []
    ).
trace_message(command(Command)) -->
    [ at_same_line, '[~w]'-[Command] ].
trace_message(ancestors(Ancestors)) -->
    [ 'CHR ancestors, innermost first:' ],
    foldl(ancestor, Ancestors).
trace_message(help) -->
    [ 'c, space, return   creep         s   skip to the exit     g   list the ancestors', nl,
      'n   stop tracing                 f   fail                 b   break', nl,
      'a   abort                        h   this help'
    ].

ancestor(Head) -->
    [ nl, '    ' ],
    stored(Head).

subject([Head]) -->
    stored(Head).
subject([Removed, Kept, Guard, Body]) -->
    heads_and_arrow(stored, Kept, Removed),
    (   { Guard == true }
    ->  []
    ;   [ '~p | '-[Guard] ]
    ),
    [ '~p.'-[Body] ].

stored(#(Constraint, Number)) -->
    [ '~p # <~d>'-[Constraint, Number] ].
