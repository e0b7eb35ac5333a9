:- module(chrx_programs, [loaded_program/4, described/3, stored_form/2, install/1, program_plan/2]).

/** <module> The compiled programs that are loaded

A *program* is what the compiler makes of the rules of one file. Its *key* is an atom that changes whenever the rules do.
The file adds three kinds of fact to this module, so unloading the file takes its program away:

  - program/4 has the program's module and its constraints;
  - plan/2 has the *plan*, which the engine runs, and which docs/plan.md describes;
  - description/3 has what the tools and the error messages know of each rule and each constraint.
*/

:- set_module(base(system)).
:- set_prolog_flag(generate_debug_info, false).

:- autoload(library(apply), [maplist/3]).
:- use_module(foreign, [collect_if_due/1, load_plan/1]).

% fixed_names.pl declares the first three too, but some tools load this module without it.
:- multifile program/4, plan/2, description/3, installed/1.

%!  loaded_program(?Key:atom, ?Module:atom, -Symbols:list(compound), -Properties:list) is nondet.
%
%   Programs come in the order in which their compilation finished. Symbols has the Name/Arity of each constraint, as
%   declared, and the atom `hidden` in place of one that the compiler made. Properties has `hidden` if the toplevel does
%   not show the store, `traceable` if option `debug` was on, and `in_prolog` if option `native_predicates` was off.

loaded_program(Key, Module, Symbols, Properties) :-
    program(Key, Module, Symbols, Properties),
    current_module(Module).

%!  described(+Key:atom, ?Subject:any, -Properties:list(compound)) is nondet.
%
%   Subject is a rule's number, or a constraint's Name/Arity. The planner's descriptions.pl lists the properties.

described(Key, Subject, Properties) :-
    description(Key, Subject, Stored),
    renamed('$chrx_dot', '.', Stored, Properties).

%!  stored_form(+Properties:list(compound), -Stored:list(compound)) is det.
%
%   Stored is what a compiled file keeps of a description. A rule may have `Dict.key` in it, which Prolog would evaluate
%   if it stood in a fact, so the dot gets another name there.

stored_form(Properties, Stored) :-
    renamed('.', '$chrx_dot', Properties, Stored).

renamed(Old, New, Term0, Term) :-
    (   compound(Term0)
    ->  compound_name_arguments(Term0, Name0, Arguments0),
        ( Name0 == Old -> Name = New ; Name = Name0 ),
        maplist(renamed(Old, New), Arguments0, Arguments),
        compound_name_arguments(Term, Name, Arguments)
    ;   Term = Term0
    ).

%!  install(+Key:atom) is det.
%
%   Loads the plan now, so that a fault in it is reported with the file. Other threads load it when they need it.
%   The engine gets a chance to free the programs that this one replaces.

install(Key) :-
    program_plan(Key, Plan),
    load_plan(Plan),
    \+ \+ ( b_getval(chrx_state, State), collect_if_due(State) ),
    forall(installed(Key), true).

%!  installed(+Key:atom) is nondet.
%
%   A hook, called when the calling thread has loaded a file's program.

%!  program_plan(+Key:atom, -Plan:compound) is semidet.
%
%   Plan is that of the program Key. The engine calls this when a thread first uses the program.

program_plan(Key, Plan) :-
    once(plan(Key, Plan)).
