:- module(chrx_changes, [watch_for_changes/0, quietly/1, remembered/2]).

/** <module> Notice when translations may be out of date

A file is loaded again, a predicate is wrapped or made dynamic, or the debugger is switched on. From then on a predicate
may mean something else, or has to show its calls. SWI-Prolog has no event for most of this, so this module wraps the
builtins through which it all happens. It does so only once something has been translated.

Any such change makes all threads forget all translations. What is still hot is then translated again.
*/

:- set_module(base(system)).

:- use_module('../runtime/foreign', [code_version/1, forget_procedures/0]).
:- use_module(wrappers, [add_wrapper/3, remove_wrapper/1]).

:- meta_predicate quietly(0), remembered(1, ?).

%!  changing is nondet.
%
%   A hook, called at each change.

:- multifile changing/0.

:- dynamic is_watching/0.
:- volatile is_watching/0.
:- thread_local is_quiet/0, answered_at/1, answer/3.
:- volatile is_quiet/0, answered_at/1, answer/3.

% The last two change no code, but the engine cannot count as they need.
changes_code('$start_consult').
changes_code('$end_consult').
changes_code('$record_clause').
changes_code('$qlf_load').
changes_code('$unload_file').
changes_code('$destroy_module').
changes_code('$set_predicate_attribute').
changes_code('$c_wrap_predicate').
changes_code('$import').
changes_code(import).
changes_code(abolish).
changes_code(redefine_system_predicate).
changes_code(call_with_depth_limit).
changes_code(call_with_inference_limit).

watched(Home:Head) :-
    changes_code(Name),
    current_predicate(Name, system:Head),
    predicate_property(system:Head, implementation_module(Home)).

%!  watch_for_changes is det.
%
%   From now on, changes are noticed.

watch_for_changes :-
    (   is_watching
    ->  true
    ;   with_mutex(chrx_changes, start_watching)
    ).

start_watching :-
    (   is_watching
    ->  true
    ;   quietly(forall(( watched(Head), notice(Head, Notice) ), add_wrapper(Head, Call, ( Notice, Call, Notice )))),
        asserta((user:message_hook(debug_mode(_), _, _) :- chrx_changes:changed, fail)),
        assertz(is_watching)
    ).

notice(_:Head, chrx_changes:Notice) :-
    ( functor(Head, Name, _), memberchk(Name, [import, '$import']) -> Notice = imported ; Notice = changed ).

% A saved state should start as the program did.
stop_watching :-
    (   retract(is_watching)
    ->  changed,
        forall(watched(Head), remove_wrapper(Head)),
        ignore(retract((user:message_hook(debug_mode(_), _, _) :- chrx_changes:changed, fail)))
    ;   true
    ).

:- initialization(stop_watching, prepare_state).

:- public changed/0, imported/0.
:- '$hide'(changed/0).
:- '$hide'(imported/0).

% The translator knows beforehand what the autoloader will import.
imported :-
    ( system:'$autoload_nesting'(Level), Level > 0 -> true ; changed ).

changed :-
    (   is_quiet
    ->  true
    ;   forget_procedures,
        forall(changing, true)
    ).

%!  quietly(:Goal:callable) is semidet.
%
%   As once/1, for a change that the translator makes itself.

quietly(Goal) :-
    setup_call_cleanup(asserta(is_quiet, Reference), once(Goal), erase(Reference)).

%!  remembered(:Question:callable, ?Answer:any) is semidet.
%
%   Answer is the first answer of call(Question, Answer), which has to have one. Question is ground. It is asked once in
%   each thread, until the next change.

remembered(Question, Answer) :-
    code_version(Version),
    (   answered_at(Version)
    ->  true
    ;   retractall(answer(_, _, _)),
        retractall(answered_at(_)),
        assertz(answered_at(Version))
    ),
    term_hash(Question, Hash),
    (   answer(Hash, Question, Found)
    ->  true
    ;   once(call(Question, Found)),
        assertz(answer(Hash, Question, Found))
    ),
    Answer = Found.
