:- module(chrx_mutations, [mutator/2, watch_for_mutations/0]).

/** <module> Notice when a term is changed in place

    T = item(1), offer(T), request(a), setarg(1, T, 2), request(b)

Reading a term from Prolog's heap is slow, so the engine keeps what it has read. But each time Prolog has run, a builtin
such as setarg/3 may have changed the term. So the engine has to read it again, unless a *watch* is on. During a watch
those builtins have a wrapper, and the first call of one ends the watch. A program that calls them often is thus not
slowed down. The engine asks for a watch when it has read the same terms many times, and waits longer each time.
*/

:- set_module(base(system)).
:- set_prolog_flag(generate_debug_info, false).

:- use_module('../runtime/foreign', [begin_mutation_watch/0, end_mutation_watch/0]).
:- use_module(changes, [quietly/1]).
:- use_module(wrappers, [add_wrapper/3, remove_wrapper/1]).

:- dynamic is_watching/0.
:- volatile is_watching/0.

%!  mutator(?Name:atom, ?Lasting:atom) is nondet.
%
%   The builtin Name/3 changes its second argument in place. Lasting is `for_good` or `until_backtracking`.

mutator(setarg, until_backtracking).
mutator(b_set_dict, until_backtracking).
mutator(nb_setarg, for_good).
mutator(nb_linkarg, for_good).
mutator(nb_set_dict, for_good).
mutator(nb_link_dict, for_good).

mutating_builtin(system:Head) :-
    mutator(Name, _),
    functor(Head, Name, 3).

%!  watch_for_mutations is det.
%
%   Begins a watch, unless one is on.

watch_for_mutations :-
    with_mutex(chrx_mutations, begin_watch).

begin_watch :-
    (   is_watching
    ->  true
    ;   quietly(forall(mutating_builtin(Head), add_wrapper(Head, Call, ( chrx_mutations:mutating, Call )))),
        assertz(is_watching),
        begin_mutation_watch
    ).

:- public mutating/0.
:- '$hide'(mutating/0).

% Another thread may begin a watch while this one waits for the mutex.
mutating :-
    (   end_mutation_watch
    ->  sig_atomic(with_mutex(chrx_mutations, end_watch))
    ;   true
    ).

end_watch :-
    end_mutation_watch,
    retractall(is_watching),
    forall(mutating_builtin(Head), remove_wrapper(Head)).

% A saved state should start as the program did.
:- initialization(mutating, prepare_state).
