:- module(chrx_tables, [print_profile/1, is_too_short/1, row_dict/2]).

/** <module> Print a profile as two tables, one of rules and one of constraints

    rule    place       firings  candidates  guard failures   time
    absorb  sieve.pl:6     8770     7775437         7766667  99.2%

Each column is as wide as its widest cell. Names get their modules only if the profile covers more than one. The hot
Prolog goals and the advice follow the tables.
*/

:- set_module(base(system)).

:- use_module(library(apply), [foldl/4, maplist/2, maplist/3, maplist/4, maplist/5]).
:- use_module(library(lists), [member/2]).
:- autoload('../explain/place_text', [print_rows/1]).
:- use_module('../tracer/observing', [outcome_text/2]).

%!  print_profile(+Profile:dict) is det.
%
%   Prints Profile, as profiled/3 gives it, to the current output.

print_profile(Profile) :-
    _{outcome: Outcome, seconds: Seconds, by_rule: Rules, by_constraint: Constraints, advice: Advice} :< Profile,
    outcome_text(Outcome, Ending),
    format("~N~w~n", [Ending]),
    (   Constraints == []
    ->  format("It called no constraint of library(chrx).~n")
    ;   foldl(add_share, Rules, 0, Share),
        format("It took ~3f s, ~1f% of that in rules.~n", [Seconds, 100 * Share]),
        (   is_too_short(Seconds)
        ->  format("That is too short for the times to mean anything, but the counts are exact. Try a larger goal.~n")
        ;   true
        ),
        nl,
        setof(Module, Row^( member(Row, Constraints), get_dict(module, Row, Module) ), Modules),
        maplist(rule_cells(Modules), Rules, RuleRows),
        print_table([left-rule, left-place, right-firings, right-candidates, right-'guard failures', right-time],
                    RuleRows),
        nl,
        maplist(constraint_cells(Modules), Constraints, ConstraintRows),
        print_table([left-constraint, right-calls, right-'wake-ups', right-'peak stored'], ConstraintRows),
        print_hot_goals(Modules, Profile),
        forall(member(Text, Advice), format("~n~w~n", [Text]))
    ).

print_hot_goals(Modules, Profile) :-
    (   _{by_goal: Goals, by_predicate: Predicates} :< Profile
    ->  print_goals(Modules, Goals),
        print_predicates(Predicates)
    ;   true
    ).

print_goals(Modules, Goals) :-
    (   Goals == []
    ->  true
    ;   nl,
        maplist(goal_cells(Modules), Goals, Rows),
        print_table([left-rule, left-'hot Prolog goal', right-calls], Rows)
    ).

print_predicates(Predicates) :-
    (   Predicates == []
    ->  true
    ;   format("~nThe profiler keeps all predicates in Prolog. This is where the hot ones would run without it:~n"),
        maplist(row_dict, Rows, Predicates),
        print_rows(Rows)
    ).

%!  row_dict(?Row:compound, ?Dict:dict) is det.
%
%   Dict is how a profile has a Row of explain/place_text.pl.

row_dict(row(Module, Label, Place, Reason), predicate{module: Module, label: Label, place: Place, reason: Reason}).

goal_cells(Modules, Row, [Label, Goal, Calls]) :-
    _{module: Module, rule: Rule, goal: Goal, calls: Calls} :< Row,
    label(Modules, Module, "~w"-[Rule], Label).

%!  is_too_short(+Seconds:number) is semidet.
%
%   The times of a run of this length mean nothing, because one pause of the process, or the loading of one library,
%   outweighs the work of the rules.

is_too_short(Seconds) :-
    Seconds < 0.05.

add_share(Row, Sum0, Sum) :-
    get_dict(share, Row, Share),
    Sum is Sum0 + Share.

rule_cells(Modules, Row, [Label, Place, Firings, Candidates, Failures, Time]) :-
    _{module: Module, label: Name, file: File, line: Line, share: Share} :< Row,
    _{firings: Firings, candidates: Candidates, guard_failures: Failures} :< Row,
    label(Modules, Module, "~w"-[Name], Label),
    file_base_name(File, Base),
    format(string(Place), "~w:~d", [Base, Line]),
    format(string(Time), "~1f%", [100 * Share]).

constraint_cells(Modules, Row, [Label, Calls, Wakes, Peak]) :-
    _{module: Module, name: Name, arity: Arity, calls: Calls, wakeups: Wakes, peak: Peak} :< Row,
    label(Modules, Module, "~q/~d"-[Name, Arity], Label).

label(Modules, Module, Format-Parts, Label) :-
    format(string(Plain), Format, Parts),
    ( Modules = [_] -> Label = Plain ; format(string(Label), "~q:~w", [Module, Plain]) ).

print_table(Columns, Rows) :-
    maplist(column, Columns, Sides, Titles, None),
    foldl(maplist(widened), [Titles|Rows], None, Widths),
    forall(member(Row, [Titles|Rows]),
           ( maplist(padded, Sides, Widths, Row, Cells),
             atomic_list_concat(Cells, '  ', Line),
             format("~w~n", [Line])
           )).

column(Side-Title, Side, Title, 0).

widened(Cell, Width0, Width) :-
    string_length(Cell, Length),
    Width is max(Width0, Length).

padded(Side, Width, Cell, Padded) :-
    ( Side == left -> Format = "~w~t~*|" ; Format = "~t~w~*|" ),
    format(string(Padded), Format, [Cell, Width]).
