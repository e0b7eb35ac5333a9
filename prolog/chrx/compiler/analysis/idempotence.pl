:- module(chrx_idempotence, [find_idempotent_symbols/2, is_idempotent/2]).

/** <module> Find the propagation rules that may as well fire again

    leq(X, X) <=> true.
    leq(X, Y) \ leq(X, Y) <=> true.
    leq(X, Y), leq(Y, X) <=> X = Y.
    leq(X, Y), leq(Y, Z) ==> leq(X, Z).

If the last rule fires twice on the same two constraints, the second leq(X, Z) is removed before it does anything. So
that rule needs no history. A symbol is *idempotent* if calling a constraint of it again is always harmless in this way.
This is Theorem 4 of Van Weert, "Optimization of CHR propagation rules".

In a rule `Kept \ Removed <=> Guard | true`, Kept is said to *cover* Removed. A symbol is idempotent if:

  - it has such a rule, which a new constraint reaches before any rule that would leave a trace;
  - covering is reflexive and transitive;
  - whenever a rule removes a constraint of the symbol, a duplicate of it would still be removed. Either a constraint
    that covers it stays or is called at once, or a rule with one head removes all that it covered. Above, the first
    rule does that for the third, once X = Y.

Adds the fact idempotent(Symbol).
*/

:- set_module(base(system)).

:- use_module(library(apply), [maplist/2]).
:- use_module(library(lists), [append/2, append/3, member/2]).
:- use_module('../../entailment/entailment', [entails/3, refutes/2]).
:- use_module('../../entailment/stability', [stays/3]).
:- use_module('../../program/goals', [is_constraint_call/2, is_expression/1, is_left_alone/2]).
:- use_module('../../program/facts', [program_fact/3, program_with_facts/3]).
:- use_module('../../program/heads',
              [head_constraint/2, head_count/2, kept_head/3, removed_head/3, rule_constraints/2]).
:- use_module('../../program/program',
              [ is_enabled/2, program_mutation/2, program_symbols/2, program_theory/2, rule_body/2, rule_effects/2,
                rule_form/2, rule_guard/2, symbol_indicator/2
              ]).
:- use_module('../../base/terms', [all_among/2, conjuncts/2, is_among/2]).
:- use_module(guard_visibility, [may_be_missed/2]).
:- use_module(effects, [has_pure_guard/1, rule_instance/3, rule_test/2]).
:- use_module(tried_occurrences, [tried_occurrences/3]).
:- use_module(knowledge, [ground_arguments/3, head_knowledge/3]).
:- use_module(newer_partners, [reach/4]).

%!  find_idempotent_symbols(+Program0:compound, -Program:compound) is det.
%
%   Adds that fact for each idempotent symbol.

find_idempotent_symbols(Program0, Program) :-
    program_symbols(Program0, Symbols),
    findall(idempotent(Indicator)-true,
            ( is_enabled(Program0, idempotence),
              program_mutation(Program0, none),
              member(Symbol, Symbols),
              symbol_indicator(Symbol, Indicator),
              once(absorbs_duplicates(Program0, Indicator))
            ),
            Facts),
    program_with_facts(Facts, Program0, Program).

absorbs_duplicates(Program, Indicator) :-
    \+ may_be_missed(Program, Indicator),
    tried_occurrences(Program, Indicator, Occurrences),
    past_failures(Occurrences, Program, Rest),
    harmless_start(Rest, Program, Harmless),
    member(Covering, Harmless),
    is_preorder(Program, Indicator, Covering),
    program_fact(Program, heads(Indicator), Heads),
    forall(( member(Rule-Position, Heads), removed_head(Rule, Position, Head) ),
           is_safe_removal(Program, Covering, Harmless, Rule, Head)).

% Skips the first rules whose body is `fail`. The original constraint got past them, and so will a duplicate.
past_failures(Occurrences, Program, Rest) :-
    (   Occurrences = [Rule-_|Later],
        head_count(Rule, 1),
        rule_body(Rule, Body),
        Body == fail,
        is_lasting(Program, Rule, false)
    ->  past_failures(Later, Program, Rest)
    ;   Rest = Occurrences
    ).

% The next rules that only remove the active constraint. A duplicate leaves no trace, whether they fire or not.
harmless_start(Occurrences, Program, Rules) :-
    (   Occurrences = [Rule-Position|Later],
        is_harmless(Program, Rule, Position)
    ->  Rules = [Rule|More],
        harmless_start(Later, Program, More)
    ;   Rules = []
    ).

is_harmless(Program, Rule, Position) :-
    rule_body(Rule, Body),
    Body == true,
    findall(Removed, removed_head(Rule, Removed, _), [Position]),
    rule_form(Rule, Generals-Test),
    head_knowledge(Program, Generals, Knowledge),
    program_theory(Program, Theory),
    refutes(Theory, [error-Test|Knowledge]).

is_lasting(Program, Rule, Outcome) :-
    rule_form(Rule, Generals-Test),
    ground_arguments(Program, Generals, Ground),
    stays(Outcome, Ground, Test).

