:- module(chrx_on_demand,
          [ chr_trace/0, chr_notrace/0, chr_leash/1, chrx_profile/1, chrx_profile/2, chrx_statistics/1, chrx_replay/2,
            chrx_explain/1, chrx_rule_property/2, chrx_constraint_property/2
          ]).

/** <module> The predicates of library(chrx) that lead into a tool

This is the only file of tools/ that library(chrx) loads. Each tool is loaded when one of its predicates is first
called, so a program that uses none does not wait for them.
*/

:- set_module(base(system)).
:- set_prolog_flag(generate_debug_info, false).

:- autoload('explain/explain', [explain_module/1]).
:- autoload('explain/properties', [named_constraint_property/2, named_rule_property/2]).
:- autoload('profiler/profiler', [print_profile_of/1, profile_of/2]).
:- autoload('profiler/store_statistics', [store_statistics/1]).
:- autoload('replay/replay', [replay/2]).
:- autoload('tracer/ports', [start_tracer/0]).
:- autoload('tracer/tracing', [set_leash/1, stop_tracing/0]).

:- meta_predicate chrx_profile(0), chrx_profile(0, -), chrx_replay(0, +), chrx_rule_property(:, ?),
                  chrx_constraint_property(:, ?).
:- multifile sandbox:safe_primitive/1, user:message_hook/3.
:- dynamic user:message_hook/3.

%!  chr_trace is det.
%!  chr_notrace is det.
%
%   Start and stop tracing the programs that were compiled with option `debug` on.

chr_trace :-
    start_tracer.

chr_notrace :-
    ( current_module(chrx_tracing) -> stop_tracing ; true ).

% The tracer follows Prolog's own.
user:message_hook(trace_mode(Mode), _, _) :-
    ( Mode == on -> chr_trace ; chr_notrace ),
    fail.

%!  chr_leash(+Ports:any) is det.
%
%   The tracer stops at these ports: one port, a list of them, `none` or `off`, `all` or `full`, or `default`.

chr_leash(Ports) :-
    set_leash(Ports).

sandbox:safe_primitive(chrx_on_demand:chr_trace).
sandbox:safe_primitive(chrx_on_demand:chr_notrace).
sandbox:safe_primitive(chrx_on_demand:chr_leash(_)).

%!  chrx_profile(:Goal:callable) is semidet.
%
%   As once/1, and prints what each rule and each constraint has cost, however Goal ends.

chrx_profile(Goal) :-
    load_profiler,
    print_profile_of(Goal).

%!  chrx_profile(:Goal:callable, -Data:dict) is det.
%
%   The same figures as a dict. Its `outcome` is `true`, `false` or exception(Ball).

chrx_profile(Goal, Data) :-
    load_profiler,
    profile_of(Goal, Data).

load_profiler :-
    keeping_translations(ignore(( predicate_property(print_profile_of(_), defined),
                                  predicate_property(profile_of(_, _), defined)
                                ))).

% The engine forgets its translations whenever a file is loaded, but these tools want to report on them. Loading a tool
% changes nothing in the program.
:- meta_predicate keeping_translations(0).
:- multifile chrx_native:translator/1.

keeping_translations(Goal) :-
    ( current_module(chrx_translator) -> chrx_native:translator(quietly(Goal)) ; once(Goal) ).

%!  chrx_statistics(-Statistics:dict) is det.
%
%   The calling thread's store has `stored` constraints, which `by_constraint` divides up, in `native_bytes`.

chrx_statistics(Statistics) :-
    store_statistics(Statistics).

%!  chrx_replay(:Goal:callable, +File:text) is semidet.
%
%   As once/1, and writes a web page that steps through the run, however Goal ends.

chrx_replay(Goal, File) :-
    replay(Goal, File).

%!  chrx_explain(+Module:atom) is det.
%
%   Prints to the current output what the optimiser has done with each rule and constraint of Module, and which of
%   its Prolog predicates run in the engine.

chrx_explain(Module) :-
    keeping_translations(explain_module(Module)).

%!  chrx_rule_property(:Name:any, ?Property:compound) is nondet.
%!  chrx_constraint_property(:Indicator:compound, ?Property:compound) is nondet.
%
%   The optimiser has found Property for the rule Name, or for the constraint Name/Arity.

chrx_rule_property(Name, Property) :-
    named_rule_property(Name, Property).

chrx_constraint_property(Indicator, Property) :-
    named_constraint_property(Indicator, Property).
