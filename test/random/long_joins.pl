:- module(random_long_joins, [long_join_program/3]).

/** <module> Random rules with three to seven heads, and queries that give their loops many candidates

The heads form a chain, a star or a tree, sometimes with a cycle or a stray head, and are written in any order. Bodies
add and bind what the joins read, so a loop has to notice changes while it runs. Variables are only ever bound to ground
terms, as in the style `joins` of generator.pl. A query that does not end is cut off by the limit on its output.

The programs keep clear of three things that docs/migration.md lists:

  - Either all rules propagate or none does, as library(chr) goes on propagating with a partner that has been removed.
  - No guard fixes a key to a constant, after which library(chr) can skip an occurrence.
  - No body binds the key of a loop that is running. Bodies either add constraints, or bind one spare variable if the
    heads do not hold it.
*/

:- use_module(library(chrx/program/operators)).
:- use_module(choices).

names([a, b, c, d, e, f, g]).

% library(chr) tries every combination, so the longer a join is, the fewer instances of it a query may hold. For the
% same reason at most two heads of a rule share a symbol, and each constraint that a body adds counts as many words of
% output.
most_instances(Size, Most) :-
    memberchk(Size-Most, [3-20, 4-10, 5-7, 6-5, 7-4]).

%!  long_join_program(+Seed:integer, -Terms:list, -Queries:list) is det.

long_join_program(Seed, Terms, Queries) :-
    set_random(seed(Seed)),
    names(Names),
    findall((:- chr_constraint Name/3), member(Name, Names), Declarations),
    random_between(1, 2, Count),
    random_member(Kind, [propagation, removal]),
    random_member(Effect, [adding, binding]),
    findall(Heads-Rule, ( between(1, Count, Number), once(rule(Kind, Effect, Number, Heads, Rule)) ), Pairs),
    pairs_keys_values(Pairs, AllHeads, Rules),
    Binder = ( bind_spare(Keys, Value) :- b_getval(spare, X), ( var(X), free_of_var(X, Keys) -> X = Value ; true ) ),
    append(Declarations, [Binder|Rules], Terms),
    findall(Query, ( between(1, 4, _), once(query(AllHeads, Query)) ), Queries).

% The third argument of a constraint is a label, which tells constraints with the same keys apart.
rule(Kind, Effect, Number, Heads, Rule) :-
    random_between(3, 7, Size),
    random_member(Shape, [chain, star, tree]),
    names(Names),
    random_member(Repeated, Names),
    random_permutation([Repeated|Names], Shuffled),
    length(Own, Size),
    append(Own, _, Shuffled),
    foldl(head(Shape), Own, Ordered, Equalities, [_], Keys),
    random_permutation(Ordered, Heads),
    maplist(arg(3), Heads, Labels),
    several(0, 1, test(Keys, Labels), Tests),
    append([Tests|Equalities], Unordered),
    random_permutation(Unordered, Goals),
    conjunction(Goals, Guard),
    several(0, 2, action(Effect, Heads, Keys), Actions),
    conjunction([say(Number-Labels)|Actions], Body),
    maplist(maybe_passive, Heads, [_|Others]),
    Heads = [First|_],
    sides(Kind, [First|Others], (Guard | Body), Rule).

% A head shares a key with those before it, by a variable or by the guard, and most often adds a key of its own.
head(Shape, Name, Head, Equalities, Keys0, Keys) :-
    (   Shape == chain
    ->  Keys0 = [Old|_]
    ;   Shape == star
    ->  last(Keys0, Old)
    ;   random_member(Old, Keys0)
    ),
    one_of([16-( Shared = Old, Equalities = [] ), 3-( Equalities = [Shared == Old] ), 1-( Equalities = [] )]),
    one_of([ 12-( Keys = [Other|Keys0] ), 1-( Other = 1, Keys = Keys0 ),
             1-( exclude(==(Shared), Keys0, Rest), random_member(Other, [2|Rest]), Keys = Keys0 )
           ]),
    maplist(maybe_wrapped, [Shared, Other], Patterns),
    random_permutation(Patterns, [Left, Right]),
    Head =.. [Name, Left, Right, _].

maybe_wrapped(Key, Pattern) :-
    ( maybe(0.15) -> Pattern = f(Key, _) ; Pattern = Key ).

test(Keys, Labels, Test) :-
    maplist(random_member, [X, Y, A, B], [Keys, Keys, Labels, Labels]),
    random_member(Test, [X \== Y, X \== 1, nonvar(X), \+ small(X), A =< B, A mod 2 =:= 0, A =:= B + 1]).

action(binding, _, Keys, bind_spare(Keys, Value)) :-
    random_between(1, 3, Value).
action(adding, Heads, Keys, Action) :-
    maplist(random_member, [Head, X, Y], [Heads, Keys, Keys]),
    functor(Head, Name, _),
    Constraint =.. [Name, X, Y, 0],
    Call = (count, count, count, Constraint),
    one_of([3-( Action = Call ), 1-( Action = (true ; Call) )]).

maybe_passive(Head, Marked) :-
    ( maybe(0.2) -> Marked = Head # passive ; Marked = Head ).

sides(propagation, Heads, Right, (Left ==> Right)) :-
    conjunction(Heads, Left).
sides(removal, Heads, Right, Rule) :-
    findall(Count, nth0(Count, Heads, _), Counts),
    random_member(Count, Counts),
    length(Kept, Count),
    append(Kept, Removed, Heads),
    maplist(conjunction, [Kept, Removed], [Left, Gone]),
    ( Kept == [] -> Rule = (Gone <=> Right) ; Rule = (Left \ Gone <=> Right) ).

% Whole instances of the rules' heads, which few values make overlap. Some of their constraints are left out.
query(AllHeads, Query) :-
    length(Unbound, 3),
    random_member(Most, [2, 4, 12]),
    maplist(length, AllHeads, Sizes),
    max_list(Sizes, Size),
    most_instances(Size, Count),
    several(3, Count, instance(AllHeads, Unbound, Most), Instances),
    append(Instances, All),
    exclude([_]>>maybe(0.15), All, Constraints),
    foldl(labelled, Constraints, 1, _),
    maplist(binding(Most), Unbound, Bindings),
    append(Constraints, Bindings, Unordered),
    random_permutation(Unordered, Goals),
    Unbound = [Spare|_],
    conjunction([b_setval(spare, Spare)|Goals], Query).

instance(AllHeads, Unbound, Most, Constraints) :-
    random_member(Heads, AllHeads),
    copy_term(Heads, Constraints),
    maplist([Constraint, X-Y]>>( Constraint =.. [_, X, Y, _] ), Constraints, Patterns),
    term_variables(Patterns, Keys),
    maplist(value(Unbound, Most), Keys).

value(Unbound, Most, Value) :-
    ( maybe(0.1) -> random_member(Value, Unbound) ; random_between(1, Most, Value) ).

labelled(Constraint, Label, Next) :-
    arg(3, Constraint, Label),
    Next is Label + 1.

binding(Most, Variable, bind(Variable, Value)) :-
    random_between(1, Most, Value).
