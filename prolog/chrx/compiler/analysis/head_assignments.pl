:- module(chrx_head_assignments, [reasoning_limits/2, assigned_rule//3]).

/** <module> The ways in which one rule could apply to the heads of another

    gcd(X) <=> X =:= 0 | true.
    gcd(N) \ gcd(M) <=> ...

To learn what the failure of the first rule says about the second, the first is applied to the heads of the second: to
gcd(N), and to gcd(M). An *assignment* gives each head of the one rule a different head of the other.

Their number grows with the factorial of the number of heads, so only a few are produced. To leave one out is always
safe, since the prover then just knows less.
*/

:- set_module(base(system)).

:- use_module(library(apply), [foldl/4, foldl/5, maplist/3]).
:- use_module(library(lists), [nth1/3, nth1/4, select/3]).
:- use_module(library(solution_sequences), [limit/2]).
:- use_module('../../program/heads', [rule_constraints/2]).

most_heads(7).

%!  reasoning_limits(+Occurrences:list, -Limits:pair) is det.
%
%   Limits is Examined-Used, for a symbol with these Occurrences: how many earlier occurrences are examined, and how
%   many assignments are given to the prover. Its time grows with both, so a symbol with very many rules gets fewer.

reasoning_limits(Occurrences, Limits) :-
    length(Occurrences, Count),
    (   Count =< 100
    ->  Limits = 48-16
    ;   Limits = 12-4
    ).

%!  assigned_rule(+Chosen:callable, +Others:list(callable), +Occurrence:pair)// is det.
%
%   Occurrence is Rule-Position. Describes Rule-Constraints for some assignments that give Chosen to that head, and
%   members of Others to the rule's other heads. Assignments in which all heads are sure to match are preferred, since a
%   failure then says the most about the guard.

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
