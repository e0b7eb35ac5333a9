% The prover, against Prolog's own answers on small domains.
:- module(test_entailment, []).
:- use_module(library(chrx/program/operators)).
:- use_module(library(chrx/compiler/compile), [terms_program/5]).
:- use_module(library(chrx/program/program), [program_theory/2]).
:- use_module(library(chrx/entailment/conditions), [goal_tests/5, tests_conjunction/2]).
:- use_module(library(chrx/entailment/entailment), [entails/3, refutes/2]).
:- use_module(library(chrx/entailment/stability), [stays/3]).
:- use_module(library(chrx/base/terms), [conjuncts/2]).

program(Terms, Program) :-
    findall(Term-at(file, 1, []), member(Term, Terms), Placed),
    terms_program(Placed, test_entailment, file, Program, []).

test_of(Program, Known, Goal, Test) :-
    conjuncts(Goal, Goals),
    goal_tests(Goals, Program, Known, [], Tests),
    tests_conjunction(Tests, Test).

follows(Terms, Premise, Conclusion) :-
    program(Terms, Program),
    program_theory(Program, Theory),
    term_variables(Premise-Conclusion, Known),
    maplist(test_of(Program, Known), [Premise, Conclusion], [If, Then]),
    entails(Theory, [true-If], Then).

pick(Item, Items) :-
    random_member(Item, Items).

expression(Variables, Expression) :-
    maplist(pick, [X, Y, C], [Variables, Variables, [-1, 0, 1, 2]]),
    pick(Expression, [X, X, X, X, C, C, X + C, X - Y, 2 * X, max(X, Y), min(X, C), abs(X), X mod 2, 0.5, 1.0]).

goal(Domain, Variables, Goal) :-
    maplist(pick, [X, Y, Name], [Variables, Variables, [<, =<, >, >=, =:=, =\=]]),
    maplist(expression(Variables), [A, B]),
    Comparison =.. [Name, A, B],
    pick(Type, [var, nonvar, atom, number, atomic, compound, integer, float, ground]),
    Typed =.. [Type, X],
    (   Domain == terms
    ->  pick(Goal, [Typed, Typed, X == Y, X \== Y, X == a, X \== f(Y), X == f(Y), X == [], X == 1, X > 0, \+ Typed])
    ;   pick(Goal, [Comparison, Comparison, Comparison, Comparison, Comparison, X == Y, integer(X), float(X)])
    ).

guard(Domain, Variables, Guard) :-
    maplist(goal(Domain, Variables), [A, B, C]),
    pick(Guard, [A, A, A, A, (A, B), (A ; B), \+ (A, B), (A -> B ; C)]).

values(integers, [-3, -2, -1, 0, 1, 2, 3]).
values(numbers, [-1, 0, 1, 0.0, -0.0, 0.5, 1.0, 1r2, 1r3, Third, NaN, Infinity, Large, Odd, Rounded, a]) :-
    Third is 1.0 / 3, NaN is nan, Infinity is inf, Large is 2 ** 53, Odd is Large + 1, Rounded is float(Large).
values(terms, [V, _, a, [], 1, 1.0, "s", f(a), f(V), f(f(a)), 1 + 1]).

outcome(Goal, Outcome) :-
    catch(( \+ \+ Goal -> Outcome = true ; Outcome = false ), error(_, _), Outcome = error).

% Verdict is `refuted`, `open`, or a counterexample to a refutation.
random_problem(Program, Domain, Verdict) :-
    ( Domain == integers -> Variables = [_, _, _] ; Variables = [_, _] ),
    random_between(2, 4, Count),
    length(Guards, Count),
    maplist(guard(Domain, Variables), Guards),
    maplist([_, Outcome]>>pick(Outcome, [true, true, true, false, false, false, error]), Guards, Outcomes),
    maplist(test_of(Program, Variables), Guards, Tests),
    pairs_keys_values(Assumptions, Outcomes, Tests),
    ( Domain == integers -> foldl(is_integer, Variables, All, Assumptions) ; All = Assumptions ),
    program_theory(Program, Theory),
    (   \+ refutes(Theory, All)
    ->  Verdict = open
    ;   values(Domain, Values),
        maplist(value(Values), Variables),
        maplist(outcome, Guards, Found),
        Found == Outcomes
    ->  Verdict = wrongly_refuted(Guards, Outcomes)
    ;   Verdict = refuted
    ).

is_integer(Variable, [true-kind(Variable, 2)|Rest], Rest).

value(Values, Value) :-
    member(Value, Values).

:- begin_tests(entailment).

