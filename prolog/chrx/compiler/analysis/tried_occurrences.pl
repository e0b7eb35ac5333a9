:- module(chrx_tried_occurrences, [find_tried_occurrences/2, is_tried/3, tried_occurrences/3, rule_labels/2]).

/** <module> Decide which occurrences are tried, and which goals are left in each guard

    leq(X, Y) \ leq(X, Y) <=> true.      becomes      leq(X, Y) # passive \ leq(X, Y) <=> true.

A new leq/2 tries the removed head first. If it finds no partner there, it would find none as the kept head either.

This pass proves nothing itself. It combines what the earlier analyses have proved with the options that allow its use.
An occurrence that cannot fire is still tried if its guard could raise an error, since the user would see that error.

Adds the following facts. A rule in a value is written Name-Number, because the values go into the descriptions that
compiled files keep.

  - status(Rule, Position), for every head. It is `tried`, or it says why not:
    - `passive`: the user has said so.
    - unmatched(Symbol): a partner is of a symbol that is never stored.
    - decided(Rules): the failure of these rules shows that this one fails too.
    - repeated(Rule): that rule has just asked the same guard in vain.
    - led(Position): that head is the rule's deciding head (priorities/deciding_heads.pl).
  - never_fires(Rule), if no occurrence of it can fire: the rules that *shadow* it, by taking all that it could match.
  - dropped(Rule): the numbers of the guard's goals that are sure to succeed in every occurrence that is tried.
*/

:- set_module(base(system)).

:- use_module(library(apply), [foldl/4, include/3, maplist/3]).
:- use_module(library(lists), [append/2, intersection/3, member/2]).
:- use_module('../../program/facts', [program_fact/3, program_with_facts/3]).
:- use_module('../../program/heads', [active_head/3, head_of_symbol/3, is_active/1, rule_head/3]).
:- use_module('../../program/program', [is_enabled/2, program_rules/2, rule_name/2, rule_number/2]).
:- use_module(effects, [has_pure_guard/1, symbol_occurrences/3]).

%!  find_tried_occurrences(+Program0:compound, -Program:compound) is det.
%
%   Adds the facts that are described above.

find_tried_occurrences(Program0, Program) :-
    program_rules(Program0, Rules),
    findall(Fact, ( member(Rule, Rules), rule_fact(Program0, Rule, Fact) ), Facts),
    program_with_facts(Facts, Program0, Program).

rule_fact(Program, Rule, Fact) :-
    rule_number(Rule, Number),
    (   never_fires(Program, Rule, Shadows)
    ->  Verdict = [never_fires(Number)-Shadows],
        Switch = check_impossible_rules
    ;   Verdict = [],
        Switch = occurrence_subsumption
    ),
    findall(status(Number, Position)-Status, status(Program, Rule, Switch, Position, Status), Statuses),
    findall(Goals, ( member(status(_, Position)-tried, Statuses), entailed(Program, Number, Position, Goals) ), Each),
    ( Each = [First|Others] -> foldl(intersection, Others, First, Dropped) ; Dropped = [] ),
    append([Verdict, Statuses, [dropped(Number)-Dropped]], Facts),
    member(Fact, Facts).

entailed(Program, Number, Position, Goals) :-
    (   program_fact(Program, entailed(Number, Position), Found)
    ->  Goals = Found
    ;   Goals = []
    ).

never_fires(Program, Rule, Shadows) :-
    is_enabled(Program, check_impossible_rules),
    findall(Position, active_head(Rule, Position, _), [First|Others]),
    maplist(shadows(Program, Rule), [First|Others], Nested),
    append(Nested, Rules),
    rule_labels(Rules, Labels),
    rule_number(Rule, Own),
    findall(Name-Number, ( member(Name-Number, Labels), Number \== Own ), Shadows).

shadows(Program, Rule, Position, Shadows) :-
    rule_number(Rule, Number),
    (   program_fact(Program, cannot_fire(Number, Position), Shadows-_)
    ->  true
    ;   unstored_partner(Program, Rule, Position, Indicator),
        program_fact(Program, never_stored(Indicator), Shadows)
    ).

unstored_partner(Program, Rule, Position, Indicator) :-
    head_of_symbol(Rule, Other, Indicator),
    Other \== Position,
    program_fact(Program, never_stored(Indicator), _),
    !.

status(Program, Rule, Switch, Position, Status) :-
    rule_number(Rule, Number),
    rule_head(Rule, Position, Head),
    (   \+ is_active(Head)
    ->  Status = passive
    ;   unstored_partner(Program, Rule, Position, Indicator)
    ->  Status = unmatched(Indicator)
    ;   is_enabled(Program, Switch),
        program_fact(Program, cannot_fire(Number, Position), Shadows-silent)
    ->  rule_labels(Shadows, Labels),
        Status = decided(Labels)
    ;   program_fact(Program, repeated(Number, Position), Asker),
        \+ ( rule_number(Asker, Number), has_pure_guard(Rule) )
    ->  label(Asker, Label),
        Status = repeated(Label)
    ;   program_fact(Program, deciding_head(Number), Deciding),
        Deciding \== Position
    ->  Status = led(Deciding)
    ;   Status = tried
    ).

%!  rule_labels(+Rules:list(compound), -Labels:list(pair)) is det.
%
%   Labels has Name-Number for each of Rules, once, in textual order.

rule_labels(Rules, Labels) :-
    maplist(label, Rules, Unordered),
    sort(2, @<, Unordered, Labels).

label(Rule, Name-Number) :-
    rule_name(Rule, Name),
    rule_number(Rule, Number).

%!  is_tried(+Program:compound, +Rule:compound, +Position:positive_integer) is semidet.
%!  tried_occurrences(+Program:compound, +Indicator:compound, -Occurrences:list(pair)) is det.
%
%   The plan has code for the head at Position as the active one. Occurrences has Rule-Position for all such heads of
%   the symbol, in order.

is_tried(Program, Rule, Position) :-
    rule_number(Rule, Number),
    program_fact(Program, status(Number, Position), tried).

tried_occurrences(Program, Indicator, Occurrences) :-
    symbol_occurrences(Program, Indicator, All),
    include(is_tried(Program), All, Occurrences).

is_tried(Program, Rule-Position) :-
    is_tried(Program, Rule, Position).
