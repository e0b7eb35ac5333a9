:- module(chrx_watching, [find_watched_arguments/2]).

/** <module> Find the arguments whose binding can make a rule fire

    :- chr_constraint memo(+, ?, ?, ?).
    memo(N, X, Y, Result) <=> X == Y | Result = N.

Binding a variable in argument 2 or 3 can make this guard true, so it has to wake the constraint. Those arguments are
*watched*. A binding in argument 4 wakes nothing.

An argument is watched if some head has a pattern there, or a variable that also occurs in another argument, in the
guard or in the priority. The guard var/1 does not count, since a binding can only make it false. Mode `+` promises that
there is no variable to watch.

When two variables are unified, the constraints on the younger variable are woken. Those on the older one are woken too
only if a guard or a partner could tell the difference. A pattern in a rule's only head cannot: it could tell only in a
constraint that holds both variables, and that one is woken for the younger.

This pass sets the fields `watched` and `aliasing` of each symbol.
*/

:- set_module(base(system)).

:- use_module(library(apply), [exclude/3, maplist/3]).
:- use_module(library(assoc), [get_assoc/3, list_to_assoc/2]).
:- use_module(library(lists), [member/2, nth1/3]).
:- use_module(library(occurs), [occurrences_of_var/3]).
:- use_module(library(pairs), [group_pairs_by_key/2]).
:- use_module('../../program/heads',
              [ head_constraint/2, head_count/2, head_indicator/2, head_of_symbol/3, is_active/1, rule_constraints/2,
                rule_head/3
              ]).
:- use_module('../../program/program',
              [ program_rules/2, program_symbols/2, program_with_symbols/3, rule_guard/2, rule_priority/2,
                set_symbol_fields/3, symbol_indicator/2, symbol_modes/2
              ]).
:- use_module('../../base/terms', [is_among/2]).

%!  find_watched_arguments(+Program0:compound, -Program:compound) is det.
%
%   Sets `watched` to the list of the watched positions, and `aliasing` to `younger` or `both`.

find_watched_arguments(Program0, Program) :-
    program_rules(Program0, Rules),
    findall(Indicator-Use,
            ( member(Rule, Rules), ( argument_use(Rule, Indicator, Use) ; join(Rule, Indicator, Use) ) ),
            Pairs),
    sort(Pairs, Sorted),
    group_pairs_by_key(Sorted, Grouped),
    list_to_assoc(Grouped, Uses),
    program_symbols(Program0, Symbols0),
    maplist(with_watched(Uses), Symbols0, Symbols),
    program_with_symbols(Symbols, Program0, Program).

% Use is use(Position, tested|matched|shared, Activity).
argument_use(Rule, Indicator, use(Position, How, Activity)) :-
    rule_constraints(Rule, Constraints),
    rule_guard(Rule, Guard),
    exclude(subsumes_term(var(_)), Guard, Tests),
    rule_priority(Rule, Priority),
    term_variables(Tests-Priority, Guarded),
    rule_head(Rule, _, Head),
    head_constraint(Head, Constraint),
    compound(Constraint),
    arg(Position, Constraint, Argument),
    (   is_among(Guarded, Argument)
    ->  How = tested
    ;   nonvar(Argument)
    ->  ( head_count(Rule, 1), Guard == [true] -> How = matched ; How = tested )
    ;   \+ occurrences_of_var(Argument, Constraints, 1),
        How = shared
    ),
    head_indicator(Head, Indicator),
    ( is_active(Head) -> Activity = active ; Activity = passive ).

join(Rule, Indicator, joined) :-
    \+ head_count(Rule, 1),
    head_of_symbol(Rule, _, Indicator).

with_watched(AllUses, Symbol0, Symbol) :-
    symbol_indicator(Symbol0, Indicator),
    symbol_modes(Symbol0, Modes),
    (   get_assoc(Indicator, AllUses, Uses)
    ->  true
    ;   Uses = []
    ),
    findall(Position, ( nth1(Position, Modes, Mode), Mode \== (+), memberchk(use(Position, _, _), Uses) ), Watched),
    (   member(Position, Watched),
        (   memberchk(use(Position, tested, active), Uses)
        ;   memberchk(use(Position, matched, active), Uses), memberchk(joined, Uses)
        )
    ->  Aliasing = both
    ;   Aliasing = younger
    ),
    set_symbol_fields([watched(Watched), aliasing(Aliasing)], Symbol0, Symbol).
