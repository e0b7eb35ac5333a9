:- module(chrx_load_directives, [loaded_specification/2, load_directive/3, one_of/2]).

/** <module> Recognise the directives that load other files

    :- use_module([a, b], [p/1]).        loads a and b, and imports p/1
    :- [c].                              loads c, and imports everything

Prolog has many ways to say this, and loads/3 below is the one list of them. Nothing is loaded here, and no file is
looked for.
*/

:- set_module(base(system)).

:- use_module(library(lists), [member/2]).

%!  loaded_specification(+Goal:callable, -Specification:any) is nondet.
%!  load_directive(+Goal:callable, -Specification:any, -Imports:any) is nondet.
%
%   The directive's Goal loads the file that Specification names. Imports is `all`, a list, or except(List).

loaded_specification(Goal, Specification) :-
    load_directive(Goal, Specification, _).

load_directive(Goal, Specification, Imports) :-
    loads(Goal, Specifications, Imports),
    one_of(Specifications, Specification).

loads(use_module(Files), Files, all).
loads(use_module(Files, Imports), Files, Imports).
loads(reexport(Files), Files, all).
loads(reexport(Files, Imports), Files, Imports).
loads(ensure_loaded(Files), Files, all).
loads(consult(Files), Files, all).
loads(load_files(Files), Files, all).
loads(load_files(Files, _), Files, all).
loads([File|Files], [File|Files], all).

%!  one_of(@Items:any, -Item:any) is nondet.
%
%   Item is each element of the list Items, or Items itself if that is not a list. Directives accept both.

one_of(Items, Item) :-
    ( is_list(Items) -> member(Item, Items) ; Item = Items ).
