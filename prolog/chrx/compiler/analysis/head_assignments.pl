:- module(chrx_head_assignments, [reasoning_limits/2, assigned_rule//3]).

/** <module> The ways in which one rule could apply to the heads of another

    gcd(N) \ gcd(M)      has a place for a rule on gcd(X) in either head
*/

:- set_module(base(system)).

:- use_module(library(apply), [foldl/4, foldl/5, maplist/3]).
:- use_module(library(lists), [nth1/3, nth1/4, select/3]).
:- use_module(library(solution_sequences), [limit/2]).
:- use_module('../../program/heads', [rule_constraints/2]).

most_heads(7).

%!  reasoning_limits(+Occurrences:list, -Limits:pair) is det.
%
%   How many of a symbol's occurrences are examined, and how many placements are used. The checker's time grows with
%   them, so a symbol with very many rules gets fewer.

reasoning_limits(Occurrences, Limits) :-
    length(Occurrences, Count),
    (   Count =< 100
    ->  Limits = 48-16
    ;   Limits = 12-4
    ).

%!  assigned_rule(+Chosen:callable, +Others:list(callable), +Occurrence:pair)// is det.
%
%   Occurrence is Rule-Position. Describes Rule-Constraints for some ways to put Chosen in that head, and some of Others
%   in the rest. Those whose heads are sure to match tell the most.

assigned_rule(Chosen, Others, Rule-Position) -->
    { rule_constraints(Rule, Written),
      copy_term(Written, Patterns),
      nth1(Position, Patterns, Pattern, Rest)
    },
    (   { Pattern \= Chosen }
    ->  []
    ;   { Rest == [] }
    ->  [Rule-[Chosen]]
    ;   { length(Others, Count), most_heads(Most), Count < Most,
          (   assignments(subsumes_term, 6, Pattern-Chosen, Rest, Others, Assignments), Assignments \== []
          ->  true
          ;   assignments(may_match, 2, Pattern-Chosen, Rest, Others, Assignments)
          )
        }
    ->  foldl(assigned(Rule, Position, Chosen, Others), Assignments)
    ;   []
    ).

may_match(Patterns, Constraints) :-
    \+ Patterns \= Constraints.

assignments(Fits, Most, Pattern-Chosen, Patterns, Others, Assignments) :-
    foldl(numbered, Others, Numbered, 1, _),
    findall(Numbers, limit(Most, assignment(Patterns, Numbered, Fits, Pattern, Chosen, Numbers)), Assignments).

numbered(Constraint, Number-Constraint, Number, Next) :-
    Next is Number + 1.

assignment([], _, _, _, _, []).
assignment([Pattern|Patterns], Numbered, Fits, Assigned, Taken, [Number|Numbers]) :-
    select(Number-Constraint, Numbered, Left),
    call(Fits, Assigned-Pattern, Taken-Constraint),
    assignment(Patterns, Left, Fits, Assigned-Pattern, Taken-Constraint, Numbers).

assigned(Rule, Position, Chosen, Others, Numbers) -->
    { maplist(element(Others), Numbers, Rest),
      nth1(Position, Constraints, Chosen, Rest)
    },
    [Rule-Constraints].

element(List, Number, Element) :-
    nth1(Number, List, Element).
