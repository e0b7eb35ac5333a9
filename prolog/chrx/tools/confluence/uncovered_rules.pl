:- module(chrx_uncovered_rules, [uncovered_rule/3]).

/** <module> Find the rules for which joining the critical pairs proves too little

The theorem behind the check needs rules to be *monotonic*: once a rule applies, it goes on applying, with the same
result, until one of its constraints is removed. This rule is not:

    p(X) <=> var(X) | q.

Another rule may bind X and so disable it, although the two share no constraint and have no critical pair. The theorem
also needs every rule that applies to fire in the end, and a propagation rule to fire once for each combination, which
pragmas can change. A program with such an *uncovered* rule is never called confluent.
*/

:- set_module(base(system)).

:- use_module(library(apply), [foldl/4, maplist/4]).
:- use_module(library(lists), [member/2, nth1/3, nth1/4]).
:- use_module(library(occurs), [sub_term/2]).
:- use_module('../../program/calls', [called_constraint/4]).
:- use_module('../../program/heads',
              [active_head/3, head_constraint/2, is_active/1, is_propagation/1, rule_constraints/2, rule_head/3]).
:- use_module('../../program/program', [rule_guard/2, rule_history/2]).
:- use_module('../reader/source', [source_clauses/2]).
:- use_module(opaque_goals, [mentions/2, opaque_code/3]).
:- use_module(program_model, [model_program/2, model_rule_heads/2, model_rule_original/2, model_source/2]).
:- use_module(unstable_goals, [first_unstable_goal/3]).

%!  uncovered_rule(+Model:compound, +Rule:compound, -Why:compound) is semidet.
%
%   Rule is not covered, and Why is the first reason that applies:
%
%     - reads_store(Indicator): it finds out what is in the store other than through its heads;
%     - clauses(Indicator): the constraint of one of its heads has Prolog clauses too;
%     - unsteady(Goal): a later binding can change the outcome of Goal (see unstable_goals.pl);
%     - passive(Head): it is missed if the constraint for Head comes last;
%     - `pragma`: a pragma changes its propagation history.

uncovered_rule(Model, Rule, Why) :-
    model_program(Model, Program),
    once(uncovered(Model, Program, Rule, Why)).

uncovered(_, Program, Rule, reads_store(Indicator)) :-
    model_rule_original(Rule, Original),
    rule_guard(Original, Goals),
    called_constraint(Program, Goals, Indicator, _).
uncovered(Model, Program, Rule, reads_store(Indicator)) :-
    opaque_code(Model, Rule, Code),
    sub_term(Term, Code),
    nonvar(Term),
    reacts_to(Term, Goal),
    called_constraint(Program, [Goal], Indicator, _).
uncovered(Model, _, Rule, reads_store(Name/1)) :-
    opaque_code(Model, Rule, Code),
    member(Name, [find_chr_constraint, current_chr_constraint]),
    mentions(Code, Name).
uncovered(Model, _, Rule, clauses(Name/Arity)) :-
    model_source(Model, Source),
    source_clauses(Source, Clauses),
    model_rule_heads(Rule, Heads),
    member(Head, Heads),
    functor(Head, Name, Arity),
    functor(General, Name, Arity),
    memberchk(clause(General, _, _), Clauses).
uncovered(_, Program, Rule, unsteady(Goal)) :-
    first_unstable_goal(Program, Rule, Goal).
uncovered(_, _, Rule, passive(Constraint)) :-
    model_rule_original(Rule, Original),
    rule_head(Original, Position, Head),
    \+ is_active(Head),
    \+ has_active_counterpart(Original, Position),
    head_constraint(Head, Constraint).
uncovered(_, _, Rule, pragma) :-
    model_rule_original(Rule, Original),
    is_propagation(Original),
    \+ rule_history(Original, default).

% Term calls Goal, and does something else than fail if Goal does, or collects its answers. If Goal calls a constraint,
% the result then depends on what is stored at that moment.
reacts_to(Term, Goal) :-
    member(Term, [ \+ Goal, not(Goal), (Goal -> _), (Goal *-> _), ignore(Goal), findall(_, Goal, _),
                   findall(_, Goal, _, _), bagof(_, Goal, _), setof(_, Goal, _), aggregate_all(_, Goal, _)
                 ]).
reacts_to(forall(Each, Action), (Each, Action)).

% A passive head does no harm if an active head can stand in for it, as in `p(X, Y), p(Y, X) # passive <=> ...`. With
% the two exchanged, the rule has the same heads and guard. It must remove something, or it would have to fire both
% ways.
has_active_counterpart(Original, Position) :-
    \+ is_propagation(Original),
    rule_constraints(Original, Constraints),
    rule_guard(Original, Guard),
    active_head(Original, Other, _),
    maplist(nth1, [Position, Other], [Constraints, Constraints], [Passive, Active]),
    foldl(replaced, [Position-Active, Other-Passive], Constraints, Exchanged),
    Constraints-Guard =@= Exchanged-Guard.

replaced(Position-New, List0, List) :-
    nth1(Position, List0, _, Others),
    nth1(Position, List, New, Others).
