:- module(chrx_obstacles, [obstacle/2, goal_obstacle/2, program_obstacle/2]).

/** <module> Why a predicate has to stay in Prolog

Some predicates are not just their clauses, such as dynamic and tabled ones. Others do something that works only among
Prolog's own frames and terms:

    count(Goal, N) :- S = n(0), ( Goal, arg(1, S, A), B is A + 1, nb_setarg(1, S, B), fail ; arg(1, S, N) ).

The engine would keep n(0) to itself until nb_setarg/3 needs it. Backtracking would then take Prolog's copy away again,
and the count with it. Plain setarg/3 is an obstacle only if it may put a variable into a term, because the engine
remembers which of its terms are ground. Both are called *risky changes* here.

A reason is one of these:

| reason | the predicate |
|---|---|
| undefined, foreign, dynamic, tabled, wrapped, spied, det, transparent | is what the word says |
| library | belongs to Prolog, and is not in one of the libraries that only work on terms |
| protected | has clauses that cannot be read |
| many_clauses(Most) | has more clauses than that |
| calls(Name/Arity) | calls a builtin that looks at Prolog's frames or choice points, or makes a risky change |
| mutating(Module) | leads into a module that makes risky changes to terms, wherever they come from |
| suspending(Predicate) | leads to a goal that may take a continuation, which the engine can resume only once |
| option | belongs to a program with option `native_predicates` off |
*/

:- set_module(base(system)).

:- use_module(library(lists), [member/2]).
:- use_module('../base/terms', [conjuncts/2]).
:- use_module('../runtime/programs', [loaded_program/4]).
:- use_module(call_graph,
              [callees/2, caller/2, clause_goal/3, goal_callee/3, is_users_module/1, module_predicate/2, reaches/2]).
:- use_module(changes, [remembered/2]).
:- use_module(mutations, [mutator/2]).

most_clauses(1000).

term_library(Module) :-
    memberchk(Module, [ lists, apply, assoc, ordsets, pairs, error, ugraphs, rbtrees, heaps, occurs, sort, dcg_basics,
                        chrx_prelude
                      ]).

looks_at_frames(Name) :-
    memberchk(Name,
              [prolog_current_frame, prolog_current_choice, prolog_cut_to, deterministic, $, get_prolog_backtrace]).

%!  obstacle(+Predicate:compound, -Reason:callable) is semidet.
%
%   Predicate, which is Home:Name/Arity, has to stay in Prolog.

obstacle(Predicate, Reason) :-
    remembered(first_reason(Predicate), Reason),
    Reason \== none.

first_reason(Home:Name/Arity, Reason) :-
    functor(Head, Name, Arity),
    (   kind(Home:Head, Found)
    ->  Reason = Found
    ;   hazard(Home:Name/Arity, Found)
    ->  Reason = Found
    ;   Reason = none
    ).

%!  goal_obstacle(+Goal:compound, -Reason:compound) is semidet.
%
%   The host goal Goal, which is Module:Body, has to stay in Prolog because of what it calls itself.

goal_obstacle(Module:Body, calls(Name/Arity)) :-
    goal_callee(Body, Module, Home:Called),
    needs_prologs_clause(Module:Body, Home:Called),
    functor(Called, Name, Arity, _),
    !.

%!  program_obstacle(+Key:atom, -Reason:callable) is semidet.
%
%   The host goals of the program Key have to stay in Prolog. They can hand terms to each other through the store, so
%   they are judged together.

program_obstacle(Key, Reason) :-
    once(loaded_program(Key, Module, _, Properties)),
    (   memberchk(in_prolog, Properties)
    ->  Reason = option
    ;   current_prolog_flag(protect_static_code, true)
    ->  Reason = protected
    ;   remembered(far_reason(Module:Key/1), Reason),
        Reason \== none
    ).

kind(Predicate, undefined) :-
    \+ '$get_predicate_attribute'(Predicate, defined, 1).
kind(Predicate, Kind) :-
    member(Kind-Attribute, [foreign-foreign, (dynamic)-(dynamic), tabled-tabled, spied-spy, det-det]),
    '$get_predicate_attribute'(Predicate, Attribute, 1).
kind(Predicate, wrapped) :-
    '$wrapped_predicate'(Predicate, Wrappers),
    member(Name-_, Wrappers),
    Name \== chrx.
kind(Home:_, library) :-
    \+ is_users_module(Home),
    \+ term_library(Home).
