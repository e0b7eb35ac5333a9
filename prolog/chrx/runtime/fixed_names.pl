:- module(chrx_fixed_names, []).

/** <module> The predicates that compiled files call by name

A `.qlf` file or a saved state holds the clauses that the compiler wrote for its rules, such as

    gcd(N) :- chrx_trampoline:tell(Key, 1, gcd(N), Last), ( var(Last) -> true ; Key(Last) ).

Users keep such files, and every later release has to run them. So the module, the name, the arguments and the meaning
of each predicate in this file are fixed for good. No other predicate of the library is, and the compiler writes calls
to no other. Key is the atom that names a compiled program.
*/

:- set_module(base(system)).
:- set_prolog_flag(generate_debug_info, false).

:- use_module(foreign, [activate/5]).
:- use_module(priority_values, [evaluate_priority/2, raise_priority_error/2]).
:- use_module(programs, [install/1]).
:- use_module(store, [stored_in_program/3]).
:- use_module(trampoline, [serve/4]).

%!  chrx_programs:program(?Key:atom, ?Module:atom, ?Symbols:list(compound), ?Properties:list(atom)) is nondet.
%!  chrx_programs:plan(?Key:atom, ?Plan:compound) is nondet.
%!  chrx_programs:description(?Key:atom, ?Subject:any, ?Properties:list(compound)) is nondet.
%
%   A compiled file adds facts to these. programs.pl reads them, and says what they hold.

:- multifile chrx_programs:program/4, chrx_programs:plan/2, chrx_programs:description/3.

%!  chrx_programs:install_program(+Key:atom) is det.
%
%   The directive that ends a compiled file.

chrx_programs:install_program(Key) :-
    install(Key).

%!  chrx_trampoline:tell(+Key:atom, +Symbol:positive_integer, +Constraint:callable, -Last:callable) is nondet.
%
%   Calls Constraint, which is of the program's Symbol-th declared symbol. If all that remains to do is one of that
%   program's Prolog goals, Last may be bound to it. The caller then runs Key(Last) as its own last call, so that a loop
%   through rules and predicates takes constant space.

chrx_trampoline:tell(Key, Symbol, Constraint, Last) :-
    b_getval(chrx_state, State),
    activate(State, Key, Symbol, Constraint, Next),
    (   var(Next)
    ->  true
    ;   serve(Next, [], Key, Last)
    ).

%!  chrx_foreign:candidate_inputs(?Goal:compound) is nondet.
%
%   Starts the clause of a guard that is tried on one partner after another. It fills in the arguments of Goal for each
%   of them in turn. The engine defines it.

%!  chrx_store:program_constraint(+Key:atom, ?Name:atom, ?Constraint:callable) is nondet.
%
%   What '$enumerate_constraints'/1,2 in the program's module gives.

chrx_store:program_constraint(Key, Name, Constraint) :-
    stored_in_program(Key, Name, Constraint).

%!  chrx_evaluation:priority_value(+Expression:ground, -Priority:atomic) is det.
%!  chrx_evaluation:priority_error(+Expression:ground, +Where:atom) is det.
%
%   Rules with a dynamic priority call these. priority_values.pl describes them.

chrx_evaluation:priority_value(Expression, Priority) :-
    evaluate_priority(Expression, Priority).

chrx_evaluation:priority_error(Expression, Where) :-
    raise_priority_error(Expression, Where).

%!  chrx_tracer:port(+Key:atom, +Port:any, +Heads:list, +Values:list) is nondet.
%
%   The tracer and the replay swap a program's code for code that calls this. Each of them adds a clause to the hook
%   at_port/4 for the ports that its own code reports.

:- multifile at_port/4.

chrx_tracer:port(Key, Port, Heads, Values) :-
    at_port(Port, Key, Heads, Values).

:- '$hide'(chrx_trampoline:tell/4), '$hide'(chrx_tracer:port/4), '$hide'(at_port/4).
