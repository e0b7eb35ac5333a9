:- module(chrx_wakeup, []).

/** <module> Tell the engine when a watched variable is bound

A variable is *watched* if it is in a stored constraint, and binding it could make a rule fire. It has this module's
attribute, whose value is a number that names its record in the engine.

One unification can bind several watched variables, and another solver's hook may run before ours and call a
constraint. Rules must see all the bindings by then, or the indexes would be out of date. SWI-Prolog has no hook for
that moment, so this module wraps the predicate that runs the hooks. The wrapper reports the bindings and changes
nothing else.
*/

:- set_module(base(system)).
:- set_prolog_flag(generate_debug_info, false).

:- use_module(library(prolog_wrap), [wrap_predicate/4]).
:- use_module(foreign, [notice_binding/3]).
:- use_module(residuals, [variable_goals//1]).
:- use_module(trampoline, [wake/2]).

attr_unify_hook(Name, Value) :-
    wake(Name, Value).

attribute_goals(Variable) -->
    variable_goals(Variable).

:- public wake_up/2.
:- '$hide'(wake_up/2).

wake_up([], _).
wake_up(wakeup(Attributes, Value, Rest), Original) :-
    (   Rest == []
    ->  (   Attributes = att(chrx_wakeup, _, _)
        ->  true
        ;   notice(Attributes, Value)
        ),
        call(Original)
    ;   notice_all(wakeup(Attributes, Value, Rest)),
        wake_up_singly(wakeup(Attributes, Value, Rest))
    ).

notice_all([]).
notice_all(wakeup(Attributes, Value, Rest)) :-
    notice(Attributes, Value),
    notice_all(Rest).

notice([], _).
notice(att(Module, Name, More), Value) :-
    (   Module == chrx_wakeup
    ->  b_getval(chrx_state, State),
        notice_binding(State, Name, Value)
    ;   notice(More, Value)
    ).

% The original calls itself for the rest of its list, which would bring each tail through notice_all/1 again.
wake_up_singly([]).
wake_up_singly(wakeup(Attributes, Value, Rest)) :-
    '$attvar':'$wakeup'(wakeup(Attributes, Value, [])),
    wake_up_singly(Rest).

wrap_wakeups :-
    wrap_predicate('$attvar':'$wakeup'(Wakeups), chrx, Original, chrx_wakeup:wake_up(Wakeups, Original)).

:- initialization(wrap_wakeups, now).
