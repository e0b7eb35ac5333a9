:- module(chrx_guard_visibility,
          [ find_invisible_heads/2, is_invisible_in_guard/3, may_be_invisible/2, may_miss_a_head/2, may_be_missed/2
          ]).

/** <module> Keep the active constraint from the rules that its own guard sets going

    item(X) <=> open | write(first).
    open \ item(X) <=> write(second).      the call item(1) writes only `first`

The guard of the first rule calls the constraint open/0, which tries the second rule and looks for an item/1. It must
not find item(1). As in library(chr), an active constraint is *invisible* while its guard runs: no rule has it for a
partner, and no binding wakes it. Option `store_in_guards` turns that off. So do priorities, under which no rule fires
inside a guard. In a plan, the steps `conceal` and `visible` do this work.

If the rule removes the active constraint, what it has missed in the meantime no longer matters. So there, every guard
that is not pure makes it invisible.

If the rule keeps it, the constraint stays in the store although it *may have been missed*: a newer constraint may not
have tried it as a partner, and a binding may not have woken it. Many optimisations assume the opposite, and have to be
given up for its symbol. So such a rule makes it invisible only if the guard is allowed to bind head variables, or can
be seen to call one of the program's constraints.

Adds these facts:

  - invisible_in_guard(Rule, Position): while that head is the active one, it is invisible during the guard.
  - sometimes_invisible(Symbol): that holds for some head of the symbol.
  - may_be_missed(Symbol): that holds for some kept head of the symbol.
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
%
%   Adds the facts that are described above.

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

%!  is_invisible_in_guard(+Program:compound, +Rule:compound, +Position:positive_integer) is semidet.
%
%   While the head at Position is the active one, its constraint is invisible during the guard of Rule.

is_invisible_in_guard(Program, Rule, Position) :-
    rule_number(Rule, Number),
    program_fact(Program, invisible_in_guard(Number, Position), _).

%!  may_be_invisible(+Program:compound, +Head:compound) is semidet.
%
%   A stored constraint that Head would match may be invisible at that moment, so a join has to test for that.

may_be_invisible(Program, Head) :-
    head_indicator(Head, Indicator),
    program_fact(Program, sometimes_invisible(Indicator), _).

%!  may_be_missed(+Program:compound, +Indicator:compound) is semidet.
%!  may_miss_a_head(+Program:compound, +Rule:compound) is semidet.
%
%   A constraint of this symbol, or of the symbol of some head of Rule, can stay in the store after another constraint
%   or a binding has passed it over.

may_be_missed(Program, Indicator) :-
    program_fact(Program, may_be_missed(Indicator), _).

may_miss_a_head(Program, Rule) :-
    head_of_symbol(Rule, _, Indicator),
    may_be_missed(Program, Indicator),
    !.
