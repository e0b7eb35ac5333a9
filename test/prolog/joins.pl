% The work of a join grows with the data, and not with its square, in whatever order its heads are written.
% The profiler counts the candidates. test/random/long_joins.pl compares the order of firing with library(chr).
:- module(test_joins, []).
:- use_module(library(chrx)).
:- use_module(support).

% Loads one rule over these heads, with a body that counts.
join_module(Kind, Heads, Guard, Module) :-
    findall(Name/Arity, ( member(Head, Heads), functor(Head, Name, Arity) ), All),
    sort(All, Indicators),
    comma_list(Declared, Indicators),
    comma_list(Left, Heads),
    rule(Kind, Left, (Guard | flag(fired, Count, Count + 1)), Rule),
    format(string(Text), ":- style_check(-singleton). ~k.~n~k.", [(:- chr_constraint Declared), Rule]),
    load_rules(Module, Text).

rule(propagation, Left, Right, (Left ==> Right)).
rule(simplification, Left, Right, (Left <=> Right)).
rule(priority, Left, Right, (Left ==> Right pragma priority(1))).

work(Module, Constraints, Firings, Candidates) :-
    findall(Profile, chrx_profile(maplist(call_in(Module), Constraints), Profile), [Profile]),
    get_dict(by_rule, Profile, [Row|_]),
    _{firings: Firings, candidates: Candidates} :< Row.

call_in(Module, Goal) :-
    call(Module:Goal).

% call(Data, Size, Constraints, Firings) gives the input. Four times the input may take five times the candidates.
is_linear(Module, Data) :-
    maplist(candidates(Module, Data), [100, 400], [Small, Large]),
    assertion(Large =< 5 * Small).

candidates(Module, Data, Size, Candidates) :-
    call(Data, Size, Constraints, Expected),
    work(Module, Constraints, Firings, Candidates),
    assertion(Firings == Expected).

% Each row is an instance of the heads with a key of its own.
rows(Heads, Keys, Arrival, Size, Constraints, Size) :-
    term_variables(Heads, Variables),
    findall(Heads, ( between(1, Size, Row), maplist(key(Keys, Row), Variables) ), Rows),
    append(Rows, All),
    arrive(Arrival, All, Constraints).

key(ground, Row, Row).
key(unbound, _, _).

arrive(as_written, Constraints, Constraints).
arrive(reversed, Constraints, Reversed) :-
    reverse(Constraints, Reversed).
arrive(by_symbol, Constraints, Sorted) :-
    map_list_to_pairs([Constraint, Name]>>functor(Constraint, Name, _), Constraints, Pairs),
    keysort(Pairs, Grouped),
    pairs_values(Grouped, Sorted).
arrive(shuffled, Constraints, Shuffled) :-
    random_permutation(Constraints, Shuffled).

arrival(Arrival) :-
    member(Arrival, [as_written, reversed, by_symbol, shuffled]).

shape(chain, [land(L), town(T, L), street(S, T), house(H, S), flat(F, H), tenant(_, F)]).
shape(star, [a(A), b(B), c(C), d(D), e(E), hub(A, B, C, D, E)]).
shape(tree, [a(A), b(B), c(C), d(D), left(A, B, L), right(C, D, R), root(L, R)]).
shape(cycle, [a(A, B), b(C, D), c(E, F), d(B, C), e(D, E), f(F, A)]).
shape(compounds, [a(k(A)), b(p(B, k(A))), c(p(C, _), [B]), d(q(r(D)), C), e(D-_)]).

chain(Length, Heads) :-
    numlist(1, Length, Numbers),
    foldl(link, Numbers, Heads, _, _).

link(Number, Head, From, To) :-
    atom_concat(link, Number, Name),
    Head =.. [Name, From, To].

% The written order, and three others.
ordering(Heads, Ordered) :-
    set_random(seed(1)),
    (   Ordered = Heads
    ;   between(1, 3, _),
        random_permutation(Heads, Ordered)
    ).

% All towns are in one land, so the land is a key that selects nothing.
one_land(Arrival, Size, Constraints, Size) :-
    Row = [town(I, 0), street(I, I), house(I, I), flat(I, I), tenant(I, I)],
    findall(Constraint, ( between(1, Size, I), member(Constraint, Row) ), All),
    arrive(Arrival, [land(0)|All], Constraints).

% The last constraint has a tenth of the items for answers, spread among the others.
many_answers(Size, Constraints, Firings) :-
    Count is Size * 10,
    findall(item(I), between(1, Count, I), Items),
    findall(C, ( between(1, Count, I), I mod 10 =:= 0, member(C, [near(I, I), far(I, x)]) ), Links),
    append([Items, Links, [go(x)]], Constraints),
    Firings = Size.

no_switch(Size, [wire(k, 1), switch(2)|Many], 0) :-
    findall(C, ( between(1, Size, I), member(C, [a(k, I), b(k, I)]) ), Many).

