:- module(chrx_comparison, [comparison_result/4]).

/** <module> The command `compare`: run a goal under library(chr) and under chrx, and say what differs

    swipl app/chrx.pl compare primes.pl 'candidate(100)'

A *trial* is one run of the goal under one library. Each has a process of its own (processes.pl and trial.pl), so
neither library can affect the other, and library(chr) is never loaded into this process. They run one after the other,
so that their times can be compared.

Three parts of the trials are compared: the output (outputs.pl), the answer, and the final store (snapshot.pl and
stores.pl). The verdict on each is `agree`, `differ` or `undecided`. If a trial was stopped at a limit, nothing is said
to agree, but the output so far can still differ. summary.pl prints the report, and docs/command-line.md lists
its keys.
*/

:- set_module(base(system)).

:- use_module(library(apply), [convlist/3, maplist/3]).
:- use_module(library(filesex), [delete_directory_and_contents/1]).
:- use_module(library(lists), [member/2]).
:- use_module(library(option), [option/3]).
:- use_module('../reader/paths', [source_path/3]).
:- use_module(outputs, [output_difference/3]).
:- use_module(processes, [trial/5, trial_file/3]).
:- use_module(stores, [store_verdict/3]).
:- use_module(summary, [library_name/2]).

%!  comparison_result(+Name:atom, +Goal:atom, +Options:list, -Result:dict) is det.
%
%   Compares the libraries on the text Goal, with the file Name. Result has the same keys as a result of `check`. The
%   option time_limit(Seconds) applies to each trial.

comparison_result(Name, Goal, Options, _{files: [Written], status: Status, messages: Messages, report: Report}) :-
    atom_string(Name, Written),
    working_directory(Here, Here),
    (   source_path(Name, Here, File)
    ->  option(time_limit(Seconds), Options, 60),
        tmp_file(chrx, Scratch),
        setup_call_cleanup(make_directory(Scratch),
                           once(compared(Scratch, _{file: File, goal: Goal}, Seconds, Status, Said, Report)),
                           delete_directory_and_contents(Scratch))
    ;   Status-Said-Report = unreadable-[error-"There is no such file, or it cannot be read."]-null
    ),
    findall(_{severity: Severity, file: Written, line: null, message: Text}, member(Severity-Text, Said), Messages).

compared(Scratch, Task, Seconds, Status, Said, Report) :-
    trial(Scratch, chr, Task, Seconds, First),
    trial(Scratch, chrx, Task, Seconds, Second),
    ( maplist(as_stopped, [First, Second], [Chr, Chrx]) -> true ; Chr-Chrx = First-Second ),
    convlist(obstacle, [Chr, Chrx], Obstacles),
    (   Obstacles == []
    ->  report(Chr, Chrx, Report),
        report_status(Report, Status),
        findall(note-Text, note(Chr, Chrx, Text), Said)
    ;   Report = null,
        ( Obstacles = [_] -> Status = finding ; Status = unreadable ),
        obstacle_messages(Obstacles, Said)
    ).

% A trial that ran out of memory counts as stopped, provided that the other did not reach its end either. How far each
% of them came then says nothing about the program.
as_stopped(Trial0, Trial) :-
    (   get_dict(ending, Trial0, stopped(_))
    ->  Trial = Trial0
    ;   trial_snapshot(Trial0, Snapshot),
        get_dict(answer, Snapshot, shown(exception(error(resource_error(_), _)), _)),
        put_dict(ending, Trial0, stopped(memory), Trial)
    ).

% Text says what kept Trial from giving an answer that could be compared. Name is that of its library.
obstacle(Trial, Name-Text) :-
    _{library: Library, ending: Ending, log: Log} :< Trial,
    library_name(Library, Name),
    split_string(Log, "", "\n", [Printed]),
    obstacle_text(Ending, Printed, Text).

obstacle_text(unloadable, Log, Text) :-
    string_concat("It has errors.\n", Log, Text).
obstacle_text(halted_early, _,
              "It calls halt while it loads, so the goal was not run. Start it with :- initialization(main, main).").
obstacle_text(bad_goal(Text), _, Text).
obstacle_text(died(Status), Log, Text) :-
    format(string(Whole), "Prolog ended without an answer, with status ~w.~n~w", [Status, Log]),
    split_string(Whole, "", "\n", [Text]).

