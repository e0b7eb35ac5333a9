:- module(chrx_derivations, [run_to_end/3, reachable/5]).

/** <module> Follow one derivation from a state, or all of them

The searches here serve symbolic and concrete steps alike. The caller passes a closure, and call(Step, State0, State)
gives each state that follows from State0 by one firing:

    run_to_end(symbolic_step(Model, Budget), State, End)

A step is always called inside findall/3, so it is free to bind the variables of the model's rules. The *end* of a
derivation is ended(State) if no step follows State. It is cut(State) if the derivation was given up there, because the
budget ran out or the state grew too large. So a search always returns, even for rules that do not terminate.
*/

:- set_module(base(system)).

:- use_module(library(apply), [foldl/4]).
:- use_module(library(assoc), [assoc_to_keys/2, empty_assoc/1, get_assoc/3, put_assoc/4]).
:- use_module(budgets, [within_budget/1]).
:- use_module(state_equivalence, [state_key/3]).
:- use_module(states, [is_too_large/1]).

:- meta_predicate run_to_end(2, +, -), reachable(2, +, +, -, -).

%!  run_to_end(:Step:callable, +State:compound, -End:compound) is det.
%
%   End is the end of the derivation from State that always takes the first step on offer.

run_to_end(Step, State, End) :-
    (   successors(first_of(Step), State, Next)
    ->  ( Next = [Later] -> run_to_end(Step, Later, End) ; End = ended(State) )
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
%   Searches all derivations from State, breadth first. Keys is the ordered set of the keys of all the states found, and
%   Ends has the ends that were reached. See state_equivalence.pl for keys and for Tracked.

reachable(Step, Tracked, State, Keys, Ends) :-
    empty_assoc(None),
    unseen(Tracked, State, None-Queue, Seen0-Tail),
    explore(Queue, Tail, Step, Tracked, Seen0, Seen, Ends),
    assoc_to_keys(Seen, Keys).

% The queue is an open list that ends in Tail0.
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
