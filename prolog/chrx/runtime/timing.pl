:- module(chrx_timing, [timed/2]).

/** <module> Keep the profiler's clock right while a rule's Prolog goal runs

The time of a goal in a body belongs to its rule. The engine sees the goal start and succeed. It does not see the goal
fail, raise an error, or be asked for another answer, so during a profile this module tells it.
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
