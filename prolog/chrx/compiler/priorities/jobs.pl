:- module(chrx_jobs, [priority_steps/3, job_form/6]).

/** <module> The occurrences that stand for one head of a rule with a priority

With priorities, a constraint does not try its rules when it is called. It schedules *jobs*, and a job looks for
partners when its priority is the most urgent. A *dynamic* priority is one that depends on the heads:

    D + 2 :: dist(V, D), edge(V, C, W) ==> ...

With dist/2 active, the priority is known at once. So there is one job, which looks for edges when its turn comes. With
edge/3 active, the dist/2 has to be found first. So there is a job for each dist/2, which *holds* both heads.

One head therefore has several occurrences, which are called its forms:

  - job(Pass) is what the job runs. It takes up the heads that the job holds, finds the others, and fires the rule.
  - scheduler(Pass) runs when the constraint is called or woken. It finds just enough partners to evaluate a dynamic
    priority, and schedules the job.
  - `error_job` is scheduled instead if that priority is not a number. It raises an error if the rule would fire.

A job leaves out the partners that are newer than itself, since those have jobs of their own. So each combination of
constraints is tried once.

Most heads have one *pass*, which is called `before`. The exception is a rule such as `p(X) \ p(X) <=> true`, in which
either of two constraints could be removed. It has to be the newer. But when the older is woken, it tries the removed
head first. So that head gets two passes. The pass `before` takes only partners that are older than the active
constraint. The pass `after` takes the newer ones, and comes after the constraint has had its turn as the kept head.
*/

:- set_module(base(system)).

:- use_module(library(apply), [maplist/3]).
:- use_module(library(lists), [append/3, member/2]).
:- use_module('../../base/terms', [all_among/2]).
:- use_module('../../program/heads',
              [ has_passive_head/1, head_symbol/3, removed_and_kept_of_one_symbol/3, rule_head/3
              ]).