plan_size(Length, Size) :-
    chain(Length, Heads),
    join_module(propagation, Heads, true, Module),
    once(chrx_programs:program(Key, Module, _, _)),
    once(chrx_programs:plan(Key, Plan)),
    term_size(Plan, Size).

:- begin_tests(joins).

test(any_order_of_heads_and_of_arrival, forall(( shape(_, Written), ordering(Written, Heads) ))) :-
    join_module(propagation, Heads, true, Module),
    forall(arrival(Arrival), is_linear(Module, rows(Heads, ground, Arrival))).

test(other_kinds_of_rule, forall(( member(Kind, [simplification, priority]), shape(_, Heads) ))) :-
    join_module(Kind, Heads, true, Module),
    forall(arrival(Arrival), is_linear(Module, rows(Heads, ground, Arrival))).

test(unbound_keys, forall(shape(_, Heads))) :-
    join_module(propagation, Heads, true, Module),
    forall(arrival(Arrival), is_linear(Module, rows(Heads, unbound, Arrival))).

test(sixteen_heads, forall(( chain(16, Written), limit(2, ordering(Written, Heads)) ))) :-
    join_module(propagation, Heads, true, Module),
    is_linear(Module, rows(Heads, ground, as_written)).

test(keys_from_the_guard) :-
    Heads = [a(A), b(A1, B), c(B1, C), d(C1, D), e(D1)],
    join_module(propagation, Heads, (A == A1, B == B1, C == C1, D == D1), Module),
    forall(arrival(Arrival), is_linear(Module, rows(Heads, ground, Arrival))).

test(key_that_selects_nothing, forall(( shape(chain, Written), ordering(Written, Heads) ))) :-
    join_module(propagation, Heads, true, Module),
    forall(member(Arrival, [as_written, reversed]), is_linear(Module, one_land(Arrival))).

test(guide_with_many_answers_is_asked_once) :-
    join_module(propagation, [go(X), item(I), near(I, J), far(J, X)], true, Module),
    is_linear(Module, many_answers),
    candidates(Module, many_answers, 400, Candidates),
    assertion(Candidates < 4000 + 30 * 400).

test(missing_head_ends_the_loops_before_it) :-
    join_module(propagation, [a(K, _), b(K, _), wire(K, W), switch(W)], true, Module),
    is_linear(Module, no_switch).

test(long_guide_is_given_up_when_the_loop_has_a_match_at_hand) :-
    load_rules(Module, ":- chr_constraint go/1, item/1, link/2.
                        item(Y) # passive, link(Y, Z) # passive, link(Z, X) # passive \\ go(X) <=> true."),
    findall(C, ( between(1, 1000, I), member(C, [link(I, hub), item(I)]) ), Useful),
    findall(item(useless(I)), between(1, 5, I), Useless),
    append([Useful, Useless, [link(hub, x), go(x)]], Constraints),
    work(Module, Constraints, 1, Candidates),
    assertion(Candidates < 200).

test(plan_grows_with_the_cube_of_the_heads_at_most) :-
    maplist(plan_size, [6, 12], [Small, Large]),
    assertion(Large < 9 * Small).

test(answers_that_a_body_adds_or_binds_are_found,
     forall(member(Body-Before, ["link(a, 2)"-true, "V = a"-link(V, 2)]))) :-
    format(string(Text), ":- chr_constraint go/2, item/1, link/2. :- style_check(-singleton).
                          go(X, V), item(Y) # passive, link(X, Y) # passive ==>
                              write(Y), write(' '), ( Y == 9 -> ~w ; true ).",
           [Body]),
    load_rules(Module, Text),
    numlist(1, 30, Items),
    prints(Module:( maplist(item, Items), link(a, 9), link(a, 1), link(a, 20), Before, go(a, V) ), "20 9 2 1").

test(answers_that_setarg_makes_are_found) :-
    load_rules(Module, ":- chr_constraint go/2, item/1, link/3.
                        go(X, S), item(Y), link(X, Y, s(on, _)) ==> write(Y), write(' '), setarg(1, S, on)."),
    numlist(1, 30, Items),
    duplicate_term(s(off, 0), State),
    prints(Module:( maplist(item, Items), link(a, 9, s(on, 0)), link(a, 2, State), go(a, State) ), "9 2").

test(guide_does_not_lead_a_loop_to_another_key) :-
    load_rules(Module, ":- chr_constraint go/1, item/2, link/2.
                        go(X), item(Y, C), link(X, Y) ==> C == red | write(Y), write(' ')."),
    numlist(10, 30, Others),
    prints(Module:( item(1, red), item(2, blue), item(3, red), item(4, blue), maplist([I]>>item(I, red), Others),
                    maplist(link(a), [1, 2, 3, 4]), go(a) ),
           "3 1").

:- end_tests(joins).
