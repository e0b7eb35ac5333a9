:- module(chrx_paths, [source_path/3, short_path/2]).

/** <module> Find the file that a name stands for, and shorten its path for a message

The user may write `shop`, `'shop.pl'` or `library(lists)`. The tools turn that into an absolute path, such as
`/home/me/shop.pl`, and use only that in their data and in JSON. It is shortened to `shop.pl` again when text is
printed.
*/

:- set_module(base(system)).

%!  source_path(+Specification:any, +Beside:atom, -File:atom) is semidet.
%
%   File is the absolute path of the readable source file that Specification names. Beside is the file or the folder
%   from which a relative name starts. Fails if there is no such file, and raises no errors.

source_path(Specification, Beside, File) :-
    ground(Specification),
    catch(absolute_file_name(Specification, File,
                             [extensions([pl, prolog, chr, '']), access(read), relative_to(Beside), file_errors(fail)]),
          error(_, _),
          fail),
    exists_file(File).

%!  short_path(+Path:text, -Short:text) is det.
%
%   Short is Path relative to the working directory if it lies below that, and otherwise Path itself.

short_path(Path, Short) :-
    working_directory(Here, Here),
    ( string_concat(Here, Below, Path) -> Short = Below ; Short = Path ).
