:- module(chrx_shared_starts, [shared_start_notes/2]).

/** <module> Find neighbouring rules that may fire differently under library(chr)

    expert @ job, idle(Who, Years) <=> Years > 5 | busy(Who).
    anyone @ job, idle(Who, _) <=> busy(Who).

When `job` is active, chrx tries `expert` on every idle worker before it tries `anyone`. library(chr) lets the two rules
share their search, so it tries both on the first worker before it looks at the next.

It does that for neighbouring occurrences that remove the active constraint, match it alike, and go on alike: they look
up the same partner in the same way, or have no partner and start with the same guard goals.
*/

:- set_module(base(system)).

:- use_module(library(apply), [include/3, maplist/3]).
:- use_module(library(lists), [member/2, nextto/3]).
:- use_module('../../base/terms', [all_among/2, is_among/2]).
:- use_module('../../compiler/analysis/effects', [symbol_occurrences/3]).
:- use_module('../../program/goals', [goal_part/2, is_left_alone/2]).
:- use_module('../../program/facts', [program_fact/3]).
:- use_module('../../program/heads', [head_and_partners/4, head_constraint/2, is_removed/1]).
:- use_module('../../program/program',
              [ has_priorities/1, program_symbols/2, rule_guard/2, rule_name/2, rule_number/2, rule_place/2,
                symbol_indicator/2, symbol_kind/2
              ]).
:- use_module('../../program/rule_text', [rule_name_text/3]).
:- use_module('../reader/paths', [short_path/2]).

%!  shared_start_notes(+Program:compound, -Notes:list(compound)) is det.
%
%   Notes has message(note, File, Line, Text) for the neighbouring rules of Program that share a start, with at most one
%   for any two rules. The command `check` prints them.

shared_start_notes(Program, Notes) :-
    findall((First-Second)-Note, shared_start_note(Program, First, Second, Note), Keyed),
    sort(1, @<, Keyed, Distinct),
    maplist(arg(2), Distinct, Notes).

shared_start_note(Program, Number1, Number2, message(note, File, Line, Text)) :-
    \+ has_priorities(Program),
    program_symbols(Program, Symbols),
    member(Symbol, Symbols),
    \+ symbol_kind(Symbol, hidden),
    symbol_indicator(Symbol, Indicator),
    symbol_occurrences(Program, Indicator, Occurrences),
    nextto(First-Position1, Second-Position2, Occurrences),
    maplist(rule_number, [First, Second], [Number1, Number2]),
    \+ program_fact(Program, never_fires(Number2), _),
    \+ program_fact(Program, repeated(Number2, Position2), _),
    Number1 \== Number2,
    start(First, Position1, Start1),
    start(Second, Position2, Start2),
    shared(Start1, Start2, Program, What),
    rule_place(First, at(File, Line, _)),
    note_text(First, Second, Indicator, What, Text).

start(Rule, Position, Start) :-
    head_and_partners(Rule, Position, Head, Others),
    is_removed(Head),
    maplist(head_constraint, [Head|Others], [Active|Partners]),
    rule_guard(Rule, Guard),
    copy_term(start(Active, Partners, Guard), Start).

shared(start(Active1, Partners1, Guard1), start(Active2, Partners2, Guard2), Program, What) :-
    Active1 =@= Active2,
    Active1 = Active2,
    term_variables(Active1, Known),
    shared_partner(Partners1-Guard1, Partners2-Guard2, Known, Program, What).

% All the candidates for a partner without arguments are alike, so what counts is how the rules go on.
shared_partner([]-Guard1, []-Guard2, Known, Program, What) :-
    shared_goal(Guard1, Guard2, Known, Program, What).
shared_partner([Partner1|More1]-Guard1, [Partner2|More2]-Guard2, Known, Program, What) :-
    functor(Partner1, Name, Arity),
    functor(Partner2, Name, Arity),
    (   Arity =:= 0
    ->  shared_partner(More1-Guard1, More2-Guard2, Known, Program, What)
    ;   maplist(lookup_key(Known), [Partner1, Partner2], [Key1, Key2]),
        Key1 == Key2,
        What = partner(Name/Arity)
    ).

% The variables of the active head by which the partner can be looked up.
lookup_key(Known, Partner, Key) :-
    term_variables(Partner, Variables),
    include(is_among(Variables), Known, Key).

% To share a test makes no difference, as it has one answer and no effect.
shared_goal([Goal1|Guard1], [Goal2|Guard2], Known, Program, What) :-
    Known-Goal1 =@= Known-Goal2,
    Goal1 = Goal2,
    (   is_test(Goal1, Known, Program)
    ->  term_variables(Known-Goal1, More),
        shared_goal(Guard1, Guard2, More, Program, What)
    ;   What = guard
    ).

is_test(Goal, Known, Program) :-
    forall(goal_part(Goal, Part), is_left_alone(Part, Program)),
    ( subsumes_term((_ ; _), Goal) -> all_among(Known, Goal) ; true ).

note_text(First, Second, Indicator, What, Text) :-
    maplist(label, [First, Second], [Label1, Label2]),
    rule_place(Second, at(Path, Line, _)),
    short_path(Path, File),
    (   What = partner(Partner)
    ->  format(string(How), "by looking for ~q. chrx tries the first rule on all candidates before the second, \c
                             but library(chr) tries both rules on each candidate in turn", [Partner])
    ;   How = "with the same guard goal. chrx runs it for each rule, \c
               but library(chr) runs it once and tries both rules on each of its answers"
    ),
    format(string(Text),
           "Rule ~w and rule ~w (~w:~d) share a start, so they may fire differently under library(chr).~n\c
            When ~q is active, both start ~w.~nThe command compare shows whether that matters for a goal.",
           [Label1, Label2, File, Line, Indicator, How]).

label(Rule, Label) :-
    rule_name(Rule, Name),
    rule_number(Rule, Number),
    rule_name_text(Name, Number, Label).