test(refutations_are_sound, [forall(member(Domain, [integers, numbers, terms])), Kinds == [open, refuted]]) :-
    ( getenv('CHRX_RANDOM_PROGRAMS', Text) -> atom_number(Text, Programs), Count is 20 * Programs ; Count = 2000 ),
    program([], Program),
    set_random(seed(1)),
    findall(Verdict, ( between(1, Count, _), random_problem(Program, Domain, Verdict) ), Verdicts),
    sort(Verdicts, Kinds).

test(outcomes_that_stay_do_stay, Wrong == []) :-
    program([], Program),
    set_random(seed(2)),
    findall(Guard-Outcome,
            ( between(1, 3000, _), Variables = [_, _], guard(terms, Variables, Guard),
              test_of(Program, Variables, Guard, Test),
              member(Outcome, [true, false]), stays(Outcome, [], Test),
              once(( values(terms, Values), maplist(value(Values), Variables), outcome(Guard, Outcome),
                     term_variables(Variables, [Open|Others]), member(Open, [a, 1, f(a), f(_)|Others]),
                     \+ outcome(Guard, Outcome)
                   ))
            ),
            Wrong).

test(proves, forall(member(Premise-Conclusion,
                           [ (X > Y)-(X >= Y),
                             (X > 3)-(X =\= 0),
                             (integer(X), X > 0)-(X >= 1),
                             (integer(X), X >= 0, X \== 0)-(X > 0),
                             (integer(X), 3 - 2 * X > 0)-(X =< 1),
                             (X > 0.5, Y < 0.5)-(\+ X < 0.25, \+ Y > 0.75),
                             (X == f(Y), Y == a)-(ground(X), X \== f(b)),
                             (( X == a ; X == b ))-atom(X),
                             (\+ var(X), \+ compound(X))-atomic(X)
                           ]))) :-
    follows([], Premise, Conclusion).

test(proves_linear_arithmetic,
     [ condition(exists_source(library(clpq))),
       forall(member(Premise-Conclusion,
                     [ (X < Y, Y < Z)-(\+ X > Z),
                       (integer(X), integer(Y), X >= 0, X =< 1, X =\= 0, Y is X + 1)-(Y =:= 2),
                       (integer(X), integer(Y), Z is max(X, Y))-(Z >= X, ( Z =:= X ; Z =:= Y )),
                       (integer(X), integer(Y), X + Y > 4, X - Y > 2)-(X > 3)
                     ]))
     ]) :-
    follows([], Premise, Conclusion).

test(does_not_prove, [forall(member(Premise-Conclusion,
                                    [ (number(X), \+ X > 0)-(X =< 0),            % NaN
                                      (number(X), X > 0)-(X >= 1),
                                      (integer(X), X > 0)-(X > 1),
                                      (number(X), X >= 0, X \== 0)-(X > 0),
                                      (integer(X), 3 - 2 * X > 0)-(X < 1),
                                      (number(X), X > 0)-(X + 1 > X),            % rounding
                                      (X =:= Y, Y =:= Z)-(X =:= Z),
                                      (X =:= 1)-(X == 1),
                                      (X == X)-( X > 0 ; X =< 0 ),               % an error
                                      (X == f(X))-fail                           % a cyclic term
                                    ])),
                      fail]) :-
    follows([], Premise, Conclusion).

test(nan_is_ignored_when_tuned) :-
    follows([(:- chr_option(optimize, full))], (number(X), \+ X > 0), X =< 0).

test(declarations_are_used) :-
    follows([(:- chr_declaration adult(P) ---> \+ child(P)), (:- chr_declaration child(C) ---> small(C))],
            child(X), (small(X), \+ adult(X))).

test(gives_up_on_a_declaration_that_feeds_itself, fail) :-
    follows([(:- chr_declaration p(N) ---> p(s(N)))], p(_), fail).

test(gives_up_on_many_choices, fail) :-
    length(Pigeons, 9),
    findall(Hole, between(1, 8, Hole), Holes),
    maplist(in_one_of(Holes), Pigeons, Placed),
    apart(Pigeons, Apart),
    append(Placed, Apart, Goals),
    comma_list(Premise, Goals),
    follows([], Premise, fail).

in_one_of(Holes, Pigeon, Goal) :-
    foldl(or_in(Pigeon), Holes, fail, Goal).

or_in(Pigeon, Hole, Others, ( Pigeon == Hole ; Others )).

apart([], []).
apart([Pigeon|Pigeons], Goals) :-
    foldl(differs(Pigeon), Pigeons, Goals, More),
    apart(Pigeons, More).

differs(X, Y, [X \== Y|Goals], Goals).

:- end_tests(entailment).
