:- module(chrx_lambdas, [without_lambdas/5, lambda_clause/2]).

/** <module> Turn the lambdas of library(yall) into predicates

    maplist([X, Y]>>(Y is X * K), Xs, Ys)

becomes, if K has a value there,

    maplist(chrx_lambdas:Name(K), Xs, Ys)      with      Name(Free, A, B) :- copy_term_nat(Free, K), A = X, B = Y, Y is X * K.

A lambda copies its variables at each call, and so does the clause. The clause is real, so that the closure still works
if maplist/3 goes back to Prolog. Only the predicates of library(apply) get such closures, since they do nothing with a
closure but call it.
*/

:- set_module(base(system)).

:- use_module(library(apply), [foldl/5, include/3]).
:- use_module(library(lists), [same_length/2]).
:- use_module('../base/terms', [is_among/2]).
:- use_module(builtins, [is_body/1]).
:- use_module(call_graph, [home/3]).
:- use_module(changes, [quietly/1]).

%!  without_lambdas(+Home:atom, +Module:atom, +Known:list, +Goal0:callable, -Goal:callable) is det.
%
%   Goal0 is called in Module, and Home defines it. Goal does the same. Known are the variables that have a value.

without_lambdas(Home, Module, Known, Goal0, Goal) :-
    (   Home == apply,
        compound(Goal0),
        compound_name_arguments(Goal0, Name, [Lambda|Others]),
        subsumes_term(_>>_, Lambda),
        Lambda = (Parameters>>Body),
        is_list(Parameters),
        is_body(Body),
        home(Module, _>>_, yall),
        predicate_property(apply:Goal0, meta_predicate(Specification)),
        arg(1, Specification, Count),
        length(Parameters, Count)
    ->  term_variables(Lambda, Variables),
        include(is_among(Known), Variables, Free),
        define(Free, Parameters, Module:Body, Closure),
        compound_name_arguments(Goal, Name, [chrx_lambdas:Closure|Others])
    ;   Goal = Goal0
    ).

define(Free, Parameters, Body, Closure) :-
    variant_sha1(Free-Parameters-Body, Hash),
    atom_concat('$chrx_lambda_', Hash, Name),
    Closure =.. [Name, Free],
    same_length(Parameters, Arguments),
    Head =.. [Name, Values|Arguments],
    foldl(passing, Parameters, Arguments, Passed, call(Body)),
    with_mutex(chrx_lambdas, add_once(Head, (copy_term_nat(Values, Free), Passed))).

passing(Parameter, Argument, (Parameter = Argument, Rest), Rest).

add_once(Head, Body) :-
    (   \+ \+ lambda_clause(chrx_lambdas:Head, _)
    ->  true
    ;   quietly(assertz((Head :- Body)))
    ).

%!  lambda_clause(+Predicate:compound, -Body:callable) is semidet.
%
%   Predicate, which is Module:Head, stands for a lambda, and Body is that of its clause.

lambda_clause(chrx_lambdas:Head, Body) :-
    current_predicate(_, chrx_lambdas:Head),
    once(clause(Head, Body)).
