:- module(chrx_translated_clauses, [predicate_plan/2]).

/** <module> The plan of a predicate

    last_of([X], X) :- !.

becomes

    clause([List, X], Choice, [get(List, '[|]', [X, []]), settle, cut(Choice)])

The arguments of a call arrive in the clause's variables. The first steps unify them with the head, and `settle` wakes
the constraints that this concerns. Choice names the choice for the later clauses, which is how far a cut reaches.
*/

:- set_module(base(system)).

:- use_module(library(apply), [maplist/4]).
:- use_module(library(lists), [nth1/3, nth1/4]).
:- use_module('../base/terms', [conjuncts/2]).
:- use_module('../compiler/planner/operands', [match//4]).
:- use_module('../plan/numbering', [number_variables/2]).
:- use_module(bodies, [clause_body//5]).
:- use_module(indexing, [index_columns/2]).
:- use_module(patterns, [patterns//4, settled//1]).

%!  predicate_plan(+Definition:compound, -Plan:compound) is det.
%
%   Definition is clauses(Head, Module, Clauses), as definitions.pl describes it.

predicate_plan(clauses(Qualified, Module, Clauses), predicate(1, Columns, Plans)) :-
    Qualified =.. [_|Qualifiers],
    maplist(clause_plan(Module, Qualifiers), Clauses, Heads, Plans),
    index_columns(Heads, Columns).

% Indexed is the head as the index sees it.
clause_plan(Module, Qualifiers, clause(Kind, Head, Body, Culprit), Indexed, Plan) :-
    Head =.. [Name|Patterns],
    conjuncts(Body, Goals0),
    (   Kind == unify
    ->  leading_unifications(Goals0, Patterns, Moved, Goals)
    ;   Moved-Goals = Patterns-Goals0
    ),
    maplist(unless_qualified, Qualifiers, Moved, Shown),
    Indexed =.. [Name|Shown],
    phrase(( qualifying(Qualifiers, Arguments, Values),
             head(Kind, Patterns, Moved, Values, Known),
             clause_body(Goals, Module, Culprit, Choice, Known)
           ),
           Steps),
    number_variables(clause(Arguments, Choice, Steps), Plan).

unless_qualified(Qualifier, Pattern, Shown) :-
    ( var(Qualifier) -> Shown = Pattern ; true ).

% Prolog compiles `p(X) :- X = f(Y), ...` as if f(Y) stood in the head. Moved are the arguments of that head.
leading_unifications(Goals0, Patterns, Moved, Goals) :-
    (   Goals0 = [Goal|Rest],
        subsumes_term(_ = _, Goal),
        Goal = (Variable = Term),
        var(Variable),
        nonvar(Term),
        once(( nth1(Position, Patterns, Pattern), Pattern == Variable ))
    ->  nth1(Position, Patterns, _, Others),
        nth1(Position, Replaced, Term, Others),
        leading_unifications(Rest, Replaced, Moved, Goals)
    ;   Moved-Goals = Patterns-Goals0
    ).

% Values are the arguments as the clause sees them.
qualifying([], [], []) -->
    [].
qualifying([Module|Modules], [Argument|Arguments], [Value|Values]) -->
    (   { var(Module) }
    ->  { Value = Argument }
    ;   [fresh(Value), builtin(qualify, [], [Module, Argument, Value], [])]
    ),
    qualifying(Modules, Arguments, Values).

head(match, Patterns, _, Values, Known) -->
    match(Patterns, Values, [], Known).
head(unify, Patterns, Moved, Values, Known) -->
    { phrase(unified_arguments(Patterns, Moved, Values, [], Known), Steps) },
    settled(Steps).

unified_arguments([], [], [], Known, Known) -->
    [].
unified_arguments([Pattern|Patterns], [Term|Terms], [Value|Values], Known0, Known) -->
    (   { Pattern == Term }
    ->  patterns([Pattern], [Value], Known0, Known1)
    ;   patterns([Pattern, Term], [Value, Value], Known0, Known1)
    ),
    unified_arguments(Patterns, Terms, Values, Known1, Known).
