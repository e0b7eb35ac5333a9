% Loads and runs the suites in prolog/ that are named after --, or else all of them.
:- use_module(library(plunit)).
:- use_module(stress, [renew_stress/0]).

suite_file(Folder, File) :-
    current_prolog_flag(os_argv, Arguments),
    ( append(_, [--|Names], Arguments) -> true ; Names = [] ),
    ( Names == [] -> Name = * ; member(Name, Names) ),
    format(atom(Pattern), '~w/prolog/~w.pl', [Folder, Name]),
    expand_file_name(Pattern, Files),
    member(File, Files).

:- prolog_load_context(directory, Folder),
   findall(File, suite_file(Folder, File), Files),
   load_files(Files, [imports([]), if(not_loaded)]).

% tools/sanitize runs this first.
collect_often :-
    set_prolog_flag(agc_margin, 200),
    set_prolog_stack(global, factor(1)).

% In the stress mode, each test starts with a full allowance of collections.
:- multifile user:message_hook/3.

user:message_hook(plunit(Event), _, _) :-
    functor(Event, begin, _),
    renew_stress,
    fail.

main :-
    run_tests.
