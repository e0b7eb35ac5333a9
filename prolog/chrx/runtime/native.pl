:- module(chrx_native, [tune/1, give_back/1, runs_in_engine/1, is_switched_off/1]).

/** <module> The way from the engine to the translator

The engine can run the program's own predicates, once the *translator* has made plans of their clauses. The engine asks
for that only after a run has made many trips between it and Prolog. The translator is loaded at that moment, through
the hook translator/1. If it cannot be loaded, everything stays in Prolog.

The flag `chrx_native_predicates` is `true`, `false` or `eager`. docs/predicates.md explains it.
*/

:- set_module(base(system)).
:- set_prolog_flag(generate_debug_info, false).

:- use_module(foreign, [define_procedure/2, pay_for_translator/1, procedure_state/2]).
:- use_module(inferences, [is_limited/0]).

:- create_prolog_flag(chrx_native_predicates, true, [type(atom), keep(true)]).

%!  translator(+Task:compound) is det.
%
%   A hook that loads the translator, and gives it one of the tasks below.

:- multifile translator/1.

%!  tune(+Task:callable) is det.
%
%   Task is one of those below, where Predicate is Module:Head.
%
%     - translate(Procedure): tell the engine what Procedure is. foreign.pl describes that term.
%     - take_over_callers(Predicate): have its callers enter the engine in place of running their clauses.
%     - keep_in_prolog(Predicate): have it and its constraints run in Prolog, if they can.
%     - watch_for_mutations: let the engine hear of the next call of setarg/3 or its like.

tune(Task) :-
    (   \+ is_switched_off(_),
        delegate(Task)
    ->  true
    ;   Task = translate(Procedure)
    ->  define_procedure(Procedure, in_prolog)
    ;   true
    ).

%!  give_back(+Predicate:compound) is det.
%
%   Predicate, which is Module:Head, runs its own clauses again.

give_back(Predicate) :-
    translator(give_back(Predicate)).

% Translating is only an optimisation, so an error in it must not reach the program. The tests do want to see one.
delegate(Task) :-
    (   current_prolog_flag(chrx_native_predicates, eager)
    ->  sig_atomic(translator(Task))
    ;   catch(sig_atomic(paid_for(Task)), error(_, _), fail)
    ).

paid_for(Task) :-
    translator(load),
    statistics(inferences, Before),
    call_cleanup(once(translator(Task)), pay_since(Before)).

pay_since(Before) :-
    statistics(inferences, After),
    Inferences is After - Before,
    pay_for_translator(Inferences).

%!  is_switched_off(-Reason:atom) is semidet.
%
%   The calling thread has to run all predicates in Prolog at present. Reason is `limit`, `flag` or `debugging`.

is_switched_off(Reason) :-
    (   ( has_depth_limit ; is_limited )
    ->  Reason = limit
    ;   current_prolog_flag(chrx_native_predicates, false)
    ->  Reason = flag
    ;   current_prolog_flag(debug, true)
    ->  Reason = debugging
    ).

% The limit can be read only by setting one. Putting the old one back fails, as it does in call_with_depth_limit/3.
has_depth_limit :-
    '$depth_limit'(1000000000, Limit, Reached),
    \+ '$depth_limit_false'(Limit, Reached, _),
    integer(Limit),
    between(0, 0x3fffffffffffffff, Limit).

%!  runs_in_engine(+Predicate:compound) is semidet.
%
%   The calling thread's engine has the clauses of Predicate, which is Module:Name/Arity, at present.

runs_in_engine(Module:Name/Arity) :-
    functor(Head, Name, Arity),
    procedure_state(procedure(Module, Head, []), clauses).

:- public on_behalf_of/2.

% Some errors name the predicate whose clause has the goal, and not the goal. The engine calls such a goal through this.
on_behalf_of(Predicate, Goal) :-
    catch(Goal, error(Formal, context(Origin, Detail)), true),
    (   var(Formal)
    ->  true
    ;   functor(Goal, Name, Arity),
        ( Origin == system:Name/Arity ; Origin == system:catch/3 )
    ->  throw(error(Formal, context(Predicate, Detail)))
    ;   throw(error(Formal, context(Origin, Detail)))
    ).
