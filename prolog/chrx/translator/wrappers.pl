:- module(chrx_wrappers, [add_wrapper/3, remove_wrapper/1, prepare_for_wrapper/1]).

/** <module> Wrap and unwrap predicates without harm

The wrappers of the translator have the name `chrx`. SWI-Prolog 9 has two faults in its wrappers, which end in a crash
when a predicate has been unwrapped and its file is then loaded again. This module keeps clear of both:

  - Unwrapping lets go of two atoms twice. So they are held once more.
  - Wrapping frees the code by which a predicate picks its clauses, although the wrapper keeps it. So that code has to
    be thrown away first.
*/

:- set_module(base(system)).

:- use_module(library(prolog_wrap), [wrap_predicate/4]).
:- use_module('../runtime/foreign', [keep_atom/1]).

%!  add_wrapper(+Predicate:compound, -Original:callable, +Body:callable) is det.
%!  remove_wrapper(+Predicate:compound) is det.
%
%   Predicate is Module:Head. While it has the wrapper, a call runs Body, in which Original runs the predicate itself.

% If the body had another module, newer versions of Prolog would give that to a transparent predicate as its caller.
add_wrapper(Module:Head, Original, Body) :-
    wrap_predicate(Module:Head, chrx, Original, Module:Body),
    Original = call(Call),
    functor(Call, Closure, _),
    keep_atom(Closure),
    keep_atom(Closure),
    keep_atom(chrx).

remove_wrapper(Module:Head) :-
    functor(Head, Name, Arity),
    ignore(unwrap_predicate(Module:Name/Arity, chrx)).

%!  prepare_for_wrapper(+Predicate:compound) is semidet.
%
%   Call this just before wrapping a predicate of the user's. It fails if that is not safe at present.

% Changing the attribute `det` throws the code away. Another thread could make it again at any moment, by a call.
prepare_for_wrapper(Predicate) :-
    (   current_prolog_flag(version, Version),
        Version >= 100000
    ->  true
    ;   thread_self(Self),
        \+ ( thread_property(Other, status(running)),
             Other \== Self,
             Other \== gc,
             \+ thread_property(Other, engine(true))
           ),
        '$set_predicate_attribute'(Predicate, det, true),
        '$set_predicate_attribute'(Predicate, det, false)
    ).
