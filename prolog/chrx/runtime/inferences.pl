:- module(chrx_inferences, [is_limited/0]).

/** <module> Let call_with_inference_limit/3 stop rules

Prolog counts an inference for each call of a predicate, and rules make no such calls. So while a limit is in force, the
engine has Prolog make one call for each of its own steps. A step is a call of a constraint, or a look at a candidate.
*/

:- set_module(base(system)).
:- set_prolog_flag(generate_debug_info, false).
:- set_prolog_flag(optimise, true).

:- public count_as_inferences/1.

%!  count_as_inferences(+Steps:nonneg) is det.
%
%   The engine calls this now and then during a long run.

count_as_inferences(Steps) :-
    (   is_limited
    ->  spend(Steps)
    ;   true
    ).

%!  is_limited is semidet.
%
%   An inference limit is in force.

% The limit can be read only by setting one. Putting the old one back fails, as it does in call_with_inference_limit/3.
is_limited :-
    Far is 1 << 60,
    '$inference_limit'(Far, Limit),
    \+ '$inference_limit_false'(Limit),
    Limit < Far.

spend(Steps) :-
    (   Steps > 0
    ->  Left is Steps - 1,
        spend(Left)
    ;   true
    ).
