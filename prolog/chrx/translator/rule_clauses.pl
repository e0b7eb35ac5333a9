:- module(chrx_rule_clauses, [clause_for_rules/4]).

/** <module> Turn the rules that are only functions into a clause

    twice([], R) <=> R = [].
    twice([X|T], R) <=> R = [X, X|S], twice(T, S).

Such rules do little but read and build terms. If Prolog calls them on its own terms, carrying those into the engine and
back costs more than the engine saves. They then run as this clause:

    Name(L, R) :- ( L == [] -> R = [] ; nonvar(L), L = [X|T] -> R = [X, X|S], Name(T, S) ; Engine ).

The clause is made from the plan. It has the constraint's first occurrences, for as long as each has no partner, removes
the constraint, and has only tests for its guard. If none of them matches, Engine calls the constraint as usual.
*/

:- set_module(base(system)).

:- use_module(library(apply), [foldl/4, foldl/5, maplist/3]).
:- use_module(library(lists), [append/2, member/2, nth1/3]).
:- use_module(library(pairs), [pairs_keys/2]).
:- use_module('../base/terms', [conjunction/2]).
:- use_module('../plan/fields',
              [ occurrence_arguments/2, occurrence_body/2, occurrence_match/2, occurrence_removed/2, plan_key/2,
                plan_module/2, plan_symbols/2, ports_on_call/2, symbol_indicator/2, symbol_items/2, symbol_ports/2
              ]).
:- use_module('../runtime/programs', [program_plan/2]).
:- use_module(builtins, [is_system/1]).
:- use_module(call_graph, [home/3]).

%!  clause_for_rules(+Key:atom, +Constraint:callable, -Goal:compound, -Reached:list(compound)) is semidet.
%
%   Goal does what Constraint of the program Key does. Reached has the Name/Arity of each constraint that it can call,
%   its own included. Fails unless all of those start with a rule that can be part of a clause.

clause_for_rules(Key, Constraint, chrx_rule_clauses:Goal, Reached) :-
    program_plan(Key, Plan),
    functor(Constraint, Name, Arity),
    add_clause(Plan, Name/Arity, [], Pairs),
    forall(member(_-Clause, Pairs), assert_once(Clause)),
    pairs_keys(Pairs, Reached),
    Constraint =.. [_|Arguments],
    own_goal(Plan, Name/Arity, Arguments, Goal).

assert_once(Head :- Body) :-
    ( current_predicate(_, Head) -> true ; assertz((Head :- Body)) ).

own_goal(Plan, Name/_, Arguments, Goal) :-
    plan_key(Plan, Key),
    format(atom(Own), '~w_~w', [Key, Name]),
    Goal =.. [Own|Arguments].

% Pairs has Indicator-Clause for each constraint that has been reached.
add_clause(Plan, Indicator, Pairs0, Pairs) :-
    (   memberchk(Indicator-_, Pairs0)
    ->  Pairs = Pairs0
    ;   symbol_clause(Plan, Indicator, Clause, Callees),
        foldl(add_clause(Plan), Callees, [Indicator-Clause|Pairs0], Pairs)
    ).

% The step `admit` matters only inside a guard, and loops.pl does not use the clause there.
symbol_clause(Plan, Name/Arity, (Head :- Body), Callees) :-
    plan_symbols(Plan, Symbols),
    once(( nth1(Number, Symbols, Symbol), symbol_indicator(Symbol, Name/Arity) )),
    symbol_ports(Symbol, Ports),
    ports_on_call(Ports, OnCall),
    forall(member(Check, OnCall), occurrence_body(Check, [admit])),
    length(Arguments, Arity),
    own_goal(Plan, Name/Arity, Arguments, Head),
    Constraint =.. [Name|Arguments],
    engine_goal(Plan, Number, Constraint, Engine),
    symbol_items(Symbol, Items),
    phrase(branches(Items, Plan, Arguments, Engine, Body), Callees),
    Body \== Engine.

engine_goal(Plan, Number, Constraint, ( Tell, ( var(Last) -> true ; Host ) )) :-
    plan_key(Plan, Key),
    Tell = chrx_trampoline:tell(Key, Number, Constraint, Last),
    host_goal(Plan, Last, Host).

host_goal(Plan, Goal, Module:Wrapped) :-
    plan_key(Plan, Key),
    plan_module(Plan, Module),
    Wrapped =.. [Key, Goal].

% This and the following describe the constraints that the goal calls.
branches(Items, Plan, Arguments, Engine, Goal) -->
    (   { Items = [Item|Later], ungrouped(Item, Occurrences) },
        foldl(branch(Plan, Arguments), Occurrences, Branches)
    ->  { foldl(otherwise, Branches, Goal, Rest) },
        branches(Later, Plan, Arguments, Engine, Rest)
    ;   { Goal = Engine }
    ).

otherwise(Branch, (Branch ; Rest), Rest).

% An occurrence in a group still has all its tests.
ungrouped(Item, Occurrences) :-
    (   Item = switch(_, Cases)
    ->  findall(Inner, ( member(case(_, Items), Cases), member(Inner, Items) ), All),
        maplist(ungrouped, All, Nested),
        append(Nested, Occurrences)
    ;   Item = exclusive(Occurrences)
    ->  true
    ;   Occurrences = [Item]
    ).

