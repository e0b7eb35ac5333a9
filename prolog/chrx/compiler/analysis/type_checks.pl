:- module(chrx_type_checks, [add_type_checks/2]).

/** <module> Run-time type checks, as rules

With option `debug` on, and

    :- chr_constraint sum(+list(int), ?int).

a call to sum/2 first runs a check on each argument. A type's check is a hidden constraint, which waits for a variable:

    'list(int)'([], _) <=> true.
    'list(int)'([X|Xs], Owner) <=> ( integer(X) -> true ; int(X, Owner) ), 'list(int)'(Xs, Owner).
    'list(int)'(X, Owner) <=> nonvar(X) | throw(error(type_error(list(int), X), context(_, Owner))).

Owner is an atom that names the argument and its declaration.

Hidden symbols come first, so that a binding wakes them before the program's own rules.
*/

:- set_module(base(system)).

:- use_module(library(apply), [convlist/3, foldl/4, maplist/3]).
:- use_module(library(lists), [append/3, member/2, nth1/3]).
:- use_module(library(terms), [term_size/2]).
:- use_module('../../program/program').
:- use_module('../../base/terms', [conjunction/2]).
:- use_module('../../program/types', [built_in_test/3, constructor_arguments/3, type_meaning/3]).

%!  add_type_checks(+Program0:compound, -Program:compound) is det.

add_type_checks(Program0, Program) :-
    (   program_option(Program0, debug, on)
    ->  program_types(Program0, Types),
        program_symbols(Program0, Declared0),
        findall(Type, ( member(Symbol, Declared0), symbol_types(Symbol, Own), member(Type, Own) ), Used),
        foldl(add_reachable(Types), Used, [], Checked),
        maplist(hidden_symbol, Checked, Hidden),
        maplist(with_check(Types, Checked), Declared0, Declared),
        append(Hidden, Declared, Symbols),
        findall(Rule, ( member(Type, Checked), checking_rule(Types, Checked, Type, Rule) ), Checks),
        program_rules(Program0, Rules0),
        foldl(numbered, Checks, -1, _),
        append(Rules0, Checks, Rules),
        set_program_fields([rules(Rules)], Program0, Program1),
        program_with_symbols(Symbols, Program1, Program)
    ;   Program = Program0
    ).

numbered(Rule, Number, Next) :-
    rule_number(Rule, Number),
    Next is Number - 1.

% A definition such as t(A) ---> c(t(list(A))) reaches ever larger types. Those past a modest size go unchecked.
add_reachable(Types, Type, Checked0, Checked) :-
    type_meaning(Types, Type, Meaning),
    arg(1, Meaning, Plain),
    (   memberchk(Plain, Checked0)
    ->  Checked = Checked0
    ;   Meaning = constructors(_, Constructors),
        term_size(Plain, Size),
        Size =< 16
    ->  findall(Inner, ( member(Constructor, Constructors), compound(Constructor), arg(_, Constructor, Inner) ), Inners),
        foldl(add_reachable(Types), Inners, [Plain|Checked0], Checked)
    ;   built_in_test(Plain, _, _)
    ->  Checked = [Plain|Checked0]
    ;   Checked = Checked0
    ).

checker(Type, Value, Owner, Checker) :-
    format(atom(Name), '$type ~k', [Type]),
    Checker =.. [Name, Value, Owner].

hidden_symbol(Type, Symbol) :-
    checker(Type, _, _, Checker),
    functor(Checker, Name, 2),
    make_symbol([indicator(Name/2), modes([?, +]), types([any, any]), kind(hidden)], Symbol).

with_check(Types, Checked, Symbol0, Symbol) :-
    symbol_types(Symbol0, Declared),
    findall(_-Type-Owner, ( nth1(Position, Declared, Type), owner(Symbol0, Position, Owner) ), Owned),
    maplist(checked_value, Owned, Arguments),
    checks(Types, Checked, Owned, Goal),
    set_symbol_fields([check(Arguments-Goal)], Symbol0, Symbol).

checked_value(Value-_-_, Value).

owner(Symbol, Position, Owner) :-
    symbol_indicator(Symbol, Indicator),
    symbol_place(Symbol, at(File, Line, _)),
    format(atom(Owner), 'in argument ~d of the constraint ~q, declared at ~w:~w', [Position, Indicator, File, Line]).

% Owned has Value-Type-Owner.
checks(Types, Checked, Owned, Goal) :-
    convlist(check(Types, Checked), Owned, Goals),
    conjunction(Goals, Goal).

check(Types, Checked, Value-Type-Owner, Goal) :-
    type_meaning(Types, Type, Meaning),
    arg(1, Meaning, Plain),
    memberchk(Plain, Checked),
    checker(Plain, Value, Owner, Checker),
    (   built_in_test(Plain, Value, Test)
    ->  Goal = ( Test -> true ; Checker )
    ;   Goal = Checker
    ).

checking_rule(Types, Checked, Type, Rule) :-
    type_meaning(Types, Type, Meaning),
    (   Meaning = constructors(_, Constructors),
        member(Constructor, Constructors),
        constructor_arguments(Constructor, Value, Typed),
        maplist(owned(Owner), Typed, Owned),
        Guard = true,
        checks(Types, Checked, Owned, Body)
    ;   built_in_test(Type, Value, Test),
        Guard = ( Test -> true ; fail ),
        Body = true
    ;   Guard = nonvar(Value),
        Body = throw(error(type_error(Type, Value), context(_, Owner)))
    ),
    checker(Type, Value, Owner, Checker),
    make_head([constraint(Checker), role(removed), activity(active)], Head),
    make_rule([origin(hidden), name(unnamed), heads([Head]), guard([Guard]), body(Body), history(default)], Rule).

owned(Owner, Typed, Typed-Owner).
