:- module(chrx_search, [run_on/3, reachable/5]).

/** <module> Follow one derivation, or all of them

A step is call(Step, State0, State), and is free to bind variables that are no part of the states.
*/

:- set_module(base(system)).

:- use_module(library(apply), [foldl/4]).
:- use_module(library(assoc), [assoc_to_keys/2, empty_assoc/1, get_assoc/3, put_assoc/4]).
:- use_module(budgets, [within_budget/1]).
:- use_module(sameness, [state_key/3]).
:- use_module(states, [is_too_large/1]).

:- meta_predicate run_on(2, +, -), reachable(2, +, +, -, -).

%!  run_on(:Step:callable, +State:compound, -End:compound) is det.
%
%   Always takes the first step. End is ended(Last), or cut(Last) at a limit.

run_on(Step, State, End) :-
    (   successors(first_of(Step), State, Next)
    ->  ( Next = [Later] -> run_on(Step, Later, End) ; End = ended(State) )
    ;   End = cut(State)
    ).

:- meta_predicate first_of(2, +, -), successors(2, +, -).

first_of(Step, State0, State) :-
    once(call(Step, State0, State)).

successors(Step, State, Next) :-
    (   State = failed(_)
    ->  Next = []
    ;   \+ is_too_large(State),
        within_budget(findall(Later, call(Step, State, Later), Next))
    ).

%!  reachable(:Step:callable, +Tracked:list(compound), +State:compound, -Keys:list(atom), -Ends:list(compound)) is det.
%
%   Breadth first. Keys are those of the states found, as an ordered set. Ends are as for run_on/3.

reachable(Step, Tracked, State, Keys, Ends) :-
    empty_assoc(None),
    unseen(Tracked, State, None-Queue, Seen0-Tail),
    explore(Queue, Tail, Step, Tracked, Seen0, Seen, Ends),
    assoc_to_keys(Seen, Keys).

explore(Queue, Tail0, Step, Tracked, Seen0, Seen, Ends) :-
    (   Queue == Tail0
    ->  Seen-Ends = Seen0-[]
    ;   Queue = [State|Later],
        successors(Step, State, Next)
    ->  ( Next == [] -> Ends = [ended(State)|More] ; Ends = More ),
        foldl(unseen(Tracked), Next, Seen0-Tail0, Seen1-Tail),
        explore(Later, Tail, Step, Tracked, Seen1, Seen, More)
    ;   Queue = [State|Later],
        Ends = [cut(State)|More],
        ( is_too_large(State) -> explore(Later, Tail0, Step, Tracked, Seen0, Seen, More) ; Seen-More = Seen0-[] )
    ).

unseen(Tracked, State, Seen0-Queue, Seen-Tail) :-
    (   is_too_large(State)
    ->  Seen-Queue = Seen0-[State|Tail]
    ;   state_key(Tracked, State, Key),
        \+ get_assoc(Key, Seen0, _)
    ->  put_assoc(Key, Seen0, seen, Seen),
        Queue = [State|Tail]
    ;   Seen-Tail = Seen0-Queue
    ).
