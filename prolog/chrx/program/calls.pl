:- module(chrx_calls, [called_constraint/4, local_call/3]).

/** <module> Find a constraint that some goals call, themselves or through the predicates of their module

    ready(X) :- forall(needs(X, Y), have(Y)).      the goal ready(a) calls have/1 through ready/1

The search follows control structures, the goal arguments of meta-predicates, and the clauses that the module has so
far. It cannot see a goal that is built at run time. So success shows that a call is written there, and failure does not
show that there is none.
*/

:- set_module(base(system)).

:- use_module(library(lists), [member/2]).
:- use_module(library(nb_set), [add_nb_set/3, empty_nb_set/1]).
:- use_module(library(prolog_code), [extend_goal/3]).
:- use_module(goals, [goal_part/2, goal_symbol/3]).
:- use_module(program, [program_module/2, symbol_indicator/2]).

%!  called_constraint(+Program:compound, +Goals:list, -Indicator:compound, -Through:list(compound)) is semidet.
%
%   Goals can call the constraint Indicator. Through has the Name/Arity of the predicates on the way. A direct call is
%   preferred.

called_constraint(Program, Goals, Indicator, Through) :-
    empty_nb_set(Seen),
    once(called(Program, Goals, Seen, Indicator, Through)).

called(Program, Goals, Seen, Indicator, Through) :-
    program_module(Program, Module),
    (   local_call(Module, Goals, Call),
        goal_symbol(Call, Program, Symbol)
    ->  symbol_indicator(Symbol, Indicator),
        Through = []
    ;   local_call(Module, Goals, Call),
        functor(Call, Name, Arity, _),
        add_nb_set(Name/Arity, Seen, true),
        clause_body(Module, Name/Arity, Body),
        Through = [Name/Arity|Further],
        called(Program, [Body], Seen, Indicator, Further)
    ).

%!  local_call(+Module:atom, +Goals:list, -Call:callable) is nondet.
%
%   Call is a goal of Module among Goals, or among the goals that they pass to meta-predicates.

local_call(Module, Goals, Call) :-
    member(Goal, Goals),
    goal_part(Goal, Part),
    strip_module(Module:Part, Home, Plain),
    callable(Plain),
    Plain \= _:_,
    (   Part \== Plain,
        Home == Module
    ->  local_call(Module, [Plain], Call)
    ;   Home == Module,
        Call = Plain
    ;   passed_goal(Home, Plain, Passed),
        local_call(Module, [Home:Passed], Call)
    ).

passed_goal(Module, Goal, Passed) :-
    compound(Goal),
    predicate_property(Module:Goal, implementation_module(Home)),
    predicate_property(Home:Goal, meta_predicate(Specification)),
    arg(Position, Specification, Kind),
    arg(Position, Goal, Argument),
    callable(Argument),
    (   Kind == (^)
    ->  unquantified(Argument, Passed)
    ;   subsumes_term(_>>_, Argument)
    ->  arg(2, Argument, Passed)
    ;   integer(Kind),
        length(Extra, Kind),
        extend_goal(Argument, Extra, Passed)
    ).

unquantified(Term, Goal) :-
    (   subsumes_term(_^_, Term)
    ->  arg(2, Term, Inner),
        unquantified(Inner, Goal)
    ;   Goal = Term
    ).

clause_body(Module, Name/Arity, Body) :-
    current_predicate(Module:Name/Arity),
    functor(Head, Name, Arity),
    \+ predicate_property(Module:Head, imported_from(_)),
    predicate_property(Module:Head, number_of_rules(Count)),
    Count > 0,
    catch(clause(Module:Head, Body), error(permission_error(_, _, _), _), fail),
    acyclic_term(Body).