:- use_module('../../program/program', [rule_name/2, rule_number/2, rule_place/2, rule_priority/2, symbol_watched/2]).
:- use_module('../../program/rule_text', [rule_name_text/3]).
:- use_module('../../plan/fields', [make_occurrence/2, occurrence_match/2, set_occurrence_fields/3]).
:- use_module('../../plan/steps', [step_can/2]).
:- use_module('../../plan/walk', [map_branches/3]).
:- use_module('../analysis/effects', [lets_rules_intervene/2]).
:- use_module('../planner/guards', [whole_guard/3]).
:- use_module('../planner/levels', [active_position/2, head_depth/3, level_head/2, level_lookup/2, set_level_fields/3]).
:- use_module('../planner/native_tests', [expression//4]).
:- use_module('../planner/occurrences',
              [ rule_occurrence/6, rule_steps_body/2, rule_steps_guard/2, set_body_of_rule_steps/3
              ]).
:- use_module('../planner/partners', [join_steps//4]).
:- use_module(deciding_heads, [deciding_head/3]).

%!  priority_steps(+Program:compound, +Rule:compound, -Lists:list(list)) is det.
%
%   If Rule has a dynamic priority, Lists is [Evaluation, Guard, Error], and otherwise it is empty. Each is a list of
%   steps. Evaluation has Prolog evaluate the priority, for when the engine cannot. Guard and Error are the guard and
%   the body of the error job.

priority_steps(Program, Rule, Lists) :-
    (   rule_priority(Rule, dynamic(Expression))
    ->  term_variables(Expression, Inputs),
        maplist(is_ground_step, Inputs, Tests),
        append(Tests, [test(chrx_evaluation:priority_value(Expression, Value), Inputs, [Value], allowed)], Evaluation),
        whole_guard(Program, Rule, Guard),
        where(Rule, Where),
        Lists = [Evaluation, Guard, [goal(chrx_evaluation:priority_error(Expression, Where), Inputs, [])]]
    ;   Lists = []
    ).

is_ground_step(Variable, type(ground, Variable)).

where(Rule, Where) :-
    rule_place(Rule, at(File, Line, _)),
    rule_name(Rule, Name),
    rule_number(Rule, Number),
    rule_name_text(Name, Number, Text),
    format(atom(Where), 'the priority of rule ~w, at ~w:~d', [Text, File, Line]).

%!  job_form(+Program:compound, +Rule:compound, +Steps:compound, +PrioritySteps:list(list), +Levels:list(compound),
%!           -Form:pair) is multi.
%
%   Form is Role-Occurrence for each form of the head whose join is Levels. The first is job(before). Steps is the
%   rule's record rule_steps, and PrioritySteps are from priority_steps/3. The body of a scheduler is a `schedule` step
%   with an empty job, which agenda.pl fills in.

job_form(Program, Rule, Steps, PrioritySteps, Levels, Role-Occurrence) :-
    rule_steps_guard(Steps, Parts),
    deciding_levels(Rule, Levels, Deciding, Others),
    maplist(as_held, Deciding, Held),
    append(Held, Others, JobLevels),
    (   pass(Program, Rule, Levels, Pass, Age, First, Last),
        (   Role = job(Pass),
            job(Program, Rule, Steps, JobLevels, First, Age-Last, Occurrence)
        ;   Role = scheduler(Pass),
            PrioritySteps = [Evaluation|_],
            scheduler(Rule, Parts, Deciding, First, Evaluation, Occurrence)
        )
    ;   Role = error_job,
        PrioritySteps = [_, Guard, Error],
        phrase(join_steps(JobLevels, Parts, any, Arguments), Match, Guard),
        make_occurrence([arguments(Arguments), match(Match), body(Error)], Occurrence)
    ).

% Deciding is the shortest start of the join that gives a value to all the variables of the priority.
deciding_levels(Rule, [Active|Levels], [Active|Deciding], Others) :-
    ( rule_priority(Rule, dynamic(Expression)) -> true ; Expression = [] ),
    append(Deciding, Others, Levels),
    maplist(level_head, [Active|Deciding], Heads),
    term_variables(Heads, Known),
    all_among(Known, Expression),
    !.

as_held(Level0, Level) :-
    (   level_lookup(Level0, active)
    ->  Level = Level0
    ;   set_level_fields([lookup(held), guidance(none)], Level0, Level)
    ).

% Gives each pass of the active head in turn, with the Age that its partners may have, and the tests that come First and
% Last in its join. A passive head has no jobs, and nor have the partners of a head that alone decides when its rule can
% fire. In such rules a job has to try partners of any age.
pass(Program, Rule, Levels, Pass, Age, First, Last) :-
    active_position(Levels, Position),
    rule_head(Rule, Position, Active),
    head_symbol(Program, Active, Symbol),
    ( ( has_passive_head(Rule) ; deciding_head(Rule, _, _) ) -> Usual = any ; Usual = older ),
    (   removed_and_kept_of_one_symbol(Rule, Position, Kept),
        head_depth(Levels, Kept, Depth),
        ( Usual == any ; symbol_watched(Symbol, [_|_]) )
    ->  (   Pass-Age-First-Last = before-Usual-[]-[senior(h(Depth), h(0))]
        ;   symbol_watched(Symbol, [_|_]),
            Pass-Age-First-Last = after-older-[woken]-[senior(h(0), h(Depth))]
        )
    ;   Pass-Age-First-Last = before-Usual-[]-[]
    ).

scheduler(Rule, Parts, Levels, First, Evaluation, Occurrence) :-
    rule_priority(Rule, dynamic(Expression)),
    ( deciding_head(Rule, _, Needs) -> true ; Needs = [] ),
    term_variables(Expression, Known),
    phrase(( First,
             join_steps(Levels, Parts, any, Arguments),
             expression(Expression, Formula, Known, _),
             [priority(Priority, Formula, Evaluation)]
           ),
           Match),
    make_occurrence([arguments(Arguments), match(Match), body([schedule(dynamic(Priority, Needs), [])])], Occurrence).

% A firing may schedule jobs that are more urgent than this one. So if this job has more to try afterwards, its body
% ends with `yield`, which runs those first.
job(Program, Rule, Steps0, Levels, First, Restriction, Occurrence) :-
    active_position(Levels, Position),
    rule_steps_body(Steps0, Body0),
    (   lets_rules_intervene(Rule, Position),
        \+ ( rule_priority(Rule, dynamic(_)), \+ has_loop(Levels) )
    ->  proceeding(within, Body0, Body1),
        append(Body1, [yield], Body)
    ;   proceeding(beside, Body0, Body)
    ),
    set_body_of_rule_steps(Body, Steps0, Steps),
    rule_occurrence(Program, Rule, Steps, Levels, Restriction, Occurrence0),
    occurrence_match(Occurrence0, Match0),
    append(First, Match0, Match),
    set_occurrence_fields([match(Match)], Occurrence0, Occurrence).

has_loop(Levels) :-
    member(Level, Levels),
    level_lookup(Level, lookup(_, _, _)),
    !.

% No rule with a priority fires until the whole body has run. But nothing of the body comes after its last call, so that
% constraint may have its turn at once. Bound is `within` if the job goes on afterwards, and `beside` if it is over.
proceeding(Bound, Steps0, Steps) :-
    (   append(Front, [Last0], Steps0)
    ->  (   step_can(Last0, call_constraint)
        ->  Last = proceed(Last0, Bound)
        ;   map_branches(proceeding(Bound), Last0, Last)
        ),
        append(Front, [Last], Steps)
    ;   Steps = []
    ).
