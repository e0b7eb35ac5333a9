:- module(chrx_clauses, [program_clauses/5]).

/** <module> The clauses that stand in for a file's rules

With Key for the plan's key, the rule `gcd(N) ==> print(N)` gives a clause for its constraint, which enters the engine,
and a clause for its Prolog goal, which the engine calls by name:

    gcd(N) :- chrx_trampoline:tell(Key, 1, gcd(N), Last), ( var(Last) -> true ; Key(Last) ).
    Key(goal_1(N)) :- print(N).

If the last thing that the engine has to do is a Prolog goal, it hands that back as Last, so that it is a last call in
Prolog too. After these clauses come the facts that runtime/programs.pl reads, which have the plan and the descriptions,
and a directive that loads the plan.

Compiled files hold all these clauses. So their form belongs to the plan's version, and the predicates that they call
have to keep their names.
*/

:- set_module(base(system)).

:- use_module(library(apply), [foldl/4, maplist/3]).
:- use_module(library(lists), [nth1/3]).
:- use_module('../../program/program',
              [ program_option/3, program_symbols/2, symbol_indicator/2, symbol_kind/2, symbol_place/2
              ]).
:- use_module('../../plan/fields', [plan_key/2, plan_module/2]).
:- use_module('../../runtime/programs', [stored_form/2]).

%!  program_clauses(+Program:compound, +Plan:compound, +Goals:list(pair), +Descriptions:list(pair),
%!                  -Clauses:list) is det.
%
%   Clauses are what the file's rules expand to. Plan, Goals and Descriptions are from program_plan/4.

program_clauses(Program, Plan, Goals, Descriptions, Clauses) :-
    plan_key(Plan, Key),
    plan_module(Plan, Module),
    program_symbols(Program, Symbols),
    maplist(listed, Symbols, Indicators),
    findall(Property, property(Program, Property), Properties),
    Reporting = _-(port(Port, Heads, Values)-(chrx_tracer:port(Key, Port, Heads, Values))),
    findall(Entry, entry(Key, Symbols, Goals, Entry), Entries),
    phrase(( Entries,
             foldl(host_clause(Key), [Reporting|Goals]),
             enumerators(Key),
             [ chrx_programs:program(Key, Module, Indicators, Properties),
               chrx_programs:plan(Key, Plan)
             ],
             foldl(description(Key), Descriptions),
             [(:- chrx_programs:install_program(Key))]
           ),
           Clauses).

listed(Symbol, Listed) :-
    (   symbol_kind(Symbol, hidden)
    ->  Listed = hidden
    ;   symbol_indicator(Symbol, Listed)
    ).

property(Program, hidden) :-
    program_option(Program, toplevel_show_store, off).
property(Program, in_prolog) :-
    program_option(Program, native_predicates, off).
property(Program, traceable) :-
    program_option(Program, debug, on).

description(Key, Subject-Properties) -->
    { stored_form(Properties, Stored) },
    [chrx_programs:description(Key, Subject, Stored)].

% The clause of each declared constraint. A program without Prolog goals never gets a Last, since the tools take care
% that their reports are not last.
entry(Key, Symbols, Goals, Clause) :-
    nth1(Number, Symbols, Symbol),
    listed(Symbol, Name/Arity),
    functor(Constraint, Name, Arity),
    Tell = chrx_trampoline:tell(Key, Number, Constraint, Last),
    (   Goals == []
    ->  Body = Tell
    ;   Host =.. [Key, Last],
        Body = (Tell, ( var(Last) -> true ; Host ))
    ),
    (   symbol_kind(Symbol, mixed),
        Clause = (:- discontiguous(Name/Arity))
    ;   symbol_place(Symbol, Place),
        located(Place, (Constraint :- Body), Clause)
    ).

host_clause(Key, Place-(Name-Goal)) -->
    { Head =.. [Key, Name],
      located(Place, (Head :- Goal), Clause)
    },
    [Clause].

% Backtraces, edit/1 and check/0 then point at the rule or the declaration.
located(Place, Clause, Located) :-
    (   nonvar(Place),
        Place = at(File, Line, _)
    ->  Located = '$source_location'(File, Line):Clause
    ;   Located = Clause
    ).

% library(chr) defines these without documenting them, and programs call them.
enumerators(Key) -->
    [ (:- multifile(('$enumerate_constraints'/1, '$enumerate_constraints'/2))),
      ('$enumerate_constraints'(Constraint) :- chrx_store:program_constraint(Key, _, Constraint)),
      ('$enumerate_constraints'(Name, Named) :- chrx_store:program_constraint(Key, Name, Named))
    ].
