:- module(chrx_settings, [is_own_module/1, with_standard_flags/1]).

/** <module> Keep a program's settings away from the code of chrx

Most of chrx is loaded when it is first needed, which is in the middle of the user's program. Its modules inherit from
`system`, so the operators, predicates and expansions in `user` do not reach them. This module deals with what holds for
every module: flags, style checks, and the expansion hooks in `system`.

It is loaded first, under whatever settings there are, so it imports nothing and keeps to plain syntax.
*/

:- set_module(base(system)).

:- meta_predicate with_standard_flags(0), with_flags(+, 0).
:- thread_local loading/0.
:- public library_expansion/1.

%!  with_standard_flags(:Goal:callable) is semidet.
%
%   As once/1, with the default values of the flags that change what builtins do.

with_standard_flags(Goal) :-
    with_flags([iso-false, occurs_check-false, char_conversion-false], Goal).

with_flags([], Goal) :-
    once(Goal).
with_flags([Flag-Value|Flags], Goal) :-
    (   current_prolog_flag(Flag, Old),
        Old \== Value
    ->  setup_call_cleanup(set_prolog_flag(Flag, Value), with_flags(Flags, Goal), set_prolog_flag(Flag, Old))
    ;   with_flags(Flags, Goal)
    ).

load_with_standard_settings(File, Options) :-
    Reading = [allow_variable_name_as_functor-false, encoding-utf8, emulated_dialect-swi],
    setup_call_cleanup(start_loading(Undo),
                       with_standard_flags(with_flags(Reading, load_files(File, Options))),
                       forall(member_of(Undo, Goal), Goal)).

start_loading(Undo) :-
    findall(Goal, loading_change(Goal), Undo).

% Each solution makes one change, and gives the goal that undoes it. An expansion hook is covered only if the program
% has given it a clause.
loading_change(erase(Reference)) :-
    asserta(loading, Reference).
loading_change(style_check(+(Style))) :-
    member_of([var_branches, charset], Style),
    style_check(?(Style)),
    style_check(-(Style)).
loading_change(erase(Reference)) :-
    member_of([user, system], Module),
    member_of([term_expansion, goal_expansion], Name),
    member_of([2, 4], Arity),
    functor(Hook, Name, Arity),
    \+ \+ ( clause(Module:Hook, Body, Clause), \+ is_from_library(Clause), Body \= chrx_expansion:_ ),
    asserta((Module:Hook :- chrx_settings:loading, !, chrx_settings:library_expansion(Module:Hook)), Reference).

% Stands in for an expansion hook, and tries only the clauses that Prolog's own libraries have given it.
library_expansion(Module:Hook) :-
    clause(Module:Hook, Body, Clause),
    is_from_library(Clause),
    call(Module:Body).

is_from_library(Clause) :-
    clause_property(Clause, file(File)),
    current_prolog_flag(home, Home),
    sub_atom(File, 0, _, _, Home).

member_of([First|Others], Element) :-
    ( Element = First ; member_of(Others, Element) ).

%!  is_own_module(+Module:atom) is semidet.
%
%   Module is a part of chrx.

is_own_module(Module) :-
    module_property(Module, file(File)),
    module_property(chrx_settings, file(This)),
    file_directory_name(This, Base),
    file_directory_name(Base, Folder),
    atom_concat(Folder, Rest, File),
    ( Rest == '.pl' -> true ; sub_atom(Rest, 0, _, _, '/') ).

:- multifile(user:prolog_load_file/2).

user:prolog_load_file(Module:File, Options) :-
    \+ loading,
    once(( subsumes_term(library(chrx/_), File) ; is_own_module(Module) )),
    load_with_standard_settings(Module:File, Options).
