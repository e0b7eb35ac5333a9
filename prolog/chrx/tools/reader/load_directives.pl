:- module(chrx_load_directives, [loaded_specification/2, load_directive/3, one_of/2]).

/** <module> TODO
*/

:- set_module(base(system)).

:- use_module(library(lists), [member/2]).

%!  loaded_specification(+Goal:callable, -Specification:any) is nondet.
%!  load_directive(+Goal:callable, -Specification:any, -Imports:any) is nondet.
%
%   Imports is `all`, a list or except(List).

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

one_of(Items, Item) :-
    ( is_list(Items) -> member(Item, Items) ; Item = Items ).
