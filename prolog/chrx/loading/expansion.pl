:- module(chrx_expansion, []).

/** <module> Collect the CHR terms of a file, and compile them at its end

A module takes part if it imports library(chrx). One that only inherits the library from `user` does so from a file's
first CHR declaration on, so that other files may use `==>` for their own ends.

The hook gets the terms of library(lists) too, and runs under the user's dialect, so it cannot autoload that library.
*/

:- set_module(base(system)).

:- autoload(library(pairs), [pairs_keys/2]).
:- autoload('../compiler/compile', [compile_terms/5]).
:- autoload('../compiler/load_errors', [early_call_advice//2, syntax_advice//3]).
:- use_module('../base/settings', [is_own_module/1]).
:- use_module('../program/forms', [chr_term/3, may_be_slip/1]).

% collected(Source, Term, Place) has a CHR term, where Place is at(File, Line, VariableNames). suspected/3 is the
% same for a term that Prolog has loaded, but that may have been meant as CHR.
:- thread_local collected/3, suspected/3, declares/1.
:- public expand/2.

expand(begin_of_file, _) :-
    !,
    prolog_load_context(file, Source),
    being_loaded(Source),
    retractall(collected(Source, _, _)),
    retractall(suspected(Source, _, _)),
    retractall(declares(Source)),
    fail.
expand(end_of_file, Expansion) :-
    !,
    prolog_load_context(file, Source),
    being_loaded(Source),
    findall(Term-Place, retract(collected(Source, Term, Place)), Terms),
    findall(Term-Place, retract(suspected(Source, Term, Place)), Suspects),
    Terms \== [],
    (   ( retract(declares(Source)) ; imports_chrx_itself(Source) )
    ->  prolog_load_context(module, Module),
        compile_terms(Terms, Suspects, Module, Source, Clauses)
    ;   pairs_keys(Terms, Clauses)
    ),
    what_others_add_at_the_end(End),
    phrase((Clauses, End), Expansion).
% The compiler loads library(record), which expands this directive in every module. Unless the program has loaded that
% library too, the directive is a call of the program's own record/1. Giving it back unchanged keeps the library off it.
expand((:- Directive), (:- Directive)) :-
    subsumes_term(record(_), Directive),
    prolog_load_context(module, Module),
    \+ is_own_module(Module),
    module_property(record, file(File)),
    forall(source_file_property(File, load_context(Importer, _, _)), is_own_module(Importer)),
    !.
expand(Term, []) :-
    \+ current_prolog_flag(xref, true),
    prolog_load_context(module, Module),
    chr_term(Term, Module, Kind),
    being_loaded(Source),
    library_in_view(Module, Importer, chrx),
    ( Importer == Module ; Kind == declaration ; declares(Source) ),
    !,
    (   Kind == declaration, \+ declares(Source)
    ->  assertz(declares(Source))
    ;   true
    ),
    current_place(Place),
    assertz(collected(Source, Term, Place)).
expand(Term, _) :-
    may_be_slip(Term),
    \+ current_prolog_flag(xref, true),
    prolog_load_context(module, Module),
    library_in_view(Module, _, chrx),
    being_loaded(Source),
    current_place(Place),
    assertz(suspected(Source, Term, Place)),
    fail.

current_place(at(File, Line, Names)) :-
    source_location(File, Line),
    prolog_load_context(variable_names, Names).

% While it expands a term, SWI-Prolog 10 gives an included file as the source.
being_loaded(Source) :-
    prolog_load_context(source, File),
    includer(File, Source).

includer(File, Source) :-
    (   source_file_property(File, included_in(Parent, _)),
        Parent \== File,
        stream_property(_, file_name(Parent))
    ->  includer(Parent, Source)
    ;   Source = File
    ).

% Importer is the nearest of Module and the modules it inherits from that imports either library.
library_in_view(Module, Importer, Library) :-
    default_module(Module, Importer),
    imports(Importer, Found),
    !,
    Library = Found.

imports(Module, Library) :-
    ( Library = chrx ; Library = chr ),
    module_property(Library, file(File)),
    source_file_property(File, load_context(Module, _, _)).
imports(Module, chrx) :-
    '$c_current_predicate'(_, Module:find_chr_constraint(_)),
    predicate_property(Module:find_chr_constraint(_), imported_from(chrx_store)).

imports_chrx_itself(Source) :-
    module_property(chrx, file(File)),
    source_file_property(File, load_context(_, Source:_, _)).

% Only one clause of system:term_expansion/2 gets a term, and library(chr) or another may need this one too.
what_others_add_at_the_end(End) :-
    (   system:term_expansion(end_of_file, Added)
    ->  ( is_list(Added) -> End = Added ; End = [Added] )
    ;   End = [end_of_file]
    ).

:- multifile prolog:error_message//1, prolog:message_context//1.

prolog:error_message(existence_error(procedure, Unknown)) -->
    { being_loaded(Source),
      findall(Term, collected(Source, Term, _), [First|Others]),
      prolog_load_context(module, Module),
      strip_module(user:Unknown, Module, Indicator),
      ground(Indicator)
    },
    early_call_advice([First|Others], Indicator).

% Syntax errors have this context.
prolog:message_context(file(File, Last, _, _)) -->
    { being_loaded(Source),
      once(( declares(Source) ; imports_chrx_itself(Source) )),
      source_location(File, First),
      prolog_load_context(module, Module)
    },
    syntax_advice(File, First-Last, Module).

% It has to be the first clause: library(chr), once loaded, takes the rules of every module.
hook_into_expansion :-
    Clause = (system:term_expansion(Term, Expansion) :- nonvar(Term), chrx_expansion:expand(Term, Expansion)),
    ignore(retract(Clause)),
    asserta(Clause).

:- initialization(hook_into_expansion, now).
