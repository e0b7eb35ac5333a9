:- module(chrx_jobs, [ranking_steps/3, job_forms/6]).

/** <module> The occurrences that stand for one head of a rule with a priority

    D + 2 :: dist(V, D), edge(V, C, W) ==> ...

With dist/2 active the priority is known at once, so there is one job, which looks for edges when its turn comes. With
edge/3 active a `seek` looks for the dist/2 first, and each job holds both heads. The `complaint` is the job for a
priority that is not a number.

A job leaves out the partners that are newer than itself, since they have jobs of their own. So of two twins the older
never removes the newer until it is woken. It then tries them in two passes, `before` and `after` its turn as the kept
head, so that the newer still goes first.
*/

:- set_module(base(system)).

:- use_module(library(apply), [maplist/3]).
:- use_module(library(lists), [append/3, nth0/3]).
:- use_module('../analysis/effects', [lets_rules_intervene/2]).
:- use_module(deciding_heads, [deciding_head/3]).
:- use_module('../../program/rule_text', [rule_name_text/3]).
:- use_module('../../program/program').
:- use_module('../../base/terms', [all_among/2]).
:- use_module('../planner/guards', [whole_guard/3]).
:- use_module('../planner/occurrences', [rule_occurrence/6]).
:- use_module('../planner/partners', [join_steps//4]).
:- use_module('../planner/native_tests', [expression//4]).

%!  ranking_steps(+Program:compound, +Rule:compound, -Lists:list(list)) is det.
%
%   For a dynamic priority, the steps in which Prolog evaluates it, and the guard and the body of the complaint.

ranking_steps(Program, Rule, Lists) :-
    (   rule_priority(Rule, dynamic(Expression))
    ->  term_variables(Expression, Inputs),
        maplist(is_ground_step, Inputs, Tests),
        append(Tests, [test(chrx_evaluation:priority_value(Expression, Value), Inputs, [Value], allowed)], General),
        whole_guard(Program, Rule, Guard),
        where(Rule, Where),
        Lists = [General, Guard, [goal(chrx_evaluation:priority_error(Expression, Where), Inputs, [])]]
    ;   Lists = []
    ).

is_ground_step(Variable, type(ground, Variable)).

where(Rule, Where) :-
    rule_place(Rule, at(File, Line, _)),
    rule_name(Rule, Name),
    rule_number(Rule, Number),
    rule_name_text(Name, Number, Text),
    format(atom(Where), 'the priority of rule ~w, at ~w:~d', [Text, File, Line]).

%!  job_forms(+Program:compound, +Rule:compound, +Steps:compound, +Ranking:list(list), +Levels:list(compound),
%!            -Form:pair) is multi.
%
%   Form is job(Pass)-Occurrence, and with a dynamic priority also seek(Pass)-Occurrence and complaint-Occurrence. The
%   body of a seek is just [schedule(dynamic(Priority, Needs))].

job_forms(Program, Rule, Steps, Ranking, Levels, Form) :-
    ( deciding_head(Rule, _, Needs) -> true ; Needs = [] ),
    Steps = steps(Parts, _, _),
    held_levels(Rule, Levels, Held, Free),
    maplist(as_held, Held, Recalled),
    append(Recalled, Free, Resumed),
    (   pass(Program, Rule, Levels, Pass, Age, First, Last),
        (   job(Program, Rule, Steps, Resumed, Age-Last, occurrence(Number, Arguments, Match, Removed, Body)),
            append(First, Match, Whole),
            Form = job(Pass)-occurrence(Number, Arguments, Whole, Removed, Body)
        ;   Ranking = [General|_],
            rule_priority(Rule, dynamic(Expression)),
            term_variables(Expression, Known),
            phrase(( First, join_steps(Held, Parts, any, Arguments), expression(Expression, Formula, Known, _) ),
                   Match, [priority(Priority, Formula, General)]),
            Form = seek(Pass)-occurrence(0, Arguments, Match, [], [schedule(dynamic(Priority, Needs))])
        )
    ;   Ranking = [_, Guard, Body],
        phrase(join_steps(Resumed, Parts, any, Arguments), Match, Guard),
        Form = complaint-occurrence(0, Arguments, Match, [], Body)
    ).

% The fewest levels that decide the priority.
held_levels(Rule, [Active|Levels], [Active|Held], Free) :-
    ( rule_priority(Rule, dynamic(Expression)) -> true ; Expression = [] ),
    append(Held, Free, Levels),
    maplist(arg(2), [Active|Held], Heads),
    term_variables(Heads, Known),
    all_among(Known, Expression),
    !.

as_held(level(Position, Head, Lookup0, _, Filters), level(Position, Head, Lookup, none, Filters)) :-
    ( Lookup0 == active -> Lookup = active ; Lookup = held ).

% First and Last are tests before and after the join. A passive partner has no jobs, nor has a leader's, so there any
% age will do.
pass(Program, Rule, Levels, Pass, Age, First, Last) :-
    Levels = [level(Position, Active, _, _, _)|_],
    head_symbol(Program, Active, Symbol),
    ( ( has_passive_head(Rule) ; deciding_head(Rule, _, _) ) -> Usual = any ; Usual = older ),
    (   rule_twins(Rule, Position, Kept),
        nth0(Twin, Levels, level(Kept, _, _, _, _)),
        ( Usual == any ; symbol_watched(Symbol, [_|_]) )
    ->  (   Pass-Age-First-Last = before-Usual-[]-[senior(h(Twin), h(0))]
        ;   symbol_watched(Symbol, [_|_]),
            Pass-Age-First-Last = after-older-[woken]-[senior(h(0), h(Twin))]
        )
    ;   Pass-Age-First-Last = before-Usual-[]-[]
    ).

% If the job has more to try after a firing, it first yields to those that have come before it.
job(Program, Rule, steps(Parts, Noted, Body0), Levels, Restriction, Occurrence) :-
    Levels = [level(Position, _, _, _, _)|_],
    (   lets_rules_intervene(Rule, Position),
        \+ ( rule_priority(Rule, dynamic(_)), \+ has_loop(Levels) )
    ->  proceeding(Body0, within, Body1),
        append(Body1, [yield], Body)
    ;   proceeding(Body0, beside, Body)
    ),
    rule_occurrence(Program, Rule, steps(Parts, Noted, Body), Levels, Restriction, Occurrence).

has_loop(Levels) :-
    memberchk(level(_, _, lookup(_, _, _), _, _), Levels).

% Nothing of the body comes after its last call, so that constraint may have its turn at once.
proceeding(Steps0, Bound, Steps) :-
    (   append(Front, [Last0], Steps0),
        last_step(Last0, Bound, Last)
    ->  append(Front, [Last], Steps)
    ;   Steps = Steps0
    ).

last_step(call(Symbol, Operands), Bound, proceed(call(Symbol, Operands), Bound)).
last_step(if(If, Then0, Else0), Bound, if(If, Then, Else)) :-
    proceeding(Then0, Bound, Then),
    proceeding(Else0, Bound, Else).
last_step(or(Either0, Or0), Bound, or(Either, Or)) :-
    proceeding(Either0, Bound, Either),
    proceeding(Or0, Bound, Or).
