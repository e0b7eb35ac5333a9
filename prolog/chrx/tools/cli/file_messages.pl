:- module(chrx_file_messages, [reading_messages/3, check_messages/3, finding_message/2, message_dict/2]).

/** <module> Collect the errors, warnings and notes for a file that is read but not loaded

They come from the reader, the compiler, Prolog's loader and the comparison with library(chr), and all get one form:

    message(warning, '/home/me/shop.pl', 7, "Singleton variables: [Off]")

The severity is `error`, `warning` or `note`, and a note does not count as a fault. The line is `null` for a message
about the whole file.
*/

:- set_module(base(system)).

:- use_module(library(apply), [maplist/3]).
:- use_module(library(lists), [append/2, member/2]).
:- use_module('../../compiler/compile', [has_error/1]).
:- use_module('../../compiler/messages', [finding_text/2]).
:- use_module('../compare/shared_starts', [shared_start_notes/2]).
:- use_module('../reader/loader_messages', [loader_messages/3]).
:- use_module('../reader/paths', [source_path/3]).
:- use_module('../reader/reader', [syntax_errors/2]).
:- use_module('../reader/references', [reference_messages/3, source_definitions/2]).
:- use_module('../reader/source', [source_findings/2, source_items/2, source_program/2]).

%!  message_dict(+Message:compound, -Dict:dict) is det.
%
%   Dict is Message as it appears in a result.

message_dict(message(Severity, Path, Line, Text), _{severity: Severity, file: File, line: Line, message: Text}) :-
    atom_string(Path, File).

%!  reading_messages(+Error:any, +Files:list(atom), -Messages:list(compound)) is semidet.
%
%   Messages explain the Error that reading Files has raised. After a syntax error they cover all the syntax errors of
%   those files. Fails if Error is not about reading.

reading_messages(Error, Files, Messages) :-
    (   subsumes_term(error(syntax_error(_), _), Error)
    ->  working_directory(Here, Here),
        findall(Each,
                ( member(Name, Files), source_path(Name, Here, File), syntax_errors(File, Own), member(Each, Own) ),
                Errors)
    ;   Errors = [Error-""]
    ),
    maplist(reading_message, Errors, Messages).

reading_message(error(Formal, Context)-Advice, message(error, Path, Line, Text)) :-
    (   Formal = syntax_error(_)
    ->  Context = file(Path, Line, _, _),
        Plain = error(Formal, _)
    ;   Formal = chrx_source(Path:Line, Why)
    ->  Plain = chrx_refusal(Why)
    ;   memberchk(Formal, [existence_error(source_sink, Path), permission_error(open, source_sink, Path)]),
        Line = null,
        Plain = format('There is no such file, or it cannot be read.', [])
    ),
    message_to_string(Plain, Cause),
    string_concat(Cause, Advice, Whole),
    split_string(Whole, "", "\n", [Text]).

%!  check_messages(+Source:compound, +Compiler:list(compound), -Messages:list(compound)) is det.
%
%   Messages are all that `check` has for Source, ordered by file and line: those of the Compiler, those that consulting
%   would give, and the notes on where library(chr) may behave differently.

check_messages(Source, Compiler, Messages) :-
    source_definitions(Source, Definitions),
    ( memberchk(expansion-_, Definitions) -> IsExpanded = true ; IsExpanded = false ),
    source_items(Source, Items),
    loader_messages(Items, IsExpanded, Loader),
    reference_messages(Source, Definitions, References),
    source_findings(Source, Findings),
    source_program(Source, Program),
    ( has_error(Findings) -> Notes = [] ; shared_start_notes(Program, Notes) ),
    append([Loader, Compiler, References, Notes], Unordered),
    sort(3, @=<, Unordered, ByLine),
    sort(2, @=<, ByLine, Messages).

% These forms are accepted by library(chr), and mean the same here, so they are only worth a note.
is_notice(finding(warning, _, What)) :-
    ( What = in_rule(_, _, Inner) -> true ; Inner = What ),
    memberchk(Inner, [old_form(_, _), ignored_declaration(_), unusual_pragma(_), ignored_pragma(_)]).

%!  finding_message(+Finding:compound, -Message:compound) is det.
%
%   Message says what the compiler's Finding does.

finding_message(Finding, message(Severity, Path, Line, Text)) :-
    Finding = finding(Level, at(Path, Line, _), _),
    ( is_notice(Finding) -> Severity = note ; Severity = Level ),
    finding_text(Finding, Text).
