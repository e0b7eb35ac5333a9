:- module(chrx_shared_input, [share_input/1]).

/** <module> Give both trials the same standard input

    echo 'hello.' | swipl app/chrx.pl compare echo.pl main

A pipe can be read only once, but both trials must see `hello.`. So the first trial that reads saves all of standard
input in a file, and each then reads that file. Nothing is saved until a goal reads, or the command would wait for the
end of an input that most goals never ask for.
*/

:- set_module(base(system)).

:- use_module(library(prolog_stream), [open_prolog_stream/4]).

:- dynamic unread/2, saved/1.
:- public stream_read/2, stream_close/1.

%!  share_input(+File:atom) is det.
%
%   Replaces `user_input` by a stream that reads the shared input. File is where that input is saved, or will be.

share_input(File) :-
    stream_property(Standard, alias(user_input)),
    assertz(unread(Standard, File)),
    open_prolog_stream(chrx_shared_input, read, In, []),
    set_stream(In, alias(user_input)),
    set_input(In),
    prompt(_, '').

% The pieces are short, because SWI-Prolog 9.0 takes a piece that fills its buffer of 1,024 characters for the last one.
stream_read(_, Text) :-
    (   retract(unread(Standard, File))
    ->  ( exists_file(File) -> true ; save(Standard, File) ),
        open(File, read, Opened, [encoding(utf8), bom(true)]),
        assertz(saved(Opened))
    ;   true
    ),
    saved(In),
    read_string(In, 500, Text).

stream_close(_).

save(Standard, File) :-
    set_stream(Standard, type(binary)),
    setup_call_cleanup(open(File, write, Out, [type(binary)]), copy_stream_data(Standard, Out), close(Out)).
