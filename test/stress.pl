:- module(test_stress, [renew_stress/0]).

/** <module> The tests' side of the stress mode, which cpp/swipl/stress.h describes
*/

%!  renew_stress is det.
%
%   The next thousand or so calls from the engine into Prolog are all stressed. It does nothing in an ordinary build.

renew_stress :-
    forall(current_predicate(renew_stress, chrx_foreign:Head), chrx_foreign:Head).
