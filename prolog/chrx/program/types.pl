:- module(chrx_types, [type_meaning/3, is_built_in_type/1, built_in_test/3, constructor_arguments/3]).

/** <module> What a type means

    :- chr_type list(T) ---> [] ; [T|list(T)].    is kept as    type(list(T), constructors([[], [T|list(T)]]), Place)
    :- chr_type row == list(int).                               type(row, alias(list(int)), Place)

The predicates here give an answer whatever is wrong with the definitions, since they are also used while those are
being validated. A type that is undefined, unbound or a cyclic alias means `any`.
*/

:- set_module(base(system)).

:- use_module(library(apply), [maplist/3, maplist/4]).
:- use_module(library(lists), [member/2]).

%!  type_meaning(+Types:list(compound), +Type:any, -Meaning:compound) is det.
%
%   Meaning is built_in(Plain) or constructors(Plain, Terms), where Plain is Type with its aliases expanded.

type_meaning(Types, Type, Meaning) :-
    expanded(Types, [], Type, Plain),
    (   \+ is_built_in_type(Plain),
        definition(Types, Plain, constructors(Terms))
    ->  Meaning = constructors(Plain, Terms)
    ;   is_built_in_type(Plain)
    ->  Meaning = built_in(Plain)
    ;   Meaning = built_in(any)
    ).

expanded(Types, Aliases, Type, Plain) :-
    (   \+ callable(Type)
    ->  Plain = any
    ;   is_built_in_type(Type)
    ->  Plain = Type
    ;   compound(Type),
        compound_name_arguments(Type, Name, Arguments)
    ->  maplist(expanded(Types, Aliases), Arguments, Plains),
        compound_name_arguments(Applied, Name, Plains),
        unaliased(Types, Aliases, Applied, Plain)
    ;   unaliased(Types, Aliases, Type, Plain)
    ).

unaliased(Types, Aliases, Type, Plain) :-
    (   definition(Types, Type, alias(Other))
    ->  functor(Type, Name, Arity, _),
        (   memberchk(Name/Arity, Aliases)
        ->  Plain = any
        ;   expanded(Types, [Name/Arity|Aliases], Other, Plain)
        )
    ;   Plain = Type
    ).

definition(Types, Type, Definition) :-
    member(type(Name, Written, _), Types),
    subsumes_term(Name, Type),
    copy_term(Name-Written, Type-Definition),
    !.

%!  is_built_in_type(@Type:callable) is semidet.
%
%   Type needs no definition.

is_built_in_type(Type) :-
    \+ \+ memberchk(Type, [ any, int, float, number, natural, dense_int, chr_enum(_), chr_enum(_, _), chr_constants(_),
                            chr_constants(_, _), chr_identifier, chr_identifier(_)
                          ]).

%!  built_in_test(+Type:callable, ?Value:any, -Test:callable) is semidet.
%
%   Test succeeds if Value, which is bound, has the built-in Type. Fails for a type that has no test.

built_in_test(int, Value, integer(Value)).
built_in_test(float, Value, float(Value)).
built_in_test(number, Value, number(Value)).
built_in_test(natural, Value, (integer(Value), Value >= 0)).
built_in_test(dense_int, Value, (integer(Value), Value >= 0)).
built_in_test(chr_enum(Values), Value, Test) :-
    is_list(Values),
    one_of(Values, Value, Test).

one_of([], _, fail).
one_of([First|Others], Value, ( Value == First -> true ; Test )) :-
    one_of(Others, Value, Test).

%!  constructor_arguments(+Constructor:any, ?Term:any, -Typed:list(pair)) is semidet.
%
%   Term has Constructor's name and arity. Typed has Argument-Type for each of its arguments.

constructor_arguments(Constructor, Term, Typed) :-
    (   compound(Constructor)
    ->  compound_name_arguments(Constructor, Name, Types),
        maplist(typed, Arguments, Types, Typed),
        compound_name_arguments(Skeleton, Name, Arguments),
        Term = Skeleton
    ;   Term = Constructor,
        Typed = []
    ).

typed(Argument, Type, Argument-Type).
