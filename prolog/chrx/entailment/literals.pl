:- module(chrx_literals, [add_literal/5, open_type/4]).

/** <module> Add a literal to those that are assumed, unless it clashes with one

A *literal* is a statement about terms that has no alternatives in it. The prover keeps those of the case in hand in a
list. For example, with differ(X, a) in that list, equal(X, a) clashes. When an equality binds a variable of the list,
all its literals are added again, so that none is out of date.

| literal                    | meaning |
|----------------------------|---------|
| equal(X, Y)                | Not kept: the terms are unified. |
| differ(X, Y)               | X \== Y |
| other_shape(X, Name/Arity) | X is no such compound. |
| kind(X, Kinds), typed(X, Type) | As the tests. |
| holds(Goal, Outcome)       | A pure goal has this outcome. |
| order(A, B, Orders), value(V, A), raises(Expressions) | For comparisons.pl. |
*/

:- set_module(base(system)).
:- set_prolog_flag(optimise, true).

:- use_module(library(apply), [convlist/3, maplist/3]).
:- use_module(library(lists), [member/2, select/3]).
:- use_module('../program/types', [constructor_arguments/3, type_meaning/3]).
:- use_module(comparisons, [add_order/4, is_of_class/3]).
:- use_module(outcomes, [kind_literals/3, kinds/2, type_test_kinds/2]).

%!  add_literal(+Literal:compound, +Theory:compound, +Literals0:list, -Literals:list, -Pending:list) is semidet.
%
%   Literals is Literals0 with Literal added. Fails on a clash. Pending is what follows from it, and has yet to be
%   added.

add_literal(equal(X, Y), _, Literals0, Literals, Pending) :-
    term_variables(Literals0, Before),
    (   unify_with_occurs_check(X, Y)
    ->  true
    ;   \+ X \= Y                       % only cyclic terms would do, and nothing is learnt
    ),
    (   term_variables(Before, After),
        After == Before
    ->  Literals-Pending = Literals0-[]
    ;   Literals-Pending = []-Literals0
    ).
add_literal(differ(X, Y), _, Literals0, Literals, []) :-
    (   unifiable(X, Y, Bindings)
    ->  (   Bindings = [Variable = Term]
        ->  Literals = [differ(Variable, Term)|Literals0]
        ;   Bindings \== [],
            Literals = [differ(X, Y)|Literals0]
        )
    ;   Literals = Literals0
    ).
add_literal(other_shape(X, Name/Arity), _, Literals0, Literals, []) :-
    (   var(X)
    ->  Literals = [other_shape(X, Name/Arity)|Literals0]
    ;   \+ ( compound(X), compound_name_arity(X, Name, Arity) ),
        Literals = Literals0
    ).
add_literal(kind(X, Kinds), _, Literals0, Literals, Pending) :-
    (   nonvar(X)
    ->  bound_kind(X, Kinds, Pending),
        Literals = Literals0
    ;   Pending = [],
        (   select(kind(Y, Earlier), Literals0, Others),
            Y == X
        ->  Both is Kinds /\ Earlier,
            Both =\= 0,
            Literals = [kind(X, Both)|Others]
        ;   Literals = [kind(X, Kinds)|Literals0]
        )
    ).
add_literal(typed(X, Type), theory(_, Types, _), Literals0, Literals, Pending) :-
    type_meaning(Types, Type, Meaning),
    (   Meaning = built_in(Name)
    ->  Literals = Literals0,
        built_in_type(Name, X, Pending)
    ;   var(X)
    ->  Literals-Pending = [typed(X, Type)|Literals0]-[]
    ;   Literals-Pending = Literals0-[any(Branches)],
        type_branches(Meaning, X, Branches)
    ).
add_literal(holds(Goal, Outcome), theory(_, _, Declarations), Literals0, Literals, Pending) :-
    (   member(holds(Other, Earlier), Literals0),
        Other == Goal
    ->  Outcome == Earlier,
        Literals-Pending = Literals0-[]
    ;   Literals = [holds(Goal, Outcome)|Literals0],
        convlist(declared(Goal), Declarations, Pending)
    ).
