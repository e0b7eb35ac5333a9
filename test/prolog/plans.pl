% What the compiler gives the engine, and what the engine refuses.
:- module(test_plans, []).
:- use_module(library(chrx/program/operators)).
:- use_module(library(chrx/compiler/compile), [terms_program/5, program_plan/4]).
:- use_module(library(chrx/runtime/foreign)).
:- use_module(support).

plan_of(Terms, Plan) :-
    findall(Term-at(file, 1, []), member(Term, Terms), Placed),
    terms_program(Placed, test_plans, file, Program, []),
    program_plan(Program, Plan, _, _).

steps_of(Terms, Step) :-
    plan_of(Terms, plan(_, _, _, _, Symbols)),
    member(symbol(_, _, _, _, Occurrences), Symbols),
    member(occurrence(_, _, Match, _, _), Occurrences),
    member(Step, Match).

with_body(Body, plan(1, key, user, source, [symbol(a/1, watches([], both), [], ports([], [], []), [occurrence(1, [v(1)], [], [], Body)])])).

malformed(Plan) :-
    member(Plan, [_, plan, plan(1), plan(1, k, m, s, _), plan(1, k, m, s, [x|y]), plan(1, "k", m, s, [])]).
malformed(plan(1, k, m, s, [symbol(a/1, watches(Watched, both), Indexes, ports([], [], []), [])])) :-
    member(Watched-Indexes, [[2]-[], [0]-[], []-[hash([])], []-[hash([2])], []-[array([1, 1])], []-[tree([1])]]).
malformed(Plan) :-
    member(Step, [ call(b/1, [1]), call(a/1, []), unify(v(1), v(2)), unify(h(0), 1), older(h(1)), build(v(2), f, []),
                   if([call(a/1, [1])], [], []), or([fresh(v(2))], [let(v(3), v(2))]), compare(1 = 1), type(odd, 1),
                   partner(a/1, all, [v(2)]), jump(3), tally(-1), charge(x), yield, due(1), schedule(1, []), proceed(call(a/1, [1]), within)
                 ]),
    with_body([Step], Plan).

too_deep(Plan) :-
    Body = [if([], Body, [])],
    with_body(Body, Plan).
too_deep(Plan) :-
    numlist(1, 100000, Levels),
    foldl([_, Inner, -(Inner)]>>true, Levels, 1, Formula),
    with_body([evaluate(v(2), Formula)], Plan).

% Term with one of its parts replaced by another of its parts.
mutant(Term, Mutant) :-
    findall(Part, sub_term(Part, Term), Parts),
    random_member(Old, Parts), random_member(New, Parts),
    mapsubterms(maybe_replaced(Old, New), Term, Mutant).

maybe_replaced(Old, New, Found, New) :-
    Found == Old,
    maybe(0.3).

one_of(Values, Value) :-
    random_member(Value, Values).

sample([ (:- chr_option(debug, off)),
         (:- chr_constraint a/2, b(+dense_int), c/1),
         (a(X, f(Y)), b(X) \ c(Y) <=> X > 0 | Z is X - 1, ( Z > 0 -> b(Z) ; Y = g(W), c(W) )),
         (a(X, Y), c(Y) ==> X \== Y | ( c(h(X)) ; true ))
       ]).
sample([ (:- chr_option(debug, off)),
         (:- chr_constraint a/2, b(+dense_int), c/1),
         (a(X, f(Y)), b(X) \ c(Y) <=> X > 0 | Z is X - 1, ( Z > 0 -> b(Z) ; Y = g(W), c(W) ) pragma priority(X + 1)),
         (c(Y) \ c(Y) <=> true pragma priority(1)),
         (b(N), c(_) <=> N > 5 | b(1) pragma priority(N)),
         (a(X, Y), c(Y) ==> X \== Y | ( c(h(X)) ; true ))
       ]).
sample([ (:- chr_constraint a/2, b/1, c/1),
         (a(_, f(Y)), b(X), a(X, Z), c(Z), c(Y) ==> X > 0 | c(X))
       ]).

% The short form of a guided source, as compiled files hold it.
short_guide(guided(Lookup, _, [], [Guide], _), guided(Lookup, Guide)).

:- begin_tests(plans).

