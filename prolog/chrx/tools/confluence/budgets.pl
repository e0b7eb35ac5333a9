:- module(chrx_budgets, [new_budget/2, spend/2, charged/2, within_budget/1, part_of_budget/4]).

/** <module> Bound a search in a way that does not depend on the machine

A budget has steps, which are firings, and effort, which is inferences: it can take long to find no step.
*/

:- set_module(base(system)).

:- use_module(library(apply), [maplist/3]).
:- use_module(library(lists), [nth1/3]).

% Or the first question that needs it would be charged for loading it.
:- if(exists_source(library(clpq))).
:- use_module(library(clpq), []).
:- endif.

:- meta_predicate charged(+, 0), within_budget(0), part_of_budget(+, +, -, 0).

%!  new_budget(+Steps:nonneg, -Budget:compound) is det.

new_budget(Steps, budget(Steps, Effort)) :-
    Effort is 3000 * Steps + 200000.

%!  spend(+Budget:compound, +What:oneof([step, match])) is det.

spend(Budget, What) :-
    ( What == step -> debit(Budget, 1, 1) ; debit(Budget, 2, 30) ).

%!  charged(+Budget:compound, :Goal:callable) is semidet.

charged(Budget, Goal) :-
    statistics(inferences, Before),
    ( call(Goal) -> Succeeded = true ; Succeeded = false ),
    statistics(inferences, After),
    debit(Budget, 2, After - Before),
    Succeeded == true.

debit(Budget, Account, Cost) :-
    arg(Account, Budget, Before),
    After is max(0, Before - Cost),
    nb_setarg(Account, Budget, After),
    ( Before >= Cost -> true ; throw(chrx_out_of_steps) ).

%!  within_budget(:Goal:callable) is nondet.
%
%   Goal fails once a budget is used up.

within_budget(Goal) :-
    catch(Goal, chrx_out_of_steps, fail).

%!  part_of_budget(+Budget:compound, +Divisor:positive_integer, -Part:compound, :Goal:callable) is det.
%
%   What Goal spends of Part is charged to Budget.

part_of_budget(Budget, Divisor, Part, Goal) :-
    Budget = budget(Steps, Effort),
    maplist(share(Divisor), [Steps, Effort], Shares),
    Part =.. [budget|Shares],
    once(Goal),
    forall(nth1(Account, Shares, Share), ( arg(Account, Part, Left), debit(Budget, Account, Share - Left) )).

share(Divisor, Whole, Share) :-
    Share is (Whole + Divisor - 1) // Divisor.
