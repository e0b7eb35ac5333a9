:- module(chrx_placements, [effort/2, placed_rule//3]).

/** <module> The ways in which one rule could apply to the heads of another

    gcd(N) \ gcd(M)      has a place for a rule on gcd(X) in either head
*/

:- set_module(base(system)).

:- use_module(library(apply), [foldl/4, foldl/5, maplist/3]).
:- use_module(library(lists), [nth1/3, nth1/4, select/3]).
:- use_module(library(solution_sequences), [limit/2]).
:- use_module('../../program/program', [rule_constraints/2]).

most_heads(7).

%!  effort(+Occurrences:list, -Effort:pair) is det.
%
%   How many of a symbol's occurrences are examined, and how many placements are used. The checker's time grows with
%   them, so a symbol with very many rules gets fewer.

effort(Occurrences, Effort) :-
    length(Occurrences, Count),
    (   Count =< 100
    ->  Effort = 48-16
    ;   Effort = 12-4
    ).

%!  placed_rule(+Chosen:callable, +Others:list(callable), +Occurrence:pair)// is det.
%
%   Occurrence is Rule-Position. Describes Rule-Constraints for some ways to put Chosen in that head, and some of Others
%   in the rest. Those whose heads are sure to match tell the most.

placed_rule(Chosen, Others, Rule-Position) -->
    { rule_constraints(Rule, Written),
      copy_term(Written, Patterns),
      nth1(Position, Patterns, Pattern, Rest)
    },
    (   { Pattern \= Chosen }
    ->  []
    ;   { Rest == [] }
    ->  [Rule-[Chosen]]
    ;   { length(Others, Count), most_heads(Most), Count < Most,
          (   placements(subsumes_term, 6, Pattern-Chosen, Rest, Others, Placements), Placements \== []
          ->  true
          ;   placements(may_match, 2, Pattern-Chosen, Rest, Others, Placements)
          )
        }
    ->  foldl(placed(Rule, Position, Chosen, Others), Placements)
    ;   []
    ).

may_match(Patterns, Constraints) :-
    \+ Patterns \= Constraints.

placements(Fits, Most, Pattern-Chosen, Patterns, Others, Placements) :-
    foldl(numbered, Others, Numbered, 1, _),
    findall(Numbers, limit(Most, placement(Patterns, Numbered, Fits, Pattern, Chosen, Numbers)), Placements).

numbered(Constraint, Number-Constraint, Number, Next) :-
    Next is Number + 1.

placement([], _, _, _, _, []).
placement([Pattern|Patterns], Numbered, Fits, Placed, Taken, [Number|Numbers]) :-
    select(Number-Constraint, Numbered, Left),
    call(Fits, Placed-Pattern, Taken-Constraint),
    placement(Patterns, Left, Fits, Placed-Pattern, Taken-Constraint, Numbers).

placed(Rule, Position, Chosen, Others, Numbers) -->
    { maplist(element(Others), Numbers, Rest),
      nth1(Position, Constraints, Chosen, Rest)
    },
    [Rule-Constraints].

element(List, Number, Element) :-
    nth1(Number, List, Element).
