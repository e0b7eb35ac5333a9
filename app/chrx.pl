:- module(chrx_app, []).

/** <module> The chrx command

    swipl app/chrx.pl --help
*/

:- use_module(library(main)).

% A checkout is not on the library path, and the files that it reads may import from it.
:- prolog_load_context(directory, Folder),
   absolute_file_name('../prolog', Library, [relative_to(Folder)]),
   asserta(user:file_search_path(library, Library)).

:- use_module(library(chrx/tools/cli/command), [command_status/2]).

:- initialization(main, main).

main(Arguments) :-
    command_status(Arguments, Code),
    halt(Code).
