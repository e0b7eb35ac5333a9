:- module(chrx_patterns, [patterns//4, settled//1]).

/** <module> The steps that unify a value with a term of a clause

With X known, unifying V with f(X, g(Y)) becomes

    get(V, f, [X, new(W)]), get(W, g, [new(Y)]), settle

The step `get` takes a compound apart, or builds one if it meets a variable. So no term is built only to be compared.
The parts are unified from left to right and depth first, because constraints wake in the order of their bindings.
Known variables are as in compiler/planner/operands.pl.
*/

:- set_module(base(system)).

:- use_module('../base/terms', [is_among/2]).
:- use_module('../compiler/planner/operands', [is_constant/1, is_literal/1, operand//4]).

%!  patterns(+Patterns:list, +Values:list(var), +Known0:list, -Known:list)// is det.
%
%   Describes the steps that unify each of Values with its pattern. A pattern that is a new variable needs none, since
%   it becomes the same variable of the plan.

patterns([], [], Known, Known) -->
    [].
patterns([Pattern|Patterns], [Value|Values], Known0, Known) -->
    pattern(Pattern, Value, Known0, Known1),
    patterns(Patterns, Values, Known1, Known).

pattern(Pattern, Value, Known0, Known) -->
    (   { is_new(Pattern, Known0) }
    ->  { Pattern = Value,
          Known = [Value|Known0]
        }
    ;   { compound(Pattern), \+ is_literal(Pattern) }
    ->  { compound_name_arguments(Pattern, Name, Arguments),
          parts(Arguments, Parts, Later, Values, Known0, Known1)
        },
        [get(Value, Name, Parts)],
        patterns(Later, Values, Known1, Known)
    ;   operand(Pattern, Operand, Known0, Known),
        [equate(Value, Operand)]
    ).

% The step itself deals with the arguments before the first that needs steps of its own. Later are all the others.
parts([], [], [], [], Known, Known).
parts([Argument|Arguments], [Part|Parts], Later, Values, Known0, Known) :-
    (   is_new(Argument, Known0)
    ->  Part = new(Argument),
        parts(Arguments, Parts, Later, Values, [Argument|Known0], Known)
    ;   ( var(Argument) ; is_constant(Argument) )
    ->  Part = Argument,
        parts(Arguments, Parts, Later, Values, Known0, Known)
    ;   Later = [Argument|Arguments],
        Known = Known0,
        receivers(Later, [Part|Parts], Values)
    ).

receivers([], [], []).
receivers([_|Arguments], [new(Value)|Parts], [Value|Values]) :-
    receivers(Arguments, Parts, Values).

is_new(Term, Known) :-
    var(Term),
    \+ is_among(Known, Term).

%!  settled(+Steps:list)// is det.
%
%   Describes Steps, which are from patterns//4, as one unification.

settled([]) -->
    [].
settled([Step|Steps]) -->
    each([Step|Steps]),
    [settle].

each([]) -->
    [].
each([Step|Steps]) -->
    [Step],
    each(Steps).
