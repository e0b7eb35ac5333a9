:- module(chrx_file_commands, [file_command_results/4]).

/** <module> The commands that read files and run nothing: `check`, `explain`, `complete` and `equivalent`

Each file gets a result, or each two files do for `equivalent`:

    _{files: ["shop.pl"], status: finding, messages: [], report: confluence{verdict: non_confluent, ...}}

`messages` are the errors, warnings and notes (file_messages.pl). `report` is what the command itself has found. It is
`null` if the file cannot be read, has errors in its rules, or has no rules. A file that cannot be read gets a result
like any other, so the files after it are still examined. Nothing is printed here.
*/

:- set_module(base(system)).

:- use_module(library(apply), [maplist/3]).
:- use_module(library(lists), [append/2, append/3, member/2]).
:- use_module('../../compiler/compile', [has_error/1, program_plan/4]).
:- use_module('../../program/program', [program_rules/2]).
:- use_module('../confluence/confluence', [completion/4, confluence/4, equivalence/5]).
:- use_module('../explain/explain', [explain/3]).
:- autoload('../explain/place_text', [print_places/1]).
:- use_module('../reader/source', [source_findings/2, source_module/2, source_path/2, source_program/2, with_source/3]).
:- use_module(file_messages, [check_messages/3, finding_message/2, message_dict/2, reading_messages/3]).
:- autoload(file_predicates, [file_places/5]).

%!  file_command_results(+Command:atom, +Files:list(atom), +Options:list, -Results:list(dict)) is det.
%
%   Results has the result of Command for each of Files, in order.

file_command_results(Command, Files, Options, Results) :-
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

:- meta_predicate with_sources(+, -, 0).

with_sources([], [], Goal) :-
    call(Goal).
with_sources([File|Files], [Source|Sources], Goal) :-
    with_source(File, Source, with_sources(Files, Sources, Goal)).

% An error or a warning makes the status `finding`, whatever the analysis says. The compiler's warnings are part of the
% result of `check`, but other commands show them only if they have no report.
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

analysis(check, Options, [Source], Status, Report) :-
    confluence(Source, Options, Verdict, Report),
    memberchk(Verdict-Status, [confluent-clean, non_confluent(_)-finding, unknown(_)-undecided]).
analysis(explain, _, [Source], clean, text{text: Text}) :-
    source_program(Source, Program),
    source_module(Source, Module),
    program_plan(Program, Plan, HostGoals, Descriptions),
    file_places(Source, Plan, HostGoals, Descriptions, Places),
    with_output_to(string(Text),
                   ( forall(member(Subject-Properties, Descriptions), explain(Module, Subject, Properties)),
                     print_places(Places)
                   )).
analysis(complete, Options, [Source], Status, Report) :-
    completion(Source, Options, Rules, Report),
    ( Rules == [] -> Status = clean ; Rules == undecided -> Status = undecided ; Status = finding ).
analysis(equivalent, Options, [First, Second], Status, Report) :-
    equivalence(First, Second, Options, Answer, Report),
    memberchk(Answer-Status, [equivalent-clean, different(_)-finding, unknown(_)-undecided]).
