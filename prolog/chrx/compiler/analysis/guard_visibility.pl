:- module(chrx_guard_visibility, [find_invisible_heads/2, is_invisible_in_guard/3, may_be_invisible/2, may_miss_a_head/2, may_be_missed/2]).

/** <module> Hide the active constraint from the rules that its own guard sets going

    item(X) <=> open | write(first).
    open \ item(X) <=> write(second).      item(1) writes only `first`

As in library(chr), an active constraint is *concealed* while its guard runs: no rule has it for a partner, and no
binding wakes it. Option `store_in_guards` turns that off. So do priorities, under which no rule fires inside a guard.

If the rule removes the active constraint, what it has missed no longer matters, so any guard that is not pure conceals
it. If the rule keeps it, its symbol is *elusive*: a newer constraint may not have tried it, and a binding may not have
woken it. Many optimisations rest on the opposite. So such a rule conceals only if its guard is allowed to bind head
variables, or can be seen to call one of the program's constraints.

Adds the facts conceals(RuleNumber, Position), sometimes_invisible(Indicator) and may_be_missed(Indicator).
*/

:- set_module(base(system)).

:- use_module(library(lists), [member/2]).
:- autoload('../../program/calls', [called_constraint/4]).
:- use_module('../../entailment/stability', [is_pure/1]).
:- use_module('../../program/facts', [program_fact/3, program_with_facts/3]).
:- use_module('../../program/heads', [active_head/3, head_indicator/2, head_of_symbol/3, is_kept/1, is_removed/1]).
:- use_module('../../program/program',
              [program_option/3, program_rules/2, rule_form/2, rule_guard/2, rule_number/2, rule_origin/2]).

%!  find_invisible_heads(+Program0:compound, -Program:compound) is det.

find_invisible_heads(Program0, Program) :-
    program_rules(Program0, Rules),
    findall(Key-true,
            ( \+ program_option(Program0, store_in_guards, on),
              member(Rule, Rules),
              \+ rule_origin(Rule, hidden),
              rule_form(Rule, _-Test),
              \+ is_pure(Test),
              ( removed_head_fact(Rule, Key) ; kept_head_fact(Program0, Rule, Key) )
            ),
            Facts),
    program_with_facts(Facts, Program0, Program).

removed_head_fact(Rule, Key) :-
    rule_number(Rule, Number),
    active_head(Rule, Position, Head),
    is_removed(Head),
    head_indicator(Head, Indicator),
    member(Key, [invisible_in_guard(Number, Position), sometimes_invisible(Indicator)]).

kept_head_fact(Program, Rule, Key) :-
    \+ \+ active_kept_head(Rule, _, _),
    (   program_option(Program, check_guard_bindings, off)
    ->  true
    ;   rule_guard(Rule, Guard),
        called_constraint(Program, Guard, _, _)
    ),
    rule_number(Rule, Number),
    active_kept_head(Rule, Position, Indicator),
    member(Key, [invisible_in_guard(Number, Position), sometimes_invisible(Indicator), may_be_missed(Indicator)]).

active_kept_head(Rule, Position, Indicator) :-
    active_head(Rule, Position, Head),
    is_kept(Head),
    head_indicator(Head, Indicator).

%!  conceals(+Program:compound, +Rule:compound, +Position:positive_integer) is semidet.
%
%   While that head is the active one, the guard conceals it.

is_invisible_in_guard(Program, Rule, Position) :-
    rule_number(Rule, Number),
    program_fact(Program, invisible_in_guard(Number, Position), _).

%!  may_be_invisible(+Program:compound, +Head:compound) is semidet.

may_be_invisible(Program, Head) :-
    head_indicator(Head, Indicator),
    program_fact(Program, sometimes_invisible(Indicator), _).

%!  may_be_missed(+Program:compound, +Indicator:compound) is semidet.
%!  may_miss_a_head(+Program:compound, +Rule:compound) is semidet.

may_be_missed(Program, Indicator) :-
    program_fact(Program, may_be_missed(Indicator), _).

may_miss_a_head(Program, Rule) :-
    head_of_symbol(Rule, _, Indicator),
    may_be_missed(Program, Indicator),
    !.
