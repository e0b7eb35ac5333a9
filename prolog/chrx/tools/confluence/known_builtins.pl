:- module(chrx_known_builtins,
          [is_understood/2, depends_on_flags/2, is_output/2, is_library_call/2, holds/1, only_answer/1, value_of/2]).

/** <module> The Prolog goals that the confluence check can run by itself

The check runs none of the user's code, but it would decide little if it could not work out `3 > 0` or `M is 3 - 1`. So
it knows three groups of goals:

  - *understood* goals, which are tests, unification, arithmetic and a few searches of lists;
  - *library calls*, such as length/2, which it runs only in the search for a witness;
  - *output*, which it skips in that search.

A goal belongs to a group only if the file has not given its name another meaning. Running one has no effect outside the
check. A goal that could take long or fill the memory, such as `X is 9 ** 9 ** 9`, raises an error, which the callers
take to mean that its outcome is unknown.
*/

:- set_module(base(system)).

:- use_module(library(apply), [maplist/2, maplist/3]).
:- use_module(library(lists), [member/2]).
:- use_module(library(occurs), [sub_term/2]).
:- use_module(library(solution_sequences), [limit/2]).
:- use_module('../../program/goals',
              [goal_symbol/3, is_comparison/1, is_expression/1, is_left_alone/2, is_library_goal/2]).
:- use_module('../../program/program', [program_module/2, program_option/3]).

most_bits(4096).

%!  is_understood(@Goal:any, +Program:compound) is semidet.
%
%   holds/1 can run Goal. Goal is a single goal, and not a control construct.

is_understood(Goal, Program) :-
    nonvar(Goal),
    (   is_left_alone(Goal, Program)
    ->  ( is_comparison(Goal) -> Goal =.. [_|Sides] ; Goal = (_ is Side) -> Sides = [Side] ; Sides = [] ),
        forall(member(Expression, Sides), is_expression(Expression)),
        \+ depends_on_flags(Goal, Program)
    ;   is_library_goal(Goal, Program)
    ->  true
    ;   Goal = is_list(_),
        is_not_redefined(Goal, Program)
    ).

%!  depends_on_flags(@Goal:any, +Program:compound) is semidet.
%
%   Goal divides or takes a power, and the file sets a flag that changes the result of that.

depends_on_flags(Goal, Program) :-
    program_option(Program, own_division, on),
    once(( sub_term(Term, Goal), member(Operation, [_ / _, _ ** _, _ ^ _]), subsumes_term(Operation, Term) )).

%!  is_library_call(+Goal:callable, +Program:compound) is semidet.
%
%   Goal calls one of the library predicates that only_answer/1 can run.

is_library_call(Goal, Program) :-
    functor(Goal, Name, Arity, _),
    memberchk(Name/Arity,
              [ succ/2, length/2, functor/3, arg/3, (=..)/2, atom_length/2, sort/2, msort/2, append/3, reverse/2,
                member/2, memberchk/2, select/3, selectchk/3, delete/3, nth0/3, nth1/3, sum_list/2, max_list/2,
                min_list/2
              ]),
    is_not_redefined(Goal, Program).

%!  only_answer(+Goal:callable) is semidet.
%
%   Runs the library call Goal. Raises an error if it has more than one answer, or would take long.

only_answer(Goal) :-
    most_bits(Most),
    (   \+ ( memberchk(Goal, [length(_, Count), functor(_, _, Count)]), integer(Count), Count > Most ),
        \+ ( memberchk(Goal, [sum_list(List, _), max_list(List, _), min_list(List, _)]),
             \+ ( is_list(List), maplist(number, List) ) ),
        call_with_inference_limit(findall(x, limit(2, lists:Goal), Answers), 10000, Result),
        Result \== inference_limit_exceeded,
        Answers \= [_, _]
    ->  once(lists:Goal)
    ;   throw(error(permission_error(call, goal, Goal), _))
    ).

%!  is_output(+Goal:callable, +Program:compound) is semidet.
%
%   Goal succeeds once, and does nothing but print.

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
%   Runs Goal, which is made of understood goals and control constructs. It raises the errors that Prolog would, and
%   also one if a number gets very large or a list has an unbound tail.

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
%
%   As `Value is Expression`, but raises an error if a number gets very large, or if the value could differ between
%   runs.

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
