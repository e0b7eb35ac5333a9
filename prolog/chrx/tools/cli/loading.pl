:- module(chrx_loading, [use_only/1, load_cleanly/1, file_goal/4]).

/** <module> Load a user's file for a command that runs it, and read the goal
*/

:- set_module(base(system)).

:- use_module(library(lists), [member/2]).

:- meta_predicate load_cleanly(:).
:- multifile user:prolog_load_file/2, prolog:error_message//1.
:- dynamic user:prolog_load_file/2.
:- public load_instead/4.

%!  use_only(+Library:oneof([chr, chrx])) is det.
%
%   From now on, a file that imports either library gets this one.

use_only(Library) :-
    use_module(library(Library), []),
    asserta(( user:prolog_load_file(Module:Wanted, Options) :-
                  chrx_loading:load_instead(Library, Module, Wanted, Options) )).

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

% A user's .qlf file holds the code of one library, and Prolog rewrites it if it is old. Naming the source avoids both.
has_quick_load_file(File) :-
    current_prolog_flag(home, Home),
    \+ sub_atom(File, 0, _, _, Home),
    file_name_extension(Stem, _, File),
    file_name_extension(Stem, qlf, Compiled),
    exists_file(Compiled).

%!  load_cleanly(:File:atom) is det.
%
%   Raises an error if loading has printed one. As for the checker, a file is in UTF-8 unless it says otherwise.

load_cleanly(Module:File) :-
    statistics(errors, Before),
    set_prolog_flag(encoding, utf8),
    load_files(Module:File, []),
    ( statistics(errors, Before) -> true ; throw(error(chrx_load_errors(File), _)) ).

%!  file_goal(+File:atom, +Text:text, -Goal:callable, -Names:list(compound)) is det.
%
%   Goal is Module:Term, where Term is Text as the module of the loaded File reads it.

file_goal(File, Text, Module:Goal, Names) :-
    ( source_file_property(File, module(Own)) -> Module = Own ; Module = user ),
    term_string(Goal, Text, [module(Module), variable_names(Names), subterm_positions(Position)]),
    (   Goal \== end_of_file,
        arg(2, Position, End),
        sub_string(Text, End, _, 0, Rest),
        split_string(Rest, "", " .\t\r\n", [""])
    ->  true
    ;   throw(error(chrx_one_goal(Text), _))
    ).

prolog:error_message(chrx_load_errors(File)) -->
    [ '~w has errors, so nothing was run.'-[File] ].
prolog:error_message(chrx_one_goal(Text)) -->
    [ 'Expected one goal, found ~q.'-[Text] ].
prolog:error_message(chrx_no_priorities) -->
    [ 'library(chr) has no rule priorities.' ].
