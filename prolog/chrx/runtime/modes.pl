:- module(chrx_modes, []).

/** <module> Warn of a constraint that breaks the promise of mode `+`

cpp/code/mode_checks.h says how the engine notices.
*/

:- set_module(base(system)).

:- use_module(programs, [loaded_program/4]).

:- public broken_mode/3.
:- dynamic warned/2.
:- volatile warned/2.

% The engine calls this in the middle of a step, so it refuses a message hook that looks at the store. Each thread
% notices for itself, but one warning is enough.
broken_mode(Key, Constraint, Position) :-
    functor(Constraint, Name, Arity),
    (   with_mutex(chrx_modes, is_first_warning(Key, Name/Arity)),
        loaded_program(Key, Module, _, _)
    ->  catch(print_message(warning, chrx_broken_mode(Module, Name/Arity, Position)), error(chrx(busy), _), true)
    ;   true
    ).

is_first_warning(Key, Indicator) :-
    \+ warned(Key, Indicator),
    assertz(warned(Key, Indicator)).

:- multifile prolog:message//1.

prolog:message(chrx_broken_mode(Module, Indicator, Position)) -->
    [ 'The CHR constraint ~q'-[Indicator] ],
    ( { Module == user } -> [] ; [ ' of module ~q'-[Module] ] ),
    [ ' was called with an unbound variable in argument ~d.'-[Position], nl,
      'Its mode + promises a ground term. Rules may now miss a match that library(chr) would make by binding the', nl,
      'variable. Bind it before the call, or declare that argument ? in place of +. This warning is given once.'
    ].
