:- module(test_support,
          [ say/1, prints/2, store/1, load_rules/2, messages/2, with_folder/2, write_file/4, swipl/4, project_file/2,
            native_bytes/1, chrx_command/4, chrx_command/5
          ]).

:- use_module(library(filesex)).
:- use_module(library(process)).
:- use_module(library(chrx), [find_chr_constraint/1]).

:- meta_predicate prints(0, +), messages(0, -), with_folder(-, 0).

% Prints a term and a space, with its variables as A, B and so on.
say(Term) :-
    \+ \+ ( copy_term_nat(Term, Copy), numbervars(Copy, 0, _), print(Copy), put_char(' ') ).

% Goal's output, followed by `failed` or raised(Error) if that is how it ended, is Expected.
prints(Goal, Expected) :-
    with_output_to(string(Output), outcome(Goal)),
    split_string(Output, "", " \n", [Found]),
    (   Found == Expected
    ->  true
    ;   throw(error(format("expected ~q, found ~q", [Expected, Found]), _))
    ).

outcome(Goal) :-
    catch(( \+ \+ Goal -> true ; write(failed) ), Ball,
          ( ( Ball = error(Formal, _) -> true ; Formal = Ball ), print(raised(Formal)) )).

store(Sorted) :-
    findall(Copy, ( find_chr_constraint(Constraint), copy_term_nat(Constraint, Copy) ), All),
    msort(All, Sorted).

% Loads Text as a new Module that imports library(chrx) on its first line.
load_rules(Module, Text) :-
    (   var(Module)
    ->  gensym(rules_, Module)
    ;   true
    ),
    format(string(Source), ":- module(~q, []). :- use_module(library(chrx)).~n~w~n", [Module, Text]),
    setup_call_cleanup(open_string(Source, In), load_files(Module, [stream(In)]), close(In)).

% The errors and warnings that Goal prints, each as message(Kind, Line, Text).
:- thread_local heard/1.

messages(Goal, Messages) :-
    setup_call_cleanup(asserta((user:thread_message_hook(Term, Kind, Lines) :- hear(Term, Kind, Lines)), Hook),
                       once(Goal),
                       erase(Hook)),
    findall(Message, retract(heard(Message)), Messages).

:- public hear/3.

hear(Term, Kind, Lines) :-
    memberchk(Kind, [error, warning]),
    ignore(( Term = chrx(_:Line, _) ; source_location(_, Line) )),
    with_output_to(string(Text), print_message_lines(current_output, '', Lines)),
    assertz(heard(message(Kind, Line, Text))).

with_folder(Folder, Goal) :-
    tmp_file(chrx, Folder),
    setup_call_cleanup(make_directory(Folder), once(Goal), delete_directory_and_contents(Folder)).

write_file(Folder, Name, Text, File) :-
    directory_file_path(Folder, Name, File),
    setup_call_cleanup(open(File, write, Out, [encoding(utf8)]), write(Out, Text), close(Out)).

project_file(Relative, File) :-
    module_property(test_support, file(This)),
    atom_concat('../../', Relative, Path),
    absolute_file_name(Path, File, [relative_to(This)]).

% Runs another Prolog on the same library and engine. Output has its standard output and error.
swipl(Arguments, Input, Status, Output) :-
    swipl('.', Arguments, Input, Status, Output).

chrx_command(Folder, Arguments, Code, Output) :-
    chrx_command(Folder, Arguments, "", Code, Output).

chrx_command(Folder, Arguments, Input, Code, Output) :-
    project_file('app/chrx.pl', Command),
    swipl(Folder, [Command|Arguments], Input, exit(Code), Output).

swipl(Folder, Arguments, Input, Status, Output) :-
    project_file(prolog, Library),
    once(file_search_path(chrx_lib, Engine)),
    maplist(atom_concat, ['library=', 'chrx_lib='], [Library, Engine], [LibraryPath, EnginePath]),
    current_prolog_flag(executable, Prolog),
    process_create(Prolog, ['-q', '-f', none, '-p', LibraryPath, '-p', EnginePath|Arguments],
                   [stdin(pipe(In)), stdout(pipe(Out)), stderr(pipe(Out)), cwd(Folder), process(Process)]),
    set_stream(Out, encoding(utf8)),
    write(In, Input),
    close(In),
    read_string(Out, _, Output),
    close(Out),
    process_wait(Process, Status).

native_bytes(Bytes) :-
    b_getval(chrx_state, State),
    chrx_foreign:native_memory(State, Bytes).
