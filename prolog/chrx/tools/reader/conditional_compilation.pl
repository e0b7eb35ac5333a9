:- module(chrx_conditional_compilation, [conditional/4, section_status/2]).

/** <module> Follow conditional compilation, as far as that needs none of the file's code

Sections has section(Status, Taken) for each open `:- if`, the innermost first. Status is `on`, `off` or unknown(Place).
Taken says the same of all its branches so far together.
*/

:- set_module(base(system)).

:- use_module(library(lists), [member/2]).
:- use_module(library(terms), [mapsubterms/3]).
:- use_module('../../program/goals', [goal_part/2, is_comparison/1]).
:- use_module(paths, [source_path/3]).

%!  conditional(@Term:any, +Place:compound, +Sections0:list, -Sections:list) is semidet.
%
%   Term is one of the four directives.

conditional(Term, Place, Sections0, Sections) :-
    subsumes_term((:- _), Term),
    Term = (:- Directive),
    nonvar(Directive),
    memberchk(Directive, [if(_), elif(_), else, endif]),
    (   next_sections(Directive, Place, Sections0, Sections)
    ->  true
    ;   Place = at(File, Line, _),
        throw(error(chrx_source(File:Line, unmatched(Directive)), _))
    ).

next_sections(if(Condition), Place, Outer, Sections) :-
    next_sections(elif(Condition), Place, [section(off, off)|Outer], Sections).
next_sections(elif(Condition), Place, [section(_, Taken0)|Outer], [section(Status, Taken)|Outer]) :-
    truth(Condition, Place, Truth),
    (   Taken0 == off
    ->  Status-Taken = Truth-Truth
    ;   ( Taken0 == on ; Truth == off )
    ->  Status-Taken = off-Taken0
    ;   Status-Taken = Taken0-Truth
    ).
next_sections(else, Place, Sections0, Sections) :-
    next_sections(elif(true), Place, Sections0, Sections).
next_sections(endif, _, [_|Outer], Outer).

truth(Condition, Place, Truth) :-
    (   forall(goal_part(Condition, Part), is_about_the_system(Part)),
        arg(1, Place, File),
        mapsubterms(as_read_from(File), Condition, Goal),
        catch(( \+ Goal -> Truth = off ; Truth = on ), error(_, _), fail)
    ->  true
    ;   Truth = unknown(Place)
    ).

is_about_the_system(Goal) :-
    nonvar(Goal),
    (   memberchk(Goal, [true, fail, false, current_prolog_flag(_, _), exists_source(_), _ = _, _ == _, _ \== _, _ \= _])
    ->  true
    ;   is_comparison(Goal),
        forall(arg(_, Goal, Side), \+ compound(Side))
    ).

as_read_from(File, Term, source_path(Specification, File, _)) :-
    nonvar(Term),
    Term = exists_source(Specification).

%!  section_status(+Sections:list, -Status:any) is det.

section_status(Sections, Status) :-
    (   member(Status, [off, unknown(_)]),
        memberchk(section(Status, _), Sections)
    ->  true
    ;   Status = on
    ).
