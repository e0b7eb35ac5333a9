:- module(chrx_cross_reference, []).

/** <module> Tell library(prolog_xref) what rules define and call

The cross-referencer understands only clauses. So while it reads a file, each CHR term expands to clauses that define
and call the same predicates:

    :- chr_constraint gcd/1.                                      gcd(_).
    gcd(N) \ gcd(M) <=> small(N, M) | reduce(N, M).      is       gcd(N) :- small(N, M), reduce(N, M).
                                                                  gcd(M) :- small(N, M), reduce(N, M).

These clauses are never loaded, since the expansion applies only while the flag `xref` is set.
*/

:- set_module(base(system)).

:- use_module(library(lists), [member/2]).
:- use_module(library(prolog_source), []).
:- use_module(library(prolog_wrap), [wrap_predicate/4]).
:- use_module('../../base/terms', [conjunction/2]).
:- use_module('../../compiler/syntax/declarations', [constraint_declaration//3]).
:- use_module('../../compiler/syntax/rules', [rule//3]).
:- use_module('../../program/heads', [rule_constraints/2]).
:- use_module('../../program/program', [rule_body/2, rule_guard/2, symbol_indicator/2]).
:- use_module(recognition, [is_chrx_term/2]).

:- multifile system:term_expansion/2.

% library(prolog_source) keeps CHR terms from term expansion, and leaves them to code that knows only library(chr).
:- if(current_predicate(prolog_source:chr_expandable/2)).
:- initialization(wrap_predicate(prolog_source:chr_expandable(Term, _), chrx, Original,
                                 ( \+ chrx_recognition:is_chrx_term(Term, _), Original )),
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

system:term_expansion(Term, Clauses) :-
    current_prolog_flag(xref, true),
    is_chrx_term(Term, _),
    findall(Clause, stand_in(Term, Clause), Clauses).
