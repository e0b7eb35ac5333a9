:- module(chrx_evaluation, []).

/** <module> The dynamic priorities that the engine cannot evaluate itself

Compiled rules call these.
*/

:- public priority_value/2, priority_error/2.

%!  priority_value(+Expression:ground, -Priority:atomic) is det.
%
%   Priority is a number, or `invalid`. The error waits until the rule could fire, as its guard may rule that out.

priority_value(Expression, Priority) :-
    (   catch(Value is Expression, error(_, _), fail),
        Value =:= Value
    ->  Priority = Value
    ;   Priority = invalid
    ).

%!  priority_error(+Expression:ground, +Where:atom) is det.
%
%   Raises the error for an invalid priority.

priority_error(Expression, Where) :-
    catch(Value is Expression, error(Formal, _), true),
    ignore(Formal = type_error(number, Value)),
    throw(error(Formal, context(_, Where))).