kind(Predicate, transparent) :-
    '$get_predicate_attribute'(Predicate, transparent, 1),
    \+ '$get_predicate_attribute'(Predicate, meta_predicate, _).
kind(_, protected) :-
    current_prolog_flag(protect_static_code, true).
kind(Predicate, many_clauses(Most)) :-
    most_clauses(Most),
    '$get_predicate_attribute'(Predicate, number_of_clauses, Count),
    Count > Most.

hazard(Predicate, calls(Name/Arity)) :-
    callees(Predicate, Callees),
    once(( member(_:Callee/_, Callees), ( looks_at_frames(Callee) ; is_mutator(Callee) ) )),
    Predicate = Module:_,
    clause_goal(Predicate, _-Body, Home:Goal),
    needs_prologs_clause(Module:Body, Home:Goal),
    functor(Goal, Name, Arity, _).
hazard(Predicate, Reason) :-
    far_reason(Predicate, Reason),
    Reason \== none.

is_mutator(Name) :-
    mutator(Name, _).

needs_prologs_clause(Body, Home:Goal) :-
    functor(Goal, Name, _, _),
    ( looks_at_frames(Name) ; is_risky_change(Body, Goal) ),
    \+ is_users_module(Home).

is_risky_change(Module:Body, Goal) :-
    functor(Goal, Name, 3),
    mutator(Name, Lasting),
    arg(3, Goal, Value),
    (   Lasting == for_good
    ->  true
    ;   \+ ground(Value),
        conjuncts(Body, Goals),
        \+ is_computed_first(Goals, Module, Value, Goal)
    ).

is_computed_first([First|Goals], Module, Value, Goal) :-
    \+ ( goal_callee(First, Module, _:Called), Called == Goal ),
    (   subsumes_term(_ is _, First),
        arg(1, First, Result),
        Result == Value
    ->  true
    ;   is_computed_first(Goals, Module, Value, Goal)
    ).

% Most programs have nothing of the kind, and then no predicate needs a search of its own. But caller/2
% does not see into a temporary module.
far_reason(Predicate, Reason) :-
    Found = found(none),
    Predicate = Module:_,
    ignore(( ( module_property(Module, class(temporary)) -> true ; remembered(has_trouble, true) ),
             reaches([Predicate], troubles(Predicate, Found))
           )),
    arg(1, Found, Reason).

has_trouble(Answer) :-
    (   caller(Module:Name/Arity, _),
        ( is_mutator(Name) ; is_shift(Name) ; is_tabled(Module:Name/Arity) )
    ->  Answer = true
    ;   Answer = false
    ).

troubles(Start, Found, Predicate) :-
    trouble(Start, Predicate, Reason),
    nb_setarg(1, Found, Reason).

trouble(_, Module:_, mutating(Module)) :-
    is_users_module(Module),
    remembered(is_mutating(Module), true).
trouble(_, Module:Name/Arity, suspending(Module:Name/Arity)) :-
    is_shift(Name),
    \+ is_users_module(Module).
% A tabled predicate suspends when it is called from inside itself.
trouble(Start, Tabled, suspending(Tabled)) :-
    is_tabled(Tabled),
    callees(Tabled, Callees),
    reaches(Callees, ==(Start)).

is_shift(Name) :-
    memberchk(Name, [shift, shift_for_copy]).

is_tabled(Module:Name/Arity) :-
    is_users_module(Module),
    functor(Head, Name, Arity),
    '$get_predicate_attribute'(Module:Head, tabled, 1).

% A clause that changes only a term of its own making is no danger to others.
is_mutating(Module, Answer) :-
    (   module_predicate(Module, Predicate),
        callees(Predicate, Callees),
        once(( member(_:Name/_, Callees), is_mutator(Name) )),
        clause_goal(Predicate, Head-Body, _:Goal),
        is_risky_change(Module:Body, Goal),
        arg(2, Goal, Target),
        \+ is_made_in(Head, Body, Target)
    ->  Answer = true
    ;   Answer = false
    ).

is_made_in(Head, Body, Target) :-
    conjuncts(Body, Goals),
    made_first(Goals, Head, Target).

made_first([Goal|Goals], Earlier, Target) :-
    (   subsumes_term(_ = _, Goal),
        Goal = (Variable = Term),
        Variable == Target
    ->  compound(Term),
        term_variables(Earlier, Variables),
        \+ ( member(Other, Variables), Other == Target )
    ;   made_first(Goals, Earlier-Goal, Target)
    ).
