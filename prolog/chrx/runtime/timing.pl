:- module(chrx_timing, [timed/2]).

/** <module> Tell the meter of the ways into and out of a body's goal that the engine does not see
*/

:- set_module(base(system)).
:- set_prolog_flag(generate_debug_info, false).

:- use_module(foreign, [charge_before/2]).

:- meta_predicate timed(+, 0).

%!  timed(+Token:integer, :Goal:callable) is nondet.
%
%   Calls the Goal of a request. Its rule pays for a redo, and stops paying at a failure or an exception.

timed(Token, Goal) :-
    setup_call_catcher_cleanup(true, Goal, Ending, left(Ending, Token, IsLast)),
    (   IsLast == true
    ->  true
    ;   (   true
        ;   succ(Token, Next),
            charge(Next),
            fail
        )
    ).

left(Ending, Token, true) :-
    ( ( Ending == fail ; Ending = exception(_) ) -> charge(Token) ; true ).

charge(Before) :-
    b_getval(chrx_state, State),
    charge_before(State, Before).
