:- module(chrx_concealment, [find_concealment/2, conceals/3, may_be_concealed/2, has_elusive_head/2, is_elusive/2]).

/** <module> Hide the active constraint from the rules that its own guard sets going

    item(X) <=> open | write(first).
    open \ item(X) <=> write(second).      item(1) writes only `first`

As in library(chr), an active constraint is *concealed* while its guard runs: no rule has it for a partner, and no
binding wakes it. Option `store_in_guards` turns that off. So do priorities, under which no rule fires inside a guard.

If the rule removes the active constraint, what it has missed no longer matters, so any guard that is not pure conceals
it. If the rule keeps it, its symbol is *elusive*: a newer constraint may not have tried it, and a binding may not have
woken it. Many optimisations rest on the opposite. So such a rule conceals only if its guard is allowed to bind head
variables, or can be seen to call one of the program's constraints.

Adds the facts conceals(RuleNumber, Position), concealed(Indicator) and elusive(Indicator).
*/

:- set_module(base(system)).

:- use_module(library(lists), [member/2]).
:- autoload('../validate/calls', [called_constraint/4]).
:- use_module('../../entailment/stability', [is_pure/1]).
:- use_module('../../program/program').

%!  find_concealment(+Program0:compound, -Program:compound) is det.

find_concealment(Program0, Program) :-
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
    active_head(Rule, removed, Number, Position, Indicator),
    member(Key, [conceals(Number, Position), concealed(Indicator)]).

kept_head_fact(Program, Rule, Key) :-
    \+ \+ active_head(Rule, kept, _, _, _),
    (   program_option(Program, check_guard_bindings, off)
    ->  true
    ;   rule_guard(Rule, Guard),
        called_constraint(Program, Guard, _, _)
    ),
    active_head(Rule, kept, Number, Position, Indicator),
    member(Key, [conceals(Number, Position), concealed(Indicator), elusive(Indicator)]).

active_head(Rule, Role, Number, Position, Indicator) :-
    rule_number(Rule, Number),
    rule_head(Rule, Position, Head),
    head_role(Head, Role),
    head_activity(Head, active),
    head_indicator(Head, Indicator).

%!  conceals(+Program:compound, +Rule:compound, +Position:positive_integer) is semidet.
%
%   While that head is the active one, the guard conceals it.

conceals(Program, Rule, Position) :-
    rule_number(Rule, Number),
    program_fact(Program, conceals(Number, Position), _).

%!  may_be_concealed(+Program:compound, +Head:compound) is semidet.

may_be_concealed(Program, Head) :-
    head_indicator(Head, Indicator),
    program_fact(Program, concealed(Indicator), _).

%!  is_elusive(+Program:compound, +Indicator:compound) is semidet.
%!  has_elusive_head(+Program:compound, +Rule:compound) is semidet.

is_elusive(Program, Indicator) :-
    program_fact(Program, elusive(Indicator), _).

has_elusive_head(Program, Rule) :-
    rule_head(Rule, _, Head),
    head_indicator(Head, Indicator),
    is_elusive(Program, Indicator),
    !.
