:- module(chrx_coexistence, [has_library_chr/0]).

/** <module> Stand in for library(chr) where programs expect it, and live beside it where it is loaded

Programs name library(chr) in more places than their import. They call chr:find_chr_constraint/1, leave
chr_show_store/1 to the autoloader, or import chr(chr_runtime). The hooks here give such programs the predicates of
chrx, which see the stores of both libraries. They never load library(chr) by themselves.
*/

:- set_module(base(system)).

:- autoload(library(lists), [append/3, member/2, subtract/3]).
:- autoload(library(option), [select_option/4]).
:- use_module('../base/settings', [with_standard_flags/1]).
:- use_module(store, [shown_program/3]).

:- multifile chr:'$chr_module'/1, user:exception/3, user:file_search_path/2.
:- dynamic user:file_search_path/2.

user:file_search_path(chr, library(chr)).

%!  has_library_chr is semidet.
%
%   library(chr) itself is loaded, and not just its module chr_runtime.

has_library_chr :-
    module_property(chr, file(_)).

% This is how library(chr) finds the stores that it lists.
chr:'$chr_module'(Module) :-
    findall(Shown, shown_program(_, Shown, _), Modules),
    sort(Modules, Distinct),
    member(Module, Distinct).

% A module that calls one of these without importing it would autoload library(chr). The same goes for chr:Goal.
user:exception(undefined_predicate, Undefined, retry) :-
    (   Undefined = Module:Indicator
    ->  true
    ;   Module = user,
        Indicator = Undefined
    ),
    module_property(chrx, exports(Exported)),
    memberchk(Indicator, Exported),
    \+ has_library_chr,
    stand_in(Module, Indicator).

:- dynamic standing_in/2.

stand_in(Module, Name/Arity) :-
    functor(Head, Name, Arity),
    (   Name == current_chr_constraint
    ->  Goal = @(chrx:Head, Module)
    ;   Goal = chrx:Head
    ),
    assertz(Module:(Head :- Goal)),
    assertz(standing_in(Module, Name/Arity)).

% Makes way for the real thing, when a module imports it after all.
withdraw_stand_ins :-
    forall(retract(standing_in(Module, Indicator)), abolish(Module:Indicator)).

% chr_runtime exports several predicates that chrx exports too. A module that imports both gets those of chrx, which see
% the stores of both libraries. Shared are the ones that Module has imported from modules whose names start with Prefix.
shared_imports(Module, Prefix, Shared) :-
    findall(Name/Arity,
            ( member(Name/Arity, [ find_chr_constraint/1, current_chr_constraint/1, chr_show_store/1, chr_trace/0,
                                   chr_notrace/0, chr_leash/1
                                 ]),
              functor(Head, Name, Arity),
              '$c_current_predicate'(_, Module:Head),
              '$get_predicate_attribute'(Module:Head, imported, Home),
              sub_atom(Home, 0, _, _, Prefix)
            ),
            Shared).

is_chr_runtime(File) :-
    ground(File),
    memberchk(File, [chr(chr_runtime), library(chr/chr_runtime), library('chr/chr_runtime')]).

% Fails if Imports0 has none of Shared.
imports_without(all, Shared, except(Shared)) :-
    Shared \== [].
imports_without(except(Excluded), Shared, except(All)) :-
    subtract(Shared, Excluded, [New|More]),
    append(Excluded, [New|More], All).
imports_without([First|Others], Shared, Imports) :-
    subtract([First|Others], Shared, Imports),
    Imports \== [First|Others].

% Abolishing an imported predicate only takes the import away.
withdraw_runtime_imports(Module, Options) :-
    (   current_module(chr_runtime),
        \+ ( module_property(chr, file(File)), source_file_property(File, load_context(Module, _, _)) ),
        \+ ( memberchk(imports(Imports), Options), Imports \== all )
    ->  shared_imports(Module, chr_runtime, Shared),
        with_standard_flags(forall(member(Indicator, Shared), abolish(Module:Indicator)))
    ;   true
    ).

:- multifile user:prolog_load_file/2.

user:prolog_load_file(Module:File, Options) :-
    (   File == library(chr)
    ->  withdraw_stand_ins,
        fail
    ;   File == library(chrx)
    ->  withdraw_stand_ins,
        withdraw_runtime_imports(Module, Options),
        fail
    ;   is_chr_runtime(File),
        withdraw_stand_ins,
        shared_imports(Module, chrx_, Shared),
        select_option(imports(Imports0), Options, Others, all),
        imports_without(Imports0, Shared, Imports),
        load_files(Module:File, [imports(Imports)|Others])
    ).

% The hook above comes too late for the first import of library(chrx).
:- forall(( module_property(chrx, file(File)), source_file_property(File, load_context(Module, _, Options)) ),
          withdraw_runtime_imports(Module, Options)).
