:- module(chrx_stability, [is_pure/1, some_test/2, stays/3]).

/** <module> Whether a test has side effects, and whether bindings can change its outcome

    X == Y      once true, stays true; once false, a binding can still make it true
    var(X)      once false, stays false

The analyses rely on a test's outcome at a later time only if it *stays* in this sense. The answers here come from the
form of the test alone, and err on the safe side: a test that is not understood does not stay.
*/

:- set_module(base(system)).

:- use_module(library(apply), [maplist/2]).
:- use_module(outcomes, [type_test_kinds/2]).

%!  is_pure(+Test:compound) is semidet.
%
%   No part of Test has a side effect.

is_pure(Test) :-
    \+ some_test(Test, effect).

%!  some_test(+Test:compound, ?Part:compound) is nondet.
%
%   Part is Test, or a test inside it.

some_test(Test, Test).
some_test(Test, Part) :-
    memberchk(Test, [(_, _), or(_, _), not(_), if(_, _, _)]),
    arg(_, Test, Inner),
    some_test(Inner, Part).

%!  stays(+Outcome:boolean, +Ground:any, +Test:compound) is semidet.
%
%   Once Test has had Outcome, it has it after any binding, given that the variables of Ground are ground. The
%   literature calls a test that stays false *anti-monotone*.

stays(Outcome, Ground, Test) :-
    \+ \+ ( make_ground(Ground), stays(Test, Outcome) ).

make_ground(Term) :-
    term_variables(Term, Variables),
    maplist(=(0), Variables).

stays(true, _).
stays(fail, _).
stays((A, B), Outcome) :-
    ( Outcome == true -> true ; gains_no_error(A) ),
    stays(A, Outcome),
    stays(B, Outcome).
stays(or(A, B), Outcome) :-
    branch_stays(A, Outcome),
    ( Outcome == false -> true ; gains_no_error(A) ),
    branch_stays(B, Outcome).
stays(not(A), Outcome) :-
    ( Outcome == true -> branch_stays(A, false) ; branch_stays(A, true) ).
stays(if(If, Then, Else), Outcome) :-
    is_settled(If),
    branch_stays(Then, Outcome),
    branch_stays(Else, Outcome).
stays(same(X, Y), Outcome) :-
    ( Outcome == true -> true ; ground(X-Y) ).
stays(shape(X, Skeleton), Outcome) :-
    ( ground(X) -> make_ground(Skeleton) ; Outcome == true ).
stays(define(Variable, Term), _) :-
    ( ground(Term) -> make_ground(Variable) ; true ).
stays(kind(X, Kinds), Outcome) :-
    (   ground(X)
    ->  true
    ;   type_test_kinds(var, Kinds)
    ->  Outcome == false
    ;   Outcome == true
    ).
stays(compare(_, A, B), _) :-
    make_ground(A-B).
stays(value(Variable, A), _) :-
    make_ground(Variable-A).
stays(pure(Goal), _) :-
    ground(Goal).

% What a branch shows to be ground may not have been looked at.
branch_stays(Test, Outcome) :-
    \+ \+ stays(Test, Outcome).

% Whichever outcome it has had, no binding makes it raise an error.
gains_no_error(Test) :-
    (   is_settled(Test)
    ->  true
    ;   \+ ( some_test(Test, Part), memberchk(Part, [compare(_, _, _), value(_, _), opaque, effect]) )
    ).

% Whichever outcome it has had, it keeps.
is_settled(Test) :-
    \+ ( some_test(Test, Part), is_unsettled(Part) ).

is_unsettled(opaque).
is_unsettled(effect).
is_unsettled(Test) :-
    memberchk(Test, [same(_, _), shape(_, _), kind(_, _), pure(_)]),
    \+ ground(Test).
