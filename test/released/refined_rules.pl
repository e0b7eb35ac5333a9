% What release 0.1.0 compiled from the rules below, with plan version 1. Its .qlf files hold the same clauses.
% Never regenerate this file.
%
%     :- chr_constraint land/1, town/2, street/2, lives/2, item(?int), probe/1, greet/1.
%     join @ land(L), town(T, L), street(S, T) ==> lives(S, L).
%     sift @ probe(P), item(X) ==> succ(P, X) | format("next ~w~n", [X]).
%     last @ greet(Name) <=> format("~w, ~w~n", ["hello", Name]).

:- module(refined_rules, []).
:- use_module(library(chrx)).

land(A) :-
    chrx_trampoline:tell('$chrx_77f3f7fcef39b698', 2, land(A), B),
    (   var(B)
    ->  true
    ;   '$chrx_77f3f7fcef39b698'(B)
    ).
town(A, B) :-
    chrx_trampoline:tell('$chrx_77f3f7fcef39b698', 3, town(A, B), C),
    (   var(C)
    ->  true
    ;   '$chrx_77f3f7fcef39b698'(C)
    ).
street(A, B) :-
    chrx_trampoline:tell('$chrx_77f3f7fcef39b698', 4, street(A, B), C),
    (   var(C)
    ->  true
    ;   '$chrx_77f3f7fcef39b698'(C)
    ).
lives(A, B) :-
    chrx_trampoline:tell('$chrx_77f3f7fcef39b698', 5, lives(A, B), C),
    (   var(C)
    ->  true
    ;   '$chrx_77f3f7fcef39b698'(C)
    ).
item(A) :-
    chrx_trampoline:tell('$chrx_77f3f7fcef39b698', 6, item(A), B),
    (   var(B)
    ->  true
    ;   '$chrx_77f3f7fcef39b698'(B)
    ).
probe(A) :-
    chrx_trampoline:tell('$chrx_77f3f7fcef39b698', 7, probe(A), B),
    (   var(B)
    ->  true
    ;   '$chrx_77f3f7fcef39b698'(B)
    ).
greet(A) :-
    chrx_trampoline:tell('$chrx_77f3f7fcef39b698', 8, greet(A), B),
    (   var(B)
    ->  true
    ;   '$chrx_77f3f7fcef39b698'(B)
    ).
'$chrx_77f3f7fcef39b698'(port(A, B, C)) :-
    chrx_tracer:port('$chrx_77f3f7fcef39b698', A, B, C).
'$chrx_77f3f7fcef39b698'(goal_1(A)) :-
    format("next ~w~n", [A]).
'$chrx_77f3f7fcef39b698'(goal_2(A, B)) :-
    chrx_foreign:candidate_inputs(goal_2(A, B)),
    succ(A, B).
'$chrx_77f3f7fcef39b698'(goal_3(A)) :-
    format("~w, ~w~n", ["hello", A]).
'$chrx_77f3f7fcef39b698'(goal_4(A)) :-
    throw(error(type_error(int, A),
                context(_, 'the declared type of a CHR constraint'))).
:- (multifile'$enumerate_constraints'/1, '$enumerate_constraints'/2).
'$enumerate_constraints'(A) :-
    chrx_store:program_constraint('$chrx_77f3f7fcef39b698', _, A).
'$enumerate_constraints'(A, B) :-
    chrx_store:program_constraint('$chrx_77f3f7fcef39b698', A, B).
