:- module(chrx_type_tests, [add_type_tests/2]).

/** <module> Test the declared types at run time, by rules that the compiler writes

With option `debug` on, and

    :- chr_constraint sum(+list(int), ?int).

a call of sum/2 first tests each argument. An argument may be unbound, or partly so, and has then to be tested when it
is bound. That is what a constraint does. So each type gets a *hidden* symbol, which the user never sees, with rules
such as:

    'list(int)'([], _) <=> true.
    'list(int)'([X|Xs], Owner) <=> ( integer(X) -> true ; int(X, Owner) ), 'list(int)'(Xs, Owner).
    'list(int)'(X, Owner) <=> nonvar(X) | throw(error(type_error(list(int), X), context(_, Owner))).

Owner is an atom that names the argument and its declaration, for the error message.

Hidden symbols come before the declared ones, so that a binding wakes them before the program's own rules. Hidden rules
have negative numbers, so the user's rules keep theirs.
*/

:- set_module(base(system)).

:- use_module(library(apply), [convlist/3, foldl/4, maplist/3]).
:- use_module(library(lists), [append/3, member/2, nth1/3]).
:- use_module(library(terms), [term_size/2]).
:- use_module('../../program/heads', [new_head/4]).
:- use_module('../../program/program',
              [ make_rule/2, make_symbol/2, program_option/3, program_rules/2, program_symbols/2, program_types/2,
                program_with_symbols/3, rule_number/2, set_program_fields/3, set_symbol_fields/3, symbol_indicator/2,
                symbol_place/2, symbol_types/2
              ]).
:- use_module('../../base/terms', [conjunction/2]).
:- use_module('../../program/types', [built_in_test/3, constructor_arguments/3, type_meaning/3]).

%!  add_type_tests(+Program0:compound, -Program:compound) is det.
%
%   Adds the hidden symbols and their rules, and sets the field `type_test` of each declared symbol. Does nothing with
%   option `debug` off.

add_type_tests(Program0, Program) :-
    (   program_option(Program0, debug, on)
    ->  program_types(Program0, Types),
        program_symbols(Program0, Declared0),
        findall(Type, ( member(Symbol, Declared0), symbol_types(Symbol, Own), member(Type, Own) ), Used),
        foldl(add_reachable(Types), Used, [], Tested),
        maplist(hidden_symbol, Tested, Hidden),
        maplist(with_type_test(Types, Tested), Declared0, Declared),
        append(Hidden, Declared, Symbols),
        findall(Rule, ( member(Type, Tested), testing_rule(Types, Tested, Type, Rule) ), Added),
        program_rules(Program0, Rules0),
        foldl(numbered, Added, -1, _),
        append(Rules0, Added, Rules),
        set_program_fields([rules(Rules)], Program0, Program1),
        program_with_symbols(Symbols, Program1, Program)
    ;   Program = Program0
    ).

numbered(Rule, Number, Next) :-
    rule_number(Rule, Number),
    Next is Number - 1.

% A definition such as t(A) ---> c(t(list(A))) reaches ever larger types. Those past a modest size are not tested.
add_reachable(Types, Type, Tested0, Tested) :-
    type_meaning(Types, Type, Meaning),
    arg(1, Meaning, Plain),
    (   memberchk(Plain, Tested0)
    ->  Tested = Tested0
    ;   Meaning = constructors(_, Constructors),
        term_size(Plain, Size),
        Size =< 16
    ->  findall(Inner,
                ( member(Constructor, Constructors), compound(Constructor), arg(_, Constructor, Inner) ),
                Inners),
        foldl(add_reachable(Types), Inners, [Plain|Tested0], Tested)
    ;   built_in_test(Plain, _, _)
    ->  Tested = [Plain|Tested0]
    ;   Tested = Tested0
    ).

type_constraint(Type, Value, Owner, Constraint) :-
    format(atom(Name), '$type ~k', [Type]),
    Constraint =.. [Name, Value, Owner].

hidden_symbol(Type, Symbol) :-
    type_constraint(Type, _, _, Constraint),
    functor(Constraint, Name, 2),
    make_symbol([indicator(Name/2), modes([?, +]), types([any, any]), kind(hidden)], Symbol).

with_type_test(Types, Tested, Symbol0, Symbol) :-
    symbol_types(Symbol0, Declared),
    findall(_-Type-Owner, ( nth1(Position, Declared, Type), owner(Symbol0, Position, Owner) ), Owned),
    maplist(tested_value, Owned, Arguments),
    test_goals(Types, Tested, Owned, Goal),
    set_symbol_fields([type_test(Arguments-Goal)], Symbol0, Symbol).

tested_value(Value-_-_, Value).

owner(Symbol, Position, Owner) :-
    symbol_indicator(Symbol, Indicator),
    symbol_place(Symbol, at(File, Line, _)),
    format(atom(Owner), 'in argument ~d of the constraint ~q, declared at ~w:~w', [Position, Indicator, File, Line]).

% Owned has Value-Type-Owner.
test_goals(Types, Tested, Owned, Goal) :-
    convlist(test_goal(Types, Tested), Owned, Goals),
    conjunction(Goals, Goal).

test_goal(Types, Tested, Value-Type-Owner, Goal) :-
    type_meaning(Types, Type, Meaning),
    arg(1, Meaning, Plain),
    memberchk(Plain, Tested),
    type_constraint(Plain, Value, Owner, Constraint),
    (   built_in_test(Plain, Value, Test)
    ->  Goal = ( Test -> true ; Constraint )
    ;   Goal = Constraint
    ).

testing_rule(Types, Tested, Type, Rule) :-
    type_meaning(Types, Type, Meaning),
    (   Meaning = constructors(_, Constructors),
        member(Constructor, Constructors),
        constructor_arguments(Constructor, Value, Typed),
        maplist(owned(Owner), Typed, Owned),
        Guard = true,
        test_goals(Types, Tested, Owned, Body)
    ;   built_in_test(Type, Value, Test),
        Guard = ( Test -> true ; fail ),
        Body = true
    ;   Guard = nonvar(Value),
        Body = throw(error(type_error(Type, Value), context(_, Owner)))
    ),
    type_constraint(Type, Value, Owner, Constraint),
    new_head(removed, Constraint, active, Head),
    make_rule([origin(hidden), name(unnamed), heads([Head]), guard([Guard]), body(Body), history(default)], Rule).

owned(Owner, Typed, Typed-Owner).
