% A type checker in the manner of Hindley and Milner. Prolog walks the syntax tree with an environment in an AVL tree,
% and posts equations between types and class constraints on them, which the rules solve.
:- use_module(library(chrx)).
:- use_module(library(assoc)).
:- use_module(library(lists)).
:- chr_constraint same/3, class/3, mismatch/1, classes_of/2, mismatches/1.

same(A, B, _) <=> A == B | true.
same(A, B, Place) <=> var(A) | bind(A, B, Place).
same(A, B, Place) <=> var(B) | bind(B, A, Place).
same(A -> B, C -> D, Place) <=> same(A, C, Place), same(B, D, Place).
same(list(A), list(B), Place) <=> same(A, B, Place).
same(pair(A, B), pair(C, D), Place) <=> same(A, C, Place), same(B, D, Place).
same(_, _, Place) <=> mismatch(Place).

class(Class, Type, _) \ class(Class, Type, _) <=> true.
class(Class, Type, Place) <=> nonvar(Type) |
    ( instance(Class, Type, Parts) -> maplist(require(Place), Parts) ; mismatch(Place) ).
class(ord, Type, _) \ class(eq, Type, _) <=> true.

classes_of(Type, Classes), class(Class, Type, _) <=> Classes = [Class-Type|More], classes_of(Type, More).
classes_of(_, Classes) <=> Classes = [].

mismatch(Place) \ mismatch(Place) <=> true.
mismatches(Places), mismatch(Place) <=> Places = [Place|More], mismatches(More).
mismatches(Places) <=> Places = [].

bind(Variable, Type, Place) :-
    term_variables(Type, Inside),
    ( is_among(Inside, Variable) -> mismatch(Place) ; Variable = Type ).

is_among(Variables, Variable) :- member(Other, Variables), Other == Variable, !.

require(Place, Class-Type) :- class(Class, Type, Place).

instance(_, int, []).
instance(eq, bool, []).
instance(Class, list(A), [Class-A]) :- Class \== num.
instance(Class, pair(A, B), [Class-A, Class-B]) :- Class \== num.

% A name's scheme is scheme(Quantified, Classes, Type). Fixed has the types of the enclosing lambdas' parameters.
type_of(N, _, _, _, int) :- integer(N), !.
type_of(Name, Names, _, Place, Type) :-
    atom(Name), !,
    get_assoc(Name, Names, Scheme),
    instantiate(Scheme, Classes, Type),
    maplist(require(Place), Classes).
type_of(fun(Name, Body), Names, Fixed, Place, From -> To) :- !,
    put_assoc(Name, Names, scheme([], [], From), Inner),
    type_of(Body, Inner, [From|Fixed], Place, To).
type_of(let(Name, Value, Body), Names, Fixed, Place, Type) :- !,
    define(Fixed, Place, Name = Value, Names, Inner),
    type_of(Body, Inner, Fixed, Place, Type).
type_of(Call, Names, Fixed, Place, Type) :-
    Call =.. [Name|Arguments],
    type_of(Name, Names, Fixed, Place, Function),
    foldl(applied(Names, Fixed, Place), Arguments, Function, Type).

applied(Names, Fixed, Place, Argument, Function, Result) :-
    type_of(Argument, Names, Fixed, Place, Type),
    same(Function, Type -> Result, Place).

define(Fixed, Place, Name = Value, Names, Extended) :-
    put_assoc(Name, Names, scheme([], [], Own), Inner),
    type_of(Value, Inner, [Own|Fixed], Place, Type),
    same(Own, Type, Place),
    term_variables(Fixed, Outer), term_variables(Type, Variables), exclude(is_among(Outer), Variables, Quantified),
    maplist(classes_of, Quantified, Lists), append(Lists, Classes),
    put_assoc(Name, Names, scheme(Quantified, Classes, Type), Extended).

instantiate(scheme([], [], Type), [], Type) :- !.
instantiate(scheme(Quantified, Classes, Type), NewClasses, NewType) :-
    term_variables(Type, Variables), exclude(is_among(Quantified), Variables, Shared),
    copy_term_nat(Shared-Classes-Type, Shared-NewClasses-NewType).

primitive(nil, [], list(_)).
primitive(cons, [], A -> list(A) -> list(A)).
primitive(head, [], list(A) -> A).
primitive(tail, [], list(A) -> list(A)).
primitive(null, [], list(_) -> bool).
primitive(pair, [], A -> B -> pair(A, B)).
primitive(if, [], bool -> A -> A -> A).
primitive(add, [num-A], A -> A -> A).
primitive(equal, [eq-A], A -> A -> bool).
primitive(below, [ord-A], A -> A -> bool).

source(I, [ fold = fun(f, fun(z, fun(xs, if(null(xs), z, f(head(xs), fold(f, z, tail(xs))))))),
            map = fun(f, fold(fun(x, cons(f(x))), nil)),
            insert = fun(x, fun(xs, if(null(xs), cons(x, nil),
                                       let(y, head(xs),
                                           if(equal(x, y), xs,
                                              if(below(x, y), cons(x, xs), cons(y, insert(x, tail(xs))))))))),
            sort = fold(insert, nil),
            twice = fun(f, fun(x, f(f(x)))),
            main = let(both, fun(x, pair(x, x)), sort(map(both, cons(Element, nil))))
          ]) :-
    Choice is I mod 4,
    nth0(Choice, [twice(add(I), 1), pair(I, cons(I, nil)), null(nil), fun(x, x(x))], Element).

check(Prelude, I, Errors) :-
    source(I, Definitions),
    foldl(check_definition, Definitions, Prelude, _),
    mismatches(Places), length(Places, Errors).

check_definition(Name = Value, Names, Extended) :- define([], Name, Name = Value, Names, Extended).

workload(real, 2500).
run(N, Errors) :-
    findall(Name-scheme(Variables, Classes, Type),
            ( primitive(Name, Classes, Type), term_variables(Type, Variables) ), Pairs),
    list_to_assoc(Pairs, Prelude),
    aggregate_all(sum(Own), ( between(1, N, I), check(Prelude, I, Own) ), Errors).
