:- module(chrx_recognition, [is_chrx_term/2]).

/** <module> Decide whether a term that an editor reads belongs to chrx

The editor hooks see the terms of every file. `p <=> q` is a rule for chrx in a file that imports library(chrx). In a
file that imports library(chr) it is left to the support that Prolog already has, and in any other file it is an
ordinary clause.

So this module notes which of the two libraries each module imports, as the cross-referencer meets the directives. The
note is dropped when the module's header is read again.
*/

:- set_module(base(system)).

:- use_module(library(lists), [member/2]).
:- use_module('../../program/forms', [chr_term/3]).

:- multifile prolog:xref_update_syntax/2.

% imported(Module, Library) says that the file being read into Module has imported library(Library), `chr` or `chrx`.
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

%!  is_chrx_term(@Term:any, -Kind:atom) is semidet.
%
%   Term is a rule or a declaration for chrx, and Kind is that of chr_term/3. If no import has been seen, a CHR
%   directive counts as an import of library(chrx), which the file may get through another module.

is_chrx_term(Term, Kind) :-
    nonvar(Term),
    prolog_load_context(module, Module),
    once(chr_term(Term, Module, Kind)),
    (   imported(Module, Library)
    ->  Library == chrx
    ;   Kind == declaration,
        Term = (:- _),
        assertz(imported(Module, chrx))
    ).
