:- module(chrx_imports_lint, []).

/** <module> Check that the library's modules name everything that they import

    swipl -p library=prolog --on-error=status --on-warning=status tools/imports.pl prolog

A predicate that a module does not import is looked up in `user` and then autoloaded, so a program's own foldl/5 would
take its place. A module that inherits from `user` is also read with the program's operators and expansions.
*/

:- use_module(library(apply), [maplist/2]).
:- use_module(library(check), [list_undefined/0]).
:- use_module(library(filesex), [directory_member/3]).
:- use_module(library(main), [main/0]).

:- initialization(main, main).

% With the flag at `explicit`, what is left to the autoloader is undefined.
main([Folder]) :-
    findall(File, directory_member(Folder, File, [recursive(true), extensions([pl])]), Files),
    set_prolog_flag(autoload, explicit),
    maplist(check_file, Files),
    list_undefined.

check_file(File) :-
    use_module(File, []),
    absolute_file_name(File, Path),
    source_file_property(Path, module(Module)),
    (   default_module(Module, user)
    ->  print_message(warning, format("~w needs the directive :- set_module(base(system)).", [File]))
    ;   true
    ).
