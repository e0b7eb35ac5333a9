:- module(precompile, []).

/** <module> Compile each file of the translator to a .qlf beside it

The build runs this. Loading those files takes a tenth of the time that loading their sources takes.
*/

:- use_module('../prolog/chrx/translator/translator', []).

:- initialization(main, main).

main :-
    module_property(chrx_translator, file(First)),
    file_directory_name(First, Folder),
    forall(( source_file(File), file_directory_name(File, Folder) ), qcompile(File, [imports([])])).
