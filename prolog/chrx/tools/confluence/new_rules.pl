:- module(chrx_new_rules, [proposal/3]).

/** <module> Propose rules that lead from the end of one side of a critical pair to the other

Say that the sides of a pair end in `k(X), r(X)` and in `k(X), q(X)`, and that one of the two rules has the guard `X >
0`. Then one proposal is

    k(X) \ r(X) <=> X > 0 | q(X).

Its heads are the constraints of one end, and its body has the bindings and the constraints of the other. Constraints
that both ends have are kept. Its guard has those goals of the two guards that need no variable which the heads lack. If
the end that is rewritten has bindings that the other lacks, a propagation rule can supply those.

The end whose constraints can lead to more symbols is rewritten first, since that direction is less likely to loop. A
%!  proposal(+Model:compound, +Unjoined:compound, -Rules:list(pair)) is nondet.
%
%   Rules has Term-VariableNames for one or two rules that may join the pair Unjoined, which comes from
%   first_unjoined_pair/3. The most promising proposals come first. There are none if a side was cut short or has a
%   pending goal.

proposal is only a guess, which completion.pl tests.
*/

:- set_module(base(system)).

:- use_module(library(apply), [exclude/3, foldl/4, maplist/3, maplist/4]).
:- use_module(library(lists), [append/3, list_to_set/2, member/2, nth1/3, nth1/4, reverse/2]).
:- use_module(library(occurs), [sub_var/2]).
:- use_module(library(ordsets), [ord_union/3]).
:- use_module(library(pairs), [pairs_values/2]).
:- use_module('../../base/terms', [conjunction/2, is_among/2]).
:- use_module('../../program/rule_text', [rule_term/5]).
:- use_module(program_model, [model_rule_guard/2, model_rule_heads/2, model_rule_part/2, model_rules/2]).
:- use_module(situations, [situation_constraints/2, situation_firings/2, situation_globals/2, situation_names/2]).
:- use_module(states, [state_facts/2, state_globals/2, state_pending/2, state_store/2]).

proposal(Model, unjoined(Situation, ended(One), ended(Other)), NewRules) :-
    \+ ( member(State, [One, Other]), state_pending(State, [_|_]) ),
    maplist(weight(Model), [One, Other], [Weight, OtherWeight]),
    ( Weight @> OtherWeight -> Ways = [One-Other, Other-One] ; Ways = [Other-One, One-Other] ),
    member(From-To, Ways),
    member(Forms, [ [rewrite(From, To)], [bind(To, From), rewrite(From, To)], [bind(From, To)],
                    [bind(From, To), bind(To, From)]
                  ]),
    maplist(new_rule(Situation), Forms, NewRules).

% Weight has, for each constraint of State, the number of symbols that it can lead to. The largest comes first, so the
% standard order of terms compares two weights as multisets.
weight(Model, State, Weight) :-
    (   state_store(State, Store)
    ->  findall(Count-Name,
                ( member(_-Constraint, Store),
                  functor(Constraint, Name, Arity),
                  leads_to(Model, [Name/Arity], All),
                  length(All, Count)
                ),
                Counts),
        sort(0, @>=, Counts, Weight)
    ;   Weight = []
    ).

leads_to(Model, Symbols0, Symbols) :-
    model_rules(Model, Rules),
    findall(Name/Arity,
            ( member(Rule, Rules), model_rule_heads(Rule, Heads), member(Head, Heads),
              functor(Head, HeadName, HeadArity),
              memberchk(HeadName/HeadArity, Symbols0), model_rule_part(Rule, add(Added)), functor(Added, Name, Arity)
            ),
            Found),
    sort(Found, Called),
    ord_union(Symbols0, Called, Symbols1),
    ( Symbols1 == Symbols0 -> Symbols = Symbols0 ; leads_to(Model, Symbols1, Symbols) ).

