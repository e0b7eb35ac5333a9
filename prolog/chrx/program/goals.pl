:- module(chrx_goals, [is_left_alone/2, is_library_goal/2,
                       is_constraint_call/2, goal_symbol/3, goal_predicate/3, goal_part/2,
                       is_comparison/1, is_expression/1, has_native_form/1, is_large/1]).

/** <module> Which goals and terms the engine understands

    p(X) <=> X > 0 | Y is X - 1, p(Y), print(Y).

The engine runs the comparison, the `is` and the call of p/1 by itself, and hands print/1 to Prolog. A goal's name is
not enough to decide that. A program may declare a constraint that is named like a builtin, and goal expansion may
rewrite any goal. The analyses and the planner both ask here, so that they agree on what each goal means.
*/

:- set_module(base(system)).

:- use_module(library(apply), [maplist/2]).
:- use_module(library(occurs), [sub_term/2]).
:- use_module(library(terms), [term_size/2]).
:- use_module(program, [program_module/2, program_symbol/3, symbol_kind/2]).

%!  is_left_alone(+Goal:callable, +Program:compound) is semidet.
%
%   Goal is a builtin that the engine knows, and has its usual meaning: it is no constraint, and no goal expansion
%   changes it.

is_left_alone(Goal, Program) :-
    callable(Goal),
    functor(Goal, Name, Arity, _),
    known_builtins(Arity, Names),
    memberchk(Name, Names),
    \+ goal_symbol(Goal, Program, _),
    is_plain(Goal).

known_builtins(0, [true, fail, false]).
known_builtins(1, [\+, var, nonvar, atom, number, atomic, compound, callable, integer, float, ground]).
known_builtins(2, [;, ->, =, \=, is, <, =<, >, >=, =:=, =\=, ==, \==, @<, @=<, @>, @>=]).

%!  is_library_goal(+Goal:callable, +Program:compound) is semidet.
%
%   Goal searches a list with the library's own predicate.

is_library_goal(Goal, Program) :-
    compound(Goal),
    compound_name_arity(Goal, Name, Arity),
    memberchk(Name/Arity, [member/2, memberchk/2, selectchk/3]),
    \+ goal_symbol(Goal, Program, _),
    program_module(Program, Module),
    predicate_property(Module:Goal, implementation_module(Home)),
    ( Home == lists -> true ; module_property(Home, class(system)) ),
    is_plain(Goal).

%!  is_constraint_call(@Goal:any, +Program:compound) is semidet.
%
%   Goal calls a constraint of Program, and the engine can make that call without Prolog: the constraint has no Prolog
%   clauses, and no goal expansion changes Goal.

is_constraint_call(Goal, Program) :-
    goal_symbol(Goal, Program, Symbol),
    \+ symbol_kind(Symbol, mixed),
    is_plain(Goal).

%!  goal_symbol(@Goal:any, +Program:compound, -Symbol:compound) is semidet.
%
%   Goal has the name and arity of a constraint of Program, whose record is Symbol.

goal_symbol(Goal, Program, Symbol) :-
    callable(Goal),
    \+ ( compound(Goal), compound_name_arity(Goal, _, 0) ),
    functor(Goal, Name, Arity),
    program_symbol(Program, Name/Arity, Symbol).

% A goal that expansion would change goes to Prolog as it was written, so that it is expanded exactly once.
is_plain(Goal) :-
    has_native_form(Goal),
    (   memberchk(Goal, [(_, _), (_ ; _), (_ -> _), \+ _])
    ->  true
    ;   \+ \+ ( catch(expand_goal(Goal, Expanded), error(_, _), fail), Expanded == Goal )
    ).

%!  goal_predicate(@Goal:any, +Program:compound, -Predicate:compound) is semidet.
%
%   Predicate is the Module:Name/Arity that Goal names when it is called in the program's module.

goal_predicate(Goal, Program, Module:Name/Arity) :-
    program_module(Program, Context),
    strip_module(Context:Goal, Module, Plain),
    callable(Plain),
    Plain \= _:_,
    functor(Plain, Name, Arity, _).

%!  goal_part(@Goal:any, -Part:any) is multi.
%
%   Part is each goal inside the conjunctions, disjunctions, conditionals and negations of Goal, or Goal itself if it is
%   none of those.

goal_part(Goal, Part) :-
    (   nonvar(Goal),
        memberchk(Goal, [(_, _), (_ ; _), (_ -> _), (_ *-> _), \+ _])
    ->  arg(_, Goal, Inner),
        goal_part(Inner, Part)
    ;   Part = Goal
    ).

%!  is_comparison(@Goal:any) is semidet.
%
%   Goal is one of the six arithmetic comparisons.

is_comparison(Goal) :-
    compound(Goal),
    compound_name_arity(Goal, Name, 2),
    memberchk(Name, [<, =<, >, >=, =:=, =\=]).

%!  is_expression(@Term:any) is semidet.
%
%   Term is arithmetic whose value depends on its variables alone.

is_expression(Term) :-
    (   ( var(Term) ; number(Term) )
    ->  true
    ;   callable(Term),
        \+ ( compound(Term), compound_name_arity(Term, _, 0) ),
        current_arithmetic_function(Term),
        Term =.. [Name|Arguments],
        \+ memberchk(Name, [random, random_float, cputime, realtime]),
        maplist(is_expression, Arguments)
    ).

%!  has_native_form(@Term:any) is semidet.
%
%   The engine can build Term. It is not huge, and has no dict with a variable, whose layout differs between processes.

has_native_form(Term) :-
    (   ground(Term)
    ->  true
    ;   \+ is_large(Term),
        \+ ( sub_term(Part, Term), is_dict(Part), \+ ground(Part) )
    ).

%!  is_large(@Term:any) is semidet.
%
%   Term has too many cells to be built by steps of a plan.

is_large(Term) :-
    term_size(Term, Cells),
    Cells > 1000.
