:- module(chrx_conditional_compilation, [conditional/4, section_status/2]).

/** <module> Follow `:- if`, as far as that is possible without the file's code

    :- if(exists_source(library(clpfd))).       can be decided, as it asks only about the system
    :- if(my_setting(fast)).                    cannot, as it calls the user's predicate

A *section* is the text between two of the directives `if`, `elif`, `else` and `endif`. Its status is `on` if the loader
would load it, `off` if it would skip it, and unknown(Place) if that depends on the condition at Place. A condition is
only ever run if it consists of the harmless goals that is_about_the_system/1 lists.

The reader's state is a list with section(Status, Taken) for each open `:- if`, the innermost first. Status is that of
the current branch. Taken says in the same way whether any branch so far has been on, which decides the later ones.
*/

:- set_module(base(system)).

:- use_module(library(lists), [member/2]).
:- use_module(library(terms), [mapsubterms/3]).
:- use_module('../../program/goals', [goal_part/2, is_comparison/1]).
:- use_module(paths, [source_path/3]).

%!  conditional(@Term:any, +Place:compound, +Sections0:list, -Sections:list) is semidet.
%
%   Term is one of the four directives, and Sections is the state after it. Raises an error if it belongs to no `:- if`.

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
    (   memberchk(Goal,
                  [true, fail, false, current_prolog_flag(_, _), exists_source(_), _ = _, _ == _, _ \== _, _ \= _])
    ->  true
    ;   is_comparison(Goal),
        forall(arg(_, Goal, Side), \+ compound(Side))
    ).

as_read_from(File, Term, source_path(Specification, File, _)) :-
    nonvar(Term),
    Term = exists_source(Specification).

%!  section_status(+Sections:list, -Status:any) is det.
%
%   Status is that of a term inside all of Sections. It is `off` if any of them is, and `on` only if all are.

section_status(Sections, Status) :-
    (   member(Status, [off, unknown(_)]),
        memberchk(section(Status, _), Sections)
    ->  true
    ;   Status = on
    ).
