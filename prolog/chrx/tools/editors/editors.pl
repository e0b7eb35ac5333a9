:- module(chrx_editors, []).

/** <module> Show rules to library(prolog_xref) and library(prolog_colour)

Editors and language servers read a file through these libraries, without loading it. To the cross-referencer

    :- chr_constraint gcd/1.                                      gcd(_).
    gcd(N) \ gcd(M) <=> small(N, M) | reduce(N, M).      is       gcd(N) :- small(N, M), reduce(N, M).
                                                                  gcd(M) :- small(N, M), reduce(N, M).

chrx.pl loads this module when the cross-referencer reads its exports. It does not need the engine.
*/

:- set_module(base(system)).

:- use_module('../../base/settings', []).
:- use_module(library(lists), [member/2]).
:- use_module(library(prolog_source), []).
:- use_module(library(prolog_wrap), [wrap_predicate/4]).
:- use_module('../../program/program', [rule_body/2, rule_constraints/2, rule_guard/2, symbol_indicator/2]).
:- use_module('../../compiler/syntax/declarations', [constraint_declaration//3]).
:- use_module('../../program/forms', [chr_term/3]).
:- use_module('../../compiler/syntax/rules', [rule//3]).
:- use_module('../../base/terms', [conjunction/2]).

:- multifile prolog:xref_update_syntax/2, prolog_colour:term_colours/2, system:term_expansion/2.
:- public is_ours/2.

% The file that is being read into Module has imported library(Library), which is `chr` or `chrx`.
:- thread_local imported/2.

prolog:xref_update_syntax(Directive, Module) :-
    note_import(Directive, Module),
    fail.

note_import(module(Module, _), _) :-
    atom(Module),
    retractall(imported(Module, _)).
note_import(Directive, Module) :-
    member(Directive, [use_module(File), use_module(File, _), ensure_loaded(File)]),
    member(Library, [chr, chrx]),
    File == library(Library),
    retractall(imported(Module, _)),
    assertz(imported(Module, Library)).

% Term is CHR, and not for library(chr). A declaration stands for an import that was not seen.
is_ours(Term, Kind) :-
    nonvar(Term),
    prolog_load_context(module, Module),
    once(chr_term(Term, Module, Kind)),
    (   imported(Module, Library)
    ->  Library == chrx
    ;   Kind == declaration,
        Term = (:- _),
        assertz(imported(Module, chrx))
    ).

% library(prolog_source) keeps CHR terms from term expansion, and leaves them to code that knows only library(chr).
:- if(current_predicate(prolog_source:chr_expandable/2)).
:- initialization(wrap_predicate(prolog_source:chr_expandable(Term, _), chrx, Original,
                                 ( \+ chrx_editors:is_ours(Term, _), Original )),
                  now).
:- endif.

% Clause defines a constraint that Term defines, or calls what Term calls.
stand_in((:- chr_preprocessor(Closure)), (:- call(Closure, _, _))).
stand_in(Term, Clause) :-
    member(Term, [(:- chr_constraint(Specifiers)), (:- constraints(Specifiers)), constraints(Specifiers)]),
    phrase(constraint_declaration(Specifiers, _, Items), _),
    member(Item, Items),
    (   Item = symbol-Symbol,
        symbol_indicator(Symbol, Name/Arity),
        functor(Clause, Name, Arity)
    ;   Item = default-(Rule-_),
        stand_in(Rule, Clause)
    ).
stand_in(Term, (Head :- Goals)) :-
    phrase(rule(Term, _, [rule-Rule]), _),
    rule_guard(Rule, Guard),
    rule_body(Rule, Body),
    conjunction(Guard, Tests),
    Goals = (Tests, Body),
    rule_constraints(Rule, Heads),
    member(Head, Heads).

prolog_colour:term_colours(Term, Colours) :-
    is_ours(Term, Kind),
    (   Kind == rule
    ->  rule_colours(Term, Colours)
    ;   Term = (:- Directive),
        functor(Directive, Name, _),
        Colours = neck(directive)-[keyword(Name)-classify]
    ).

% Colours has the form of Term. Each functor's class comes before those of its arguments.
rule_colours(Term, Colours) :-
    (   compound(Term),
        compound_name_arguments(Term, Name, [Left, Right]),
        part_colours(Name, Left, Right, Found)
    ->  Colours = Found
    ;   Colours = classify
    ).

part_colours(::, _, Rule, neck(::)-[classify, Colours]) :-
    rule_colours(Rule, Colours).
part_colours(@, _, Rule, neck(@)-[identifier, Colours]) :-
    rule_colours(Rule, Colours).
part_colours(pragma, Rule, _, keyword(pragma)-[Colours, classify]) :-
    rule_colours(Rule, Colours).
part_colours(Arrow, Heads, Right, neck(Arrow)-[HeadColours, BodyColours]) :-
    memberchk(Arrow, ['<=>', '==>']),
    head_colours(Heads, HeadColours),
    ( subsumes_term('|'(_, _), Right) -> BodyColours = control-[body, body] ; BodyColours = body ).

head_colours(Heads, Colours) :-
    (   nonvar(Heads),
        member(Heads, [(Left, Right), '\\'(Left, Right)])
    ->  head_colours(Left, LeftColours),
        head_colours(Right, RightColours),
        Colours = control-[LeftColours, RightColours]
    ;   subsumes_term(#(_, _), Heads)
    ->  Colours = control-[head, classify]
    ;   Colours = head
    ).

system:term_expansion(Term, Clauses) :-
    current_prolog_flag(xref, true),
    is_ours(Term, _),
    findall(Clause, stand_in(Term, Clause), Clauses).
