:- module(chrx_tools, [chrx_profile/1, chrx_profile/2, chrx_statistics/1, chrx_replay/2]).

/** <module> The ways into the profiler and the replay, which are loaded when they are first used
*/

:- set_module(base(system)).
:- set_prolog_flag(generate_debug_info, false).

:- autoload('profiler/profiler', [print_profile_of/1, profile_of/2, store_statistics/1]).
:- autoload('replay/replay', [replay/2]).

:- meta_predicate chrx_profile(0), chrx_profile(0, -), chrx_replay(0, +).

%!  chrx_profile(:Goal:callable) is semidet.
%
%   As once/1, and prints what each rule and each constraint has cost, however Goal ends.

chrx_profile(Goal) :-
    print_profile_of(Goal).

%!  chrx_profile(:Goal:callable, -Data:dict) is det.
%
%   The same figures as a dict. Its `outcome` is `true`, `false` or exception(Ball).

chrx_profile(Goal, Data) :-
    profile_of(Goal, Data).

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
