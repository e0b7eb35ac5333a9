:- module(chrx_loops, [take_over_callers/1, keep_in_prolog/1, give_back/1]).

/** <module> Move the boundary between Prolog and the engine to where it is crossed less

    post(0) :- !.
    post(N) :- item(N), M is N - 1, post(M).

Each call of the constraint item/1 is a trip into the engine. Once there have been many, post/1 gets a wrapper that
enters the engine in place of running the clauses. So even the loop that is running goes on in the engine, from its next
call. If post/1 is called often in its turn, its own callers are taken over too.

The opposite happens if the calls go on and mostly carry terms back and forth. The constraint then gets a wrapper that
keeps it out of the engine, if rule_clauses.pl can make a clause of its rules.

The clauses stay as they are. The wrapper is taken off at any change of the program, and when the engine declines a
call.
*/

:- set_module(base(system)).

:- use_module(library(apply), [convlist/3, maplist/2, maplist/3]).
:- use_module(library(lists), [member/2]).
:- use_module('../runtime/programs', [loaded_program/4]).
:- use_module('../runtime/foreign', [define_procedure/2, procedure_state/2]).
:- use_module(call_graph, [callees/2, caller/2]).
:- use_module(changes, [quietly/1, remembered/2]).
:- use_module(definitions, [constraint_symbol/3]).
:- use_module(obstacles, [obstacle/2, program_obstacle/2]).
:- use_module(rule_clauses, [clause_for_rules/4]).
:- use_module(wrappers, [add_wrapper/3, prepare_for_wrapper/1, remove_wrapper/1]).

% The second argument has the constraints that the wrapper's clause reaches, as Module:Name/Arity.
:- dynamic wrapped/2.
:- volatile wrapped/2.

%!  take_over_callers(+Predicate:compound) is det.
%
%   Predicate is Module:Head. Those of its callers that can run in the engine will do so.

take_over_callers(Module:Head) :-
    functor(Head, Name, Arity),
    drop_clauses_for(Module:Name/Arity),
    remembered(callers_taken_over(Module:Name/Arity), _).

% A clause does not pay if its constraints keep entering the engine after all.
drop_clauses_for(Constraint) :-
    forall(( wrapped(Predicate, Reached), memberchk(Constraint, Reached) ), give_back(Predicate)).

callers_taken_over(Module:Name/Arity, true) :-
    (   loaded_program(_, Module, Symbols, Properties),
        memberchk(Name/Arity, Symbols),
        memberchk(in_prolog, Properties)
    ->  true
    ;   forall(( caller(Module:Name/Arity, Caller), can_take_over(Caller) ), take_over(Caller))
    ).

% The names of the compiler's own predicates start with a dollar, and so do those of wrappers.
can_take_over(Module:Name/Arity) :-
    atom(Name),
    \+ sub_atom(Name, 0, _, _, $),
    \+ ( loaded_program(_, Module, Symbols, _), memberchk(Name/Arity, Symbols) ),
    functor(Head, Name, Arity),
    \+ '$get_predicate_attribute'(Module:Head, transparent, 1),
    \+ obstacle(Module:Name/Arity, _),
    procedure_state(procedure(Module, Head, []), State),
    memberchk(State, [untranslated, clauses]).

take_over(Module:Name/Arity) :-
    functor(Head, Name, Arity),
    wrap(wrapper(Module:Head, _, chrx_trampoline:enter(Module, Head), [])).

wrap(wrapper(Predicate, Original, Body, Reached)) :-
    with_mutex(chrx_loops,
               ignore(( \+ wrapped(Predicate, _),
                        quietly(prepare_for_wrapper(Predicate)),
                        assertz(wrapped(Predicate, Reached)),
                        quietly(add_wrapper(Predicate, Original, Body))
                      ))).

%!  keep_in_prolog(+Predicate:compound) is det.
%
%   Predicate is Module:Head, and is a constraint or calls constraints. If the rules of all those can be clauses, they
%   will run in Prolog, and so will Predicate. That is tried once.

keep_in_prolog(Module:Head) :-
    functor(Head, Name, Arity),
    drop_clauses_for(Module:Name/Arity),
    remembered(kept_in_prolog(Module:Name/Arity), _).

kept_in_prolog(Module:Name/Arity, true) :-
    (   constraint(Module:Name/Arity, Constraint)
    ->  ignore(( clause_wrapper(Constraint, Wrapper), wrap(Wrapper) ))
    ;   callees(Module:Name/Arity, Callees),
        convlist(constraint, Callees, [First|Others]),
        maplist(clause_wrapper, [First|Others], Wrappers)
    ->  functor(Head, Name, Arity),
        define_procedure(procedure(Module, Head, []), in_prolog),
        maplist(wrap, Wrappers)
    ;   true
    ).

constraint(Module:Name/Arity, Key-(Module:Head)) :-
    functor(Head, Name, Arity),
    constraint_symbol(Module:Head, Key, _).

clause_wrapper(Key-(Module:Head), wrapper(Module:Head, Original, Body, Reached)) :-
    \+ program_obstacle(Key, option),
    clause_for_rules(Key, Head, Goal, Indicators),
    findall(Module:Indicator, member(Indicator, Indicators), Reached),
    Body = ( chrx_foreign:may_skip_engine -> Goal ; Original ).

%!  give_back(+Predicate:compound) is det.
%
%   Predicate, which is Module:Head, runs its own clauses again.

give_back(Module:Goal) :-
    functor(Goal, Name, Arity),
    functor(Head, Name, Arity),
    with_mutex(chrx_loops, ( retractall(wrapped(Module:Head, _)), remove_wrapper(Module:Head) )).

:- multifile chrx_changes:changing/0.

chrx_changes:changing :-
    wrapped(Predicate, _),
    give_back(Predicate).
