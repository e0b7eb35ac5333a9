% What `check` reports besides confluence: the messages of consulting, wrong arities, and notes on library(chr).
:- module(test_check, []).
:- use_module(library(chrx/tools/cli/file_commands), [file_command_results/4]).
:- use_module(support).

% Line 1 of the file has the import and the declarations, so Text starts in line 2.
result(Command, Text, Others, Result) :-
    string_concat(":- use_module(library(chr)). :- chr_constraint go/0, p/1, q/2.\n", Text, Whole),
    whole_result(Command, Whole, Others, Result).

whole_result(Command, Text, Others, Result) :-
    with_folder(Folder, ( write_file(Folder, 'p.pl', Text, File),
                          forall(member(Name-Other, Others), write_file(Folder, Name, Other, _)),
                          file_command_results(Command, [File], [], [Result])
                        )).

said(Result, Said) :-
    get_dict(messages, Result, Messages),
    findall(Severity:Line:Text,
            ( member(Message, Messages), _{severity: Severity, line: Line, message: Text} :< Message ),
            All),
    exclude(=(note:null:_), All, Said).

reports(Result, Expected) :-
    said(Result, Said),
    assertion(maplist(matches, Expected, Said)).

matches(Severity:Line:Part, Severity:Line:Text) :-
    sub_string(Text, _, _, _, Part).

advice(Text, Advice) :-
    result(check, Text, [], Result),
    get_dict(report, Result, Report),
    get_dict(undecided, Report, [Doubt|_]),
    get_dict(advice, Doubt, Advice).

explained(Text, Explanation) :-
    result(explain, Text, [], Result),
    get_dict(report, Result, Report),
    get_dict(text, Report, Explanation).

companions([ 'plain.pl'-":- dynamic p/2. q(_).", 'mod.pl'-":- module(mod, [go/1, other/3]). go(_). other(_, _, _). p.",
             'macros.pl'-":- module(macros, []). user:term_expansion((A -> B), (B :- A)).",
             'more.pl'-"\n\n\n\nfact(Lonely)."
           ]).

fault("a -> b.", [error:2:"(->)/2"]).
fault("p(X) -> q(X, X).", [error:2:"(->)/2", warning:2:"==>"]).
fault("p(X) => q(X, X).", [warning:2:"==>"]).
fault("atom_length(_, _).", [error:2:"atom_length/2"]).
fault("a :- 1.\nb --> 2.", [error:2:"callable", error:3:"callable"]).
fault("p(Years) <=>\n Yeras > 1 | true.", [warning:2:"[Years,Yeras]"]).
fault(":- initialization(print(X)).", [warning:2:"[X]"]).
fault("a(X) :- ( Y = X ; Y = 1 ).\nb :- X == X.", [warning:2:"in branch: Y", warning:3:"always true"]).
fault("a(1).\nb.\na(2).", [warning:4:"a/1 are not together"]).
fault(":- include(more).", [warning:5:"Lonely"]).
fault(":- dynamic a/b.\n:- op(1300, xfx, a).", [error:2:"integer", error:3:"1300"]).
fault(":- use_module(missing).", [error:2:"no file missing"]).
fault(":- use_module(library(lsits)).", [error:2:"library(lsits)"]).
fault(":- use_module(mod, [p/0]).", [warning:2:"does not export p/0"]).
fault(":- use_module(mod).\ngo(1).", [warning:3:"overrides"]).
fault(":- use_module(mod, [go/1]).\ngo(1).", [error:3:"imported from mod"]).
fault(":- use_module(library(lists)).\n:- chr_constraint last/2.", [warning:3:"last/2"]).
fault(":- chr_constraint length/2.", [error:2:"length/2"]).
fault(":- dynamc(a/1).\n:- initialization(mian).", [error:2:"dynamc/1", error:3:"mian/0"]).
fault(":- start.\nstart.", [error:2:"before its clauses"]).
fault("pay @ go <=> q(1).", [warning:2:"Rule pay calls q/1, which does not exist. The constraint is q/2."]).
fault("p(X) <=> \\+ go(X) | true.", [warning:2:"Rule number 1 calls go/1"]).
fault("a :- maplist(q, [1]).\nb :- forall(true, p).", [warning:2:"clause calls q/1", warning:3:"clause calls p/0"]).
fault(":- use_module(mod).\ngo <=> p.", [warning:3:"p/0"]).

harmless("go <=> q(1), p(1, 2), go(3). q(_). :- dynamic p/2. a :- assertz(go(1)).").
harmless(":- ensure_loaded(plain). :- use_module(mod, [go/1, other/3 as q]). go <=> q(1), p(1, 2), go(3), q(1, 2, 3).").
harmless(":- chr_constraint append/1. go <=> append([], [], _).").
harmless(":- redefine_system_predicate(write(_)), redefine_system_predicate(nl). :- chr_constraint write/1. nl.").
harmless(":- style_check(-singleton). p(X) <=> true. a(Y).").
harmless(":- discontiguous a/1. a(1). b. a(2).").
harmless(":- if(mine). a(1). :- use_module(missing). :- endif. b. a(2).").
harmless(":- use_module(macros). a -> b. go <=> p.").
harmless(":- begin_tests(t). test(a). test(b, true). test(c). :- end_tests(t).").
harmless(":- use_module(library(strings)). a(X, S) :- S = {|string(X)||{X}|}.").
harmless(":- multifile user:portray/1. user:portray(_) :- fail. a(D, X) :- X = D.key, var(_).").

