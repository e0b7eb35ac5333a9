:- module(chrx_caveats, [law_caveat/3, opaque_predicates/2, opaque_code/3]).

/** <module> The rules for which critical pairs do not tell the whole story

Pairs suffice if a rule that applies goes on applying, with the same result, until a head is removed. That fails for

    p(X) <=> var(X) | q.

as a rule that shares no constraint with it may bind X.
*/

:- set_module(base(system)).

:- use_module(library(apply), [foldl/4, maplist/3, maplist/4]).
:- use_module(library(lists), [append/3, member/2, nth1/3, nth1/4]).
:- use_module(library(occurs), [sub_term/2]).
:- use_module('../../compiler/analysis/knowledge', [ground_arguments/3]).
:- use_module('../../program/calls', [called_constraint/4]).
:- use_module('../../entailment/stability', [stays/3]).
:- use_module('../../program/goals', [goal_part/2, goal_symbol/3, is_comparison/1]).
:- use_module('../../program/program').
:- use_module('../../base/terms', [all_among/2, is_among/2]).
:- use_module('../reader/source', [source_clauses/2]).
:- use_module(builtins, [is_understood/2]).
:- use_module(model).

%!  law_caveat(+Model:compound, +Law:compound, -Caveat:compound) is semidet.
%
%   Caveat is unsteady(Goal), reads_store(Indicator), clauses(Indicator), passive(Head) or `pragma`.

law_caveat(Model, Law, Caveat) :-
    model_program(Model, Program),
    once(caveat(Model, Program, Law, Caveat)).

caveat(_, Program, Law, reads_store(Indicator)) :-
    law_rule(Law, Rule),
    rule_guard(Rule, Goals),
    called_constraint(Program, Goals, Indicator, _).
caveat(Model, Program, Law, reads_store(Indicator)) :-
    opaque_code(Model, Law, Code),
    sub_term(Term, Code),
    nonvar(Term),
    asks(Term, Goal),
    called_constraint(Program, [Goal], Indicator, _).
caveat(Model, _, Law, reads_store(Name/1)) :-
    opaque_code(Model, Law, Code),
    member(Name, [find_chr_constraint, current_chr_constraint]),
    mentions(Code, Name).
caveat(Model, _, Law, clauses(Name/Arity)) :-
    model_source(Model, Source),
    source_clauses(Source, Clauses),
    law_heads(Law, Heads),
    member(Head, Heads),
    functor(Head, Name, Arity),
    functor(General, Name, Arity),
    memberchk(clause(General, _, _), Clauses).
caveat(_, Program, Law, unsteady(Goal)) :-
    law_heads(Law, Heads),
    ground_arguments(Program, Heads, Arguments),
    maplist(term_variables, [Arguments, Heads], [Ground, Known]),
    law_guard(Law, Guard),
    law_body(Law, Body),
    phrase(( unsteady_goals(Guard, [true], Program, Ground-Known, After), unsteady_goals(Body, [true, false], Program, After, _) ),
           [Goal|_]).
caveat(_, _, Law, passive(Constraint)) :-
    law_rule(Law, Rule),
    rule_head(Rule, Position, Head),
    head_activity(Head, passive),
    \+ has_active_twin(Rule, Position),
    head_constraint(Head, Constraint).
caveat(_, _, Law, pragma) :-
    law_rule(Law, Rule),
    is_propagation(Rule),
    \+ rule_history(Rule, default).

% What Goal does at that moment decides what happens next.
asks(Term, Goal) :-
    member(Term, [ \+ Goal, not(Goal), (Goal -> _), (Goal *-> _), ignore(Goal), findall(_, Goal, _), findall(_, Goal, _, _),
                   bagof(_, Goal, _), setof(_, Goal, _), aggregate_all(_, Goal, _)
                 ]).
asks(forall(Each, Action), (Each, Action)).

mentions(Code, Name) :-
    sub_term(Term, Code),
    callable(Term),
    functor(Term, Name, _, _).

% With the two exchanged the rule matches the same, and removes something.
has_active_twin(Rule, Position) :-
    \+ is_propagation(Rule),
    rule_constraints(Rule, Constraints),
    rule_guard(Rule, Guard),
    rule_head(Rule, Other, Twin),
    head_activity(Twin, active),
    maplist(nth1, [Position, Other], [Constraints, Constraints], [Passive, Active]),
    foldl(replaced, [Position-Active, Other-Passive], Constraints, Exchanged),
    Constraints-Guard =@= Exchanged-Guard.

replaced(Position-New, List0, List) :-
    nth1(Position, List0, _, Others),
    nth1(Position, List, New, Others).

% Describes the goals for which a binding can change one of Outcomes. Ground and Known are sets of variables.
unsteady_goals([], _, _, Variables, Variables) -->
    [].
unsteady_goals([Part|Parts], Outcomes, Program, Ground0-Known0, Variables) -->
    unsteady(Part, Outcomes, Program, Ground0-Known0),
    { grounded(Part, Ground0, Ground), term_variables(Known0-Part, Known) },
    unsteady_goals(Parts, Outcomes, Program, Ground-Known, Variables).