% Form is rewrite(From, To) for a rule that replaces the constraints of the state From by those of To. It is bind(From,
% To) for a propagation rule that only adds the bindings of To.
new_rule(Given, Form, NewRule-Names) :-
    copy_term(Given, Situation),
    Form =.. [Kind, From0, To0],
    maplist(copy_term, [From0, To0], [From, To]),
    state_store(From, Store),
    pairs_values(Store, Heads),
    Heads \== [],
    term_variables(Heads, InHeads),
    situation_globals(Situation, Globals),
    state_globals(From, Globals),
    guard_for(Situation, InHeads, Guard, Known),
    body_for(Kind, Globals, Known, To, Body),
    written(Kind, Heads, Guard, Body, NewRule),
    situation_names(Situation, All),
    foldl(add_name, All, [], Names).

% Guard has those goals of the two guards that need no variable of the overlap outside Known0. Known also has the
% variables to which they give values.
guard_for(Situation, Known0, Guard, Known) :-
    situation_firings(Situation, Firings),
    foldl(guard_goals, Firings, All, []),
    situation_constraints(Situation, Constraints),
    term_variables(Constraints, Shared),
    exclude(is_among(Known0), Shared, Lost),
    goals_without(All, Lost, Relevant),
    list_to_set(Relevant, Guard),
    term_variables(Known0-Guard, Known).

goals_without([], _, []).
goals_without([Goal|Goals], Lost0, Relevant) :-
    (   ( ground(Goal) ; member(Variable, Lost0), sub_var(Variable, Goal) )
    ->  ( Goal = (Result is _) -> term_variables(Lost0-Result, Lost) ; Lost = Lost0 ),
        Relevant = More
    ;   Lost-Relevant = Lost0-[Goal|More]
    ),
    goals_without(Goals, Lost, More).

guard_goals(Rule-_, Goals, Tail) :-
    model_rule_guard(Rule, Asks),
    maplist(arg(1), Asks, Own),
    append(Own, Tail, Goals).

body_for(_, _, _, failed(_), [fail]) :-
    !.
body_for(Kind, Globals, Known, To, Body) :-
    state_globals(To, Values),
    unifiable(Globals, Values, _),
    maplist(as_seen_from(Known), Globals, Values, Equations0),
    exclude(is_trivial, Equations0, Equations1),
    list_to_set(Equations1, Equations),
    state_store(To, Store),
    ( Kind == rewrite -> pairs_values(Store, Constraints) ; Constraints = [] ),
    append(Equations, Constraints, Goals),
    state_facts(To, Facts),
    reverse(Facts, Latest),
    foldl(with_calculation(Known), Latest, Goals, Body).

% Gives the equation between a variable of the goal and its value in the other end. If one side is a variable that the
% new rule does not know, it is just another name for the other side, and the two are unified.
as_seen_from(Known, Global, Value, Global = Value) :-
    (   var(Value),
        \+ is_among(Known, Value)
    ->  Value = Global
    ;   var(Global),
        \+ is_among(Known, Global)
    ->  Global = Value
    ;   true
    ).

is_trivial(Left = Right) :-
    Left == Right.

% A variable that the other end defines by arithmetic needs a goal that calculates it.
with_calculation(Known, Fact, Goals0, Goals) :-
    (   Fact = true-(_, value(Value, Expression)),
        var(Value),
        \+ is_among(Known, Value),
        sub_var(Value, Goals0)
    ->  Goals = [Value is Expression|Goals0]
    ;   Goals = Goals0
    ).

written(bind, Heads, Guard, Body, NewRule) :-
    Body \== [],
    conjunction(Body, Goal),
    rule_term(Heads, [], Guard, Goal, NewRule).
written(rewrite, Heads, Guard, Body, NewRule) :-
    common(Heads, Body, Kept, Removed, Added),
    Removed \== [],
    conjunction(Added, Goal),
    rule_term(Kept, Removed, Guard, Goal, NewRule).

common([], Added, [], [], Added).
common([Head|Heads], Body0, Kept, Removed, Added) :-
    (   nth1(Position, Body0, Goal),
        Goal == Head
    ->  nth1(Position, Body0, _, Body),
        Kept = [Head|MoreKept],
        common(Heads, Body, MoreKept, Removed, Added)
    ;   Removed = [Head|MoreRemoved],
        common(Heads, Body0, Kept, MoreRemoved, Added)
    ).

add_name(Name = Variable, Names0, Names) :-
    (   var(Variable),
        \+ ( member(_ = Other, Names0), Other == Variable )
    ->  Names = [Name = Variable|Names0]
    ;   Names = Names0
    ).
