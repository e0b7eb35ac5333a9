% Calls that break the promise of a mode or a type. There is a warning where library(chr) could answer otherwise.
:- module(test_modes, []).
:- use_module(library(chrx)).
:- use_module(support).

in_each_mode(Rules, Module) :-
    member(Options, ["", ":- chr_option(optimize, full)."]),
    format(string(Text), ":- chr_option(verbosity, off). :- style_check(-singleton). ~w ~w", [Options, Rules]),
    load_rules(Module, Text).

warnings(Goal, Texts) :-
    messages(ignore(\+ \+ Goal), Messages),
    findall(Text, member(message(warning, _, Text), Messages), Texts).

% broken(Rules, Goal, Constraint, Position)
broken(":- chr_constraint part(+, +), look(+, ?). part(N, K) \\ look(spec(N, K), R) <=> R = K. look(_, _) <=> true.",
       ( part(bolt, steel), look(spec(bolt, _), _) ), "look/2", 1).
broken(":- chr_constraint p(?, +). p(_, a) <=> true.", p(1, _), "p/2", 2).
broken(":- chr_constraint p(+). p(f(_)) <=> true. p(_) <=> fail.", p(_), "p/1", 1).
broken(":- chr_constraint p(+). p(f(g(a))) <=> true.", p(f(g(_))), "p/1", 1).
broken(":- chr_constraint p(+). p(\"text\") <=> true.", p(_), "p/1", 1).
broken(":- chr_constraint p(+). p(a) <=> true. p(b) <=> true. p(c) <=> true. p(d) <=> true. p(e) <=> true.",
       p(_), "p/1", 1).
broken(":- chr_constraint p(+, +). p(X, X) <=> true.", p(f(1, 2), f(1, _)), "p/2", 2).
broken(":- chr_constraint p(+), q(+). p(X), q(X) <=> true.", ( p(V), V = 1, q(1) ), "p/1", 1).
broken(":- chr_constraint p(+), q(+). p(X), q(X) <=> true. q(_) <=> true.", ( p(1), q(_) ), "q/1", 1).
broken(":- chr_constraint p(+), q(+). q(f(X)) \\ p(X) <=> true. p(_) <=> true.", ( q(f(1)), p(_) ), "p/1", 1).
broken(":- chr_constraint p(+dense_int), q(+dense_int). p(X), q(X) <=> true.", ( p(1), q(_) ), "q/1", 1).
broken(":- chr_constraint p(+int). p(0) <=> true.", p(_), "p/1", 1).
broken(":- chr_constraint p(+). p([]) <=> true. p([_|T]) <=> p(T).", p([a, b|_]), "p/1", 1).
broken(":- chr_constraint p(+). p(X) <=> X = f(a) | true.", p(f(_)), "p/1", 1).
broken(":- chr_constraint p(+). p(X) <=> X \\= a | true.", p(_), "p/1", 1).
broken(":- chr_constraint p(+), go/0. go <=> p(f(_)). p(f(a)) <=> true.", go, "p/1", 1).
broken(":- chr_constraint p(+), go/1. go(X) <=> p(X). p(a) <=> true.", go(_), "p/1", 1).
broken(":- chr_constraint p(+). p(a) <=> true pragma priority(1).", p(_), "p/1", 1).

kept(":- chr_constraint p(+), q(?). p(X), q(X) <=> true.", ( p(f(1)), q(f(_)), q(_), p(2) )).
kept(":- chr_constraint p(+, ?). p(X, X) <=> true.", ( p(f(1), f(_)), p(a, _) )).
kept(":- chr_constraint p(+, ?), q(?). p(X, Y), q(f(X, Y)) <=> true.", ( q(f(1, _)), p(g(1), _) )).
kept(":- chr_constraint p(+), go/1. go(X) <=> X = f(Y), Y = 1, p(X). p(f(2)) <=> true.", go(_)).

:- begin_tests(modes).

test(broken_mode_is_reported_once,
     forall(( broken(Rules, Goal, Constraint, Position), in_each_mode(Rules, Module) ))) :-
    warnings(Module:Goal, [Text]),
    format(string(Argument), "argument ~d", [Position]),
    forall(member(Part, [Constraint, Argument, "declare that argument ?"]), assertion(sub_string(Text, _, _, _, Part))),
    warnings(Module:Goal, []).

test(kept_mode_is_not_reported, [forall(( kept(Rules, Goal), in_each_mode(Rules, Module) )), Texts == []]) :-
    warnings(Module:Goal, Texts).

test(another_thread_does_not_warn_again, Status == exited([])) :-
    load_rules(Module, ":- chr_constraint p(+). p(a) <=> true."),
    warnings(Module:p(_), [_]),
    thread_create(( warnings(Module:p(_), Texts), thread_exit(Texts) ), Thread),
    thread_join(Thread, Status).

test(variable_is_noticed_after_many_ground_calls) :-
    load_rules(Module, ":- chr_constraint p(+). p(f(a)) <=> true. p(_) <=> true."),
    forall(between(1, 5000, I), Module:p(f(I))),
    warnings(Module:p(f(_)), [_]).

test(hook_that_reads_the_store_does_not_stop_the_rules) :-
    load_rules(Module, ":- chr_constraint p(+). p(a) <=> true. p(_) <=> write(other)."),
    setup_call_cleanup(asserta((user:thread_message_hook(_, warning, _) :- ignore(find_chr_constraint(_))), Hook),
                       prints(Module:p(_), "other"),
                       erase(Hook)).

test(other_broken_promises_give_the_answer_without_them,
     forall(( member(Declared-Value, ["-"-a, "+dense_int"-(-1), "+dense_int"-a, "+dense_int"-1.5, "+int"-f(x)]) ))) :-
    format(string(Text), ":- chr_option(debug, off). :- chr_constraint p(~w), q(~w). p(X), q(X) <=> print(X).",
           [Declared, Declared]),
    load_rules(Module, Text),
    format(string(Expected), "~p", [Value]),
    prints(Module:( p(7), p(Value), q(Value) ), Expected).

:- end_tests(modes).
