:- module(chrx_numbering, [number_variables/2, number_added_variables/1]).

/** <module> Give numbers to the variables of an occurrence

    occurrence(1, [X, Y], [], [h(0)], [call(q/1, [X])])

becomes

    occurrence(1, [v(1), unused], [], [h(0)], [call(q/1, [v(1)])])

Steps are written with Prolog variables, but a finished plan is ground. The numbers only have to be distinct within one
occurrence.
*/

:- set_module(base(system)).

:- use_module(library(apply), [foldl/4, maplist/2]).

%!  number_variables(+Occurrence0:compound, -Occurrence:compound) is det.
%
%   Occurrence is a ground copy. Its variables are v(1), v(2) and so on, or `unused` if they appear only once.

number_variables(Occurrence0, Occurrence) :-
    copy_term(Occurrence0, Occurrence),
    term_singletons(Occurrence, Unused),
    maplist(=(unused), Unused),
    number_from(1, Occurrence).

%!  number_added_variables(?Steps:list) is det.
%
%   Steps are to be added to an occurrence that has its numbers already. Binds their Prolog variables to numbers that
%   the occurrence cannot be using, since the engine allows a rule at most 65,535 variables.

number_added_variables(Steps) :-
    number_from(100000, Steps).

number_from(First, Term) :-
    term_variables(Term, Variables),
    foldl(number_variable, Variables, First, _).

number_variable(v(Number), Number, Next) :-
    Next is Number + 1.
