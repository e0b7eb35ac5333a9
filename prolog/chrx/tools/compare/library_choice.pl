:- module(chrx_library_choice, [use_only/1]).

/** <module> Make a file use the CHR library that a command asks for

A file says `:- use_module(library(chr))` or `:- use_module(library(chrx))`, but `compare` has to run it under both, and
`profile` and `replay` under chrx. The file is never edited or copied. A hook in Prolog's loader loads the chosen
library whenever either is asked for, also by the files that this one loads.

The hook stays for the life of the process, so it is only for the command line.
*/

:- set_module(base(system)).

:- use_module(library(lists), [member/2]).

:- multifile user:prolog_load_file/2, prolog:error_message//1.
:- dynamic user:prolog_load_file/2.
:- public load_instead/4.

%!  use_only(+Library:oneof([chr, chrx])) is det.
%
%   Loads Library, and from now on gives it to every file that imports library(chr) or library(chrx).

use_only(Library) :-
    use_module(library(Library), []),
    asserta(( user:prolog_load_file(Module:Wanted, Options) :-
                  chrx_library_choice:load_instead(Library, Module, Wanted, Options) )).

load_instead(Library, Module, Wanted, Options) :-
    prolog_file(Wanted, File),
    (   member(Other, [chr, chrx]),
        Other \== Library,
        prolog_file(library(Other), File)
    ->  load_files(Module:library(Library), Options)
    ;   Library == chr,
        prolog_file(library(chrx/priorities), File)
    ->  throw(error(chrx_no_priorities, _))
    ;   Wanted \== File,
        has_quick_load_file(File)
    ->  load_files(Module:File, Options)
    ).

prolog_file(Specification, File) :-
    absolute_file_name(Specification, File, [file_type(prolog), access(read), file_errors(fail)]).

% A user's `.qlf` file holds the code of whichever library compiled it, and Prolog rewrites it if it is out of date.
% Loading the source by its full name avoids both.
has_quick_load_file(File) :-
    current_prolog_flag(home, Home),
    \+ sub_atom(File, 0, _, _, Home),
    file_name_extension(Stem, _, File),
    file_name_extension(Stem, qlf, Compiled),
    exists_file(Compiled).

prolog:error_message(chrx_no_priorities) -->
    [ 'library(chr) has no rule priorities.' ].
