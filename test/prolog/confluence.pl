% Verdicts of the confluence checker, and the analyses that build on it.
:- module(test_confluence, []).
:- use_module(library(chrx/confluence)).
:- use_module(library(chrx/program/operators)).
:- use_module(support).

:- meta_predicate with_rules(+, -, 0).

with_rules(Text, File, Goal) :-
    string_concat(":- use_module(library(chrx)).\n", Text, Whole),
    with_folder(Folder, ( write_file(Folder, 'rules.pl', Whole, File), quietly(Goal) )).

quietly(Goal) :-
    setup_call_cleanup(asserta(user:thread_message_hook(chrx_report(_), informational, _), Hook), once(Goal), erase(Hook)).

verdict(Text, Options, Verdict) :-
    with_rules(Text, File, chrx_confluence(File, Verdict, Options)).

equivalence(Declarations, One, Other, Answer) :-
    maplist(string_concat(Declarations), [One, Other], [First, Second]),
    with_rules(First, File1, with_rules(Second, File2, chrx_equivalence(File1, File2, Answer))).

refuses(Text, File, Goal, Part) :-
    with_rules(Text, File, messages(\+ Goal, [message(warning, _, Said)])),
    assertion(sub_string(Said, _, _, _, Part)).

case(confluent, "maximum by antisymmetry",
     ":- chr_constraint m(?int, ?int, ?int). m(X, Y, Z) <=> X =< Y | Z = Y. m(X, Y, Z) <=> Y =< X | Z = X.").
