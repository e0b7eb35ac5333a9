:- module(chrx_completion, [completion/3]).

/** <module> Add rules until every critical pair joins

    p <=> q.    p <=> r.        gets        r <=> q.

A new rule rewrites one end of a pair to the other. If the end that it rewrites has bindings that the other lacks, a
propagation rule supplies those. It rewrites the end that leads to more symbols, and is dropped if it makes some rule's
heads run on for ever.
*/

:- set_module(base(system)).

:- use_module(library(apply), [exclude/3, foldl/4, maplist/3, maplist/4, partition/4]).
:- use_module(library(lists), [append/3, list_to_set/2, member/2, nth1/3, nth1/4, reverse/2]).
:- use_module(library(occurs), [sub_var/2]).
:- use_module(library(ordsets), [ord_union/3]).
:- use_module(library(pairs), [pairs_values/2]).
:- use_module('../../compiler/compile', [has_error/1]).
:- use_module('../../base/terms', [conjunction/2, is_among/2]).
:- use_module('../../program/rule_text', [rule_term/5]).
:- use_module('../reader/source', [source_findings/2, source_path/2, source_with_rules/3]).
:- use_module(budgets, [new_budget/2]).
:- use_module(joining, [obstacle/5, pair_outcome/4]).
:- use_module(model).
:- use_module(overlaps).
:- use_module(search, [run_on/3]).
:- use_module(states).
:- use_module(symbolic, [symbolic_step/4]).
:- use_module(verdict, [first_dispute/3, model_verdict/3]).
:- use_module(witnesses, [pair_witness/4]).

most_rules(20).

%!  completion(+Model:compound, +Settings:compound, -Result:compound) is det.
%
%   Result is completed(Rules), with Rule-VariableNames for each. Or it is stuck(Label1, Label2, Obstacle|witnessed),
%   too_many(Count), or unproved(Verdict) with the verdict on the program and all the rules that were added.

completion(Model, Settings, Result) :-
    completion(Model, Settings, [], Result).

completion(Model0, Settings, Added0, Result) :-
    length(Added0, Count),
    (   first_dispute(Model0, Settings, Dispute)
    ->  (   most_rules(Most),
            Count >= Most
        ->  Result = too_many(Most)
        ;   proposal(Model0, Dispute, Rules),
            accepted(Model0, Settings, Dispute, Rules, Model)
        ->  append(Added0, Rules, Added),
            completion(Model, Settings, Added, Result)
        ;   Dispute = dispute(Situation, End1, End2),
            ( pair_witness(Model0, Settings, Situation, _) -> Why = witnessed ; obstacle(Model0, Situation, End1, End2, Why) ),
            situation_firings(Situation, [First-_, Second-_]),
            maplist(law_label, [First, Second], [A, B]),
            Result = stuck(A, B, Why)
        )
    ;   model_verdict(Model0, Settings, Verdict),
        ( Verdict == confluent -> Result = completed(Added0) ; Result = unproved(Verdict) )
    ).

accepted(Model0, Settings, dispute(Situation, _, _), Rules, Model) :-
    model_source(Model0, Source0),
    source_path(Source0, File),
    findall(Rule-at(File, 0, Names), member(Rule-Names, Rules), Placed),
    source_with_rules(Source0, Placed, Source),
    source_findings(Source, Findings),
    \+ has_error(Findings),
    source_model(Source, Model),
    arg(1, Settings, Steps),
    \+ makes_a_loop(Model0, Model, Steps),
    pair_outcome(Model, Steps, Situation, Outcome),
    Outcome \= apart(_, _).

% From the least state of any rule, with the added rules tried first or where they stand.
makes_a_loop(Before, After, Steps) :-
    model_rules(After, Laws),
    partition(is_added, Laws, Added, Written),
    append(Added, Written, Reordered),
    set_rules_of_model(Reordered, After, Eager),
    member(Law, Laws),
    alone(After, Law, situation(Constraints, Globals, Facts, _, _)),
    first_state(Constraints, Globals, Facts, empty, State),
    member(Model, [Eager, After]),
    \+ ends(Model, Steps, State),
    ends(Before, Steps, State).

is_added(Law) :-
    law_label(Law, label(_, _, _:0)).

ends(Model, Steps, State) :-
    new_budget(Steps, Budget),
    run_on(symbolic_step(Model, Budget), State, End),
    End = ended(_).

proposal(Model, dispute(Situation, ended(One), ended(Other)), Rules) :-
    \+ ( member(State, [One, Other]), state_pending(State, [_|_]) ),
    maplist(weight(Model), [One, Other], [Weight, OtherWeight]),
    ( Weight @> OtherWeight -> Ways = [One-Other, Other-One] ; Ways = [Other-One, One-Other] ),
    member(From-To, Ways),
    member(Forms, [ [rewrite(From, To)], [bind(To, From), rewrite(From, To)], [bind(From, To)],
                    [bind(From, To), bind(To, From)]
                  ]),
    maplist(new_rule(Situation), Forms, Rules).

% The number of symbols that each constraint leads to, largest first, compared as multisets.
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
    model_rules(Model, Laws),
    findall(Name/Arity,
            ( member(Law, Laws), law_heads(Law, Heads), member(Head, Heads), functor(Head, HeadName, HeadArity),
              memberchk(HeadName/HeadArity, Symbols0), law_part(Law, add(Added)), functor(Added, Name, Arity)
            ),
            Found),
    sort(Found, Called),
    ord_union(Symbols0, Called, Symbols1),
    ( Symbols1 == Symbols0 -> Symbols = Symbols0 ; leads_to(Model, Symbols1, Symbols) ).

new_rule(Original, Form, Rule-Names) :-
    copy_term(Original, Situation),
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
    written(Kind, Heads, Guard, Body, Rule),
    situation_names(Situation, All),
    foldl(add_name, All, [], Names).

% Those goals of the two guards that need no other variable of the overlap. They may give values to more.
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

guard_goals(Law-_, Goals, Tail) :-
    law_guard(Law, Checks),
    maplist(arg(1), Checks, Own),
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

% A variable of the other end is the same as what it stands beside.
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

with_calculation(Known, Fact, Goals0, Goals) :-
    (   Fact = true-(_, value(Value, Expression)),
        var(Value),
        \+ is_among(Known, Value),
        sub_var(Value, Goals0)
    ->  Goals = [Value is Expression|Goals0]
    ;   Goals = Goals0
    ).

written(bind, Heads, Guard, Body, Rule) :-
    Body \== [],
    conjunction(Body, Goal),
    rule_term(Heads, [], Guard, Goal, Rule).
written(rewrite, Heads, Guard, Body, Rule) :-
    common(Heads, Body, Kept, Removed, Added),
    Removed \== [],
    conjunction(Added, Goal),
    rule_term(Kept, Removed, Guard, Goal, Rule).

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
    ( var(Variable), \+ ( member(_ = Other, Names0), Other == Variable ) -> Names = [Name = Variable|Names0] ; Names = Names0 ).
