:- module(chrx_processes, [trial/5, trial_file/3]).

/** <module> Start a trial in a process of its own, and stop it at a limit

This is the parent's side, and trial.pl is the child's. They talk through the files in a scratch folder, such as
`chr/request` and `chr/ending`. The user's file name and goal are in the request, so no shell and no option parser sees
them.

The child is stopped if it takes too long or prints too much. It is also stopped if the parent gets an exception, so it
does not outlive the command.
*/

:- set_module(base(system)).

:- use_module(library(filesex), [directory_file_path/3]).
:- use_module(library(lists), [member/2, reverse/2]).
:- use_module(library(process), [process_create/3, process_kill/2, process_wait/2, process_wait/3]).
:- use_module(library(readutil), [read_file_to_string/3]).

% A goal that prints without end must not fill the disk.
most_megabytes(100).

%!  trial(+Scratch:atom, +Library:oneof([chr, chrx]), +Task:dict, +Seconds:number, -Trial:dict) is det.
%
%   Runs the `goal` of Task with its `file` under Library, for at most Seconds. Trial has the `library`, its `folder`
%   below Scratch, the text of its `log`, and its `ending`. That is one of the endings in trial.pl,
%   stopped(seconds(Limit)), stopped(megabytes(Limit)) or died(Status).

trial(Scratch, Library, Task, Seconds, trial{library: Library, folder: Folder, log: Log, ending: Ending}) :-
    directory_file_path(Scratch, Library, Folder),
    make_directory(Folder),
    write_request(Scratch, Folder, Library, Task),
    get_time(Now),
    Deadline is Now + Seconds,
    setup_call_catcher_cleanup(start(Folder, Process),
                               wait(Process, Folder, Deadline-Seconds, Status),
                               Catcher,
                               ( Catcher == exit -> true ; stop(Process) )),
    directory_file_path(Folder, log, LogFile),
    read_file_to_string(LogFile, Log, [encoding(utf8)]),
    ending(Status, Folder, Log, Ending).

%!  trial_file(+Trial:dict, +Name:oneof([output, errors]), -File:atom) is det.
%
%   File holds what the program of Trial has written to standard output (`output`) or to standard error (`errors`).

trial_file(Trial, Name, File) :-
    get_dict(folder, Trial, Folder),
    directory_file_path(Folder, Name, File).

write_request(Scratch, Folder, Library, Task) :-
    findall(Alias-Path, clause(user:file_search_path(Alias, Path), true), InOrder),
    reverse(InOrder, Paths),
    current_prolog_flag(stack_limit, Limit),
    directory_file_path(Scratch, input, Input),
    put_dict(_{library: Library, paths: Paths, stack_limit: Limit, input: Input}, Task, Request),
    with_new_file(Folder, request, Out, fast_write(Out, Request)),
    with_new_file(Folder, errors, _, true).

:- meta_predicate with_new_file(+, +, -, 0).

with_new_file(Folder, Name, Out, Goal) :-
    directory_file_path(Folder, Name, File),
    setup_call_cleanup(open(File, write, Out, [type(binary)]), Goal, close(Out)).

% The goal's prompts are not shown while it runs, so it gets nothing from a terminal.
start(Folder, Process) :-
    current_prolog_flag(executable, Prolog),
    module_property(chrx_processes, file(Here)),
    absolute_file_name('trial.pl', Script, [relative_to(Here)]),
    format(atom(Goal), '~k', [( use_module(Script, []), chrx_trial:run_trial(Folder) )]),
    ( stream_property(user_input, tty(true)) -> Input = null ; Input = std ),
    with_new_file(Folder, output, Output,
                  with_new_file(Folder, log, Log,
                                process_create(Prolog,
                                               ['-q', '-f', none, '--on-error=print', '-g', Goal, '-t', halt],
                                               [ stdin(Input), stdout(stream(Output)), stderr(stream(Log)),
                                                 process(Process)
                                               ]))).

wait(Process, Folder, Limit, Status) :-
    process_wait(Process, Found, [timeout(0)]),
    (   Found \== timeout
    ->  Status = Found
    ;   reached(Folder, Limit, Reached)
    ->  stop(Process),
        Status = stopped(Reached)
    ;   sleep(0.02),
        wait(Process, Folder, Limit, Status)
    ).

reached(_, Deadline-Seconds, seconds(Seconds)) :-
    get_time(Now),
    Now > Deadline.
reached(Folder, _, megabytes(Most)) :-
    most_megabytes(Most),
    member(Name, [output, errors, log]),
    directory_file_path(Folder, Name, File),
    size_file(File, Bytes),
    Bytes > Most * 1_000_000.

stop(Process) :-
    process_kill(Process, kill),
    process_wait(Process, _).

% The compiler of library(chr) writes its errors straight to standard error, so Prolog does not count them.
ending(Status, Folder, Log, Ending) :-
    directory_file_path(Folder, ending, File),
    (   sub_string(Log, _, _, _, "CHR compiler ERROR")
    ->  Ending = unloadable
    ;   Status = stopped(_)
    ->  Ending = Status
    ;   exists_file(File)
    ->  setup_call_cleanup(open(File, read, In, [type(binary)]), fast_read(In, Ending), close(In))
    ;   Ending = died(Status)
    ).
