:- module(chrx_builtins, [is_understood/2, is_output/2, holds/1, value_of/2]).

/** <module> The Prolog goals that the checker can work out for itself

They are tests and arithmetic, and have no effects.
*/

:- use_module(library(apply), [maplist/3]).
:- use_module(library(lists), [member/2]).
:- use_module('../compiler/goals', [goal_symbol/3, is_comparison/1, is_expression/1, is_left_alone/2, is_library_goal/2]).
:- use_module('../compiler/program', [program_module/2]).

most_bits(4096).

%!  is_understood(@Goal:any, +Program:compound) is semidet.
%
%   holds/1 can run Goal, which is no control construct.

is_understood(Goal, Program) :-
    nonvar(Goal),
    (   is_left_alone(Goal, Program)
    ->  ( is_comparison(Goal) -> Goal =.. [_|Sides] ; Goal = (_ is Side) -> Sides = [Side] ; Sides = [] ),
        forall(member(Expression, Sides), is_expression(Expression))
    ;   is_library_goal(Goal, Program)
    ->  true
    ;   Goal = is_list(_),
        is_not_redefined(Goal, Program)
    ).

%!  is_output(+Goal:callable, +Program:compound) is semidet.
%
%   Goal succeeds once, and only prints.

is_output(Goal, Program) :-
    (   memberchk(Goal, [nl, write(_), writeq(_), writeln(_), print(_)])
    ->  true
    ;   ( Goal = format(Text) ; Goal = format(Text, _) ),
        atomic(Text),
        \+ sub_atom(Text, _, _, _, '~@')
    ),
    is_not_redefined(Goal, Program).

is_not_redefined(Goal, Program) :-
    \+ goal_symbol(Goal, Program, _),
    program_module(Program, Module),
    \+ predicate_property(Module:Goal, dynamic).

%!  holds(+Goal:callable) is nondet.
%
%   Goal has understood parts only. It raises what Prolog would, or an error if a number gets very large or a list is
%   open-ended.

holds(Goal) :-
    (   control(Goal, Wrapped)
    ->  call(Wrapped)
    ;   Goal = (Result is Expression)
    ->  value_of(Expression, Result)
    ;   is_comparison(Goal)
    ->  Goal =.. [Name|Sides],
        maplist(value_of, Sides, [Left, Right]),
        call(Name, Left, Right)
    ;   memberchk(Goal, [member(_, List), memberchk(_, List), selectchk(_, List, _)]),
        \+ is_list(List)
    ->  throw(error(type_error(list, List), _))
    ;   call(lists:Goal)
    ).

control((A, B), (holds(A), holds(B))).
control((If -> Then ; Else), (holds(If) -> holds(Then) ; holds(Else))).
control((If *-> Then ; Else), (holds(If) *-> holds(Then) ; holds(Else))).
control((A ; B), (holds(A) ; holds(B))).
control((If -> Then), (holds(If) -> holds(Then))).
control((If *-> Then), (holds(If), holds(Then))).
control(\+ A, \+ holds(A)).

%!  value_of(+Expression:any, ?Value:number) is semidet.

value_of(Expression, Value) :-
    (   number(Expression)
    ->  Result = Expression
    ;   ground(Expression),
        is_expression(Expression)
    ->  Expression =.. [Name|Arguments],
        maplist(value_of, Arguments, Numbers),
        Operation =.. [Name|Numbers],
        ( is_too_large(Operation) -> throw(error(resource_error(memory), _)) ; Result is Operation )
    ;   throw(error(type_error(evaluable, Expression), _))
    ),
    Value = Result.

is_too_large(Operation) :-
    most_bits(Most),
    compound(Operation),
    (   member(Operation, [_ ** Count, _ ^ Count, _ << Count, _ >> Count]),
        abs(Count) > Most
    ;   arg(_, Operation, Number),
        rational(Number, Numerator, Denominator),
        msb(abs(Numerator) + Denominator) > Most
    ).
