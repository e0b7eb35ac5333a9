:- module(chrx_progress, [with_progress/1]).

/** <module> Show how far a long confluence check has come

    Checked 120 of 351 pairs of rules

The line goes to standard error, and only if that is a terminal. It appears after one second, is rewritten at most ten
times a second, and is erased at the end, so it never becomes part of the output.
*/

:- set_module(base(system)).

:- use_module('../confluence/verdict', []).

:- meta_predicate with_progress(0).
% due(Time) says when the line may next be written, and `shown` that it is on the screen.
:- thread_local due/1, shown/0.

%!  with_progress(:Goal:callable) is semidet.
%
%   Calls Goal once, and shows the progress of any confluence check that it makes.

with_progress(Goal) :-
    (   stream_property(user_error, tty(true))
    ->  get_time(Now),
        Due is Now + 1,
        setup_call_cleanup(asserta(due(Due)), once(Goal), wipe)
    ;   once(Goal)
    ).

wipe :-
    retractall(due(_)),
    ( retract(shown) -> format(user_error, "\r\e[K", []) ; true ).

chrx_verdict:progress(Done, Total) :-
    due(Due),
    get_time(Now),
    Now >= Due,
    retractall(due(_)),
    Next is Now + 0.1,
    asserta(due(Next)),
    ( shown -> true ; assertz(shown) ),
    format(user_error, "\r\e[KChecked ~D of ~D pairs of rules", [Done, Total]),
    flush_output(user_error).
