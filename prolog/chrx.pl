:- module(chrx,
          [ find_chr_constraint/1,          % ?Constraint
            current_chr_constraint/1,       % :Constraint
            chr_show_store/1,               % +Module
            chr_trace/0,
            chr_notrace/0,
            chr_leash/1,                    % +Ports
            chrx_batch/1,                   % :Goal
            chrx_profile/1,                 % :Goal
            chrx_profile/2,                 % :Goal, -Data
            chrx_statistics/1,              % -Dict
            chrx_replay/2,                  % :Goal, +File
            chrx_explain/1,                 % +Module
            chrx_rule_property/2,           % :Name, ?Property
            chrx_constraint_property/2,     % :Name/Arity, ?Property
            % Those of chrx/program/operators.pl. Editors take a library's operators from this list alone.
            op(1200, xfx, @),
            op(1190, xfx, pragma),
            op(1180, xfx, <=>),
            op(1180, xfx, ==>),
            op(1150, fx, chr_constraint),
            op(1150, fx, chr_type),
            op(1150, fx, chr_declaration),
            op(1150, fx, chr_preprocessor),
            op(1150, fx, constraints),
            op(1150, fx, handler),
            op(1150, fx, rules),
            op(1150, fx, ?),
            op(1130, xfx, --->),
            op(1100, xfx, \),
            op(500, yfx, #)
          ]).

/** <module> Constraint Handling Rules on a native engine

Load this library in place of library(chr). The rules of each file are compiled when the file ends.

    :- use_module(library(chrx)).
    :- chr_constraint gcd/1.

    gcd(0) <=> true.
    gcd(N) \ gcd(M) <=> N =< M | D is M - N, gcd(D).
*/

:- set_module(base(system)).

:- use_module(chrx/base/settings, []).
% Once flag autoload is false, Prolog's libraries import each other in a cycle that loads only if library(debug) comes
% first. Otherwise that library stays unloaded, because under -O it deletes every call of assume/1, assertion/1 and
% debug/3 from the user's program, even if these are the program's own.
:- if(current_prolog_flag(autoload, false)).
:- use_module(library(debug), []).
:- endif.
% Once flag protect_static_code is true, library(error) cannot be loaded after library(assoc).
:- use_module(library(error), []).
:- use_module(chrx/runtime/store, [find_chr_constraint/1, current_chr_constraint/1, chr_show_store/1]).
:- use_module(chrx/runtime/trampoline, [chrx_batch/1]).
:- use_module(chrx/runtime/fixed_names, []).
:- use_module(chrx/runtime/wakeup, []).
:- use_module(chrx/runtime/sandbox, []).
:- use_module(chrx/runtime/coexistence, []).
:- use_module(chrx/runtime/messages, []).
:- use_module(chrx/runtime/modes, []).
:- use_module(chrx/runtime/errors, []).
:- use_module(chrx/runtime/frames, []).
:- use_module(chrx/runtime/inferences, []).
:- use_module(chrx/loading/expansion, []).
:- use_module(chrx/loading/translation, []).
:- use_module(chrx/tools/on_demand,
              [ chr_trace/0, chr_notrace/0, chr_leash/1, chrx_profile/1, chrx_profile/2, chrx_statistics/1,
                chrx_replay/2, chrx_explain/1, chrx_rule_property/2, chrx_constraint_property/2
              ]).

% The cross-referencer runs nothing of a library that a file imports, except the conditions of :- if.
:- if(( current_prolog_flag(xref, true),
        prolog_load_context(directory, Folder),
        atom_concat(Folder, '/chrx/tools/editors/editors', File),
        use_module(File, [])
      )).
:- endif.
