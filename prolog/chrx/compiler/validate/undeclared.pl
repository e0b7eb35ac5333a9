:- module(chrx_undeclared, [undeclared_head/4]).

/** <module> Why a head is not a declared constraint

A missing declaration is only one cause. In `a(X), X > 0 <=> true` the cure is a guard, and declaring (>)/2 would not
help.
*/

:- set_module(base(system)).

:- use_module(library(lists), [member/2]).
:- use_module('../../runtime/programs', [loaded_program/4]).
:- use_module('../../program/goals', [is_comparison/1]).
:- use_module(spelling, [nearest/3]).
:- use_module('../../program/forms', [changed_operator/4]).

%!  undeclared_head(+Head:callable, +Declared:list(compound), +Module:atom, -What:compound) is det.
%
%   What is the finding for Head, whose Name/Arity is not among Declared.

undeclared_head(Head, Declared, Module, What) :-
    functor(Head, Name, Arity),
    once(cause(Head, Name/Arity, Declared, Module, What)).

cause(_, Name/2, _, Module, changed_operator(Name, Needed, Found)) :-
    changed_operator(Module, Name, Needed, Found).
cause(Head, _, _, _, misplaced(Kind, Head)) :-
    member(Kind-Forms,
           [ backslash-['\\'(_, _)], slash-[_/_, _//_], negation-[\+ _, not(_)], choice-[(_ ; _)], bar-['|'(_, _)],
             colon-[_:_], list-[[_|_]], nothing-[true], arrow-[(_ -> _)]
           ]),
    member(Form, Forms),
    subsumes_term(Form, Head).
cause(_, Name/Arity, Declared, _, undeclared(Name/Arity, other_arity(Name/Other))) :-
    memberchk(Name/Other, Declared).
cause(Head, Indicator, _, _, misplaced(test, Head)) :-
    ( is_comparison(Head) ; memberchk(Indicator, [(=)/2, (\=)/2, (==)/2, (\==)/2, (is)/2]) ).
cause(Head, _, _, _, misplaced(builtin, Head)) :-
    '$c_current_predicate'(_, system:Head),
    predicate_property(system:Head, iso).
cause(Head, Indicator, _, Module, undeclared(Indicator, Cause)) :-
    current_predicate(Module:Indicator),
    predicate_property(Module:Head, implementation_module(Home)),
    (   is_compiled_constraint(Home:Indicator, File),
        \+ prolog_load_context(source, File)
    ->  Cause = other_file(File)
    ;   \+ is_compiled_constraint(Home:Indicator, _),
        Cause = predicate
    ).
cause(_, Name/Arity, Declared, _, undeclared(Name/Arity, misspelt(Meant/Arity))) :-
    findall(Other, member(Other/Arity, Declared), Names),
    nearest(Name, Names, Meant).
cause(Head, Indicator, _, _, undeclared(Indicator, predicate)) :-
    predicate_property(system:Head, visible).
cause(_, Indicator, _, _, undeclared(Indicator, missing)).

is_compiled_constraint(Module:Name/Arity, File) :-
    loaded_program(_, Module, Indicators, _),
    memberchk(Name/Arity, Indicators),
    functor(Head, Name, Arity),
    source_file(Module:Head, File).