add_literal(order(A, B, Orders), Theory, Literals0, Literals, []) :-
    add_order(order(A, B, Orders), Theory, Literals0, Literals).
add_literal(value(Variable, A), _, Literals0, Literals, Pending) :-
    (   member(value(Earlier, B), Literals0),
        B == A
    ->  Literals-Pending = Literals0-[equal(Variable, Earlier)]
    ;   Literals = [value(Variable, A)|Literals0],
        (   member(Class, [integer, float]),
            is_of_class(Literals0, Class, A)
        ->  type_test_kinds(Class, Kinds),
            Pending = [kind(Variable, Kinds)]
        ;   Pending = []
        )
    ).
add_literal(raises(Expressions), _, Literals, [raises(Expressions)|Literals], []).

bound_kind(X, Kinds, Pending) :-
    (   compound(X)
    ->  type_test_kinds(ground, Ground),
        kinds([var, open_compound], Open),
        term_variables(X, Variables),
        (   has_bit(Kinds, ground_compound)
        ->  (   has_bit(Kinds, open_compound)
            ->  Pending = []
            ;   kind_literals(Variables, Ground, Pending)
            )
        ;   has_bit(Kinds, open_compound),
            maplist(branch_for_kind(Open), Variables, Branches),
            Pending = [any(Branches)]
        )
    ;   atomic_kind(X, Name),
        has_bit(Kinds, Name),
        Pending = []
    ).

has_bit(Kinds, Name) :-
    kinds([Name], Bit),
    Kinds /\ Bit =\= 0.

branch_for_kind(Kinds, X, [kind(X, Kinds)]).

atomic_kind(X, Name) :-
    (   integer(X) -> Name = integer
    ;   float(X) -> Name = float
    ;   number(X) -> Name = fraction
    ;   atom(X) -> Name = atom
    ;   Name = other_atomic
    ).

built_in_type(Name, X, Pending) :-
    (   memberchk(Name-Names, [int-[integer], float-[float], number-[integer, float, fraction]])
    ->  kinds([var|Names], Kinds),
        Pending = [kind(X, Kinds)]
    ;   memberchk(Name, [natural, dense_int])
    ->  Pending = [typed(X, int), any([[true-compare(6, X, 0)], Unbound])],
        unbound(X, Unbound)
    ;   Name = chr_enum(Values),
        is_list(Values)
    ->  maplist(branch_for_value(X), Values, Branches),
        Pending = [any([Unbound|Branches])],
        unbound(X, Unbound)
    ;   Pending = []
    ).

unbound(X, [kind(X, Kinds)]) :-
    type_test_kinds(var, Kinds).

branch_for_value(X, Value, [equal(X, Value)]).

type_branches(constructors(_, Constructors), X, [Unbound|Branches]) :-
    unbound(X, Unbound),
    maplist(branch_for_constructor(X), Constructors, Branches).

branch_for_constructor(X, Constructor, [equal(X, Term)|Literals]) :-
    constructor_arguments(Constructor, Term, Typed),
    maplist(typed_literal, Typed, Literals).

typed_literal(Argument-Type, typed(Argument, Type)).

% A declaration is added as a choice with one branch. Choices are counted, so one that triggers itself comes to an end.
declared(Goal, Declaration, any([[true-Test]])) :-
    copy_term(Declaration, Trigger-Test),
    subsumes_term(Trigger, Goal),
    Trigger = Goal.

%!  open_type(+Theory:compound, +Literals0:list, -Literals:list, -Branches:list(list)) is semidet.
%
%   Branches are the constructors of a variable's type. A type may be recursive, so only a variable that some literal
%   tells apart is split.

open_type(theory(_, Types, _), Literals0, Literals, Branches) :-
    select(typed(X, Type), Literals0, Literals),
    member(Literal, Literals),
    tells_apart(Literal, X),
    !,
    type_meaning(Types, Type, Meaning),
    type_branches(Meaning, X, Branches).

tells_apart(differ(A, B), X) :-
    A == X,
    nonvar(B).
tells_apart(other_shape(A, _), X) :-
    A == X.
tells_apart(kind(A, Kinds), X) :-
    A == X,
    \+ type_test_kinds(ground, Kinds).
