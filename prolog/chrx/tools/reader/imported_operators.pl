:- module(chrx_imported_operators, [declare_operators/3]).

/** <module> Declare the operators that a directive would bring, without running it

After `:- use_module(library(clpfd))`, a file may write `X #> 0`. To read that, the reader needs the library's
operators, but it must not load the library. So it reads the library's source, and takes the operators from its export
list.

Reexports are followed, and so are files that are not modules, but no file is entered while it is already being read.
All operators go to the reader's temporary module, even those that are declared for another.
*/

:- set_module(base(system)).

:- use_module(library(lists), [member/2]).
:- use_module(load_directives, [load_directive/3, one_of/2]).
:- use_module(paths, [source_path/3]).
:- use_module(streams, [directive_goal/2, readable_term/3, with_source_stream/3]).
:- use_module('../../program/operators', []).

%!  declare_operators(+Goal:callable, +File:atom, +Module:atom) is det.
%
%   Declares in Module the operators that Goal would make visible. Goal is part of a directive in File.

declare_operators(Goal, File, Module) :-
    forall(operator(Goal, reading(File, Module, [File]), Operator), declare(Module, Operator)).

% The module of a qualified name is ignored. It is usually `user`, whose operators the file would see too.
declare(Module, op(Priority, Type, Names)) :-
    forall(( one_of(Names, Qualified), strip_module(Qualified, _, Plain), one_of(Plain, Name) ),
           catch(op(Priority, Type, Module:Name), error(_, _), true)).

operator(op(Priority, Type, Names), _, op(Priority, Type, Names)).
operator(module(_, Exports), _, Operator) :-
    listed(Exports, Operator).
operator(Goal, Reading, Operator) :-
    load_directive(Goal, Specification, Imports),
    file_operator(Specification, Reading, Operator),
    is_imported(Imports, Operator).

listed(List, Operator) :-
    is_list(List),
    member(Operator, List),
    subsumes_term(op(_, _, _), Operator).

is_imported(Imports, Operator) :-
    (   Imports == all
    ->  true
    ;   subsumes_term(except(_), Imports)
    ->  arg(1, Imports, Excepted),
        \+ listed(Excepted, Operator)
    ;   \+ \+ listed(Imports, Operator)
    ).

file_operator(Specification, reading(Importer, Module, Seen), Operator) :-
    (   ( Specification == library(chr) ; Specification == library(chrx) )
    ->  module_property(chrx_operators, exported_operators(Operators))
    ;   source_path(Specification, Importer, File),
        \+ memberchk(File, Seen),
        with_source_stream(File, In, findall(Goal, exporting_goal(In, Module, Goal), Goals)),
        findall(Own, ( member(Goal, Goals), operator(Goal, reading(File, Module, [File|Seen]), Own) ), Operators)
    ),
    member(Operator, Operators).

% A module exports what its head lists and what it reexports. Any other file acts in the module that loads it.
exporting_goal(In, Module, Goal) :-
    once(( readable_term(In, Module, First), \+ subsumes_term((:- encoding(_)), First) )),
    (   directive_goal(First, Goal)
    ;   readable_term(In, Module, Term),
        directive_goal(Term, Goal),
        ( subsumes_term((:- module(_, _)), First) -> functor(Goal, reexport, _, _) ; true )
    ).
