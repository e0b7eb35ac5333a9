:- module(chrx_progress, [with_progress/1]).

/** <module> On a terminal, show how far a check has come once it has taken a second
*/

:- set_module(base(system)).

:- use_module('../confluence/verdict', []).

:- meta_predicate with_progress(0).
:- thread_local due/1, shown/0.

%!  with_progress(:Goal:callable) is semidet.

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