case(confluent, "minimum by transitivity", ":- chr_constraint m(+int). m(N) \\ m(M) <=> N =< M | true.").
case(confluent, "a sum in any order", ":- chr_constraint s(+int). s(A), s(B) <=> C is A + B, s(C).").
case(confluent, "no integer in between", ":- chr_constraint g(+int), a/0, b/0. g(X) <=> X > 0 | a. g(X) <=> X < 1 | b.").
case(confluent, "by cases on a computed value",
     ":- chr_constraint p(+int), q(+int), r/0.
      p(X) <=> Y is X - 1, q(Y). p(_) <=> r. q(X) <=> X > 5 | r. q(X) <=> X =< 5 | r.").
case(confluent, "by cases on constructors",
     ":- chr_type l ---> [] ; [int|l]. :- chr_constraint p(+l), q(+l), r/0.
      p(L) <=> q(L). p(_) <=> r. q([]) <=> r. q([_|_]) <=> r.").
case(confluent, "a conditional body",
     ":- chr_constraint p(+int), a/0, b/0. p(X) <=> ( X > 0 -> a ; b ). p(X) <=> X > 3 | a. p(0) <=> b.").
case(confluent, "local variables renamed", ":- chr_constraint a/0, p/2. a <=> p(X, Y), p(Y, X). a <=> p(B, A), p(A, B).").
case(confluent, "both fail", ":- chr_constraint p(+int). p(X) <=> X > 0 | X < 0. p(X) <=> X > 0 | fail.").
case(confluent, "the same opaque goal", ":- chr_constraint p/1, q/1. p(X) <=> work(X). p(X) <=> q(X). q(X) <=> work(X).").
case(confluent, "declared exclusion",
     ":- chr_constraint p/1, a/0, b/0. :- chr_declaration wet(X) ---> \\+ dry(X). p(X) <=> wet(X) | a. p(X) <=> dry(X) | b.").
case(confluent, "a pure guard holds twice",
     ":- chr_option(pure_guards, on). :- chr_constraint p/1, q/1. p(X) <=> q(X). p(X) <=> wet(X) | true. q(X) <=> wet(X) | true.").
case(confluent, "propagation made up for", ":- chr_constraint p/0, q/0, r/0. p ==> q. p <=> r. r \\ q <=> true.").
case(confluent, "a passive twin", ":- chr_constraint p/1. p(X) \\ p(X) # passive <=> true.").
case(confluent, "a priority that always decides",
     ":- chr_constraint a(+int), b/0, c/0. a(X) <=> X > 0 | b pragma priority(1). a(_) <=> c pragma priority(2).").
case(non_confluent, "a number in between", ":- chr_constraint g(+number), a/0, b/0. g(X) <=> X > 0 | a. g(X) <=> X < 1 | b.").
case(non_confluent, "1 and 1.0", ":- chr_constraint m/3. m(X, Y, Z) <=> X =< Y | Z = Y. m(X, Y, Z) <=> Y =< X | Z = X.").
case(non_confluent, "far constants",
     ":- chr_constraint p/2, a/0. p(X, Y) <=> X > 1000, Y > X | a. p(X, _) <=> X < 1002 | true.").
case(non_confluent, "a difference in any order", ":- chr_constraint s(+int). s(A), s(B) <=> C is A - B, s(C).").
case(non_confluent, "local variables shared", ":- chr_constraint a/0, p/2. a <=> p(X, X). a <=> p(_, _).").
case(non_confluent, "failure on one side", ":- chr_constraint p(+int). p(X) <=> X > 3. p(_) <=> true.").
case(non_confluent, "through output", ":- chr_constraint a/0, b/0. a <=> write(x), b. a <=> true.").
case(non_confluent, "pairs that meet in a circle",
     ":- chr_constraint a/0, b/0, c/0, d/0. a <=> b. b <=> a. a <=> c. b <=> d.").
case(non_confluent, "a binding from another rule", ":- chr_constraint p/1, q/1, a/0. p(X) <=> var(X) | a. q(X) <=> X = 1.").
case(non_confluent, "aliasing by another rule",
     ":- chr_constraint p/2, q/2, a/0. p(X, Y) <=> X \\== Y | a. q(X, Y) <=> X = Y.").
case(non_confluent, "a test in a body", ":- chr_constraint p/1, q/1, a/0. p(X) <=> ( var(X) -> a ; true ). q(X) <=> X = 1.").
case(non_confluent, "a tie of priorities",
     ":- chr_constraint a/0, b/0. a <=> b pragma priority(1). a <=> true pragma priority(1).").
case(non_confluent, "a larger state under priorities",
     ":- chr_constraint p/0, q/1, r/0. p, q(_) <=> r pragma priority(1). q(_), q(_) \\ r <=> true pragma priority(2).
      r \\ q(_) <=> true pragma priority(3). r <=> true pragma priority(4).").
case(non_confluent, "a square", ":- chr_constraint p(+int), q/0. p(X) <=> X > 0 | q. p(X) <=> X * X =:= 144 | true.").
case(non_confluent, "library predicates in bodies",
     ":- chr_constraint p(+int), q/1. p(X) <=> succ(X, Y), q(Y). p(X) <=> length([X], Y), q(Y).").
case(confluent, "a rule that is never active", ":- chr_constraint p/0, q/0. p # passive <=> q. p <=> true.").
case(unknown, "a constraint in a condition",
     ":- chr_constraint p/0, probe/0, a/0. p <=> ( probe -> true ; a ). a \\ probe <=> fail.").
case(unknown, "a constraint under a helper's findall/3",
     ":- chr_constraint p/1, get/1, a/0. p(L) <=> all(L). a \\ get(Y) <=> Y = 1. all(L) :- findall(X, get(X), L).").
case(unknown, "a guard with another first answer", ":- chr_constraint p/1, q/1. p(L) <=> memberchk(k-V, L) | q(V).").
case(unknown, "a test under once/1", ":- chr_constraint p/1. p(X) <=> once(var(X)) | true.").
case(unknown, "the file's own division",
     ":- set_prolog_flag(prefer_rationals, true). :- chr_constraint p/0, q/1. p <=> Y is 1 / 2, q(Y). p <=> q(1r2).").
case(unknown, "opaque guards", ":- chr_constraint p/1, a/0, b/0. p(X) <=> wet(X) | a. p(X) <=> dry(X) | b.").
case(unknown, "a guard that may be impure",
     ":- chr_constraint p/1, q/1. p(X) <=> q(X). p(X) <=> wet(X) | true. q(X) <=> wet(X) | true.").
case(unknown, "an opaque guard at the end",
     ":- chr_constraint a/0, b/0, c/0. a <=> b. a <=> c. b <=> lucky | c.").
case(unknown, "only output differs", ":- chr_constraint a/0. a <=> write(1). a <=> write(2).").
case(unknown, "the file's own member/2",
     ":- chr_constraint p/1, a/0. p(X) <=> member(X, [1]) | a. p(1) <=> true. member(_, _) :- fail.").
case(unknown, "an endless branch", ":- chr_constraint a/0, b/1, c/0. a <=> b(z). a <=> c. b(N) <=> b(s(N)).").
case(unknown, "a term that doubles", ":- chr_constraint a/0, b/1. a <=> b(z). a <=> true. b(N) <=> b(f(N, N)).").
case(unknown, "a number that explodes", ":- chr_constraint a/0, b/1. a <=> b(9). a <=> true. b(N) <=> M is N ** N, b(M).").
case(unknown, "a cyclic term", ":- chr_constraint a/0, p/1. a <=> X = f(X), p(X). a <=> true.").
case(unknown, "random numbers", ":- chr_constraint a/0, b/1. a <=> X is random(1), b(X). a <=> b(0).").
case(unknown, "an error on one side", ":- chr_constraint a/0, b/1. a <=> X is 1 / 0, b(X). a <=> true.").
case(unknown, "a late binding", ":- chr_constraint p/1, a/0. p(X) <=> var(X) | a.").
case(unknown, "a look at the store",
     ":- chr_constraint a/0, b/0. a <=> alone | true. alone :- \\+ find_chr_constraint(b).").
case(unknown, "a passive head", ":- chr_constraint a/0, b/0. a, b # passive <=> true.").
case(unknown, "clauses for a constraint", ":- chr_constraint a/1. a(1). a(_) <=> true.").
case(unknown, "leq", ":- chr_constraint leq/2. leq(X, X) <=> true. leq(X, Y) \\ leq(X, Y) <=> true.
                      leq(X, Y), leq(Y, X) <=> X = Y. leq(X, Y), leq(Y, Z) ==> leq(X, Z).").
case(unknown, "ties that share no constraint",
     ":- chr_constraint a/0, b/0, c/0, d/0.
      c, b <=> true pragma priority(1). a <=> c pragma priority(2). b <=> d pragma priority(2).").
case(unknown, "too many overlaps", ":- chr_constraint p/0. p, p, p, p, p, p, p, p, p <=> fail.").

one_counter(State) :-
    \+ ( select(n(_), State, Others), memberchk(n(_), Others) ).

positive(State) :-
    forall(member(g(X), State), X > 0).

all_integers(State) :-
    forall(member(g(X), State), integer(X)).

large(State) :-
    forall(member(g(X), State), ( integer(X), X >= 1000 )).

:- begin_tests(confluence).

test(verdict, [forall(case(Expected, Name, Text)), Name-Kind == Name-Expected]) :-
    verdict(Text, [], Verdict),
    functor(Verdict, Kind, _).

test(witness_of_merge, Pairs =@= [critical_pair(left, right, merge([X|A], [Y|B], C), (C = [X, Y|D], merge(A, B, D)),
                                                (C = [Y, X|E], merge(A, B, E)))]) :-
    verdict(":- chr_constraint merge/3. merge([], B, C) <=> B = C. merge(A, [], C) <=> A = C.
             left @ merge([X|A], B, C) <=> C = [X|D], merge(A, B, D).
             right @ merge(A, [Y|B], C) <=> C = [Y|D], merge(A, B, D).", [], non_confluent(Pairs)).
test(pairs_come_once_and_in_textual_order, Names == [rule(1)-rule(1), rule(1)-drop]) :-
    verdict(":- chr_constraint p/1, q/0. p(_), p(_) <=> q. drop @ p(0) <=> true.", [], non_confluent(Pairs)),
    findall(A-B, member(critical_pair(A, B, _, _, _), Pairs), Names).
test(invariant_leaves_states_out, Kinds == [non_confluent, confluent]) :-
    findall(Kind,
            ( member(Options, [[], [invariant(test_confluence:one_counter)]]),
              verdict(":- chr_constraint n(+int), add(+int). add(A), n(B) <=> C is A + B, n(C).", Options, Verdict),
              functor(Verdict, Kind, _)
            ),
            Kinds).
test(invariant_on_values_picks_the_witness, [forall(member(Invariant, [positive, all_integers])), true(X > 0)]) :-
    verdict(":- chr_constraint g(+int), a/0. g(X) <=> X < 2 | a. g(_) <=> true.", [invariant(test_confluence:Invariant)],
            non_confluent([critical_pair(_, _, g(X), _, _)])).
test(invariant_lends_its_constants, true(X >= 1000)) :-
    verdict(":- chr_constraint g(+int), a/0. g(_) <=> a. g(_) <=> true.", [invariant(test_confluence:large)],
            non_confluent([critical_pair(_, _, g(X), _, _)])).
test(max_steps_bounds_the_search, Kinds == [unknown, confluent]) :-
    findall(Kind,
            ( member(Steps, [10, 1000]),
              verdict(":- chr_constraint a/0, n(+int). a <=> n(300). a <=> true. n(0) <=> true. n(N) <=> N > 0 | M is N - 1, n(M).",
                      [max_steps(Steps)], Verdict),
              functor(Verdict, Kind, _)
            ),
            Kinds).
test(bad_option, [forall(member(Option-Error, [max_steps(x)-type_error(_, _), steps(1)-domain_error(_, _)])), error(Error)]) :-
    verdict("", [Option], _).

test(completion_is_confluent, forall(member(Text,
        [ ":- chr_constraint p/0, q/0, r/0. p <=> q. p <=> r.",
          ":- chr_constraint p/0, q/0, r/0. p ==> q. p <=> r.",
          ":- chr_constraint p/0, q/0. p <=> q. p <=> fail.",
          ":- chr_constraint g(+int), a/0, b/1. g(X) <=> X > 0 | a. g(X) <=> X > 5 | b(X).",
          ":- chr_constraint p/1, q/1. p(X) <=> q(X). p(X) <=> X = 1, q(X).",
          ":- chr_constraint neg/2, imp/2, or/3.
           neg(X, Y), imp(X, Y) <=> X = 0, Y = 1. neg(X, Y), or(X, Z, Y) <=> X = 0, Y = 1, Z = 1."
        ]))) :-
    with_rules(Text, File, chrx_completion(File, [Rule|Rules])),
    with_output_to(string(Added), forall(member(Each, [Rule|Rules]), format(" ~k.", [Each]))),
    string_concat(Text, Added, Completed),
    verdict(Completed, [], confluent).
test(completion_rewrites_the_larger_end, Rules == [(q \ s <=> true)]) :-
    with_rules(":- chr_constraint p/0, q/0, s/0. p <=> q, s. p <=> q.", File, chrx_completion(File, Rules)).
test(completion_keeps_a_guard_with_a_local_variable, Rules =@= [(r(X) <=> Y is X + 1, Y > 3 | q(X))]) :-
    with_rules(":- chr_constraint p(+int), q(+int), r(+int). p(X) <=> Y is X + 1, Y > 3 | q(X). p(X) <=> r(X).", File,
               chrx_completion(File, Rules)).
test(confluent_program_needs_no_rule, Rules == []) :-
    with_rules(":- chr_constraint p/0. p <=> true.", File, chrx_completion(File, Rules)).
test(completion_says_why_not, forall(member(Text-Part,
        [ ":- chr_constraint p/1, q/1. p(_), q(_) <=> true."-"with itself",
          ":- chr_constraint p/0. p <=> true. p <=> fail."-"No rule",
          ":- chr_constraint p/0, q/0, r/0, s/0, t/0. p <=> q. p <=> r. s \\ q <=> r. t \\ r <=> q."-"loop",
          ":- chr_constraint p/0. p <=> this. p <=> that."-"this/0",
          ":- chr_constraint p/1. p(X) <=> var(X) | true."-"var(",
          ":- chr_constraint p/0, q/0. p <=> q pragma priority(1). p <=> true pragma priority(1)."-"priorities"
        ]))) :-
    refuses(Text, File, chrx_completion(File, _), Part).

test(equivalence, [forall(member(One-Other-Expected,
        [ "a <=> b. b <=> c."-"a <=> c. b <=> c."-equivalent,
          "a <=> b. b <=> c."-"a <=> c."-different(witness(b, c, b)),
          "a <=> b."-"b <=> a."-different(witness(a, b, a)),
          "a ==> b, c."-"a ==> c. a ==> b."-equivalent,
          "a ==> b."-"a ==> b. a ==> b."-different(witness(a, (a, b), (a, b, b))),
          "p(X) <=> X > 0 | a."-"p(X) <=> X >= 1 | a."-equivalent,
          "p(_) <=> a."-"p(X) <=> X > 0 | a. p(X) <=> X =< 0 | a."-equivalent,
          "p(X) <=> X > 0 | a."-"p(X) <=> X > 1 | a."-different(witness(p(1), a, p(1))),
          "p(X) ==> X > 0 | a. p(X) ==> X < 5 | a."-"p(_) ==> a."-different(_),
          "a <=> w. w :- b."-"a <=> w. w :- b."-equivalent,
          "a <=> w. w :- b."-"a <=> w. w :- c."-unknown(rule(_, rule(1))),
          "a <=> write(1), write(2)."-"a <=> write(2), write(1)."-unknown(_),
          "a <=> write(1), write(2)."-"a <=> write(1), b, write(2). b <=> true."-different(witness(b, b, true)),
          ":- ensure_loaded(one). a <=> w."-":- ensure_loaded(other). a <=> w."-unknown(_),
          "p(X) <=> X = Y, Y = 1 | a."-":- chr_option(check_guard_bindings, off). p(X) <=> X = Y, Y = 1 | a."-unknown(_),
          "a <=> b. a <=> c."-"a <=> b."-unknown(non_confluent(_))
        ])),
                   true(subsumes_term(Expected, Answer))]) :-
    equivalence(":- chr_constraint a/0, b/0, c/0, p(+int). ", One, Other, Answer).

test(redundant_rules_can_go_together, [forall(member(Rules-Expected,
        [ "ab @ a <=> b. bc @ b <=> c. ac @ a <=> c."-[ac],
          "one @ a <=> b. two @ a <=> b. three @ a <=> b."-[two, three],
          "a ==> b. a ==> b."-[],
          "r @ a <=> b. r @ a <=> b."-[rule(2)],
          "a <=> write(1), write(2). a <=> write(2), write(1)."-[],
          "p(X) <=> X > 5 | a. p(X) <=> X > 0 | a."-[rule(1)]
        ])),
                                       Names == Expected]) :-
    string_concat(":- chr_constraint a/0, b/0, c/0, p(+int). ", Rules, Text),
    with_rules(Text, File, chrx_redundant_rules(File, Names)).
test(redundancy_needs_confluence) :-
    refuses(":- chr_constraint a/0, b/0. a <=> b. a <=> true.", File, chrx_redundant_rules(File, _), "is not confluent").

:- end_tests(confluence).
