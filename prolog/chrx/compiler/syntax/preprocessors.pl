:- module(chrx_preprocessors, [preprocess//4]).

/** <module> Pass a file's CHR terms through the user's preprocessors

First comes the hook chr:preprocess/2, and then each `:- chr_preprocessor Module:Name` of the file. Each is given
the list of terms and returns a new one. A term that comes back unchanged keeps its place in the file, for messages.
*/

:- set_module(base(system)).

:- use_module(library(apply), [maplist/3, partition/4]).
:- use_module(library(lists), [member/2]).
:- use_module(library(pairs), [pairs_keys/2]).
:- use_module('../../program/operators').

:- multifile chr:preprocess/2.

%!  preprocess(+Terms0:list(pair), +Module:atom, -Terms:list(pair), -Ordinary:list)// is det.
%
%   Terms0 and Terms have Term-Place. Ordinary are the Prolog clauses that the preprocessors add. Describes an error for
%   a preprocessor that fails or raises one.

preprocess(Terms0, Module, Terms, Ordinary) -->
    { Terms0 = [_-First|_],
      partition(subsumes_term((:- chr_preprocessor _)-_), Terms0, Directives, Terms1),
      pairs_keys(Terms1, Plain1),
      (   chr:preprocess(Plain1, Hooked)
      ->  Plain2 = Hooked
      ;   Plain2 = Plain1
      )
    },
    apply_each(Directives, Module, Plain2, Plain),
    (   { Plain == Plain1 }
    ->  { Terms = Terms1, Ordinary = [] }
    ;   { partition(is_for_the_compiler, Plain, Own, Ordinary),
          maplist(placed(Terms1, First), Own, Terms)
        }
    ).

apply_each([], _, Terms, Terms) -->
    [].
apply_each([(:- chr_preprocessor Closure)-Place|Directives], Module, Terms0, Terms) -->
    (   { catch(call(Module:Closure, Terms0, Terms1), error(Formal, Context), true) }
    ->  (   { nonvar(Formal) }
        ->  [finding(error, Place, preprocessor_raised(Closure, error(Formal, Context)))],
            { Terms = Terms0 }
        ;   { is_list(Terms1) }
        ->  apply_each(Directives, Module, Terms1, Terms)
        ;   [finding(error, Place, preprocessor_failed(Closure))],
            { Terms = Terms0 }
        )
    ;   [finding(error, Place, preprocessor_failed(Closure))],
        { Terms = Terms0 }
    ).

is_for_the_compiler(Term) :-
    member(Form, [ (_ @ _), (_ pragma _), (_ <=> _), (_ ==> _), (chr_type _), (constraints _), (handler _), (rules _),
                   option(_, _), (:- chr_constraint _), (:- constraints _), (:- chr_type _), (:- chr_option(_, _)),
                   (:- chr_declaration _)
                 ]),
    subsumes_term(Form, Term),
    !.

% A new term is put down to the start of the program. Each gets variables of its own.
placed(Originals, at(File, Line, _), Term, Placed) :-
    (   member(Original-Place, Originals),
        Original == Term
    ->  copy_term(Term-Place, Placed)
    ;   copy_term(Term-at(File, Line, []), Placed)
    ).
