:- module(chrx_coexistence, []).

/** <module> Stand in for library(chr) where programs expect it, and live beside it where it is loaded
*/

:- set_module(base(system)).

:- autoload(library(lists), [member/2]).
:- use_module(store, [shown_program/3]).

:- multifile chr:'$chr_module'/1, user:exception/3.

% This is how library(chr) finds the stores that it lists.
chr:'$chr_module'(Module) :-
    findall(Shown, shown_program(_, Shown, _), Modules),
    sort(Modules, Distinct),
    member(Module, Distinct).

% A module that calls one of these without importing it would autoload library(chr). The same goes for chr:Goal.
user:exception(undefined_predicate, Undefined, retry) :-
    (   Undefined = Module:Indicator
    ->  true
    ;   Module = user,
        Indicator = Undefined
    ),
    module_property(chrx, exports(Exported)),
    memberchk(Indicator, Exported),
    \+ current_module(chr_runtime),
    stand_in(Module, Indicator).

:- dynamic standing_in/2.

stand_in(Module, Name/Arity) :-
    functor(Head, Name, Arity),
    (   Name == current_chr_constraint
    ->  Goal = @(chrx:Head, Module)
    ;   Goal = chrx:Head
    ),
    assertz(Module:(Head :- Goal)),
    assertz(standing_in(Module, Name/Arity)).

% Makes way for the real thing, when a module imports either library after all.
:- multifile user:prolog_load_file/2.

user:prolog_load_file(_:File, _) :-
    ( File == library(chr) ; File == library(chrx) ),
    retract(standing_in(Module, Indicator)),
    abolish(Module:Indicator),
    fail.
