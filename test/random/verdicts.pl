:- module(random_verdicts, [small_program/4, audited_verdict/3]).

/** <module> Small random programs, and whether the confluence checker is right about them

A program is `ground`, on integers with mode +, or `ranked`, which adds priorities, or `open`, with variables and bindings.
*/

:- use_module(library(chrx/confluence)).
:- use_module(library(chrx/program/operators)).
:- use_module(choices).
:- use_module(exhaustive).

%!  small_program(+Seed, -Style, -Rules, -Terms) is det.

small_program(Seed, Style, Rules, [(:- chr_constraint a/0, b/0, P, Q)|Terms]) :-
    set_random(seed(Seed)),
    random_member(Style, [ground, ground, ranked, open]),
    ( Style == open -> P-Q = (p/1)-(q/1) ; P-Q = p(+int)-q(+int) ),
    random_between(1, 4, Count),
    findall(Rule, ( between(1, Count, Number), once(rule(Style, Number, Rule)) ), Rules),
    maplist(written(Style), Rules, Terms).

rule(Style, Number, rule(Number, Priority, Kept, Removed, Guard, Body)) :-
    repeat,
    random_member(Count, [1, 1, 1, 2, 2]),
    Pool = [_, _],
    several(Count, Count, constraint(Pool), Heads),
    random_member(KeptCount, [0, 0, 0, 1, Count]),
    length(Kept, KeptCount),
    append(Kept, Removed, Heads),
    term_variables(Heads, Variables),
    ( Variables \== [], maybe(0.5) -> test(Style, Variables, Guard) ; Guard = true ),
    several(0, 2, action(Style, Variables), Nested),
    append(Nested, Body),
    Removed-Body \== []-[],
    ( Style == ranked -> random_between(1, 3, Priority) ; Priority = 1 ).

term(Variables, Term) :-
    ( Variables \== [], maybe(0.8) -> random_member(Term, Variables) ; random_between(0, 2, Term) ).

constraint(Variables, Constraint) :-
    term(Variables, X),
    random_member(Constraint, [a, b, p(X), p(X), q(X)]).

test(Style, Variables, Test) :-
    random_member(X, Variables),
    term(Variables, Y),
    (   Style == open
    ->  random_member(Test, [X == Y, X \== Y, var(X), nonvar(X), nonvar(X), ground(X-Y)])
    ;   random_member(Test, [X < Y, X =< Y, X > Y, X >= Y, X =:= Y, X =\= Y, X == Y, X \== Y])
    ).

action(Style, Variables, Goals) :-
    constraint(Variables, Constraint),
    maplist(term(Variables), [X, Y]),
    (   Style == open
    ->  random_member(Goals, [[Constraint], [Constraint], [call(X = Y)]])
    ;   random_member(Special, [[call(fail)], [call(X = Y)], [call(X < Y)], [call(Z is (X + Y) mod 3), q(Z)], [call(Z is min(X, Y)), p(Z)]]),
        random_member(Goals, [[Constraint], [Constraint], [Constraint], Special])
    ).

written(Style, rule(_, Priority, Kept, Removed, Guard, Body), Rule) :-
    maplist([Action, Goal]>>( Action = call(Goal) -> true ; Goal = Action ), Body, Goals),
    maplist(conjunction, [Kept, Removed, Goals], [K, R, B]),
    (   Removed == []
    ->  Plain = (K ==> Guard | B)
    ;   Kept == []
    ->  Plain = (R <=> Guard | B)
    ;   Plain = (K \ R <=> Guard | B)
    ),
    ( Style == ranked -> Rule = (Plain pragma priority(Priority)) ; Rule = Plain ).

%!  audited_verdict(+Seed, -Kind, -Complaints) is det.

audited_verdict(Seed, Kind, Complaints) :-
    small_program(Seed, Style, Rules, Terms),
    tmp_file_stream(text, File, Out),
    forall(member(Term, Terms), format(Out, "~k.~n", [Term])),
    close(Out),
    call_cleanup(chrx_confluence(File, Verdict), delete_file(File)),
    functor(Verdict, Kind, _),
    findall(Complaint, limit(1, complaint(Verdict, Style, Rules, Complaint)), Complaints).

complaint(confluent, Style, Rules, contradicted(Goal)) :-
    ( Style == open -> Values = [0, 1, _, _] ; Values = [0, 1, 2] ),
    foldl([Value, [p(Value), q(Value)|Tail], Tail]>>true, Values, Constraints, [a, b]),
    between(1, 3, Size),
    length(Goal, Size),
    multiset(Goal, Constraints),
    answers(Rules, Goal, [_, _|_]).
complaint(non_confluent(Pairs), _, Rules, unreal(Goal, Final)) :-
    member(critical_pair(_, _, Goal, One, Other), Pairs),
    comma_list(Goal, Constraints),
    maplist(as_answer(Goal), [One, Other], Claimed),
    (   Claimed = [Final, Final]
    ;   answers(Rules, Constraints, Answers),
        member(Final, Claimed),
        \+ memberchk(Final, Answers)
    ).

multiset([], _).
multiset([Item|Items], Choices) :-
    append(_, [Item|Later], Choices),
    multiset(Items, [Item|Later]).

as_answer(Goal, Final, Answer) :-
    term_variables(Goal, Variables),
    copy_term(Variables-Final, Values-Copy),
    comma_list(Copy, Goals),
    partition([Part]>>memberchk(Part, [_ = _, true, false]), Goals, Builtins, Constraints),
    (   maplist(call, Builtins)
    ->  numbervars(Values-Constraints, 0, _),
        msort(Constraints, Store),
        Answer = Values-Store
    ;   Answer = false
    ).
