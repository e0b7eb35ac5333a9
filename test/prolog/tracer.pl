% The tracer's lines and commands, in a process of its own.
:- module(test_tracer, []).
:- use_module(support).

program(":- use_module(library(chrx)).
         :- chr_constraint a(?int), b/1, c/1.
         a(X), b(Y) ==> Z is X - Y, Z > 0 | c(Z).
         c(X) \\ b(X) <=> true.
         c(X) <=> X == 9 | fail.").

% Constraints are renumbered from 1, and the common prefix is left out.
traced(More, Goal, Keys, Lines) :-
    program(Program),
    atomic_list_concat([Program, '\n', More, '\n'], Text),
    with_folder(Folder, ( write_file(Folder, 'p.pl', Text, File), swipl(['-g', Goal, '-t', halt, File], Keys, _, Output) )),
    split_string(Output, "<>", "", Parts),
    convlist([Part, Number]>>( \+ sub_string(Part, _, _, _, " "), number_string(Number, Part) ), Parts, Numbers),
    sort(Numbers, Sorted),
    foldl(renumber, Sorted, Output-1, Renumbered-_),
    split_string(Renumbered, "\n", "CHR: ", All),
    exclude(==(""), All, Lines).

renumber(Old, Text0-New, Text-Next) :-
    format(atom(From), '# <~d>', [Old]),
    format(atom(To), '#~d', [New]),
    atomic_list_concat(Pieces, From, Text0),
    atomic_list_concat(Pieces, To, Text),
    Next is New + 1.

:- begin_tests(tracer).

test(ports_show_the_users_rules,
     Lines == [ "(0) Insert: b(1) #1", "(1) Call: b(1) #1", "(1) Exit: b(1) #1",
                "(0) Insert: a(2) #2", "(1) Call: a(2) #2",
                "(1) Try: a(2) #2, b(1) #1 ==> 1 is 2-1,1>0 | c(1).",
                "(1) Apply: a(2) #2, b(1) #1 ==> 1 is 2-1,1>0 | c(1).",
                "(1) Insert: c(1) #3", "(2) Call: c(1) #3",
                "(2) Try: c(1) #3 \\ b(1) #1 <=> true.", "(2) Apply: c(1) #3 \\ b(1) #1 <=> true.",
                "(2) Remove: b(1) #1", "(2) Exit: c(1) #3", "(1) Exit: a(2) #2"
              ]) :-
    traced("", 'chr_leash(none), chr_trace, b(1), a(2), chr_notrace, b(5)', "", Lines).

test(waking_and_backtracking,
     Lines == [ "(1) Wake: c(1) #1", "(1) Exit: c(1) #1", "(1) Redo: c(1) #1", "(0) Fail: c(1) #1" ]) :-
    traced("", 'c(X), chr_leash(off), chr_trace, ( X = 1, fail ; true )', "", Lines).

test(priorities_decide_what_is_applied_first,
     Applied == ["(0) Apply: d(1) #2 <=> true.", "(0) Apply: d(2) #1 <=> true."]) :-
    traced(":- chr_constraint d/1. d(N) <=> true pragma priority(N).", 'chr_leash(none), chr_trace, chrx_batch((d(2), d(1)))', "", Lines),
    include([Line]>>sub_string(Line, _, _, _, "Apply"), Lines, Applied).

test(commands, Lines == [ "(0) Insert: a(2) #1", "(1) Call: a(2) #1 ? [ancestors]", "ancestors, innermost first",
                          "a(2) #1", "(1) Call: a(2) #1 ? [skip]", "(1) Exit: a(2) #1 ? [creep]",
                          "(0) Insert: c(5) #2", "(1) Call: c(5) #2 ? [fail]", "(0) Fail: c(5) #2 ? [nodebug]"
                        ]) :-
    traced(":- multifile chr:debug_ask_continue/1. :- dynamic next/1.
            next(ancestors). next(skip). next(creep). next(fail). next(nodebug).
            chr:debug_ask_continue(Command) :- retract(next(Command)).",
           'b(1), chr_trace, a(2), \\+ c(5), c(6)', "", Lines).

test(keys, Lines == [ "(0) Insert: b(1) #1", "(1) Call: b(1) #1 ? [nodebug]", "done" ]) :-
    traced("", 'chr_trace, b(1), b(2), writeln(done)', "n\n", Lines).

test(end_of_input_halts, Last == "(1) Call: b(1) #1 ? [halt]") :-
    traced("", 'chr_trace, b(1), writeln(never)', "", Lines),
    last(Lines, Last).

test(hook_takes_the_events, Lines == ["insert call exit"]) :-
    traced(":- multifile chr:debug_event/2. chr:debug_event(trace, E) :- functor(E, Port, _), format('~w ', [Port]).",
           'chr_trace, b(1)', "", Lines).

test(program_loaded_while_tracing, Lines == ["(0) Insert: b(1) #1", "(1) Call: b(1) #1", "(1) Exit: b(1) #1"]) :-
    traced(":- chr_leash([]), chr_trace.", 'b(1)', "", Lines).

test(follows_prologs_trace_mode, Lines == ["(0) Insert: b(1) #1", "(1) Call: b(1) #1", "(1) Exit: b(1) #1"]) :-
    traced("", 'chr_leash(none), print_message(silent, trace_mode(on)), b(1), print_message(silent, trace_mode(off)), b(2)',
           "", Lines).

test(unknown_port, error(domain_error(chr_port, enter))) :-
    chrx:chr_leash([call, enter]).

:- end_tests(tracer).
