:- module(chrx_colouring, []).

/** <module> Tell library(prolog_colour) how to colour rules and declarations

The library asks for a term of the same form as the one that it has read, with a class in the place of each part:

    p(X) <=> X > 0 | q        gets        neck(<=>)-[head, control-[body, body]]

It then colours a `head` and a `body` as it does in a clause, so a call of an undefined predicate stands out. This works
on the syntax alone, and not on a parsed rule, because the colours must follow the text even where the rule has errors.
*/

:- set_module(base(system)).

:- use_module(library(lists), [member/2]).
:- use_module(recognition, [is_chrx_term/2]).

:- multifile prolog_colour:term_colours/2.

prolog_colour:term_colours(Term, Colours) :-
    is_chrx_term(Term, Kind),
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
