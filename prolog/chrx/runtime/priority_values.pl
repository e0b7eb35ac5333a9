:- module(chrx_priority_values, [evaluate_priority/2, plain_number/2, raise_priority_error/2]).

/** <module> The dynamic priorities that the engine cannot evaluate itself

The engine evaluates a priority such as `D + 2` itself while the numbers are small integers or ordinary floats. For any
other value, such as a big integer or a term that is no number, the compiled rule calls these predicates.
*/

:- set_module(base(system)).

%!  evaluate_priority(+Expression:ground, -Priority:atomic) is det.
%
%   Priority is a number, or `invalid`. The error waits until the rule could fire, as its guard may rule that out.

evaluate_priority(Expression, Priority) :-
    (   catch(Value is Expression, error(_, _), fail),
        Value =:= Value
    ->  plain_number(Value, Priority)
    ;   Priority = invalid
    ).

%!  plain_number(+Number:number, -Plain:number) is det.
%
%   Equal numbers get one form, which the engine compares itself if it can: a small integer, or else a float.

plain_number(Number, Plain) :-
    (   abs(Number) < 1 << 62,
        Number =:= truncate(Number)
    ->  Plain is truncate(Number)
    ;   rational(Number),
        catch(Float is float(Number), error(evaluation_error(_), _), fail),
        abs(Float) < inf,
        Number is rational(Float)
    ->  Plain = Float
    ;   Plain = Number
    ).

%!  raise_priority_error(+Expression:ground, +Where:atom) is det.
%
%   Raises the error for an invalid priority. Where is a text that names the rule.

raise_priority_error(Expression, Where) :-
    catch(Value is Expression, error(Formal, _), true),
    ignore(Formal = type_error(number, Value)),
    throw(error(Formal, context(_, Where))).