:- begin_tests(check).

test(fault_is_a_finding_at_its_line, forall(fault(Text, Expected))) :-
    companions(Others),
    result(check, Text, Others, Result),
    reports(Result, Expected),
    assertion(get_dict(status, Result, finding)).
test(sound_file_gets_no_message, forall(harmless(Text))) :-
    companions(Others),
    result(check, Text, Others, Result),
    reports(Result, []).
test(undefined_export) :-
    whole_result(check, ":- module(m, [a/0, b/1, c//0]). :- chr_constraint a/0. c --> [].", [], Result),
    reports(Result, [error:1:"b/1"]).
test(every_syntax_error) :-
    result(check, "a b.\nfine.\np(X) <=> X > .", [], Result),
    reports(Result, [error:2:"Syntax error", error:4:"Syntax error"]),
    assertion(get_dict(status, Result, unreadable)).
test(syntax_error_has_the_advice_of_consulting) :-
    result(check, "p(X) <==> q(X, X).\nname @ p(X),\n  go\n  <- q(X, X).", [], Result),
    reports(Result, [error:2:"no arrow <==>", error:5:"no arrow <-"]).
test(variable_as_a_clause) :-
    result(check, "a.\nX.", [], Result),
    reports(Result, [error:3:"variable"]).
test(clause_neither_runs_nor_leaves_the_file, Count == 0) :-
    result(check, "[(:- flag(test_check, _, 1))]. user:(:- flag(test_check, _, 1)).
                   test_check:leaked. test_check:left --> [].",
           [], _),
    assertion(\+ ( member(Name, [leaked, left]), current_predicate(test_check:Name/_) )),
    flag(test_check, Count, Count).

test(shared_start_is_a_note_and_no_finding) :-
    whole_result(check, ":- chr_constraint job/0, idle(+int).\nbig @ idle(X) \\ job <=> X > 5 | true.\n\c
                         idle(X) \\ job <=> X =< 5 | true.", [], Result),
    reports(Result, [note:2:"Rule big and rule number 2"]),
    assertion(get_dict(status, Result, clean)).
% The test runs each program under both libraries too.
test(note_comes_where_the_libraries_differ,
     forall(member(Rules-Differs,
                   [ "go, p(X) <=> X > 1 | q(1, X). go, p(X) <=> q(2, X)."-true,
                     "p(2) \\ go <=> q(1, 1). go, p(X) <=> q(2, X)."-true,
                     "go <=> member(X, [1, 2]), X > 1 | q(1, X). go <=> member(Y, [1, 2]), Y > 0 | q(2, Y)."-true,
                     "go, p(X) ==> X > 1 | q(1, X). go, p(X) ==> q(2, X)."-false,
                     "go, p(X) <=> X > 1 | q(1, X). go, q(_, _) <=> true. go, p(X) # passive <=> q(2, X)."-false,
                     "p(X) <=> X > 0, X > 1 | q(1, X). p(X) <=> X > 0, X < 2 | q(2, X)."-false
                   ]))) :-
    string_concat(":- use_module(library(chr)). :- chr_constraint go/0, p/1, q/2.\n", Rules, Text),
    whole_result(check, Text, [], Result),
    said(Result, Said),
    ( memberchk(note:_:_, Said) -> Noted = true ; Noted = false ),
    with_folder(Folder, ( write_file(Folder, 'p.pl', Text, _),
                          chrx_command(Folder, [compare, 'p.pl', 'p(2), p(1), go'], Code, _)
                        )),
    assertion(memberchk(Differs-Noted-Code, [true-true-1, false-false-0])).

test(purity_is_advised_only_where_it_can_help,
     forall(member(Text-Expected, [ "p(X) <=> wet(X) | go. p(_) <=> true."-true,
                                    ":- chr_option(pure_guards, on). p(X) <=> wet(X) | go. p(_) <=> true."-false,
                                    ":- chr_declaration wet(X) ---> X > 0. p(X) <=> wet(X) | go. p(_) <=> true."-false,
                                    "p(X) <=> limit(L), X < L | go. p(_) <=> true."-false
                                  ]))) :-
    advice(Text, Advice),
    ( sub_string(Advice, _, _, _, "pure_guards") -> Advised = true ; Advised = false ),
    assertion(Advised == Expected).
test(explain_advises_no_option_that_is_on,
     forall(member(Name-Value-Rules, [ pure_guards-on-"p(X), q(X, _) ==> random(9) > X | go.",
                                       optimize-full-"p(X) <=> X == 1 | go. p(X) <=> number(X) | go.
                                                      p(X) <=> \\+ number(X), ground(X) | go."
                                     ]))) :-
    format(string(Option), ":- chr_option(~w, ~w)", [Name, Value]),
    atomics_to_string([Option, ". ", Rules], With),
    maplist(explained, [Rules, With], [Off, On]),
    assertion(sub_string(Off, _, _, _, Option)),
    assertion(\+ sub_string(On, _, _, _, Option)).

:- end_tests(check).
