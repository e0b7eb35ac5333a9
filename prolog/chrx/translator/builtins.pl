:- module(chrx_builtins, [is_system/1, has_steps/2, rewritten/4, prelude_goal/3, builtin_modes/2, is_body/1]).

/** <module> How the engine runs the builtins of a clause

Unification, arithmetic and the tests have steps of their own. Any other builtin is dealt with in one of four ways:

  1. It is rewritten as plainer goals, as forall/2 is.
  2. prelude.pl has a definition of it, as of between/3.
  3. It has a line in the table of modes. The engine then runs it, or has Prolog do so without leaving the engine.
  4. It is a goal for Prolog.
*/

:- set_module(base(system)).

:- use_module(library(lists), [append/3]).
:- use_module('../compiler/planner/native_tests', [term_test/4]).
:- use_module('../program/goals', [is_comparison/1]).
:- use_module(call_graph, [is_control/1]).
:- use_module(clause_reading, [culprit/3]).
:- use_module(prelude, []).

%!  is_system(+Module:atom) is semidet.
%
%   The predicates of Module are builtins.

is_system(Module) :-
    (   Module == system
    ->  true
    ;   current_module(Module),
        module_property(Module, class(system))
    ).

%!  has_steps(+Home:atom, +Head:callable) is semidet.
%
%   The engine can run the builtin Head, whatever its arguments are. So a closure that names it need not go to Prolog.

has_steps(Home, Head) :-
    is_system(Home),
    \+ \+ (   memberchk(Head, [true, fail, false, _ = _, _ \= _, _ is _])
          ;   is_comparison(Head)
          ;   term_test(Head, _, _, _)
          ;   prelude_goal(Home, Head, _)
          ;   builtin_modes(Head, _)
          ).

%!  rewritten(+Home:atom, +Goal:callable, +Module:atom, -Plainer:callable) is semidet.
%
%   Plainer does what Goal does in Module. Home defines Goal.

rewritten(Home, Goal, Module, Plainer) :-
    (   is_system(Home)
    ->  rewriting(Goal, Module, Plainer)
    ;   Home == aggregate,
        Goal = aggregate_all(Specification, Inner, Result),
        nonvar(Specification),
        called(Inner, Called),
        aggregation(Specification, Called, Result, Plainer)
    ),
    !.

rewriting(Left \= Right, _, \+ Left = Right).
rewriting(arg(N, Term, X), _, ( var(N) -> chrx_prelude:each_argument(N, Term, X) ; '$chrx_builtin'(arg(N, Term, X)) )).
rewriting(not(Goal), _, \+ Called) :-
    called(Goal, Called).
rewriting(once(Goal), _, (Called -> true)) :-
    called(Goal, Called).
rewriting(ignore(Goal), _, (Called -> true ; true)) :-
    called(Goal, Called).
rewriting(forall(Generator, Test), _, \+ (Generating, \+ Testing)) :-
    called(Generator, Generating),
    called(Test, Testing).
rewriting(findall(Template, Goal, List), Module, Plainer) :-
    rewriting(findall(Template, Goal, List, []), Module, Plainer).
rewriting(findall(Template, Goal, List, Tail), _,
          ( Bag = bag([]),
            \+ ( Called, '$chrx_builtin'(add_to_bag(Bag, Template)), fail ),
            '$chrx_builtin'(bag_contents(Bag, List, Tail))
          )) :-
    called(Goal, Called).
rewriting(phrase(Grammar, List), Module, Plainer) :-
    rewriting(phrase(Grammar, List, []), Module, Plainer).
rewriting(phrase(Grammar, List, Rest), Module,
          (   chrx_prelude:may_be_list(List),
              chrx_prelude:may_be_list(Rest)
          ->  call(Grammar, List, Rest)
          ;   '$chrx_prolog'(Module:phrase(Grammar, List, Rest))
          )) :-
    callable(Grammar),
    Grammar \= _:_,
    dcg_translate_rule((x --> Grammar), (_ :- Body)),
    functor(Grammar, Name, _),
    \+ memberchk(Name, [',', ;, '|', ->, *->, \+, call, =]),
    functor(Body, Name, _).
rewriting(Call, _, Called) :-
    compound(Call),
    compound_name_arguments(Call, call, [Closure|Extra]),
    extended(Closure, Extra, Goal),
    is_body(Goal),
    called(Goal, Called).

aggregation(count, Called, Count, Plainer) :-
    aggregation(sum(1), Called, Count, Plainer).
