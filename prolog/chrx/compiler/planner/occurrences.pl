:- module(chrx_occurrences, [occurrence_levels/5, rule_occurrence/6]).

/** <module> All the steps for one active head of a rule

    root(B, _) \ find(B, X) <=> X = B.      with find/2 active, becomes

    occurrence(1, [B, X], [partner(root/2, index([1], [B]), [K, _]), identical(K, B)], [h(0)], [unify(X, B)])

The active constraint is stored as late as possible: just before something could find it there.
*/

:- set_module(base(system)).

:- use_module(library(apply), [exclude/3, foldl/4, maplist/3]).
:- use_module(library(lists), [append/2, append/3, member/2, nth0/3, nth1/4]).
:- use_module(library(pairs), [pairs_values/2]).
:- use_module('../analysis/guard_visibility', [is_invisible_in_guard/3, may_be_invisible/2]).
:- use_module('../analysis/effects', [has_pure_guard/1, lets_rules_intervene/2]).
:- use_module('../analysis/knowledge', [ground_arguments/3]).
:- use_module('../../entailment/stability', [stays/3]).
:- use_module('../../program/program').
:- use_module(joins, [join/5]).
:- use_module(partners, [asked//1, join_steps//4]).
:- use_module('../../plan/steps', [some_step/2]).

%!  occurrence_levels(+Program:compound, +Rule:compound, +Early:list(compound), +Position:positive_integer,
%!                    -Levels:list(compound)) is det.
%
%   Those of the join, less the matches that cannot fail.

occurrence_levels(Program, Rule, Early, Position, Levels) :-
    rule_number(Rule, Number),
    join(Program, Rule, Early, Position, Written),
    without_entailed_matches(Program, Number, Written, Levels).

%!  rule_occurrence(+Program:compound, +Rule:compound, +Steps:compound, +Levels:list(compound), +Restriction:pair,
%!                  -Occurrence:compound) is det.
%
%   Steps is steps(Parts, Noted, Body), where Noted has the variables that the tracer shows.
%   Restriction is Age-Tests: the partners are `older` or `any`, and have to pass Tests.

rule_occurrence(Program, Rule, steps(Parts, Noted, Body), Levels, Age-Tests,
                occurrence(Number, Arguments, Match, Removed, Actions)) :-
    rule_number(Rule, Number),
    Levels = [level(Position, Active, _, _, _)|_],
    program_fact(Program, refiring(Number), Check),
    history_steps(Check, Number, Levels, Unfired, Fired),
    exclude(is_decided_early(Program, Rule, Position, Levels), Parts, Late),
    guard(Program, Rule, Active, Late, Guard),
    phrase(( join_steps(Levels, Parts, Age, Arguments), Tests, Unfired, asking(Program, Rule, Levels, Guard),
             [note([Position|Noted])]
           ),
           Match),
    findall(h(Level), ( nth0(Level, Levels, level(_, Head, _, _, _)), head_role(Head, removed) ), Removed),
    (   has_priority(Rule)
    ->  append(Fired, Body, Actions)
    ;   phrase(( storing(Active, Check, Body), Fired, Body ), Actions)
    ).

without_entailed_matches(Program, Number, Written, Levels) :-
    (   program_fact(Program, matched(Number), Positions)
    ->  Written = [level(1, Head0, active, none, [])],
        head_constraint(Head0, Constraint0),
        foldl(without_match, Positions, Constraint0, Constraint),
        head_role(Head0, Role),
        make_head([constraint(Constraint), role(Role), activity(active)], Head),
        Levels = [level(1, Head, active, none, [])]
    ;   Levels = Written
    ).

without_match(Position, Constraint0, Constraint) :-
    Constraint0 =.. [Name|Arguments0],
    nth1(Position, Arguments0, _, Others),
    nth1(Position, Arguments, _, Others),
    Constraint =.. [Name|Arguments].

% The early test is enough unless a body can change its outcome before the next match.
is_decided_early(Program, Rule, Position, Levels, Number-_) :-
    member(level(_, _, _, _, Filters), Levels),
    memberchk(early(Number, Test, _, []), Filters),
    (   \+ lets_rules_intervene(Rule, Position),
        has_pure_guard(Rule)
    ->  true
    ;   program_mutation(Program, none),
        rule_constraints(Rule, Constraints),
        ground_arguments(Program, Constraints, Ground),
        stays(true, Ground, Test)
    ).

% A pure guard does not look at the store. The variables that it may not bind are known from there, though.
guard(Program, Rule, Active, Parts, Steps) :-
    pairs_values(Parts, Nested),
    append(Nested, All),
    (   has_pure_guard(Rule),
        head_symbol(Program, Active, Symbol),
        symbol_watched(Symbol, [])
    ->  exclude(==(store), All, Steps)
    ;   Steps = All
    ).

% A concealed partner is rare, so that test comes last where no one can tell.
asking(Program, Rule, Levels, Guard) -->
    { findall(visible(h(Level)),
              ( nth0(Level, Levels, level(_, Head, _, _, _)), Level > 0, may_be_invisible(Program, Head) ),
              Visible),
      Levels = [level(Position, _, _, _, _)|_]
    },
    (   { has_pure_guard(Rule) }
    ->  asked(Guard),
        Visible
    ;   Visible,
        ( { is_invisible_in_guard(Program, Rule, Position) } -> [conceal] ; [] ),
        asked(Guard)
    ).

history_steps(Check, Number, Levels, Unfired, Fired) :-
    (   history(Check, Number, Levels, History, Positions, When)
    ->  maplist(level(Levels), Positions, Heads),
        Unfired-Fired = [unfired(History, Heads, When)]-[fired(History, Heads, When)]
    ;   Unfired-Fired = []-[]
    ).

history(kept(History, Positions, Why), _, _, History, Positions, When) :-
    ( Why == reactive -> When = if_watching ; When = always ).
history(idempotent, Number, Levels, Number, Positions, if_traced) :-
    findall(Position, nth1(Position, Levels, _, _), Positions).

level(Levels, Position, h(Level)) :-
    once(nth0(Level, Levels, level(Position, _, _, _, _))).

storing(Active, Check, Body) -->
    (   { head_role(Active, kept),
          ( Check = kept(_, _, _) ; some_step(Body, Step), lets_others_run(Step) )
        }
    ->  [store]
    ;   []
    ).

lets_others_run(Step) :-
    member(Step, [call(_, _), unify(_, _), goal(_, _, _), test(_, _, _, _)]).
