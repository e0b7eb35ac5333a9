:- module(chrx_operands, [operand//4, operands//4, match//4, is_constant/1, is_literal/1]).

/** <module> The steps that build terms and take them apart

An *operand* is what a step can have for a value: a variable, an atom, a float or a small integer. Any other term has to
be built or taken apart by steps of its own. With Y known,

    building f(Y, g(Y))       becomes    build(A, g, [Y]), build(B, f, [Y, A])
    matching X to f(Y, g(Z))  becomes    unpack(X, f, [A, B]), identical(A, Y), unpack(B, g, [Z])

A variable is *known* if an earlier step has given it a value. The nonterminals here, and in the other modules of the
planner, describe lists of steps. They pass along the list of known variables, as Known0 before and Known after. No step
reads a variable that is not known. Until an occurrence is numbered, its variables are the rule's own Prolog variables.
*/

:- set_module(base(system)).

:- use_module(library(apply), [foldl/5]).
:- use_module('../../program/goals', [is_large/1]).
:- use_module('../../base/terms', [is_among/2]).

%!  operand(+Term:any, -Operand:any, +Known0:list, -Known:list)// is det.
%
%   Describes the steps after which Operand stands for Term. A variable of Term that is not known becomes a new, unbound
%   variable.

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
%
%   As operand//4, for each of Terms.

operands([], [], Known, Known) -->
    [].
operands([Term|Terms], [Operand|Operands], Known0, Known) -->
    operand(Term, Operand, Known0, Known1),
    operands(Terms, Operands, Known1, Known).

%!  match(+Patterns:list, -Variables:list, +Known0:list, -Known:list)// is det.
%
%   Describes the steps that match each of Variables with its pattern, and bind nothing. The caller has to put a step
%   before them that gives Variables their values.

match(Patterns, Variables, Known0, Known) -->
    { foldl(receiver, Patterns, Variables, Known0, Known1) },
    match_each(Patterns, Variables, Known1, Known).

% A pattern that is a new variable receives the value itself, and needs no step.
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

%!  is_constant(+Term:nonvar) is semidet.
%
%   Term is an operand as it is.

is_constant(Term) :-
    (   integer(Term)
    ->  abs(Term) < 1 << 62
    ;   float(Term)
    ->  true
    ;   blob(Term, _)
    ).

%!  is_literal(+Term:nonvar) is semidet.
%
%   Unless Term is a constant, the plan holds it whole, in a `literal` step.

is_literal(Term) :-
    (   atomic(Term)
    ->  true
    ;   ( is_dict(Term) ; compound_name_arity(Term, _, 0) ; is_large(Term) )
    ->  ground(Term)
    ).
