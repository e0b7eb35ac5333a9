:- module(chrx_literals, [add_literal/5, open_type/4]).

/** <module> Add a literal to those that are assumed, unless it clashes with one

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

%!  add_literal(+Literal:compound, +Theory:compound, +Literals0:list, -Literals:list, -Agenda:list) is semidet.
%
%   Agenda is what follows from it.

add_literal(equal(X, Y), _, Literals0, Literals, Agenda) :-
    term_variables(Literals0, Before),
    (   unify_with_occurs_check(X, Y)
    ->  true
    ;   \+ X \= Y                       % only cyclic terms would do, and nothing is learnt
    ),
    (   term_variables(Before, After),
        After == Before
    ->  Literals-Agenda = Literals0-[]
    ;   Literals-Agenda = []-Literals0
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
add_literal(kind(X, Kinds), _, Literals0, Literals, Agenda) :-
    (   nonvar(X)
    ->  bound_kind(X, Kinds, Agenda),
        Literals = Literals0
    ;   Agenda = [],
        (   select(kind(Y, Earlier), Literals0, Others),
            Y == X
        ->  Both is Kinds /\ Earlier,
            Both =\= 0,
            Literals = [kind(X, Both)|Others]
        ;   Literals = [kind(X, Kinds)|Literals0]
        )
    ).
add_literal(typed(X, Type), theory(_, Types, _), Literals0, Literals, Agenda) :-
    type_meaning(Types, Type, Meaning),
    (   Meaning = built_in(Name)
    ->  Literals = Literals0,
        built_in_type(Name, X, Agenda)
    ;   var(X)
    ->  Literals-Agenda = [typed(X, Type)|Literals0]-[]
    ;   Literals-Agenda = Literals0-[any(Branches)],
        type_branches(Meaning, X, Branches)
    ).
add_literal(holds(Goal, Outcome), theory(_, _, Declarations), Literals0, Literals, Agenda) :-
    (   member(holds(Other, Earlier), Literals0),
        Other == Goal
    ->  Outcome == Earlier,
        Literals-Agenda = Literals0-[]
    ;   Literals = [holds(Goal, Outcome)|Literals0],
        convlist(declared(Goal), Declarations, Agenda)
    ).
add_literal(order(A, B, Orders), Theory, Literals0, Literals, []) :-
    add_order(order(A, B, Orders), Theory, Literals0, Literals).
add_literal(value(Variable, A), _, Literals0, Literals, Agenda) :-
    (   member(value(Earlier, B), Literals0),
        B == A
    ->  Literals-Agenda = Literals0-[equal(Variable, Earlier)]
    ;   Literals = [value(Variable, A)|Literals0],
        (   member(Class, [integer, float]),
            is_of_class(Literals0, Class, A)
        ->  type_test_kinds(Class, Kinds),
            Agenda = [kind(Variable, Kinds)]
        ;   Agenda = []
        )
    ).
add_literal(raises(Expressions), _, Literals, [raises(Expressions)|Literals], []).

bound_kind(X, Kinds, Agenda) :-
    (   compound(X)
    ->  type_test_kinds(ground, Ground),
        kinds([var, open_compound], Open),
        term_variables(X, Variables),
        (   has_bit(Kinds, ground_compound)
        ->  (   has_bit(Kinds, open_compound)
            ->  Agenda = []
            ;   kind_literals(Variables, Ground, Agenda)
            )
        ;   has_bit(Kinds, open_compound),
            maplist(branch_for_kind(Open), Variables, Branches),
            Agenda = [any(Branches)]
        )
    ;   atomic_kind(X, Name),
        has_bit(Kinds, Name),
        Agenda = []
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

built_in_type(Name, X, Agenda) :-
    (   memberchk(Name-Names, [int-[integer], float-[float], number-[integer, float, fraction]])
    ->  kinds([var|Names], Kinds),
        Agenda = [kind(X, Kinds)]
    ;   memberchk(Name, [natural, dense_int])
    ->  Agenda = [typed(X, int), any([[true-compare(6, X, 0)], Unbound])],
        unbound(X, Unbound)
    ;   Name = chr_enum(Values),
        is_list(Values)
    ->  maplist(branch_for_value(X), Values, Branches),
        Agenda = [any([Unbound|Branches])],
        unbound(X, Unbound)
    ;   Agenda = []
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

% It comes as a choice, so that a declaration that feeds itself uses up the budget.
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
