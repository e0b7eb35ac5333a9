:- module(chrx_definitions, [definition/2, predicate_definition/3, constraint_symbol/3]).

/** <module> What a predicate is, as far as the engine is concerned

A *definition* is one of these:

  - constraint(Key, Symbol), for a constraint that the engine can call directly;
  - in_prolog(Reason), where obstacles.pl lists the reasons, and `unusual_clause` is one more;
  - clauses(Head, Module, Clauses), for a predicate that can be translated.

In the last, Head has an argument that is a module wherever Prolog puts that module before the argument of a call. The
bodies run in Module. clause_reading.pl describes the clauses.
*/

:- set_module(base(system)).

:- use_module(library(apply), [maplist/3]).
:- use_module(library(lists), [append/3, member/2, nth1/3]).
:- use_module('../runtime/programs', [loaded_program/4]).
:- use_module(builtins, [has_steps/2]).
:- use_module(call_graph, [home/3]).
:- use_module(clause_reading, [as_prolog_writes/3, clause_parts/3]).
:- use_module(lambdas, [lambda_clause/2]).
:- use_module(obstacles, [goal_obstacle/2, obstacle/2, program_obstacle/2]).

%!  definition(+Procedure:compound, -Definition:compound) is det.
%
%   Procedure is procedure(Module, Head, Key), as runtime/foreign.pl describes it.

definition(procedure(Module, Head, Key), Definition) :-
    (   Key == []
    ->  predicate_definition(Module, Head, Definition)
    ;   host_goal_definition(Module, Key, Head, Definition)
    ).

%!  predicate_definition(+Module:atom, +Goal:callable, -Definition:compound) is det.
%
%   Definition is that of the predicate which Goal names in Module.

predicate_definition(Module, Goal, Definition) :-
    functor(Goal, Name, Arity, _),
    functor(Head, Name, Arity),
    home(Module, Head, Home),
    (   has_steps(Home, Head)
    ->  one_clause(Module, Head, Head, none, Definition)
    ;   lambda_clause(Home:Head, Body)
    ->  one_clause(Module, Head, Body, none, Definition)
    ;   constraint_symbol(Home:Head, Key, Symbol)
    ->  Definition = constraint(Key, Symbol)
    ;   obstacle(Home:Name/Arity, Reason)
    ->  Definition = in_prolog(Reason)
    ;   findall(Clause, ( clause(Home:Head, _, Reference), clause_parts(Home, Reference, Clause) ), Clauses),
        \+ memberchk(unusual, Clauses)
    ->  qualified_arguments(Module, Home:Head, Qualified),
        last_resort(Home:Head, Clauses, All),
        Definition = clauses(Qualified, Home, All)
    ;   Definition = in_prolog(unusual_clause)
    ).

one_clause(Module, Head, Body, Culprit, clauses(General, Module, [clause(unify, Head, Body, Culprit)])) :-
    functor(Head, Name, Arity),
    functor(General, Name, Arity).

host_goal_definition(Module, Key, Goal, Definition) :-
    Wrapped =.. [Key, Goal],
    (   program_obstacle(Key, Reason)
    ->  Definition = in_prolog(Reason)
    ;   once(clause(Module:Wrapped, _, Reference)),
        clause_parts(Module, Reference, clause(unify, Head, Whole, Culprit)),
        arg(1, Head, Host),
        ( subsumes_term((chrx_foreign:_, _), Whole) -> Whole = (_, Body) ; Body = Whole ),
        \+ goal_obstacle(Module:Body, _)
    ->  one_clause(Module, Host, Body, Culprit, Definition)
    ;   Definition = in_prolog(unusual_clause)
    ).

%!  constraint_symbol(+Predicate:compound, -Key:atom, -Symbol:positive_integer) is semidet.
%
%   Predicate, which is Home:Head, does nothing but call the constraint that has this number in the program Key.

constraint_symbol(Home:Head, Key, Symbol) :-
    functor(Head, Name, Arity),
    loaded_program(Key, Home, Symbols, _),
    nth1(Symbol, Symbols, Name/Arity),
    \+ ( obstacle(Home:Name/Arity, Reason), atom(Reason) ),
    findall(Body, clause(Home:Head, Body), [Only]),
    ( Only = (chrx_trampoline:tell(Key, Symbol, _, _), _) ; Only = chrx_trampoline:tell(Key, Symbol, _, _) ),
    !.

qualified_arguments(Module, Home:Head, Qualified) :-
    Head =.. [Name|Arguments],
    (   '$get_predicate_attribute'(Home:Head, meta_predicate, Specification)
    ->  Specification =.. [_|Kinds],
        maplist(qualifier(Module), Kinds, Qualifiers)
    ;   Qualifiers = Arguments
    ),
    Qualified =.. [Name|Qualifiers].

qualifier(Module, Kind, Qualifier) :-
    ( ( integer(Kind) ; memberchk(Kind, [:, ^, //]) ) -> Qualifier = Module ; true ).

% It is an error if no rule with => matches.
last_resort(Home:Head, Clauses, All) :-
    (   member(clause(match, _, _, culprit(Predicate, _)), Clauses)
    ->  copy_term(Head, Any),
        as_prolog_writes(Home, Any, Goal),
        Error = error(existence_error(matching_rule, Goal), context(Predicate, _)),
        append(Clauses, [clause(unify, Any, system:throw(Error), none)], All)
    ;   All = Clauses
    ).
