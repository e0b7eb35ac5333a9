% What release 0.1.0 compiled from the rules below, with plan version 1. Its .qlf files hold the same clauses.
% Never regenerate this file.
%
%     :- chr_constraint job/1.
%     run @ job(P) <=> format("job ~w~n", [P]) pragma priority(P).

:- module(priority_rules, []).
:- use_module(library(chrx)).

job(A) :-
    chrx_trampoline:tell('$chrx_d96eb56eeafc6af2', 1, job(A), B),
    (   var(B)
    ->  true
    ;   '$chrx_d96eb56eeafc6af2'(B)
    ).
'$chrx_d96eb56eeafc6af2'(port(A, B, C)) :-
    chrx_tracer:port('$chrx_d96eb56eeafc6af2', A, B, C).
'$chrx_d96eb56eeafc6af2'(goal_1(A)) :-
    format("job ~w~n", [A]).
'$chrx_d96eb56eeafc6af2'(goal_2(A, B)) :-
    chrx_evaluation:priority_value(A, B).
'$chrx_d96eb56eeafc6af2'(goal_3(A)) :-
    chrx_evaluation:priority_error(A, 'the priority of rule run, at rules.pl:2').
:- (multifile'$enumerate_constraints'/1, '$enumerate_constraints'/2).
'$enumerate_constraints'(A) :-
    chrx_store:program_constraint('$chrx_d96eb56eeafc6af2', _, A).
'$enumerate_constraints'(A, B) :-
    chrx_store:program_constraint('$chrx_d96eb56eeafc6af2', A, B).
chrx_programs:program('$chrx_d96eb56eeafc6af2', priority_rules, [job/1], [traceable]).
chrx_programs:plan('$chrx_d96eb56eeafc6af2', plan(1, '$chrx_d96eb56eeafc6af2', priority_rules, 'rules.pl', [symbol(job/1, watches([1], both), [], ports([occurrence(0, [unused], [], [], [admit])], [], []), agenda([], [occurrence(0, [v(1)], [priority(v(2), v(1), [type(ground, v(1)), test(goal_2, [v(1)], [unused], allowed)])], [], [if([type(number, v(2))], [schedule(dynamic(v(2), []), [occurrence(1, [v(1)], [note([1])], [h(0)], [goal(goal_1, [v(1)], [])])])], [schedule(dynamic(v(2), []), [occurrence(0, [v(1)], [], [], [goal(goal_3, [v(1)], [])])])])])]))])).
chrx_programs:description('$chrx_d96eb56eeafc6af2', 1, [source([removed-job(A)], [true], ['P'=A]), traced(format("job ~w~n", [A]), []), priority(A), name(name(run)), place('rules.pl':2), dropped([]), occurrence(1, tried([level(1, active, [], [])], []))]).
chrx_programs:description('$chrx_d96eb56eeafc6af2', job/1, []).
:- chrx_programs:install_program('$chrx_d96eb56eeafc6af2').
