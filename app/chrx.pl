:- module(chrx_app, []).

/** <module> The chrx command

    swipl app/chrx.pl --help

This script only puts the library that lies next to it on the search path, so that it works from a checkout as well as
from an installed pack. The commands are in prolog/chrx/tools/cli/, starting with command.pl.
*/

:- use_module(library(main), [main/0]).

% A checkout is not on the library path, and the files that it reads may import from it.
:- prolog_load_context(directory, Folder),
   absolute_file_name('../prolog', Library, [relative_to(Folder)]),
   asserta(user:file_search_path(library, Library)).

:- use_module(library(chrx/tools/cli/command), [command_status/2]).

:- initialization(main, main).

main(Arguments) :-
    command_status(Arguments, Code),
    halt(Code).
