:- module(random_generator, [random_program/4]).

/** <module> Random CHR programs and queries

Bodies call only constraints that are declared later than their heads, so programs end. chrx may differ from
library(chr) in the order of partners that it finds through an aliased variable. So each program has one of three
styles, in none of which that order shows:

  - joins: any rules, but variables are only ever bound to ground terms;
  - aliasing: any bindings, but rules have one head;
  - propagation: any bindings in the query, and rules that only add constraints. The output is compared as a set.
*/

:- use_module(library(chrx/program/operators)).
:- use_module(choices).

%!  random_program(+Seed, -Style, -Terms, -Queries) is det.

random_program(Seed, Style, Terms, Queries) :-
    set_random(seed(Seed)),
    random_member(Style, [joins, joins, joins, aliasing, propagation]),
    random_between(2, 4, Count),
    findall(Name/Arity, ( nth1(N, [a, b, c, d], Name), N =< Count, random_member(Arity, [0, 1, 1, 2, 2, 3]) ), Symbols),
    random_between(2, 6, RuleCount),
    findall(Rule, ( between(1, RuleCount, Number), once(rule(Style, Symbols, Number, Rule)) ), Rules),
    findall((:- chr_constraint Symbol), member(Symbol, Symbols), Declarations),
    append(Declarations, Rules, Terms),
    findall(Query, ( between(1, 6, _), once(query(Style, Symbols, Query)) ), Queries).

constant(Value) :-
    random_member(Value, [0, 1, 1, 2, 2, 3, x, f(1), 1.0]).

term(Variables, Term) :-
    one_of([ 7-variable(Variables, Term), 2-constant(Term), 1-( Term = f(Inner), variable(Variables, Inner) ) ]).

variable(Variables, Variable) :-
    ( Variables == [] -> constant(Variable) ; random_member(Variable, Variables) ).

constraint(Symbols, Argument, Constraint) :-
    random_member(Name/Arity, Symbols),
    length(Arguments, Arity),
    maplist(Argument, Arguments),
    Constraint =.. [Name|Arguments].

rule(Style, Symbols, Number, Rule) :-
    length(Pool, 4),
    ( Style == aliasing -> Most = 1 ; Most = 3 ),
    repeat,
    several(1, Most, constraint(Symbols, term(Pool)), Heads),
    \+ ( member(Head, Heads), trips_library_chr(Head) ),
    term_variables(Heads, Variables),
    several(0, 2, test(Style, Variables), Tests),
    once(( append(_, Later, Symbols), \+ ( member(Name/Arity, Later), member(Any, Heads), functor(Any, Name, Arity) ) )),
    several(0, 2, action(Style, Later, [New|Variables]), Actions),
    conjunction(Tests, Guard),
    conjunction([say(Number-[New|Variables])|Actions], Body),
    labelled(Style, Heads, Labelled),
    sides(Style, Labelled, (Guard | Body), Rule).

% With a head such as c(f(X), X), library(chr) loses X's value on the way to a partner.
trips_library_chr(Head) :-
    Head =.. [_|Arguments],
    append(_, [Compound|Later], Arguments),
    compound(Compound),
    arg(1, Compound, Inner),
    var(Inner),
    sub_var(Inner, Later).

labelled(Style, [First|Others], [First|Labelled]) :-
    maplist(maybe_passive(Style), Others, Labelled).

maybe_passive(Style, Head, Marked) :-
    ( Style == joins, maybe(0.1) -> Marked = Head # passive ; Marked = Head ).

sides(Style, Heads, Right, Rule) :-
    conjunction(Heads, All),
    (   ( Style == propagation ; maybe(0.4) )
    ->  Rule = (All ==> Right)
    ;   append([K|Ks], [R|Rs], Heads), maybe(0.6)
    ->  maplist(conjunction, [[K|Ks], [R|Rs]], [Kept, Removed]),
        Rule = (Kept \ Removed <=> Right)
    ;   Rule = (All <=> Right)
    ).

% In the propagation style a test, once true, stays true. No guard tries to bind a head variable, because library(chr)
% wakes that variable's constraints before it refuses, and what they print stays printed.
test(_, [], true) :-
    !.
test(Style, Variables, Test) :-
    maplist(variable(Variables), [X, Y]),
    constant(C),
    Lasting = [ nonvar(X), ground(X), X == Y, X == C, (number(X), number(Y), X =< Y), (integer(X), X mod 2 =:= 1),
                small(X), ( X == 1 ; Y == 2 ), (nonvar(X), X = f(_))
              ],
    (   Style == propagation
    ->  random_member(Test, Lasting)
    ;   one_of([ 12-random_member(Test, Lasting),
                 6-random_member(Test, [var(X), X \== Y, \+ X == C, (ground(X), X \= C), (ground(X-Y), X = Y),
                                         (ground(X), memberchk(X, [1, x]))
                                       ]),
                 1-( Test = (X > 0) )
               ])
    ).

action(Style, Symbols, Variables, Action) :-
    (   Style == propagation
    ->  call_or_nothing(Symbols, Variables, Action)
    ;   maplist(call_or_nothing(Symbols, Variables), [First, Second]),
        Variables = [_|Known],
        test(Style, Known, Test),
        variable(Variables, X),
        one_of([ 10-( Action = First ), 4-binding(Style, Variables, Action), 2-( Action = (First ; Second) ),
                 2-( Action = (Test -> First ; Second) ), 1-( Action = member(X, [1, 2]) ),
                 1-random_member(Action, [fail, throw(ball), catch((First, throw(ball)), ball, Second), \+ First, !])
               ])
    ).

call_or_nothing(Symbols, Variables, Goal) :-
    ( Symbols == [] -> Goal = true ; constraint(Symbols, term(Variables), Goal) ).

binding(Style, Variables, Binding) :-
    maplist(variable(Variables), [X, Y]),
    maplist(constant, [C, D]),
    (   Style == joins
    ->  random_member(Binding, [bind(X, C), bind(X-Y, C-D), ( var(X) -> X = C ; true )])
    ;   random_member(Binding, [bind(X, C), bind(X, Y), bind(X-Y, C-D), bind(X, f(_)), ( var(X), var(Y) -> X = Y ; true )])
    ).

query(Style, Symbols, Query) :-
    length(Variables, 3),
    several(3, 8, query_goal(Style, Symbols, Variables), Goals),
    conjunction(Goals, Query).

query_goal(Style, Symbols, Variables, Goal) :-
    constraint(Symbols, query_argument(Variables), Constraint),
    variable(Variables, X),
    binding(Style, Variables, Binding),
    one_of([ 12-( Goal = Constraint ), 4-( Goal = Binding ), 1-( Goal = (Constraint ; Binding) ),
             1-( Goal = freeze(X, say(frozen)) ), 1-( Goal = catch(Constraint, ball, say(caught)) )
           ]).

query_argument(Variables, Term) :-
    one_of([1-term(Variables, Term), 1-constant(Term)]).
