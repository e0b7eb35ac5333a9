:- module(random_prioritised, [prioritised_program/4]).

/** <module> Random programs with priorities, which report to the referee

A program is `typed`, with ground integers that the optimiser may trust, or `open`, with variables and bindings.
*/

:- use_module(library(chrx/program/operators)).
:- use_module(choices).

%!  prioritised_program(+Seed, -Style, -Terms, -Queries) is det.

prioritised_program(Seed, Style, Terms, Queries) :-
    set_random(seed(Seed)),
    random_member(Style, [open, open, typed]),
    random_between(1, 3, Count),
    findall(Name/Arity, ( nth1(N, [a, b, c], Name), N =< Count, random_member(Arity, [0, 1, 1, 1, 2, 2]) ), Symbols),
    random_between(2, 5, RuleCount),
    findall(Model-Rule, ( between(1, RuleCount, Number), once(rule(Style, Symbols, Number, Model, Rule)) ), Pairs),
    pairs_keys_values(Pairs, Models, Rules),
    maplist(declaration(Style), Symbols, Declarations),
    random_member(Level, [off, full]),
    append([[(:- chr_option(optimize, Level))], Declarations, Rules], Terms),
    findall(( user:new_game(Models), Query ), ( between(1, 5, _), once(query(Style, Symbols, Query)) ), Queries).

declaration(Style, Name/Arity, (:- chr_constraint Specifier)) :-
    ( Style == typed -> Argument = +int ; Argument = ?(any) ),
    findall(Argument, between(0, Arity, _), Arguments),
    Specifier =.. [Name|Arguments].

constant(Style, Value) :-
    ( Style == typed -> random_member(Value, [0, 1, 2, 3]) ; random_member(Value, [0, 1, 1, 2, 2, 3, 1.0, 2.5]) ).

term(Style, Variables, Term) :-
    ( Variables \== [], maybe(0.8) -> random_member(Term, Variables) ; constant(Style, Term) ).

% Its identifier is left unbound.
constraint(Symbols, Argument, Constraint) :-
    random_member(Name/Arity, Symbols),
    length(Arguments, Arity),
    maplist(Argument, Arguments),
    append(Arguments, [_], All),
    Constraint =.. [Name|All].

identifier(Constraint, Identifier) :-
    Constraint =.. List,
    last(List, Identifier).

rule(Style, Symbols, Number, rule(Number, Priority, Kept, Removed, Guard), Rule) :-
    length(Pool, 4),
    random_member(Count, [1, 1, 2, 2, 2, 2, 3]),
    several(Count, Count, constraint(Symbols, term(Style, Pool)), Heads),
    random_between(0, Count, KeptCount),
    length(Kept, KeptCount),
    append(Kept, Removed, Heads),
    include(occurs_in(Heads), Pool, Variables),
    repeat,
    priority(Variables, Priority),
    \+ Number-Priority == 1-last,
    several(0, 2, test(Style, Variables), Tests),
    conjunction(Tests, Guard),
    ( Style == typed -> Known = Variables ; Known = [_|Variables] ),
    one_of([ 6-actions(Style, Symbols, Known, 0-2, Actions),
             1-( Actions = (Either ; Or), maplist(actions(Style, Symbols, Known, 0-2), [Either, Or]) )
           ]),
    maplist(maplist(identifier), [Kept, Removed], [KeptIdentifiers, RemovedIdentifiers]),
    sides(Kept, Removed, (Guard | user:fired(Number, KeptIdentifiers-RemovedIdentifiers), Actions), Plain),
    ( Priority == last -> Rule = Plain ; Rule = (Plain pragma priority(Priority)) ).

occurs_in(Term, Variable) :-
    sub_var(Variable, Term).

any_of(Items, Item) :-
    random_member(Item, Items).

is_constraint(Symbols, Goal) :-
    functor(Goal, Name, _),
    memberchk(Name/_, Symbols).

sides(Kept, Removed, Right, Rule) :-
    maplist(conjunction, [Kept, Removed], [K, R]),
    (   Removed == []
    ->  Rule = (K ==> Right)
    ;   Kept == []
    ->  Rule = (R <=> Right)
    ;   Rule = (K \ R <=> Right)
    ).

priority(Variables, Priority) :-
    (   Variables \== [],
        maybe(0.4)
    ->  maplist(any_of(Variables), [X, Y]),
        random_member(Priority, [X, X, X, X + 1, -X, X + Y, max(X, Y), X / 2, X + 10 ** 20])
    ;   random_member(Priority, [1, 1, 2, 2, 3, 1.5, 7r3, last])
    ).

test(Style, Variables, Test) :-
    maplist(term(Style, Variables), [X, Y]),
    (   Style == typed
    ->  random_member(Test, [X < Y, X =< Y, X =:= Y, X =\= Y, X >= 2, X < 2, X =:= Y + 1])
    ;   random_member(Test, [X == Y, X \== Y, nonvar(X), var(X), (number(X), number(Y), X =< Y), user:small(X)])
    ).

actions(Style, Symbols, Variables, Least-Most, (user:told(Constraints), Goal)) :-
    several(Least, Most, action(Style, Symbols, Variables), Goals),
    include(is_constraint(Symbols), Goals, Constraints),
    conjunction(Goals, Goal).

action(Style, Symbols, Variables, Action) :-
    (   Style == open,
        maybe(0.3)
    ->  binding(Variables, Action)
    ;   constraint(Symbols, term(Style, Variables), Action)
    ).

binding(Variables, Binding) :-
    maplist(any_of(Variables), [A, B]),
    maplist(term(open, Variables), [X, Y]),
    constant(open, Constant),
    random_member(Binding, [A = X, ignore(A = X), ignore(A = Constant), ignore(A-B = X-Y), ignore(A-B = Constant-Y)]).

query(Style, Symbols, Query) :-
    ( Style == typed -> Variables = [] ; length(Variables, 3) ),
    several(2, 5, step(Style, Symbols, Variables), Steps),
    conjunction(Steps, Query).

step(Style, Symbols, Variables, (Step, context_module(Module), user:settled(Module))) :-
    actions(Style, Symbols, Variables, 1-1, Single),
    actions(Style, Symbols, Variables, 2-4, Several),
    random_member(Step, [ Single, Single, Single, chrx_batch(Several), chrx_batch(Several), chrx_batch((Single ; Several)),
                          catch(chrx_batch((Several, throw(stop))), stop, Single)
                        ]).
