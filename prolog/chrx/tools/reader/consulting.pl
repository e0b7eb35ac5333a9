:- module(chrx_consulting, [load_cleanly/1, file_goal/4]).

/** <module> Consult a user's file, and read a goal for it

    swipl app/chrx.pl profile primes.pl 'candidate(100)'

The commands `profile`, `replay` and `compare` run a goal, and the option `--invariant` calls a predicate, so for them
the file is really loaded. This is the only module of this folder that runs the user's code.

Prolog goes on loading after an error. A goal that is run on half a program would give a misleading result, so here any
error stops the command.
*/

:- set_module(base(system)).

:- meta_predicate load_cleanly(:).
:- multifile prolog:error_message//1.

%!  load_cleanly(:File:atom) is det.
%
%   Loads File, and raises an error if that has printed one. As in the rest of this folder, a file is in UTF-8 unless it
%   says otherwise.

load_cleanly(Module:File) :-
    statistics(errors, Before),
    set_prolog_flag(encoding, utf8),
    load_files(Module:File, []),
    ( statistics(errors, Before) -> true ; throw(error(chrx_load_errors(File), _)) ).

%!  file_goal(+File:atom, +Text:text, -Goal:callable, -Names:list(compound)) is det.
%
%   Goal is Module:Term, where Module is that of the loaded File, and Term is Text read with its operators. Names has
%   Name = Variable. Raises an error unless Text is exactly one term.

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
