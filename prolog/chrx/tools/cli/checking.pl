:- module(chrx_checking, [checking_results/4]).

/** <module> The commands that read files and run nothing

A result has `status`, `messages` from the reader and the compiler, and the `report` of its command, or null.
*/

:- set_module(base(system)).

:- use_module(library(apply), [maplist/3]).
:- use_module(library(lists), [append/2, append/3, member/2]).
:- use_module('../confluence/analyses', [completed/4, confluence/4, equivalence/5]).
:- use_module('../confluence/shared_starts', [shared_start_notes/2]).
:- use_module('../../compiler/compile', [has_error/1, program_plan/4]).
:- use_module('../../compiler/messages', [finding_text/2]).
:- use_module('../../program/program', [program_rules/2]).
:- use_module('../reader/reader', [syntax_errors/2]).
:- use_module('../reader/references', [file_offers/2, reference_messages/3]).
:- use_module('../reader/rehearsal', [rehearsal_messages/3]).
:- use_module('../reader/source').
:- use_module('../reader/streams', [source_path/3]).
:- use_module('../explain/explain', [explain/3]).

%!  checking_results(+Command:atom, +Files:list(atom), +Options:list, -Results:list(dict)) is det.

checking_results(Command, Files, Options, Results) :-
    (   Command == equivalent
    ->  Groups = [Files]
    ;   findall([File], member(File, Files), Groups)
    ),
    maplist(result(Command, Options), Groups, Results).

result(Command, Options, Files, _{files: Texts, status: Status, messages: Messages, report: Report}) :-
    maplist(atom_string, Files, Texts),
    catch(with_sources(Files, Sources, analysed(Command, Options, Sources, Status, Said, Report)),
          Error,
          ( reading_messages(Error, Files, Said) -> Status-Report = unreadable-null ; throw(Error) )),
    maplist(message_dict, Said, Messages).

message_dict(message(Severity, Path, Line, Text), _{severity: Severity, file: File, line: Line, message: Text}) :-
    atom_string(Path, File).

:- meta_predicate with_sources(+, -, 0).

with_sources([], [], Goal) :-
    call(Goal).
with_sources([File|Files], [Source|Sources], Goal) :-
    with_source(File, Source, with_sources(Files, Sources, Goal)).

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

analysed(Command, Options, Sources, Status, Messages, Report) :-
    maplist(source_findings, Sources, Nested),
    append(Nested, Findings),
    maplist(finding_message, Findings, Found),
    ( Command-Sources = check-[Checked] -> check_messages(Checked, Found, All) ; All = Found ),
    (   has_error(Findings)
    ->  Own-Report-Messages = finding-null-All
    ;   Findings-Sources = []-[Source],
        source_program(Source, Program),
        program_rules(Program, [])
    ->  source_path(Source, Path),
        Own-Report = clean-null,
        append(All, [message(note, Path, null, "It has no CHR rules.")], Messages)
    ;   analysis(Command, Options, Sources, Own, Report),
        ( Command == check -> Messages = All ; Messages = [] )
    ),
    ( member(message(Severity, _, _, _), Messages), Severity \== note -> Status = finding ; Status = Own ).

% Besides the compiler's messages, `check` has those that consulting would give, and the notes on library(chr).
check_messages(Source, Compiler, Messages) :-
    file_offers(Source, Offers),
    ( memberchk(expansion-_, Offers) -> IsExpanded = true ; IsExpanded = false ),
    source_items(Source, Items),
    rehearsal_messages(Items, IsExpanded, Loader),
    reference_messages(Source, Offers, References),
    source_findings(Source, Findings),
    source_program(Source, Program),
    ( has_error(Findings) -> Notes = [] ; shared_start_notes(Program, Notes) ),
    append([Loader, Compiler, References, Notes], Unordered),
    sort(3, @=<, Unordered, ByLine),
    sort(2, @=<, ByLine, Messages).

% What library(chr) accepts, and means the same here, is no fault.
is_notice(finding(warning, _, What)) :-
    ( What = in_rule(_, _, Inner) -> true ; Inner = What ),
    memberchk(Inner, [old_form(_, _), ignored_declaration(_), unusual_pragma(_), ignored_pragma(_)]).

finding_message(Finding, message(Severity, Path, Line, Text)) :-
    Finding = finding(Level, at(Path, Line, _), _),
    ( is_notice(Finding) -> Severity = note ; Severity = Level ),
    finding_text(Finding, Text).

analysis(check, Options, [Source], Status, Report) :-
    confluence(Source, Options, Verdict, Report),
    memberchk(Verdict-Status, [confluent-clean, non_confluent(_)-finding, unknown(_)-undecided]).
analysis(explain, _, [Source], clean, text{text: Text}) :-
    source_program(Source, Program),
    source_module(Source, Module),
    program_plan(Program, _, _, Descriptions),
    with_output_to(string(Text), forall(member(Subject-Properties, Descriptions), explain(Module, Subject, Properties))).
analysis(complete, Options, [Source], Status, Report) :-
    completed(Source, Options, Rules, Report),
    ( Rules == [] -> Status = clean ; Rules == undecided -> Status = undecided ; Status = finding ).
analysis(equivalent, Options, [First, Second], Status, Report) :-
    equivalence(First, Second, Options, Answer, Report),
    memberchk(Answer-Status, [equivalent-clean, different(_)-finding, unknown(_)-undecided]).
