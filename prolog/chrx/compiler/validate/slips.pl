:- module(chrx_slips, [add_slips/4]).

/** <module> Find the Prolog terms of a file that were meant to be CHR

    :- chr_constraint edge/2, path/2.
    edge(X, Y) --> path(X, Y).

Prolog loads the second line as a grammar rule, and no rule ever fires. Such a term is a _slip_. Many slips are valid
Prolog, so all are warnings, and a term that makes sense as Prolog is left alone.
*/

:- set_module(base(system)).

:- use_module(library(apply), [convlist/3, exclude/3]).
:- use_module(library(lists), [append/3, member/2]).
:- use_module('../../program/goals', [goal_part/2, goal_symbol/3]).
:- use_module('../../program/program', [program_module/2, program_symbol/3, symbol_indicator/2]).
:- use_module('../../program/forms', [changed_operator/4, may_be_slip/1]).
:- use_module('../../base/terms', [conjuncts/2]).

%!  add_slips(+Terms:list(pair), +Program:compound, +Findings0:list(compound), -Findings:list(compound)) is det.
%
%   Terms are clauses and directives as they were read, each as Term-Place. Findings are Findings0 and the slips among
%   Terms, in the order of their places. A slip replaces the general warning about a clause for a constraint.

add_slips(Terms, Program, Findings0, Findings) :-
    convlist(slip_finding(Program), Terms, Slips),
    exclude(is_explained_by(Slips), Findings0, Others),
    append(Slips, Others, All),
    sort(2, @=<, All, Findings).

is_explained_by(Slips, finding(_, at(File, Line, _), clause_for_constraint(_))) :-
    memberchk(finding(_, at(File, Line, _), _), Slips).

slip_finding(Program, Term-Place, finding(warning, Place, What)) :-
    nonvar(Term),
    once(slip(Term, Program, What)).

slip((:- Directive), Program, What) :-
    nonvar(Directive),
    (   is_rule(Directive)
    ->  What = rule_as_directive
    ;   conjuncts(Directive, Goals),
        member(Goal, Goals),
        goal_symbol(Goal, Program, Symbol),
        symbol_indicator(Symbol, Indicator),
        What = called_too_early(Indicator)
    ).
slip(chr_constraint(_), _, not_a_directive(chr_constraint)).
slip(chr_option(_, _), _, not_a_directive(chr_option)).
slip('--->'(Name, _), Program, type_without_keyword(Name)) :-
    \+ starts_with_constraint(Name, Program),
    atom(Name).
slip((Head :- Body), Program, rule_in_clause) :-
    member(Rule, [Head, Body]),
    is_rule(Rule),
    starts_with_constraint(Rule, Program).
slip(Term, Program, What) :-
    may_be_slip(Term),
    starts_with_constraint(Term, Program),
    (   arrow(Term, Arrow)
    ->  arrow_slip(Arrow, Term, Program, What)
    ;   Term = '\\'(_, _),
        What = no_arrow
    ).

arrow_slip(Arrow, _, Program, changed_operator(Arrow, Needed, Found)) :-
    memberchk(Arrow, ['<=>', '==>']),
    !,
    program_module(Program, Module),
    changed_operator(Module, Arrow, Needed, Found).
arrow_slip(Arrow, Term, Program, wrong_arrow(Arrow)) :-
    \+ is_plain_prolog(Term, Program).

% A clause of one constraint has a warning of its own, and a nonterminal may share a constraint's name.
is_plain_prolog((Head :- _), Program) :-
    goal_symbol(Head, Program, _).
is_plain_prolog((Head --> Body), Program) :-
    (   goal_symbol(Head, Program, _)
    ->  \+ ( body_part(Body, Part), is_no_nonterminal(Part, Program) )
    ;   Head = (_, Pushback),
        ( is_list(Pushback) ; string(Pushback) )
    ).

body_part(Body, Part) :-
    (   subsumes_term('|'(_, _), Body)
    ->  arg(_, Body, Side),
        body_part(Side, Part)
    ;   goal_part(Body, Part)
    ).

% Goal can be called as it stands, but not with the two arguments that a grammar rule adds.
is_no_nonterminal(Goal, Program) :-
    callable(Goal),
    functor(Goal, Name, Arity, _),
    \+ is_list(Goal),
    \+ memberchk(Name, [!, {}, :, call]),
    Extended is Arity + 2,
    is_defined(Name/Arity, Program),
    \+ is_defined(Name/Extended, Program).

is_defined(Indicator, Program) :-
    program_module(Program, Module),
    once(( program_symbol(Program, Indicator, _)
         ; current_predicate(Module:Indicator)
         ; current_predicate(system:Indicator)
         )).

is_rule(Term) :-
    member(Form, ['<=>'(_, _), '==>'(_, _)]),
    subsumes_term(Form, Term).

% An arrow binds more tightly than the punctuation of a rule, or less, so it can be on either side of that.
arrow(Term, Arrow) :-
    compound(Term),
    compound_name_arguments(Term, Name, [Left, Right]),
    (   is_arrow(Name)
    ->  Arrow = Name
    ;   is_punctuation(Name),
        ( arrow(Left, Arrow) ; arrow(Right, Arrow) )
    ).

starts_with_constraint(Term, Program) :-
    (   goal_symbol(Term, Program, _)
    ->  true
    ;   compound(Term),
        compound_name_arguments(Term, Name, [Left, Right]),
        (   Name == (@)
        ->  starts_with_constraint(Right, Program)
        ;   once(( is_arrow(Name) ; is_punctuation(Name) )),
            starts_with_constraint(Left, Program)
        )
    ).

is_arrow(Name) :-
    memberchk(Name, [(:-), (=>), (-->), (->), '--->', '<=>', '==>']).

is_punctuation(Name) :-
    memberchk(Name, [',', '\\', '|', (;), #, @]).
