:- module(chrx_consulting, [load_cleanly/1, file_goal/4]).

/** <module> Load a user's file for a command that runs it, and read the goal
*/

:- set_module(base(system)).

:- meta_predicate load_cleanly(:).
:- multifile prolog:error_message//1.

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
