:- module(chrx_replay, [replay/2, replayed/5]).

/** <module> Record a goal, and write a web page that replays it

    ?- chrx_replay(( leq(A, B), leq(B, A) ), 'leq.html').

While the goal runs, each program's code is swapped for a variant that reports every call and firing, and recorder.pl
writes those down. The page is then made from page/index.html. Its style sheet and scripts are copied into it, and so is
the recording, as JSON. So the page is one file that fetches nothing. It is written however the goal ends.
*/

:- set_module(base(system)).
:- set_prolog_flag(generate_debug_info, false).

:- use_module(library(error), [permission_error/3]).
:- use_module(library(lists), [member/2]).
:- use_module(library(option), [option/3]).
:- use_module(library(readutil), [read_file_to_string/3]).
:- use_module(library(solution_sequences), [call_nth/2]).
:- use_module('../tracer/observing', [end_as/1, observed/6]).
:- use_module(journal, [close_journal/0, entry_text/2, script_json/2]).
:- use_module(recorder, [record_bindings/0, start_recording/5, stop_recording/2]).

:- meta_predicate replay(0, +), replayed(0, +, +, 1, -).

most_steps(200000).

%!  replay(:Goal:callable, +File:text) is semidet.
%
%   Calls Goal once, writes the page to File, and then succeeds, fails or throws as Goal did.

replay(Goal, File) :-
    replayed(Goal, File, [], =(_), Outcome),
    end_as(Outcome).

%!  replayed(:Goal:callable, +File:text, +Options:list, :Written:callable, -Outcome:any) is det.
%
%   Calls Goal once, writes the page to File, and then calls call(Written, Outcome), even if Goal is aborted or halts.
%   Outcome is `true`, `false` or exception(Ball). Options are max_steps(Count) and variable_names(Names). If File
%   cannot be written, or is a loaded source file, the error comes before the run, so that no long run is lost.

replayed(Goal, File, Options, Written, Outcome) :-
    absolute_file_name(File, Page, [access(write)]),
    ( source_file(Source), same_file(Source, Page) -> permission_error(overwrite, source_file, File) ; true ),
    most_steps(Most),
    option(max_steps(Limit), Options, Most),
    option(variable_names(Names), Options, []),
    strip_module(Goal, Module, Plain),
    observed(recorded, start_recording(Module, Plain, Names, Limit, Header), Goal, record_bindings,
             finish(Page, Header, Written), Outcome).

% Signals wait until the page is written, so that Ctrl-C does not leave half of one.
finish(Page, Header, Written, Outcome) :-
    sig_atomic(call_cleanup(save_page(Page, Header, Outcome), close_journal)),
    call(Written, Outcome).

save_page(Page, Header, Outcome) :-
    stop_recording(Outcome, Footer),
    put_dict(Header, Footer, Recording),
    setup_call_cleanup(open(Page, write, Out, [encoding(utf8)]), write_page(Out, Recording), close(Out)).

write_page(Out, Recording) :-
    page_file("index.html", Html),
    split_string(Html, "\n", "", Lines),
    forall(member(Line, Lines), write_line(Out, Recording, Line)).

page_file(Name, Text) :-
    module_property(chrx_replay, file(This)),
    atom_concat('page/', Name, Relative),
    absolute_file_name(Relative, File, [relative_to(This)]),
    read_file_to_string(File, Text, [encoding(utf8)]).

write_line(Out, Recording, Line) :-
    split_string(Line, "\"", " \r", Parts),
    (   Parts = ["<link rel=", "stylesheet", "href=", Name, ">"]
    ->  page_file(Name, Text),
        format(Out, "<style>~n~w</style>~n", [Text])
    ;   Parts = ["<script src=", Name, "></script>"]
    ->  page_file(Name, Text),
        format(Out, "<script>~n~w</script>~n", [Text])
    ;   Parts = ["<script id=", "recording"|_]
    ->  format(Out, "<script id=\"recording\" type=\"application/json\">", []),
        write_recording(Out, Recording),
        format(Out, "</script>~n", [])
    ;   format(Out, "~w~n", [Line])
    ).

% The journal's lists go in as the first keys, an entry at a time.
write_recording(Out, Recording) :-
    format(Out, "{", []),
    forall(member(List, [initial, steps]),
           ( format(Out, "\"~w\":[", [List]),
             forall(call_nth(entry_text(List, Text), Nth),
                    ( Nth > 1 -> format(Out, ",~w", [Text]) ; write(Out, Text) )),
             format(Out, "],", [])
           )),
    script_json(Recording, Object),
    string_concat("{", Rest, Object),
    write(Out, Rest).
