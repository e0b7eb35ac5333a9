:- module(random_optimisable, [optimisable_program/3]).

/** <module> Random programs that give the optimiser something to do

Rules echo their neighbours, guards compare small integers, and declarations are truthful. A body that counts may call
any constraint, since the runner stops a query that counts too far. Any other calls only later constraints.
*/

:- use_module(library(chrx/program/operators)).
:- use_module(choices).

%!  optimisable_program(+Seed, -Terms, -Queries) is det.

optimisable_program(Seed, Terms, Queries) :-
    set_random(seed(Seed)),
    random_member(Care, [tuned, tuned, declared, bare]),
    random_between(2, 4, Count),
    findall(Symbol, ( nth1(N, [a, b, c, d], Name), N =< Count, symbol(Name, Symbol) ), Symbols),
    random_between(2, 7, RuleCount),
    findall(Number, between(1, RuleCount, Number), Numbers),
    foldl(rule(Symbols), Numbers, Rules, none, _),
    maplist(declaration(Care), Symbols, Declarations),
    options(Care, Options),
    append([Options, [(:- chr_type shape ---> x ; y ; f(int))], Declarations, Rules], Terms),
    findall(Query, ( between(1, 6, _), once(query(Care, Symbols, Query)) ), Queries).

symbol(Name, Symbol) :-
    random_member(Arity, [0, 1, 1, 1, 2, 2, 2, 3]),
    several(Arity, Arity, [Type]>>random_member(Type, [int, int, int, any, any, shape]), Types),
    Symbol =.. [Name|Types].

declaration(bare, Symbol, (:- chr_constraint Name/Arity)) :-
    !,
    functor(Symbol, Name, Arity).
declaration(_, Symbol, (:- chr_constraint Specifier)) :-
    mapargs([Type, Moded]>>( Type == any -> Moded = ?(any) ; Moded = +Type ), Symbol, Specifier).

% Under `optimize, full` the order of joins would be free.
options(Care, Options) :-
    ( Care == tuned -> Tuning = [(:- chr_option(optimize, full)), (:- chr_option(reorder_heads, off))] ; Tuning = [] ),
    ( maybe(0.3) -> Options = [(:- chr_declaration small(X) ---> integer(X), X < 2)|Tuning] ; Options = Tuning ).

% A pool has Type-Variable.
pool(Pool) :-
    findall(Type-_, member(Type, [int, int, int, int, any, any, any, shape]), Pool).

variable(Pool, Type, Variable) :-
    include(subsumes_term(Type-_), Pool, Fitting),
    ( Fitting == [] -> constant(Type, Variable) ; random_member(_-Variable, Fitting) ).

constant(int, Value) :- random_between(0, 3, Value).
constant(any, Value) :- random_member(Value, [0, 1, x, y, f(1), g(1, x)]).
constant(shape, Value) :- random_member(Value, [x, y, f(0), f(1)]).

term(Pool, Type, Term) :-
    ( Type == shape -> Inner = int ; Inner = any ),
    ( Type == int -> Compounds = 0 ; Compounds = 2 ),
    ( Type == any -> Pairs = 3 ; Pairs = 0 ),
    one_of([ 8-variable(Pool, Type, Term), 2-constant(Type, Term), Compounds-( Term = f(X), variable(Pool, Inner, X) ),
             Pairs-( Term = g(X, Y), variable(Pool, any, X), variable(Pool, any, Y) )
           ]).

constraint(Symbols, Argument, Constraint) :-
    random_member(Symbol, Symbols),
    mapargs(Argument, Symbol, Constraint).

rule(Symbols, Number, Rule, Previous, Pool-Heads) :-
    heads(Symbols, Previous, Pool, Heads, Guarded),
    include(occurs_in(Heads), Pool, Known),
    several(0, Guarded, test(Known), Tests),
    conjunction(Tests, Guard),
    body(Symbols, Number, Heads, Known, Body),
    sides(Heads, (Guard | Body), Rule).

occurs_in(Heads, _-Variable) :-
    sub_var(Variable, Heads).

heads(Symbols, Previous, Pool, Heads, Guarded) :-
    ( Previous == none -> Echo = 0 ; Echo = 5 ),
    one_of([ 6-( pool(Pool), several(1, 3, constraint(Symbols, term(Pool)), Heads), Guarded = 2 ),
             Echo-( copy_term(Previous, Pool-Same), random_permutation(Same, Heads), Guarded = 2 ),
             Echo-( Previous = _-[First|_], functor(First, Name, _), member(Symbol, Symbols), functor(Symbol, Name, _),
                    pool(Pool), mapargs(term(Pool), Symbol, Head), Heads = [Head], Guarded = 1
                  ),
             3-( twins(Symbols, Pool, Heads), random_member(Guarded, [0, 0, 2]) )
           ]),
    !.