is_preorder(Program, Name/Arity, Rule) :-
    rule_constraints(Rule, [First, Second]),
    maplist(has_functor(Name, Arity), [First, Second, X, Y, Z]),
    is_lasting(Program, Rule, true),
    rule_instance(Rule, [X, X], Reflexive),
    rule_instance(Rule, [X, Y], XY),
    rule_instance(Rule, [Y, Z], YZ),
    rule_instance(Rule, [X, Z], XZ),
    follows(Program, [X], [], Reflexive),
    follows(Program, [X, Y, Z], [true-XY, true-YZ], XZ).

has_functor(Name, Arity, Term) :-
    functor(Term, Name, Arity).

follows(Program, Constraints, Assumptions, Test) :-
    head_knowledge(Program, Constraints, Knowledge),
    append(Knowledge, Assumptions, Known),
    program_theory(Program, Theory),
    entails(Theory, Known, Test).

is_safe_removal(Program, Covering, Harmless, Rule, Head) :-
    has_pure_guard(Rule),
    head_constraint(Head, Removed),
    functor(Removed, Name, Arity),
    rule_constraints(Rule, Constraints),
    rule_guard(Rule, Asked),
    rule_body(Rule, Body),
    conjuncts(Body, Goals),
    term_variables(Constraints-Asked, Known),
    body_start(Goals, Program, Known, Start, Calls),
    (   memberchk(true-same(_, _), Start),
        \+ is_lasting(Program, Rule, true)
    ->  Guard = true                    % the binding may have made it false
    ;   rule_test(Rule, Guard)
    ),
    (   (   member(Cover, Calls)
        ;   kept_head(Rule, _, Kept), head_constraint(Kept, Cover)
        ),
        functor(Cover, Name, Arity),
        rule_instance(Covering, [Removed, Cover], Covers),
        follows(Program, Constraints, [true-Guard|Start], Covers)
    ;   functor(Duplicate, Name, Arity),
        rule_instance(Covering, [Duplicate, Removed], Covered),
        (   Absorbed = fail
        ;   member(Absorbing, Harmless),
            head_count(Absorbing, 1),
            is_lasting(Program, Absorbing, true),
            rule_instance(Absorbing, [Duplicate], Absorbed)
        ),
        follows(Program, [Duplicate|Constraints], [true-Guard, true-Covered|Start], Absorbed)
    ),
    !.

% Start is what a body has made true by the time that any other rule can run. Calls has the constraint that it calls at
% that point, if there is one.
body_start([], _, _, [], []).
body_start([Goal|Goals], Program, Known, Start, Calls) :-
    (   is_constraint_call(Goal, Program)
    ->  Start-Calls = []-[Goal]
    ;   is_calculation(Goal, Program, Known)
    ->  Goal = (Result is Expression),
        Start = [true-value(Result, Expression)|More],
        body_start(Goals, Program, [Result|Known], More, Calls)
    ;   is_left_alone(Goal, Program),
        memberchk(Goal-Test, [(X = Y)-same(X, Y), fail-fail, false-fail])
    ->  Start-Calls = [true-Test]-[]
    ;   Start-Calls = []-[]
    ).

is_calculation(Goal, Program, Known) :-
    is_left_alone(Goal, Program),
    Goal = (Result is Expression),
    var(Result),
    \+ is_among(Known, Result),
    is_expression(Expression),
    all_among(Known, Expression).

%!  is_idempotent(+Program:compound, +Rule:compound) is semidet.
%
%   Firing Rule again on the same constraints changes nothing. Its body makes the same calls and unifications each time,
%   and every constraint that it calls is idempotent. If there are several, none may wake a constraint: the rule could
%   then fire again in the middle of its own body, and make the later calls too soon.

is_idempotent(Program, Rule) :-
    is_enabled(Program, idempotence),
    program_mutation(Program, none),
    is_lasting(Program, Rule, true),
    rule_constraints(Rule, Constraints),
    rule_guard(Rule, Guard),
    rule_body(Rule, Body),
    conjuncts(Body, Goals),
    term_variables(Constraints-Guard, Known),
    told(Goals, Program, Known, Told),
    (   Told = [_]
    ->  true
    ;   rule_effects(Rule, Effects),
        reach(Effects, Program, [], Reach),
        Reach \== anything
    ).

told([], _, _, []).
told([Goal|Goals], Program, Known, Told) :-
    (   is_calculation(Goal, Program, Known)
    ->  arg(1, Goal, Result),
        told(Goals, Program, [Result|Known], Told)
    ;   all_among(Known, Goal),
        (   is_constraint_call(Goal, Program)
        ->  functor(Goal, Name, Arity),
            program_fact(Program, idempotent(Name/Arity), _)
        ;   is_left_alone(Goal, Program),
            memberchk(Goal, [_ = _, fail, false])
        ),
        Told = [Goal|More],
        told(Goals, Program, Known, More)
    ).
