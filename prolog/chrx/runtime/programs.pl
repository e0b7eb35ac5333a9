:- module(chrx_programs, [loaded_program/4, described/3, stored_form/2, install/1, program_plan/2]).

/** <module> The compiled programs

A compiled file adds clauses to program/4, plan/2 and description/3, so unloading the file takes its program away.
*/

:- set_module(base(system)).
:- set_prolog_flag(generate_debug_info, false).

:- autoload(library(apply), [maplist/3]).
:- use_module(foreign, [keep_house/1, load_plan/1]).

:- multifile installed/1.

%!  loaded_program(?Key:atom, ?Module:atom, -Symbols:list(compound), -Properties:list) is nondet.
%
%   In the order in which their compilation finished. Symbols are the Name/Arity of its constraints, as declared,
%   with `hidden` in place of one that the compiler made. Properties may have `hidden`, and `traceable`.

loaded_program(Key, Module, Symbols, Properties) :-
    program(Key, Module, Symbols, Properties),
    current_module(Module).

%!  described(+Key:atom, ?Subject:any, -Properties:list(compound)) is nondet.
%
%   Subject is a rule's number, or a constraint's Name/Arity. compiler/plan/descriptions.pl lists the properties.

described(Key, Subject, Properties) :-
    description(Key, Subject, Stored),
    renamed('$chrx_dot', '.', Stored, Properties).

%!  stored_form(+Properties:list(compound), -Stored:list(compound)) is det.
%
%   A rule may have `Dict.key` in it, which Prolog would evaluate if it stood in a fact.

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
    \+ \+ ( b_getval(chrx_state, State), keep_house(State) ),
    forall(installed(Key), true).

%!  installed(+Key:atom) is nondet.
%
%   A hook, called when the calling thread has loaded a file's program.

%!  program_plan(+Key:atom, -Plan:compound) is semidet.
%
%   The engine calls this too.

program_plan(Key, Plan) :-
    once(plan(Key, Plan)).
