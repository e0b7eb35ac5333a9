:- module(chrx_replay, [replay/3]).

/** <module> Record a goal, and write the page that replays it

The page is page/index.html, with the files that it links to put in their places, and the recording as JSON.
*/

:- set_prolog_flag(generate_debug_info, false).

:- use_module(library(lists), [member/2]).
:- use_module(library(option), [option/3]).
:- use_module(library(readutil), [read_file_to_string/3]).
:- use_module('../json', [write_json/1]).
:- use_module('../runtime/observing', [observed/5]).
:- use_module(recorder, [record_bindings/0, start_recording/5, stop_recording/2]).

:- meta_predicate replay(0, +, +).

most_steps(200000).

%!  replay(:Goal:callable, +File:text, +Options:list) is semidet.
%
%   Options are max_steps(Count) and variable_names(Names). File is opened first, so that no long run is lost.

replay(Goal, File, Options) :-
    most_steps(Most),
    option(max_steps(Limit), Options, Most),
    option(variable_names(Names), Options, []),
    strip_module(Goal, Module, Plain),
    Page = page(_),
    observed(recorded, start(File, Module, Plain, Names, Limit, Page), Goal, record_bindings, finish(Page)).

start(File, Module, Goal, Names, Limit, Page) :-
    open(File, write, Out, [encoding(utf8)]),
    start_recording(Module, Goal, Names, Limit, Header),
    nb_setarg(1, Page, Out-Header).

finish(page(Out-Header), Outcome) :-
    call_cleanup(( stop_recording(Outcome, Rest), put_dict(Header, Rest, Recording), write_page(Out, Recording) ), close(Out)).

write_page(Out, Recording) :-
    page_file("index.html", Html),
    split_string(Html, "\n", "", Lines),
    forall(member(Line, Lines), write_line(Out, Recording, Line)).

page_file(Name, Text) :-
    module_property(chrx_replay, file(This)),
    atom_concat('page/', Name, Relative),
    absolute_file_name(Relative, File, [relative_to(This)]),
    read_file_to_string(File, Text, [encoding(utf8)]).

% In JSON a `<` is always inside a string, where it can be escaped. Then no text can end the script.
write_line(Out, Recording, Line) :-
    split_string(Line, "\"", " \r", Parts),
    (   Parts = ["<link rel=", "stylesheet", "href=", Name, ">"]
    ->  page_file(Name, Text),
        format(Out, "<style>~n~w</style>~n", [Text])
    ;   Parts = ["<script src=", Name, "></script>"]
    ->  page_file(Name, Text),
        format(Out, "<script>~n~w</script>~n", [Text])
    ;   Parts = ["<script id=", "recording"|_]
    ->  with_output_to(string(Json), write_json(Recording)),
        split_string(Json, "<", "", [First|Others]),
        format(Out, "<script id=\"recording\" type=\"application/json\">~w", [First]),
        forall(member(Other, Others), format(Out, "\\u003c~w", [Other])),
        format(Out, "</script>~n", [])
    ;   format(Out, "~w~n", [Line])
    ).
