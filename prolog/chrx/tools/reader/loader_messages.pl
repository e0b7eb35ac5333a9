:- module(chrx_loader_messages, [loader_messages/3]).

/** <module> Get the warnings that Prolog's loader would give for a file, and run none of the file

Only the loader knows exactly when to warn of singleton variables or scattered clauses. So a harmless *copy* of the file
is loaded into a temporary module, and the errors and warnings are collected. Clauses and plain declarations are copied
as they are. Every other term is wrapped, so that the loader reads it, reports its singleton variables, and drops it:

    :- dynamic user:seen/1.                  :- dynamic(seen/1).
    :- initialization(go(X)).      become    '$read_only'((:- initialization(go(X)))).
    go(X) :- stop.                           go(X) :- stop.

Nothing in the copy may call the user's code, or change another module. The copy has one item on each line, so the line
of a message tells which item it is about.
*/

:- set_module(base(system)).

:- use_module(library(apply), [foldl/5, maplist/2, maplist/3]).
:- use_module(library(lists), [append/3, member/2, nth1/3]).
:- use_module(library(modules), [in_temporary_module/3]).
:- use_module(library(terms), [mapsubterms/3]).
:- use_module(definitions, [clause_indicator/2]).

:- thread_local noted/4.
:- public load_copy/3, note_message/3.

%!  loader_messages(+Items:list(pair), +IsExpanded:boolean, -Messages:list(compound)) is det.
%
%   Messages has message(Severity, File, Line, Text) for what the loader says about Items, which are those of
%   read_source/3. IsExpanded is `true` if the file may have a term expansion. Its clauses are then wrapped too, since
%   they may not be what they seem.

loader_messages(Items, IsExpanded, Messages) :-
    foldl(copied_item(IsExpanded), Items, Copied, outside, _),
    with_output_to(string(Copy), maplist(write_line, Copied)),
    in_temporary_module(Module, set_module(Module:base(system)), chrx_loader_messages:load_copy(Copy, Module, Noted)),
    findall(Message, ( member(One, Noted), placed(One, Copied, Module, Message) ), Messages).

% Clauses between begin_tests/1 and end_tests/1 are wrapped, because consulting puts them into a module of their own.
copied_item(IsExpanded, Kind-(Term-Place), Copy-Place, Section0, Section) :-
    (   Kind == directive,
        functor(Term, Name, _, _),
        memberchk(Name-Next, [begin_tests-tests, end_tests-outside])
    ->  Section = Next
    ;   Section = Section0
    ),
    (   Section == outside,
        loaded_form(Kind, Term, IsExpanded, Loaded)
    ->  Copy = Loaded
    ;   memberchk(Kind, [chr, clause, doubtful, whole_directive])
    ->  Copy = '$read_only'(Term)
    ;   Copy = '$read_only'([])
    ).

loaded_form(clause, Clause, false, Clause) :-
    \+ may_leave_the_module(Clause).
loaded_form(directive, Goal, _, (:- Local)) :-
    functor(Goal, Name, Arity, _),
    memberchk(Name/Arity, [ (dynamic)/1, (discontiguous)/1, (multifile)/1, (meta_predicate)/1, style_check/1, op/3,
                            redefine_system_predicate/1
                          ]),
    mapsubterms(unqualified, Goal, Local).

% The loader takes a list for a list of clauses and directives, and gives a qualified clause to another module.
may_leave_the_module(Term) :-
    compound(Term),
    (   memberchk(Term, [[_|_], _:_, (:- _), (?- _)])
    ->  true
    ;   memberchk(Term, [(_ :- _), (_ => _), (_ --> _), ?=>(_, _), (_, _)]),
        arg(1, Term, Head),
        may_leave_the_module(Head)
    ).

unqualified(Term, Local) :-
    subsumes_term(_:_, Term),
    arg(2, Term, Inner),
    mapsubterms(unqualified, [Inner], [Local]).

write_line(Term-at(_, _, Written)) :-
    term_singletons(Term, Singletons),
    maplist(anonymous, Singletons, Anonymous),
    append(Written, Anonymous, Names),
    write_term(Term, [quoted(true), ignore_ops(true), variable_names(Names), fullstop(true), nl(true)]).

% A singleton that has a name is listed under that first, and write_term/2 uses the first name that it finds.
anonymous(Variable, '_' = Variable).

load_copy(Copy, Module, Noted) :-
    assertz(Module:term_expansion('$read_only'(_), [])),
    setup_call_cleanup(( open_string(Copy, In),
                         asserta(( user:thread_message_hook(Term, Kind, Lines) :-
                                       chrx_loader_messages:note_message(Term, Kind, Lines) ), Hook)
                       ),
                       load_files(Module:Module, [stream(In)]),
                       ( erase(Hook), close(In) )),
    findall(noted(Kind, Line, Term, Text), retract(noted(Kind, Line, Term, Text)), Noted).

note_message(Term, Kind, Lines) :-
    memberchk(Kind, [error, warning]),
    source_location(_, Line),
    with_output_to(string(Text), print_message_lines(current_output, '', Lines)),
    assertz(noted(Kind, Line, Term, Text)).

% Turns a message about the copy into one about the file. Prolog's text names the temporary module, and for scattered
% clauses also a line of the copy, so both are taken out. A warning about a variable without a name has no text, and is
% dropped, as consulting shows none.
placed(noted(Kind, Number, Term, Printed), Copied, Module, message(Kind, File, Line, Text)) :-
    Term \= goal_failed(_, _),
    \+ split_string(Printed, "", "\n", [""]),
    nth1(Number, Copied, Copy-at(File, Line, _)),
    (   functor(Term, discontiguous, _),
        clause_indicator(Copy, Indicator)
    ->  format(string(Text),
               "Clauses of ~q are not together in the source file. Move them, or add :- discontiguous ~q.",
               [Indicator, Indicator])
    ;   format(atom(Prefix), '~q:', [Module]),
        atomic_list_concat(Parts, Prefix, Printed),
        atomic_list_concat(Parts, Plain),
        split_string(Plain, "", "\n", [Text])
    ).