test(plan_of_gcd, Symbols == [ symbol(gcd/1, watches([], younger, [1]), [], ports([], [], []),
                                      [ occurrence(1, [v(1)],
                                                   [ partner(gcd/1, all, [v(2)]), note([asking]), compare(v(2) =< v(1)),
                                                     note([asked]), note([1])
                                                   ],
                                                   [h(0)],
                                                   [evaluate(v(3), v(1) - v(2)), call(gcd/1, [v(3)])])
                                      ])
                             ]) :-
    plan_of([(:- chr_option(debug, off)), (:- chr_constraint gcd(+int)), (gcd(N) # passive \ gcd(M) <=> N =< M | D is M - N, gcd(D))],
            plan(1, _, _, _, Symbols)).

test(refiring_check, [forall(member(Specifier-Partner-Guard-Expected,
                                    [ p(+)-p(_)-true-older(all),
                                      p/1-p(_)-(X > 0)-unfired(2, [h(0), h(1)], if_watching),
                                      p(+)-p(_)-lucky(X)-unfired(2, [h(0), h(1)], always),
                                      p(+)-p(_)-(X > random(9))-unfired(2, [h(0), h(1)], always),
                                      p(+)-(p(_) # passive)-true-unfired(2, [h(0), h(1)], always)
                                    ])),
                      Step == Expected]) :-
    once(( steps_of([(:- chr_constraint Specifier), (p(_) ==> q), (p(X), Partner ==> Guard | q)], Found),
           ( Found = partner(_, Step, _) -> Step = older(_) ; Found = Step, Step = unfired(2, _, _) )
         )).

test(join_order, [forall(member(Options-Expected, [ []-(b/1), [optimize-full]-(c/2), [debug-off, optimize-off]-(b/1),
                                                    [optimize-full, reorder_heads-off]-(b/1)
                                                  ])),
                  First == Expected]) :-
    findall((:- chr_option(Name, Value)), member(Name-Value, Options), Directives),
    append(Directives, [(:- chr_constraint a/1, b/1, c/2), (a(K), b(Y), c(K, Y) ==> q)], Terms),
    once(steps_of(Terms, partner(First, _, _))).

test(short_form_of_a_guide_runs, Items == [3, 29]) :-
    plan_of([(:- chr_constraint go/1, item/1, link/2, hit/1), (go(X), item(Y), link(X, Y) ==> hit(Y))], Long),
    mapsubterms(short_guide, Long, Plan),
    assertion(Plan \== Long),
    load_plan(Plan),
    arg(2, Plan, Key),
    findall(2-item(Item), between(1, 30, Item), Calls),
    append(Calls, [3-link(a, 3), 3-link(a, 29), 3-link(b, 7), 1-go(a)], All),
    maplist({Key}/[Symbol-Constraint]>>( chrx_trampoline:tell(Key, Symbol, Constraint, _) ), All),
    findall(Hit, ( b_getval(chrx_state, State), candidate(State, Key, 4, hit(_), hit(Hit)) ), Items).

test(malformed_plan_is_refused, [forall(malformed(Plan)), error(chrx(malformed_plan(_)))]) :-
    load_plan(Plan).

test(cyclic_or_deep_plan_is_refused, all(Outcome == [refused, refused])) :-
    too_deep(Plan),
    catch(( load_plan(Plan), Outcome = loaded ), error(chrx(malformed_plan(_)), _), Outcome = refused).

test(other_version_asks_for_recompiling) :-
    catch(load_plan(plan(0, whatever)), Error, true),
    messages(print_message(error, Error), [message(_, _, Text)]),
    once(sub_string(Text, _, _, _, "Recompile")).

test(mutated_plans_are_refused_or_run, forall(sample(Terms))) :-
    plan_of(Terms, Plan), set_random(seed(1)),
    findall(Outcome,
            ( between(1, 2000, _), mutant(Plan, Mutant),
              catch(( load_plan(Mutant), arg(2, Mutant, Key), run_sample(Key), Outcome = ran ),
                    error(chrx(Why), _), functor(Why, Outcome, _))
            ),
            Outcomes),
    assertion(( memberchk(ran, Outcomes), memberchk(malformed_plan, Outcomes) )).

% A mutant may loop, or raise any error.
run_sample(Key) :-
    Goal = ( chrx_trampoline:tell(Key, 3, c(V), _), chrx_trampoline:tell(Key, 2, b(2), _),
             chrx_trampoline:tell(Key, 1, a(2, f(V)), _) ),
    ignore(\+ catch(call_with_time_limit(0.05, Goal), _, true)).

test(foreign_predicates_survive_any_arguments, forall(sample(Terms))) :-
    plan_of(Terms, Plan), load_plan(Plan), arg(2, Plan, Key),
    b_getval(chrx_state, State), duplicate_term(State, Copy),
    Values = [_, 0, 1, -1, 99999999999, false, "text", f(_), a(1, f(2)), state(x, y), state(epoch(a, 0), t), Copy, State, Key],
    set_random(seed(2)),
    forall(( between(1, 20000, _),
             random_member(Name/Arity, [ activate/5, resume/4, notice_binding/3, wake/4, candidate/5, all_stored/5, open_batch/1,
                                         close_batch/2, identifiers/4, census/5, counters/3, use_variant/2, add_variant/3
                                       ]),
             length(Arguments, Arity),
             maplist(one_of(Values), Arguments),
             Goal =.. [Name|Arguments]
           ),
           ignore(catch(Goal, error(_, _), true))),
    load_rules(Module, ":- chr_constraint a/1. a(X) <=> write(X)."),
    prints(Module:a(alive), "alive").

:- end_tests(plans).
