% Loads and runs every suite in prolog/. Arguments after -- name the suites to run.
:- use_module(library(plunit)).
:- use_module(stress, [renew_stress/0]).

:- prolog_load_context(directory, Folder),
   directory_file_path(Folder, 'prolog/*.pl', Pattern),
   expand_file_name(Pattern, Files),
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
    current_prolog_flag(argv, Arguments),
    include([Argument]>>( atom_concat(test_, Argument, Module), current_module(Module) ), Arguments, Suites),
    (   Suites == []
    ->  run_tests
    ;   run_tests(Suites)
    ).
