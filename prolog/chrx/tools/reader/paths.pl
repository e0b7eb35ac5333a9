:- module(chrx_paths, [source_path/3, short_path/2]).

/** <module> TODO
*/

:- set_module(base(system)).

%!  source_path(+Specification:any, +Beside:atom, -File:atom) is semidet.
%
%   Beside is the file or the folder that a relative name starts from.

source_path(Specification, Beside, File) :-
    ground(Specification),
    catch(absolute_file_name(Specification, File,
                             [extensions([pl, prolog, chr, '']), access(read), relative_to(Beside), file_errors(fail)]),
          error(_, _),
          fail),
    exists_file(File).

%!  short_path(+Path:text, -Short:text) is det.
%
%   Relative to the working directory, if it is below that.

short_path(Path, Short) :-
    working_directory(Here, Here),
    ( string_concat(Here, Below, Path) -> Short = Below ; Short = Path ).