% A scope is scope(Plan, Part, Values). Part is `match` or `body`, and Values is an open list of Number-Variable.
branch(Plan, Arguments, Occurrence, (If -> Then)) -->
    { occurrence_removed(Occurrence, Removed),
      memberchk(Removed, [[h(0)], [reuse(h(0))]]),
      occurrence_arguments(Occurrence, Variables),
      maplist(value(scope(Plan, match, Values)), Variables, Arguments),
      occurrence_match(Occurrence, Match),
      occurrence_body(Occurrence, Body)
    },
    steps(scope(Plan, match, Values), Match, If),
    steps(scope(Plan, body, Values), Body, Then).

steps(Scope, Steps, Goal) -->
    foldl(step(Scope), Steps, Nested),
    { append(Nested, Goals),
      conjunction(Goals, Goal)
    }.

step(Scope, Step, Goals) -->
    (   { Step = if(If, Then, Else) }
    ->  foldl(steps(Scope), [If, Then, Else], [C, T, E]),
        { Goals = [(C -> T ; E)] }
    ;   { Step = or(First, Second) }
    ->  foldl(steps(Scope), [First, Second], [F, S]),
        { Goals = [(F, true ; S)] }
    ;   { Step = call(Indicator, Operands) }
    ->  [Indicator],
        { Scope = scope(Plan, body, _),
          maplist(operand(Scope), Operands, Arguments),
          own_goal(Plan, Indicator, Arguments, Goal),
          Goals = [Goal]
        }
    ;   { once(simple_step(Step, Scope, Goals)) }
    ).

simple_step(note(_), _, []).
simple_step(fresh(_), _, []).
simple_step(fail, _, [fail]).
simple_step(let(V, X), Scope, [Variable = Value]) :-
    value(Scope, V, Variable),
    operand(Scope, X, Value).
simple_step(literal(V, Term), Scope, [Variable = Term]) :-
    value(Scope, V, Variable).
simple_step(build(V, Name, Xs), Scope, [Variable = Term]) :-
    value(Scope, V, Variable),
    maplist(operand(Scope), Xs, Arguments),
    compound_name_arguments(Term, Name, Arguments).
simple_step(unpack(X, Name, Vs), Scope, [nonvar(Value), Value = Term]) :-
    operand(Scope, X, Value),
    maplist(value(Scope), Vs, Arguments),
    compound_name_arguments(Term, Name, Arguments).
% Prolog must not compile the arithmetic, since its errors would then name this clause.
simple_step(evaluate(V, Formula), Scope, [call(is, Variable, Expression)]) :-
    value(Scope, V, Variable),
    operand(Scope, Formula, Expression).
simple_step(compare(Formula), Scope, [call(Name, Left, Right)]) :-
    operand(Scope, Formula, Comparison),
    Comparison =.. [Name, Left, Right].
simple_step(type(Test, X), Scope, [Goal]) :-
    operand(Scope, X, Value),
    Goal =.. [Test, Value].
simple_step(Step, Scope, [Goal]) :-
    Step =.. [Kind|Xs],
    memberchk(Kind-Name, [identical-(==), different-(\==), unify-(=)]),
    ( Kind == unify -> arg(2, Scope, body) ; true ),
    maplist(operand(Scope), Xs, Values),
    Goal =.. [Name|Values].
simple_step(Step, Scope, [Goal]) :-
    member(Step-Goal, [goal(Name, Xs, Vs)-Host, test(Name, Xs, Vs, allowed)-(Host -> true)]),
    Scope = scope(Plan, body, _),
    maplist(operand(Scope), Xs, Inputs),
    maplist(value(Scope), Vs, Results),
    append([[Name], Inputs, Results], Words),
    Plain =.. Words,
    host_goal(Plan, Plain, Call),
    ( only_call(Call, Inner) -> Host = Inner ; Host = Call ).

% The clause of a host goal does nothing but call one of the program's or a library's predicates.
only_call(Module:Wrapped, Module:Goal) :-
    \+ current_prolog_flag(protect_static_code, true),
    arg(1, Wrapped, Host),
    functor(Host, Name, Arity),
    functor(General, Name, Arity),
    functor(Wrapped, Key, 1),
    Head =.. [Key, General],
    once(clause(Module:Head, Goal)),
    Goal \= _:_,
    home(Module, Goal, Home),
    \+ is_system(Home),
    current_predicate(_, Home:Goal),
    General = Host.

value(scope(_, _, Values), V, Variable) :-
    ( V = v(Number) -> memberchk(Number-Variable, Values) ; true ).

% This also takes a formula.
operand(Scope, Operand, Value) :-
    (   Operand = v(Number),
        integer(Number)
    ->  value(Scope, Operand, Value)
    ;   compound(Operand)
    ->  compound_name_arguments(Operand, Name, Operands),
        maplist(operand(Scope), Operands, Values),
        compound_name_arguments(Value, Name, Values)
    ;   Value = Operand
    ).
