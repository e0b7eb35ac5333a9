:- module(chrx_call_graph,
          [ home/3, is_users_module/1, module_predicate/2, callees/2, caller/2, goal_callee/3, clause_goal/3,
            is_control/1, reaches/2
          ]).

/** <module> Which predicates call which

    post_all(Items) :- maplist(post, Items).        calls apply:maplist/2 and user:post/1

A predicate is written Module:Name/Arity here, with the module that defines it. The graph follows control structures
and the goal arguments of meta-predicates. It cannot see a goal that is built at run time. It does not look into the
clauses of libraries, and it loads nothing.
*/

:- set_module(base(system)).

:- use_module(library(lists), [append/3, member/2]).
:- use_module('../base/settings', [is_own_module/1]).
:- use_module(changes, [remembered/2]).

:- meta_predicate reaches(+, 1).

%!  home(+Module:atom, +Goal:callable, -Home:atom) is det.
%
%   Home defines the predicate that Goal names in Module. That is Module itself if there is no such predicate.

home(Module, Goal, Home) :-
    (   predicate_property(Module:Goal, implementation_module(Found))
    ->  Home = Found
    ;   Home = Module
    ).

%!  is_users_module(+Module:atom) is semidet.
%
%   Module belongs to the program, and not to Prolog or to chrx.

is_users_module(Module) :-
    remembered(owner(Module), user).

owner(Module, Owner) :-
    (   current_module(Module),
        module_property(Module, class(Class)),
        memberchk(Class, [user, temporary, test]),
        \+ is_own_module(Module)
    ->  Owner = user
    ;   Owner = other
    ).

%!  module_predicate(+Module:atom, -Predicate:compound) is nondet.
%
%   Module defines Predicate, and not by facts alone.

module_predicate(Module, Module:Name/Arity) :-
    '$c_current_predicate'(_, Module:Head),
    \+ '$get_predicate_attribute'(Module:Head, imported, _),
    has_rules(Module:Head),
    functor(Head, Name, Arity, _).

has_rules(Predicate) :-
    '$get_predicate_attribute'(Predicate, number_of_rules, Rules),
    Rules > 0.

%!  callees(+Predicate:compound, -Callees:list(compound)) is det.
%
%   Callees is the set of predicates that the clauses of Predicate call.

callees(Predicate, Callees) :-
    remembered(find_callees(Predicate), Callees).

find_callees(Predicate, Callees) :-
    findall(Module:Name/Arity, ( clause_goal(Predicate, _, Module:Goal), functor(Goal, Name, Arity, _) ), All),
    sort(All, Callees).

%!  caller(?Callee:compound, -Caller:compound) is nondet.
%
%   Caller is a predicate of the user's that calls Callee.

caller(Callee, Caller) :-
    remembered(all_calls, Calls),
    trie_gen(Calls, Callee-Caller).

all_calls(Calls) :-
    trie_new(Calls),
    forall(( current_module(Module),
             is_users_module(Module),
             module_predicate(Module, Caller),
             callees(Caller, Callees),
             member(Callee, Callees)
           ),
           trie_insert(Calls, Callee-Caller)).

%!  clause_goal(+Predicate:compound, -Clause:compound, -Goal:compound) is nondet.
%
%   Clause, which is Head-Body, belongs to Predicate and calls Goal. Goal has the module that defines it.

clause_goal(Module:Name/Arity, Head-Body, Goal) :-
    is_users_module(Module),
    functor(Head, Name, Arity),
    has_rules(Module:Head),
    catch(clause(Module:Head, Body), error(permission_error(_, _, _), _), fail),
    acyclic_term(Body),
    goal_callee(Body, Module, Goal).

%!  goal_callee(@Body:any, +Module:atom, -Goal:compound) is nondet.
%
%   Body, if it is run in Module, calls Goal.

goal_callee(Body, Module, Goal) :-
    callable(Body),
    (   Body = Inner:Plain
    ->  atom(Inner),
        goal_callee(Plain, Inner, Goal)
    ;   is_control(Body)
    ->  arg(_, Body, Part),
        goal_callee(Part, Module, Goal)
    ;   functor(Body, Name, Arity, _),
        remembered(callee(Module, Name, Arity), Home-Closures),
        (   Goal = Home:Body
        ;   member(Position-Extra, Closures),
            arg(Position, Body, Closure),
            extended(Closure, Extra, Called),
            goal_callee(Called, Module, Goal)
        )
    ).

%!  is_control(@Goal:callable) is semidet.
%
%   Goal is a control structure, all of whose arguments are goals.

is_control(Goal) :-
    \+ \+ memberchk(Goal, [(_, _), (_ ; _), (_ -> _), (_ *-> _), \+ _]).

% Closures has Position-Extra for each argument that is called with Extra more arguments. Before library(apply) has been
% loaded this misses its closures, but loading it counts as a change.
callee(Module, Name, Arity, Home-Closures) :-
    functor(Head, Name, Arity),
    home(Module, Head, Home),
    findall(Position-Extra,
            ( current_module(Home),
              '$get_predicate_attribute'(Home:Head, meta_predicate, Specification),
              arg(Position, Specification, Kind),
              ( integer(Kind) -> Extra = Kind ; memberchk(Kind-Extra, [(^)-0, (//)-2]) )
            ),
            Closures).

extended(Closure, Extra, Goal) :-
    callable(Closure),
    (   Closure = Module:Inner
    ->  Goal = Module:Plain,
        extended(Inner, Extra, Plain)
    ;   ( Closure = (_>>Goal) ; Closure = _^Goal )
    ->  true
    ;   ( compound(Closure) -> compound_name_arguments(Closure, Name, Own) ; Name-Own = Closure-[] ),
        length(More, Extra),
        append(Own, More, Arguments),
        Goal =.. [Name|Arguments]
    ).

%!  reaches(+Start:list(compound), :Test:callable) is semidet.
%
%   Test holds of one of the predicates in Start, or of one that they call, directly or not.

reaches(Start, Test) :-
    trie_new(Seen),
    call_cleanup(once(( reached(Start, Seen, Predicate), call(Test, Predicate) )), trie_destroy(Seen)).

reached(Predicates, Seen, Reached) :-
    member(Predicate, Predicates),
    trie_insert(Seen, Predicate),
    (   Reached = Predicate
    ;   callees(Predicate, Callees),
        reached(Callees, Seen, Reached)
    ).
