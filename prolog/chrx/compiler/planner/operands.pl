:- module(chrx_operands, [operand//4, operands//4, match//4]).

/** <module> Steps that build terms and take them apart

    match(X, f(Y, g(Y)))    becomes    unpack(X, f, [Y, A]), unpack(A, g, [B]), identical(B, Y)

Until a plan is numbered, its variables are the rule's own. The nonterminals of plan/ describe lists of steps, and
thread the list of variables that have a value, which are called known.
*/

:- set_module(base(system)).

:- use_module(library(apply), [foldl/5]).
:- use_module('../../program/goals', [is_large/1]).
:- use_module('../../base/terms', [is_among/2]).

%!  operand(+Term:any, -Operand:any, +Known0:list, -Known:list)// is det.
%
%   Operand is a variable or a constant that stands for Term.

operand(Term, Term, Known0, Known) -->
    { var(Term) },
    !,
    (   { is_among(Known0, Term) }
    ->  { Known = Known0 }
    ;   [fresh(Term)],
        { Known = [Term|Known0] }
    ).
operand(Term, Term, Known, Known) -->
    { is_constant(Term) },
    !.
operand(Term, Operand, Known, Known) -->
    { is_literal(Term) },
    !,
    [literal(Operand, Term)].
operand(Term, Operand, Known0, Known) -->
    { compound_name_arguments(Term, Name, Arguments) },
    operands(Arguments, Operands, Known0, Known),
    [build(Operand, Name, Operands)].

%!  operands(+Terms:list, -Operands:list, +Known0:list, -Known:list)// is det.

operands([], [], Known, Known) -->
    [].
operands([Term|Terms], [Operand|Operands], Known0, Known) -->
    operand(Term, Operand, Known0, Known1),
    operands(Terms, Operands, Known1, Known).

%!  match(+Patterns:list, -Variables:list, +Known0:list, -Known:list)// is det.
%
%   Once some step has given Variables their values, these steps match each with its pattern, binding nothing.

match(Patterns, Variables, Known0, Known) -->
    { foldl(receiver, Patterns, Variables, Known0, Known1) },
    match_each(Patterns, Variables, Known1, Known).

receiver(Pattern, Variable, Known0, Known) :-
    (   var(Pattern),
        \+ is_among(Known0, Pattern)
    ->  Variable = Pattern,
        Known = [Pattern|Known0]
    ;   Known = Known0
    ).

match_each([], [], Known, Known) -->
    [].
match_each([Pattern|Patterns], [Variable|Variables], Known0, Known) -->
    (   { Pattern == Variable }
    ->  { Known1 = Known0 }
    ;   { compound(Pattern), \+ is_literal(Pattern) }
    ->  { compound_name_arguments(Pattern, Name, Arguments) },
        [unpack(Variable, Name, Parts)],
        match(Arguments, Parts, Known0, Known1)
    ;   operand(Pattern, Operand, Known0, Known1),
        [identical(Variable, Operand)]
    ),
    match_each(Patterns, Variables, Known1, Known).

is_constant(Term) :-
    (   integer(Term)
    ->  abs(Term) < 1 << 62
    ;   float(Term)
    ->  true
    ;   blob(Term, _)
    ).

is_literal(Term) :-
    (   atomic(Term)
    ->  true
    ;   ( is_dict(Term) ; compound_name_arity(Term, _, 0) ; is_large(Term) )
    ->  ground(Term)
    ).
