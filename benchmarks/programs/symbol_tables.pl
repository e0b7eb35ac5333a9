% A small compiler. The store is a symbol table that passes written in Prolog query, and they call a prover, also
% written in rules, under negation.
:- use_module(library(chrx)).
:- chr_constraint routine(+, +), routine_of(+, -), note(+, +), note_of(+, -), assume/1, refute/1.

routine(Name, Code) # passive \ routine_of(Name, Out) <=> Out = Code.
routine_of(_, _) <=> fail.
note(Key, _) \ note(Key, _) <=> true.
note(Key, Value) # passive \ note_of(Key, Out) <=> Out = Value.
note_of(_, Out) <=> Out = none.

assume(F) \ assume(F) <=> true.
assume((A, B)) <=> assume(A), assume(B).
assume(X > Y) <=> assume(Y < X).
assume(X < X) <=> fail.
assume(X < Y) <=> number(X), number(Y) | X < Y.
assume(X < Y), assume(Y < Z) ==> assume(X < Z).
assume(F) \ refute(F) <=> fail.
refute(_) <=> true.

follows(Known, Test) :- copy_term_nat(Known-Test, K-T), \+ ( assume(K), refute(T) ).

source(I, code([v(1), v(2), v(3)], [v(1) < v(2), v(3) > v(2), v(A) < v(B), call(Callee), v(1) < v(3)])) :-
    A is I mod 3 + 1, B is I // 3 mod 3 + 1, Callee is I // 2.

instantiate(Vars, v(I), V) :- !, nth1(I, Vars, V).
instantiate(Vars, T, U) :- T =.. [F|As], maplist(instantiate(Vars), As, Bs), U =.. [F|Bs].

prune([], _, []).
prune([call(R)|Gs], Known, [call(R, Size)|Out]) :- !, note_of(size(R), Size), prune(Gs, Known, Out).
prune([G|Gs], Known, Out) :- follows(Known, G), !, prune(Gs, Known, Out).
prune([G|Gs], Known, [G|Out]) :- prune(Gs, (G, Known), Out).

declare(I) :- source(I, Code), routine(I, Code).
translate(I, Sum0, Sum) :-
    routine_of(I, code(Params, Goals)), same_length(Params, Vars),
    maplist(instantiate(Vars), Goals, Body), prune(Body, 0 < 1, Kept),
    length(Kept, Size), note(size(I), Size), atomic_list_concat([routine, I], '_', Label), note(Label, I),
    Sum is Sum0 + Size.

workload(real, 12000).
run(N, Sum) :- numlist(1, N, Is), maplist(declare, Is), foldl(translate, Is, 0, Sum).