unsteady(if(_, Checks, Then, Else), Outcomes, Program, Variables) -->
    !,
    unsteady_goals(Checks, Outcomes, Program, Variables, Passed),
    unsteady_goals(Then, Outcomes, Program, Passed, _),
    unsteady_goals(Else, Outcomes, Program, Variables, _).
unsteady(Part, Outcomes, Program, Ground-Known) -->
    (   { ( Part = check(Goal, Test, _) ; member(Part, [other(Goal), library(Goal)]), Test = effect ),
          term_variables(Goal, Own),
          once(( member(Variable, Own), is_among(Known, Variable), \+ is_among(Ground, Variable) )),
          ( Part = check(_, _, _), picks(Goal, Known) -> true ; \+ is_steady(Goal, Test, Outcomes, Program, Ground) )
        }
    ->  [Goal]
    ;   []
    ).

% It may go on holding, with another first answer.
picks(Goal, Known) :-
    \+ all_among(Known, Goal),
    member(Form, [(_ ; _), member(_, _), memberchk(_, _), selectchk(_, _, _)]),
    subsumes_term(Form, Goal).

% The user's own predicates are taken to be, which the report says.
is_steady(Goal, Test, Outcomes, Program, Ground) :-
    (   Test \== effect,
        Test \= pure(_)
    ->  forall(member(Outcome, Outcomes), stays(Outcome, Ground, Test))
    ;   \+ ( sub_term(Control, Goal), member(Form, [\+ _, not(_), (_ -> _), (_ *-> _)]), subsumes_term(Form, Control) ),
        forall(goal_part(Goal, Part), is_steady_part(Part, Outcomes, Program))
    ).

is_steady_part(Goal, Outcomes, Program) :-
    (   \+ is_understood(Goal, Program)
    ->  \+ ( sub_term(Inner, Goal),
             member(Form, [ var(_), nonvar(_), _ == _, _ \== _, _ =@= _, _ \=@= _, compare(_, _, _), subsumes_term(_, _),
                            copy_term(_, _), term_variables(_, _), sort(_, _), msort(_, _), ignore(_)
                          ]),
             subsumes_term(Form, Inner)
           )
    ;   ( is_comparison(Goal) ; memberchk(Goal, [true, fail, false, _ is _, _ = _, member(_, _)]) )
    ->  true
    ;   Outcomes == [true],
        \+ memberchk(Goal, [var(_), _ \== _, _ \= _, _ @< _, _ @=< _, _ @> _, _ @>= _, selectchk(_, _, _)])
    ).

grounded(Part, Ground0, Ground) :-
    (   ( Part = check(Goal, _, known) ; Part = evaluate(X, Y), Goal = (X is Y) ; Part = unify(X, Y), Goal = (X = Y) ),
        (   is_comparison(Goal)
        ;   memberchk(Goal, [_ is _, ground(_), atom(_), atomic(_), number(_), integer(_), float(_)])
        ;   member(Goal, [Side = _, _ = Side, Side == _, _ == Side, member(_, Side), memberchk(_, Side), selectchk(_, Side, _)]),
            all_among(Ground0, Side)
        )
    ->  term_variables(Ground0-Goal, Ground)
    ;   Ground = Ground0
    ).

%!  opaque_predicates(+Model:compound, -Indicators:list(compound)) is det.
%
%   The predicates that the rules call and that the checker does not know.

opaque_predicates(Model, Indicators) :-
    model_program(Model, Program),
    model_rules(Model, Laws),
    findall(Name/Arity,
            ( member(Law, Laws),
              opaque_goal(Law, Whole),
              goal_part(Whole, Qualified),
              strip_module(Qualified, _, Goal),
              \+ is_understood(Goal, Program),
              \+ goal_symbol(Goal, Program, _),
              ( callable(Goal) -> functor(Goal, Name, Arity, _) ; Name/Arity = call/1 )
            ),
            Found),
    sort(Found, Indicators).

opaque_goal(Law, Goal) :-
    law_part(Law, Part),
    member(Part, [check(Goal, _, opaque), library(Goal), other(Goal), output(Goal)]).

%!  opaque_code(+Model:compound, +Law:compound, -Code:pair) is det.
%
%   Code is Goals-Clauses: the opaque goals of Law, and the file's clauses for the names that they lead to.

opaque_code(Model, Law, Goals-Clauses) :-
    findall(Goal, opaque_goal(Law, Goal), Goals),
    model_source(Model, Source),
    source_clauses(Source, All),
    reached(Goals, All, [], Names),
    findall(Head-Body, ( member(clause(Head, Body, _), All), functor(Head, Name, _, _), memberchk(Name, Names) ), Clauses).

reached(Code, All, Names0, Names) :-
    findall(Name, ( mentions(Code, Name), \+ memberchk(Name, Names0) ), Found),
    sort(Found, New),
    (   New == []
    ->  Names = Names0
    ;   append(Names0, New, Names1),
        findall(Body, ( member(clause(Head, Body, _), All), functor(Head, Name, _, _), memberchk(Name, New) ), Bodies),
        reached(Bodies, All, Names1, Names)
    ).
