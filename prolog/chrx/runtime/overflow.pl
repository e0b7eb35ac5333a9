:- module(chrx_overflow, [overflow_error/2]).

/** <module> Say what has filled the store

    The store holds 812,004 of path/2, which is added by rule step at routes.pl:4.
    The number of unfinished firings of rule step at routes.pl:4 is 812,002.

The engine counts stored(Key, Symbol, Count) for each symbol, and in_progress(Key, Rule, Count) for each rule. Key names
a program, and Symbol and Rule are numbers in it.
*/

:- set_module(base(system)).

:- use_module(library(aggregate), [aggregate_all/3]).
:- use_module(library(apply), [foldl/4, include/3]).
:- use_module(library(lists), [member/2, nth1/3]).
:- autoload('../program/goals', [goal_part/2]).
:- autoload('../program/rule_text', [rule_label/3]).
:- use_module(programs, [described/3, loaded_program/4]).

% A count is worth telling if it is at least this share of the largest.
least_share(0.1).

%!  overflow_error(+Counts:list(compound), -Error:compound) is det.
%
%   The context of Error has filled_by(Causes), the largest first. Each is stored(Count, Name/Arity, Rules) or
%   in_progress(Count, Rule), where a rule is rule(Name, File:Line).

overflow_error(Counts, error(resource_error(chr_store), context(_, filled_by(Causes)))) :-
    aggregate_all(max(Count), ( Count = 1 ; member(Any, Counts), arg(3, Any, Count) ), Largest),
    least_share(Share),
    findall(Counted, ( member(Counted, Counts), arg(3, Counted, Count), Count >= Share * Largest ), Large),
    findall(Cause, ( member(Counted, Large), cause(Counted, Large, Cause) ), Unordered),
    sort(1, @>=, Unordered, Causes).

% Of the rules that can add the constraint, those in progress are the likely ones.
cause(stored(Key, Symbol, Count), Counts, stored(Count, Name/Arity, Rules)) :-
    once(loaded_program(Key, _, Symbols, _)),
    nth1(Symbol, Symbols, Name/Arity),
    findall(Number, adds(Key, Number, Name/Arity), Makers),
    include(is_in_progress(Key, Counts), Makers, Running),
    ( Running == [] -> Blamed = Makers ; Blamed = Running ),
    findall(Rule, ( member(Number, Blamed), blamed_rule(Key, Number, Rule) ), Rules).
cause(in_progress(Key, Number, Count), _, in_progress(Count, Rule)) :-
    blamed_rule(Key, Number, Rule).

adds(Key, Number, Name/Arity) :-
    described(Key, Number, Properties),
    memberchk(traced(Body, _), Properties),
    once(( goal_part(Body, Goal), callable(Goal), functor(Goal, Name, Arity, _) )).

is_in_progress(Key, Counts, Number) :-
    memberchk(in_progress(Key, Number, _), Counts).

blamed_rule(Key, Number, rule(Text, Place)) :-
    once(described(Key, Number, Properties)),
    memberchk(place(Place), Properties),
    rule_label(Number, Properties, Text).

:- multifile prolog:message_context//1.

prolog:message_context(context(_, Detail)) -->
    { subsumes_term(filled_by(_), Detail),
      Detail = filled_by(Causes)
    },
    foldl(cause_line, Causes).

cause_line(stored(Count, Indicator, Rules)) -->
    [ nl, 'The store holds ~D of ~q'-[Count, Indicator] ],
    (   { Rules = [First|Others] }
    ->  [ ', which is added by ' ],
        rule_words(First),
        foldl(other_rule, Others)
    ;   [ ', which is added by Prolog goals' ]
    ),
    [ '.' ].
cause_line(in_progress(Count, Rule)) -->
    [ nl, 'The number of unfinished firings of ' ],
    rule_words(Rule),
    [ ' is ~D.'-[Count] ].

other_rule(Rule) -->
    [ ' or ' ],
    rule_words(Rule).

rule_words(rule(Name, Place)) -->
    [ 'rule ~w at '-[Name], url(Place) ].