aggregation(sum(Summand), Called, Sum,
            ( Bag = bag([]),
              '$chrx_builtin'(replace_in_bag(Bag, 0)),
              \+ ( Called,
                   '$chrx_builtin'(bag_contents(Bag, [Old], [])),
                   '$chrx_opaque'(system:(New is Old + Summand), Culprit),
                   '$chrx_builtin'(replace_in_bag(Bag, New)),
                   fail
                 ),
              '$chrx_builtin'(bag_contents(Bag, [Sum], []))
            )) :-
    current_module(aggregate),
    once(( clause(aggregate:aggregate_all(Form, _, _), _, Reference), subsumes_term(sum(_), Form) )),
    culprit(aggregate:aggregate_all(_, _, _), Reference, Culprit).
aggregation(bag(Template), Called, List, system:findall(Template, Called, List)).

% Called does what call(Goal) does. Prolog makes a clause for a control structure, and errors may name that.
called(Goal, Called) :-
    (   \+ is_body(Goal)
    ->  Called = call(Goal)
    ;   strip_module(Goal, _, Plain),
        is_control(Plain)
    ->  Called = '$chrx_opaque'(Goal, culprit(system:'<meta-call>'/1, none))
    ;   Called = '$chrx_opaque'(Goal, none)
    ).

%!  is_body(@Goal:any) is semidet.
%
%   Goal is made of control structures and callable terms. None is a variable, which might turn out to be a cut.

is_body(Goal) :-
    callable(Goal),
    (   Goal = Module:Plain
    ->  atom(Module),
        is_body(Plain)
    ;   is_control(Goal)
    ->  forall(arg(_, Goal, Part), is_body(Part))
    ;   \+ memberchk(Goal, ['|'(_, _), $, $(_), @(_, _)])
    ).

extended(Closure, Extra, Goal) :-
    callable(Closure),
    (   Extra == []
    ->  Goal = Closure
    ;   Closure = Module:Inner
    ->  Goal = Module:Plain,
        extended(Inner, Extra, Plain)
    ;   ( compound(Closure) -> compound_name_arguments(Closure, Name, Own) ; Name-Own = Closure-[] ),
        append(Own, Extra, Arguments),
        Goal =.. [Name|Arguments]
    ).

%!  prelude_goal(+Home:atom, +Goal:callable, -Own:callable) is semidet.
%
%   Own is the predicate of prelude.pl that stands for the builtin Goal.

prelude_goal(Home, Goal, Own) :-
    prelude(Goal, Own),
    is_system(Home).

prelude(between(Low, High, X), integer_between(Low, High, X)).
prelude(succ(X, Y), successor(X, Y)).
prelude(plus(X, Y, Z), sum(X, Y, Z)).
prelude(memberchk(X, List), first_member(X, List)).
prelude('$seek_list'(N, List, Left, Rest), skip_cells(N, List, Left, Rest)).

%!  builtin_modes(+Goal:callable, -Modes:list(atom)) is semidet.
%
%   The builtin Goal has no effects. If its arguments fit Modes, it is deterministic, and binds only whole arguments
%   whose mode is `either`. That stands for an argument that is ground or unbound. Modes is empty for a builtin that
%   only the engine's own code runs in place; cpp/code/builtin_call.h lists those that have such code.

builtin_modes(Goal, Modes) :-
    functor(Goal, Name, Arity, _),
    modes(Name, Arity, Modes),
    !.

modes(Name, Arity, []) :-
    memberchk(Name/Arity, [functor/3, arg/3, (=..)/2, length/2, is_list/1, compare/3]).
modes(Name, 2, [any, either]) :-
    memberchk(Name, [msort, sort, keysort, copy_term, copy_term_nat, term_variables, term_hash, variant_sha1]).
modes(sort, 4, [ground, ground, any, either]).
modes(Name, 2, [any, any]) :-
    memberchk(Name, [=@=, \=@=, same_term]).
modes(Name, 1, [any]) :-
    memberchk(Name, [string, rational, is_dict, cyclic_term, acyclic_term]).
modes(Name, 2, [either, either]) :-
    memberchk(Name, [ atom_codes, atom_chars, char_code, atom_number, number_codes, number_chars, atom_string,
                      number_string, string_codes, string_chars, string_to_atom, name
                    ]).
modes(Name, 2, [ground, either]) :-
    memberchk(Name, [atom_length, string_length, upcase_atom, downcase_atom, atomic_list_concat]).
modes(Name, 3, [ground, ground, either]) :-
    memberchk(Name, [atom_concat, string_concat, atomic_list_concat, string_code]).
modes(sub_atom, 5, [ground, ground, ground, either, either]).
