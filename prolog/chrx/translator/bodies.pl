:- module(chrx_translated_bodies, [clause_body//5]).

/** <module> The steps for the body of a clause

    ( lookup(K, V) -> ! ; V = none )

becomes, if the clause's own choice is Choice,

    try(C, [invoke(user, lookup, [K, V]), cut(C), cut(Choice)], [release(Choice), unify(V, none)])

A condition gets a choice of its own, unless it only tests. A cut removes a choice, and all newer ones. So each way
through a body that has a cut must end in one `cut` or in one `release`. A cut that another may follow is a `mark`.

A *context* is context(Module, Culprit, Scope). Culprit is `none` or culprit(Predicate, Compiled). It says which errors
name the clause's Predicate: those of `all` arithmetic, of `increments` only, or of `none`. Scope says what a cut does:

  - last(Choice, Release): these goals have the last cuts. A way without one takes the step Release.
  - more(Choice): a cut may follow these goals.
  - `none`: these goals have no cut.

Known and Later variables are as in compiler/planner/bodies.pl.
*/

:- set_module(base(system)).

:- use_module(library(apply), [include/3, maplist/2]).
:- use_module(library(lists), [member/2]).
:- use_module(library(occurs), [free_of_var/2]).
:- use_module('../base/terms', [conjuncts/2, is_among/2]).
:- use_module('../compiler/planner/operands', [match//4, operands//4]).
:- use_module(builtins, [rewritten/4]).
:- use_module(call_graph, [home/3]).
:- use_module(goals, [goal//5]).

%!  clause_body(+Goals:list, +Module:atom, +Culprit:callable, ?Choice:var, +Known:list)// is det.
%
%   Describes the steps that run Goals in Module. Choice is the variable that names the clause's choice.

clause_body(Goals, Module, Culprit, Choice, Known) -->
    { has_cut(Goals) -> Scope = last(Choice, release(Choice)) ; Scope = none },
    goals(Goals, context(Module, Culprit, Scope), [], Known, _).

has_cut(Goals) :-
    member(Goal, Goals),
    cuts(Goal),
    !.

cuts(Goal) :-
    nonvar(Goal),
    (   Goal == !
    ->  true
    ;   ( Goal = (_ -> Inner) ; Goal = (_ *-> Inner) ; Goal = Module:Inner, atom(Module) )
    ->  cuts(Inner)
    ;   ( Goal = (Left, Right) ; Goal = (Left ; Right) )
    ->  has_cut([Left, Right])
    ).

goals(Goals, context(Module, Culprit, last(_, Release)), Later, Known0, Known) -->
    { \+ has_cut(Goals) },
    !,
    [Release],
    goals(Goals, context(Module, Culprit, none), Later, Known0, Known).
goals([], _, _, Known, Known) -->
    !.
% This common test for a shape cannot bind anything, and so needs no choice in a condition.
goals([Test, Unification|Goals], Context, Later, Known0, Known) -->
    { subsumes_term(nonvar(X)-(X = _), Test-Unification),
      Unification = (Term = Pattern),
      is_among(Known0, Term),
      compound(Pattern),
      compound_name_arguments(Pattern, _, Arguments),
      term_variables(Pattern, Variables),
      Variables == Arguments,
      \+ ( member(Variable, Variables), is_among(Known0, Variable) )
    },
    !,
    [let(Value, Term)],
    match([Pattern], [Value], Known0, Known1),
    goals(Goals, Context, Later, Known1, Known).
goals([Goal|Goals], context(Module, Culprit, Scope), Later, Known0, Known) -->
    { scopes(Scope, Goals, Own, Following) },
    any_goal(Goal, context(Module, Culprit, Own), Goals-Later, Known0, Known1),
    goals(Goals, context(Module, Culprit, Following), Later, Known1, Known).

% Own is the scope of one goal, and Following that of the Goals after it.
scopes(Scope, Goals, Own, Following) :-
    (   Scope = last(Choice, _)
    ->  ( has_cut(Goals) -> Own-Following = more(Choice)-Scope ; Own-Following = Scope-none )
    ;   Own-Following = Scope-Scope
    ).

body(Body, Context, Later, Known0, Known) -->
    { conjuncts(Body, Goals) },
    goals(Goals, Context, Later, Known0, Known).

any_goal(Goal, Context, Later, Known0, Known) -->
    { Context = context(Module, Culprit, Scope) },
    (   { var(Goal) }
    ->  any_goal(call(Goal), Context, Later, Known0, Known)
    ;   { Goal = Inner:Plain, atom(Inner) }
    ->  body(Plain, context(Inner, Culprit, Scope), Later, Known0, Known)
    ;   { Goal = _:_ }
    ->  goal(system:call(Goal), Module, Culprit, Known0, Known)
    ;   control(Goal, Context, Later, Known0, Known)
    ->  []
    ;   { home(Module, Goal, Home) },
        (   { rewritten(Home, Goal, Module, Plainer) }
        ->  body(Plainer, Context, Later, Known0, Known)
        ;   { goal_culprit(Goal, Later, Culprit, Own) },
            goal(Home:Goal, Module, Own, Known0, Known)
        )
    ).

% Prolog does not compile an increment whose result is not used.
goal_culprit(Goal, Later, Culprit, Own) :-
    (   Culprit = culprit(Predicate, increments),
        Goal = (Result is _),
        free_of_var(Result, Later)
    ->  Own = culprit(Predicate, none)
    ;   Own = Culprit
    ).

control(!, context(_, _, Scope), _, Known, Known) -->
    ( { Scope = last(Choice, _) } -> [cut(Choice)] ; { Scope = more(Choice) }, [mark(Choice)] ).
control(\+ Goal, Context, _, Known, Known) -->
    conditional(Goal, fail, true, Context, Known).
control((If -> Then), Context, Later, Known0, Known) -->
    control((If -> Then ; fail), Context, Later, Known0, Known).
control((If *-> Then), Context, Later, Known0, Known) -->
    body(('$chrx_opaque'(If, inline), Then), Context, Later, Known0, Known).
control((Either ; Or), Context, Later, Known0, Known) -->
    escaping_variables((Either ; Or), Later, Known0, Known),
    (   { subsumes_term((_ -> _), Either) }
    ->  { Either = (If -> Then) },
        conditional(If, Then, Or, Context, Known)
    ;   { subsumes_term((_ *-> _), Either) }
    ->  { Either = (If *-> Then),
          condition(If, Then, Context, Known, Known1, IfSteps, [give_up(Choice)|ThenSteps]),
          branch(Then, Context, Known1, ThenSteps),
          branch(Or, Context, Known, OrSteps)
        },
        [try(Choice, IfSteps, OrSteps)]
    ;   { branch(Either, Context, Known, EitherSteps),
          branch(Or, Context, Known, OrSteps)
        },
        ( { cuts(Either) } -> [try(_, EitherSteps, OrSteps)] ; [or(EitherSteps, OrSteps)] )
    ).
% A cut in Goal does not reach out of it. How is `inline` if Goal is part of this clause, and otherwise its culprit.
control('$chrx_opaque'(Goal, How), context(Module, Culprit0, _), Later, Known0, Known) -->
    { How == inline -> Culprit = Culprit0 ; Culprit = How },
    (   { cuts(Goal) }
    ->  escaping_variables(Goal, Later, Known0, Known),
        { branch(Goal, context(Module, Culprit, last(Choice, give_up(Choice))), Known, Steps) },
        [try(Choice, Steps, [fail])]
    ;   body(Goal, context(Module, Culprit, none), Later, Known0, Known)
    ).

conditional(If, Then, Else, Context, Known) -->
    { condition(If, Then, Context, Known, Known1, IfSteps, Tail),
      branch(Then, Context, Known1, ThenSteps),
      branch(Else, Context, Known, ElseSteps)
    },
    (   { Tail = [], maplist(only_tests, IfSteps) }
    ->  [if(IfSteps, ThenSteps, ElseSteps)]
    ;   { Tail = [cut(Choice)|ThenSteps] },
        [try(Choice, IfSteps, ElseSteps)]
    ).

condition(If, Then, Context, Known0, Known, Steps, Tail) :-
    phrase(control('$chrx_opaque'(If, inline), Context, Then, Known0, Known), Steps, Tail).

branch(Goal, Context, Known, Steps) :-
    phrase(body(Goal, Context, [], Known, _), Steps).

% The step binds nothing that was there before it, and calls nothing.
only_tests(Step) :-
    (   Step = if(Condition, Then, Else)
    ->  maplist(maplist(only_tests), [Condition, Then, Else])
    ;   functor(Step, Name, _),
        memberchk(Name, [let, fresh, literal, build, unpack, blame, evaluate, compare, identical, different, order, type, fail])
    ).

% What a branch defines is gone after it, so a variable that outlives the branches is made before them.
escaping_variables(Goal, Later, Known0, Known) -->
    { term_variables(Goal, Own),
      term_variables(Later, Needed),
      include(is_among(Needed), Own, Escaping)
    },
    operands(Escaping, _, Known0, Known).