chrx_programs:program('$chrx_77f3f7fcef39b698', refined_rules, [hidden, land/1, town/2, street/2, lives/2, item/1, probe/1, greet/1], [traceable]).
chrx_programs:plan('$chrx_77f3f7fcef39b698', plan(1, '$chrx_77f3f7fcef39b698', refined_rules, 'rules.pl', [symbol('$type int'/1, watches([1], both), [], ports([], [], []), [occurrence(-1, [v(1)], [note([asking]), if([type(integer, v(1))], [], [fail]), note([asked]), note([1])], [h(0)], []), occurrence(-2, [v(1)], [note([asking]), type(nonvar, v(1)), note([asked]), note([1])], [h(0)], [goal(goal_4, [v(1)], [])])]), symbol(land/1, watches([1], younger), [hash([1])], ports([occurrence(0, [unused], [], [], [admit])], [], []), [occurrence(1, [v(1)], [partner(town/2, index(3, [v(1)]), [v(2), v(3)]), identical(v(3), v(1)), partner(street/2, index(1, [v(2)]), [v(4), v(5)]), identical(v(5), v(2)), unfired(1, [h(0), h(1), h(2)], if_watching), note([1])], [], [store, fired(1, [h(0), h(1), h(2)], if_watching), call(lives/2, [v(4), v(1)])])]), symbol(town/2, watches([1, 2], younger), [hash([1]), hash([1, 2]), hash([2])], ports([occurrence(0, [unused, unused], [], [], [admit])], [], []), [occurrence(1, [v(1), v(2)], [partner(land/1, index(1, [v(2)]), [v(3)]), identical(v(3), v(2)), partner(street/2, index(1, [v(1)]), [v(4), v(5)]), identical(v(5), v(1)), unfired(1, [h(1), h(0), h(2)], if_watching), note([2])], [], [store, fired(1, [h(1), h(0), h(2)], if_watching), call(lives/2, [v(4), v(2)])])]), symbol(street/2, watches([2], younger), [hash([2])], ports([occurrence(0, [unused, unused], [], [], [admit])], [], []), [occurrence(1, [v(1), v(2)], [partner(land/1, guided(all, [partner(town/2, index(1, [v(2)]), [v(3), v(4)]), identical(v(3), v(2)), partner(land/1, index(1, [v(4)]), [v(5)]), identical(v(5), v(4))]), [v(4)]), partner(town/2, index(2, [v(2), v(4)]), [v(6), v(7)]), identical(v(6), v(2)), identical(v(7), v(4)), unfired(1, [h(1), h(2), h(0)], if_watching), note([3])], [], [store, fired(1, [h(1), h(2), h(0)], if_watching), call(lives/2, [v(1), v(4)])])]), symbol(lives/2, watches([], younger), [], ports([], [], []), []), symbol(item/1, watches([1], both), [], ports([occurrence(0, [v(1)], [], [], [admit, if([type(integer, v(1))], [], [call('$type int'/1, [v(1)])])])], [], []), [occurrence(2, [v(1)], [partner(probe/1, all, [v(2)]), unfired(2, [h(1), h(0)], always), note([asking]), store, sift(goal_2, [v(2), v(1)], [], fails), note([asked]), note([2])], [], [store, fired(2, [h(1), h(0)], always), goal(goal_1, [v(1)], [])])]), symbol(probe/1, watches([1], both), [], ports([occurrence(0, [unused], [], [], [admit])], [], []), [occurrence(2, [v(1)], [partner(item/1, all, [v(2)]), unfired(2, [h(0), h(1)], always), note([asking]), store, sift(goal_2, [v(1), v(2)], [], fails), note([asked]), note([1])], [], [store, fired(2, [h(0), h(1)], always), goal(goal_1, [v(2)], [])])]), symbol(greet/1, watches([], younger), [], ports([], [], []), [occurrence(3, [v(1)], [note([1])], [h(0)], [goal(goal_3, [v(1)], [])])])])).
chrx_programs:description('$chrx_77f3f7fcef39b698', 1, [source([kept-land(A), kept-town(B, A), kept-street(C, B)], [true], ['L'=A, 'T'=B, 'S'=C]), traced(lives(C, A), []), name(name(join)), place('rules.pl':2), dropped([]), history(kept, reactive([land(+), street(?, +), town(+, +)])), occurrence(1, tried([level(1, active, [], []), level(2, lookup([2], [], always), [], []), level(3, lookup([2], [], always), [], [])], [])), occurrence(2, tried([level(2, active, [], []), level(1, lookup([1], [], always), [], []), level(3, lookup([2], [], always), [], [])], [])), occurrence(3, tried([level(3, active, [], []), level(1, lookup([], [], always), [2], []), level(2, lookup([1, 2], [], always), [], [])], []))]).
chrx_programs:description('$chrx_77f3f7fcef39b698', 2, [source([kept-probe(A), kept-item(B)], [succ(A, B)], ['P'=A, 'X'=B]), traced(format("next ~w~n", [B]), []), name(name(sift)), place('rules.pl':3), dropped([]), history(kept, impure), occurrence(1, tried([level(1, active, [], []), level(2, lookup([], [], always), [], [])], [])), occurrence(2, tried([level(2, active, [], []), level(1, lookup([], [], always), [], [])], []))]).
chrx_programs:description('$chrx_77f3f7fcef39b698', 3, [source([removed-greet(A)], [true], ['Name'=A]), traced(format("~w, ~w~n", ["hello", A]), []), name(name(last)), place('rules.pl':4), dropped([]), occurrence(1, tried([level(1, active, [], [])], []))]).
chrx_programs:description('$chrx_77f3f7fcef39b698', land/1, [index([1])]).
chrx_programs:description('$chrx_77f3f7fcef39b698', town/2, [index([1]), index([1, 2]), index([2])]).
chrx_programs:description('$chrx_77f3f7fcef39b698', street/2, [index([2])]).
chrx_programs:description('$chrx_77f3f7fcef39b698', lives/2, []).
chrx_programs:description('$chrx_77f3f7fcef39b698', item/1, []).
chrx_programs:description('$chrx_77f3f7fcef39b698', probe/1, []).
chrx_programs:description('$chrx_77f3f7fcef39b698', greet/1, [never_stored([name(last)-3])]).
:- chrx_programs:install_program('$chrx_77f3f7fcef39b698').
