:- module(chrx_store,
          [ find_chr_constraint/1, current_chr_constraint/1, chr_show_store/1, shown_store//0,
            shown_program/3, stored_in_program/3
          ]).

/** <module> Look into the store

    ?- gcd(9), gcd(6), find_chr_constraint(C).
    C = gcd(3).

The store is in the engine, so these predicates ask the engine for its constraints. They give them in the order of
library(chr): programs as they were compiled, then symbols as they were declared, and then the newest constraint first.
*/

:- set_module(base(system)).
:- set_prolog_flag(generate_debug_info, false).

:- autoload(library(apply), [foldl/4]).
:- autoload(library(error), [must_be/2]).
:- autoload(library(lists), [nth1/3]).
:- use_module(foreign, [all_stored/5, candidate/5]).
:- use_module(programs, [loaded_program/4]).

:- meta_predicate current_chr_constraint(:).
:- multifile chr:'$chr_module'/1.

%!  find_chr_constraint(?Constraint:callable) is nondet.
%
%   Constraint unifies with a stored constraint of any module.

find_chr_constraint(Constraint) :-
    any_constraint(_, Constraint).

%!  current_chr_constraint(:Constraint:callable) is nondet.
%
%   Constraint unifies with a stored constraint of its module, which may be unbound.

current_chr_constraint(Qualified) :-
    unqualified(Qualified, Module, Constraint),
    any_constraint(Module, Constraint).

unqualified(Outer:Term, Module, Constraint) :-
    (   nonvar(Term),
        Term = _:_
    ->  unqualified(Term, Module, Constraint)
    ;   Module = Outer,
        Constraint = Term
    ).

%!  chr_show_store(+Module:atom) is det.
%
%   Prints the stored constraints of Module, one on each line.

chr_show_store(Module) :-
    must_be(atom, Module),
    forall(( loaded_program(Key, Module, Symbols, _), stored(Key, Symbols, Constraint) ),
           ( print(Constraint), nl )).

%!  shown_store// is det.
%
%   Describes a list of all that find_chr_constraint/1 finds, each as Module:Constraint. Nothing is copied, so the
%   list has the store's own variables.

shown_store -->
    { findall(Module-Key-Symbol, ( shown_program(Key, Module, Symbols), nth1(Symbol, Symbols, _/_) ), All) },
    foldl(shown_symbol, All).

shown_symbol(Module-Key-Symbol) -->
    { b_getval(chrx_state, State),
      all_stored(State, Key, Symbol, Constraints, [])
    },
    foldl(qualified(Module), Constraints).

qualified(Module, Constraint) -->
    [Module:Constraint].

%!  stored_in_program(+Key:atom, ?Name:atom, ?Constraint:callable) is nondet.
%
%   Constraint, whose name is Name, unifies with a stored constraint of the program Key.

stored_in_program(Key, Name, Constraint) :-
    once(loaded_program(Key, _, Symbols, _)),
    nth1(Symbol, Symbols, Name/Arity),
    functor(Constraint, Name, Arity),
    unifies_with_stored(Key, Symbol, Constraint).

% Modules that run on library(chr) come last.
any_constraint(Module, Constraint) :-
    (   current_module(chr_runtime)
    ->  ( own_constraint(Module, Constraint) ; library_chr_constraint(Module, Constraint) )
    ;   own_constraint(Module, Constraint)
    ).

own_constraint(Module, Constraint) :-
    shown_program(Key, Module, Symbols),
    stored(Key, Symbols, Constraint).

library_chr_constraint(Module, Constraint) :-
    chr:'$chr_module'(Module),
    \+ loaded_program(_, Module, _, _),
    Enumerate = '$enumerate_constraints'(Constraint),
    call(Module:Enumerate).

%!  shown_program(?Key:atom, ?Module:atom, -Symbols:list(compound)) is nondet.
%
%   Key names a loaded program whose constraints users get to see, because option toplevel_show_store is on for it.

shown_program(Key, Module, Symbols) :-
    loaded_program(Key, Module, Symbols, Properties),
    \+ memberchk(hidden, Properties).

stored(Key, Symbols, Pattern) :-
    (   var(Pattern)
    ->  nth1(Symbol, Symbols, _/_)
    ;   callable(Pattern),
        functor(Pattern, Name, Arity, _),
        once(nth1(Symbol, Symbols, Name/Arity))
    ),
    unifies_with_stored(Key, Symbol, Pattern).

unifies_with_stored(Key, Symbol, Pattern) :-
    b_getval(chrx_state, State),
    candidate(State, Key, Symbol, Pattern, Constraint),
    Pattern = Constraint.
