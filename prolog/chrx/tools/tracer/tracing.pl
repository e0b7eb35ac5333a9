:- module(chrx_tracing, [start_tracing/0, stop_tracing/0, set_leash/1, is_tracing/0, is_leashed/1, resume_tracing/0]).

/** <module> Switch the tracer on and off

Each thread has its own switch. Tracing swaps a program's code for a variant that reports its ports, so a program that
is not being traced pays nothing.
*/

:- set_module(base(system)).
:- set_prolog_flag(generate_debug_info, false).

:- autoload(library(apply), [maplist/2]).
:- autoload(library(error), [domain_error/2, must_be/2]).
:- autoload(library(lists), [member/2]).
:- use_module('../../runtime/programs', [loaded_program/4]).
:- use_module('../variants/variants', [switch_variant/2]).

:- thread_local tracing/0, leash/1.
:- multifile chrx_programs:installed/1.

%!  start_tracing is det.
%!  stop_tracing is det.
%
%   Start and stop tracing the programs that were compiled with option `debug` on.

start_tracing :-
    retractall(tracing),
    assertz(tracing),
    forall(traceable(Key), trace_program(Key)).

stop_tracing :-
    (   retract(tracing)
    ->  forall(traceable(Key), switch_variant(Key, own))
    ;   true
    ).

chrx_programs:installed(Key) :-
    tracing,
    trace_program(Key).

traceable(Key) :-
    loaded_program(Key, _, _, Properties),
    memberchk(traceable, Properties).

trace_program(Key) :-
    ( traceable(Key) -> switch_variant(Key, traced) ; true ).

%!  resume_tracing is det.
%
%   Gives each program the code that it had before a profile or a replay.

resume_tracing :-
    forall(loaded_program(Key, _, _, _), ( tracing, traceable(Key) -> switch_variant(Key, traced) ; switch_variant(Key, own) )).

%!  is_tracing is semidet.
%
%   The tracer is on in the calling thread.

is_tracing :-
    tracing,
    !.

%!  set_leash(+Ports:any) is det.
%
%   Does the work of chr_leash/1. A leashed port is one at which the tracer stops.

set_leash(Specification) :-
    must_be(nonvar, Specification),
    (   named_ports(Specification, Ports)
    ->  true
    ;   is_list(Specification)
    ->  Ports = Specification
    ;   Ports = [Specification]
    ),
    maplist(must_be_port, Ports),
    retractall(leash(_)),
    assertz(leash(Ports)).

named_ports(none, []).
named_ports(off, []).
named_ports(default, [call, exit, fail, wake, apply]).
named_ports(Name, [insert, call, try, apply, remove, wake, exit, redo, fail]) :-
    member(Name, [all, full]).

must_be_port(Port) :-
    must_be(nonvar, Port),
    (   named_ports(all, Ports),
        memberchk(Port, Ports)
    ->  true
    ;   domain_error(chr_port, Port)
    ).

%!  is_leashed(+Port:atom) is semidet.
%
%   The tracer stops at Port, and waits for a command.

is_leashed(Port) :-
    once(( leash(Ports) ; named_ports(default, Ports) )),
    memberchk(Port, Ports).