% Two heads of one symbol, which share some arguments.
twins(Symbols, Pool, [First, Second]) :-
    random_member(Symbol, Symbols),
    Symbol =.. [Name|Types],
    pairs_keys_values(Left, Types, Xs),
    maplist([X, Y]>>( maybe(0.7) -> X = Y ; true ), Xs, Ys),
    pairs_keys_values(Right, Types, Ys),
    append(Left, Right, Pool),
    First =.. [Name|Xs],
    Second =.. [Name|Ys].

sides(Heads0, Right, Rule) :-
    maplist([Head, Marked]>>( maybe(0.04) -> Marked = Head # passive ; Marked = Head ), Heads0, Heads),
    conjunction(Heads, All),
    (   maybe(0.35)
    ->  Rule = (All ==> Right)
    ;   append([K|Ks], [R|Rs], Heads), maybe(0.6)
    ->  maplist(conjunction, [[K|Ks], [R|Rs]], [Kept, Removed]),
        Rule = (Kept \ Removed <=> Right)
    ;   Rule = (All <=> Right)
    ).

test(Known, Test) :-
    maplist(variable(Known), [int, int, any, any], [I, J, X, Y]),
    random_between(0, 2, C),
    random_member(Name, [<, =<, >, >=, =:=, =\=]),
    random_member(Right, [J, J, C, C, J + 1, max(J, C)]),
    Comparison =.. [Name, I, Right],
    one_of([ 10-( Test = Comparison ),
             2-random_member(Test, [I =:= J + 1, I - 1 =:= J, I is J + 1, I == J]),
             5-random_member(Test, [X == Y, X \== Y, var(X), nonvar(X), ground(X), X == x, X \= f(_), integer(X), small(I)]),
             1-random_member(Test, [\+ Comparison, ( Comparison ; X == Y ), ( var(X) -> Comparison ; true ), X > 0])
           ]).

body(Symbols, Number, Heads, Known, Body) :-
    once(( append(_, Later, Symbols), \+ ( member(Symbol, Later), member(Head, Heads), same_functor(Symbol, Head) ) )),
    pairs_values(Known, Variables),
    one_of([ 3-( Goals = [] ),
             3-several(1, 2, action(Later, Known), Goals),
             3-( several(0, 2, action(Later, Known), Actions), Goals = [say(Number-Variables)|Actions] ),
             2-( several(1, 2, recursion(Symbols, Known), Actions), Goals = [count|Actions] )
           ]),
    conjunction(Goals, Body).

action(Symbols, Known, Action) :-
    maplist(variable(Known), [any, any, int], [X, Y, I]),
    constant(any, C),
    ( Symbols == [] -> Calls = 0 ; Calls = 6 ),
    one_of([ Calls-constraint(Symbols, term(Known), Action),
             Calls-( constraint(Symbols, term([int-J|Known]), Call), Action = (J is (I + 1) mod 4, Call) ),
             2-random_member(Action, [bind(X, C), bind(X, Y), X = Y]),
             1-( Action = true )
           ]).

% It builds no term, which could double in size at each step.
recursion(Symbols, Known, (J is (I + 1) mod 4, Call)) :-
    variable(Known, int, I),
    constraint(Symbols, variable([int-J|Known]), Call).

query(Care, Symbols, Query) :-
    findall(any-_, between(1, 3, _), Pool),
    several(4, 14, query_goal(Care, Symbols, Pool), Goals),
    conjunction(Goals, Query).

query_goal(Care, Symbols, Pool, Goal) :-
    constraint(Symbols, query_argument(Care, Pool), Constraint),
    maplist(variable(Pool, any), [X, Y]),
    constant(any, C),
    one_of([ 14-( Goal = Constraint ), 3-random_member(Goal, [bind(X, C), bind(X, Y), bind(X-Y, C-C)]),
             1-( Goal = (Constraint ; true) )
           ]).

query_argument(Care, Pool, Type, Term) :-
    (   Care == bare, Type == int, maybe(0.08)
    ->  variable(Pool, any, X),
        NaN is nan,
        random_member(Term, [1.0, 0.5, 1r2, NaN, X])
    ;   Type == any
    ->  term(Pool, any, Term)
    ;   constant(Type, Term)
    ).