obstacle_messages(Obstacles, Said) :-
    (   Obstacles = [_-Text, _-Text]
    ->  Said = [error-Text]
    ;   ( Obstacles = [_] -> Start = "Only under" ; Start = "Under" ),
        findall(error-Message,
                ( member(Name-Text, Obstacles), format(string(Message), "~w ~w: ~w", [Start, Name, Text]) ),
                Said)
    ).

note(_, Chrx, Text) :-
    split_string(Chrx.log, "", "\n", [Log]),
    Log \== "",
    string_concat("Under chrx, Prolog printed:\n", Log, Text).
note(Chr, Chrx, "No CHR rules were loaded, so neither library had anything to do.") :-
    forall(member(Trial, [Chr, Chrx]), ( trial_snapshot(Trial, Snapshot), get_dict(modules, Snapshot, []) )).

trial_snapshot(Trial, Snapshot) :-
    get_dict(ending, Trial, ran(Snapshot, _, _)).

report(Chr, Chrx, Report) :-
    maplist(part_verdict(Chr, Chrx), [output, answer, store], Verdicts),
    maplist(verdict_name, Verdicts, [Output, Answer, Store]),
    ( memberchk(differ(First), Verdicts) -> Difference = First ; Difference = null ),
    maplist(trial_report, [Chr, Chrx], [One, Other]),
    Report = comparison{output: Output, answer: Answer, store: Store, difference: Difference, chr: One, chrx: Other}.

verdict_name(Verdict, Name) :-
    functor(Verdict, Name, _).

report_status(Report, Status) :-
    _{output: Output, answer: Answer, store: Store} :< Report,
    once(( member(Verdict-Status, [differ-finding, undecided-undecided, agree-clean]),
           memberchk(Verdict, [Output, Answer, Store])
         )).

% Verdict is `agree`, `undecided` or differ(Difference).
part_verdict(Chr, Chrx, Part, Verdict) :-
    (   Part == output,
        member(Name-Kind, [output-standard_output, errors-standard_error]),
        maplist(written(Name), [Chr, Chrx], [File1, File2]),
        output_difference(File1, File2, line(Number, Text1, Text2))
    ->  Verdict = differ(_{kind: Kind, line: Number, chr: Text1, chrx: Text2})
    ;   maplist(trial_snapshot, [Chr, Chrx], Snapshots)
    ->  ended_verdict(Part, Snapshots, Verdict)
    ;   Verdict = undecided
    ).

written(Name, Trial, File-Extent) :-
    trial_file(Trial, Name, File),
    ( trial_snapshot(Trial, _) -> Extent = whole ; Extent = cut ).

ended_verdict(output, _, agree).
ended_verdict(answer, Snapshots, Verdict) :-
    maplist(get_dict(answer), Snapshots, [shown(Answer1, Text1), shown(Answer2, Text2)]),
    ( Answer1 == Answer2 -> Verdict = agree ; Verdict = differ(_{kind: answer, line: null, chr: Text1, chrx: Text2}) ).
ended_verdict(store, Snapshots, Verdict) :-
    maplist(get_dict(store), Snapshots, [Store1, Store2]),
    store_verdict(Store1, Store2, Found),
    (   memberchk(Found-Kind, [only(Text1, Text2)-store, sharing(Text1, Text2)-store_variables])
    ->  Verdict = differ(_{kind: Kind, line: null, chr: Text1, chrx: Text2})
    ;   Verdict = Found
    ).

trial_report(Trial, Report) :-
    get_dict(ending, Trial, Ending),
    ending_report(Ending, Report).

ending_report(ran(Snapshot, LoadSeconds, Seconds),
              _{answer: Text, stored: Count, seconds: Seconds, load_seconds: LoadSeconds, stopped: null}) :-
    _{answer: shown(_, Text), store: Store} :< Snapshot,
    length(Store, Count).
ending_report(stopped(Limit), _{answer: null, stored: null, seconds: null, load_seconds: null, stopped: Text}) :-
    (   Limit = seconds(Seconds)
    ->  format(string(Text), "stopped after ~w s; --time-limit sets that", [Seconds])
    ;   Limit = megabytes(Most)
    ->  format(string(Text), "stopped after ~d MB of output", [Most])
    ;   Text = "ran out of memory"
    ).
