:- module(chrx_engine_states, [lost_procedures/1]).

/** <module> Ask the engine what has not paid

A *procedure* is the engine's record of a predicate or of a host goal, which runtime/foreign.pl describes. It is *lost*
if it has run in the engine and was given back to Prolog, because that cost more than it saved.

The engine forgets this as soon as a file is loaded, or a tool swaps the code of a program. So a tool has to ask first,
and this module loads nothing when it does.
*/

:- set_module(base(system)).

:- use_module('../../runtime/foreign', [procedure_state/2]).
:- use_module('../../runtime/programs', [loaded_program/4]).

%!  lost_procedures(-Procedures:list(compound)) is det.
%
%   Procedures are those that the calling thread has lost.

lost_procedures(Procedures) :-
    findall(Procedure, ( current_module(chrx_translator), root(Procedure), procedure_state(Procedure, lost) ),
            Procedures).

% Only what Prolog would otherwise call can be lost, which is a host goal or a predicate of the user's.
root(procedure(Module, Head, Key)) :-
    \+ current_prolog_flag(protect_static_code, true),
    loaded_program(Key, Module, _, _),
    Wrapped =.. [Key, Head],
    clause(Module:Wrapped, _).
root(procedure(Module, Head, [])) :-
    module_property(Module, class(user)),
    current_predicate(_, Module:Head),
    \+ '$get_predicate_attribute'(Module:Head, imported, _),
    '$get_predicate_attribute'(Module:Head, number_of_rules, Rules),
    Rules > 0.
