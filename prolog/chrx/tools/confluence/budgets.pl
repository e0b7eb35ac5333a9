:- module(chrx_budgets,
          [new_budget/2, charge_step/1, charge_match/1, charge_inferences/2, within_budget/1, part_of_budget/4]).

/** <module> Limit a search by the work that it does

The rules may not terminate, so every search needs a limit. A time limit would make verdicts depend on the machine. A
*budget* counts work in two accounts: *steps*, which are firings, and *effort*, which is measured in inferences. The
second is needed because it can take long to find that no rule fires.

    new_budget(400, Budget),
    within_budget(( ..., charge_step(Budget), ... ))

Backtracking does not refund a charge. A charge that the budget cannot pay throws an exception, so every charge must be
made inside within_budget/1, which turns that into failure.
*/

:- set_module(base(system)).

:- use_module(library(apply), [maplist/3]).
:- use_module(library(lists), [nth1/3]).

% The prover loads library(clpq) when it first needs it. It is loaded here, so that no budget is charged for the
% loading.
:- if(exists_source(library(clpq))).
:- use_module(library(clpq), []).
:- endif.

:- meta_predicate charge_inferences(+, 0), within_budget(0), part_of_budget(+, +, -, 0).

%!  new_budget(+Steps:nonneg, -Budget:compound) is det.
%
%   Budget allows Steps firings, and effort in proportion. With 0 steps it still allows a small, fixed effort.

new_budget(Steps, budget(Steps, Effort)) :-
    Effort is 3000 * Steps + 200000.

%!  charge_step(+Budget:compound) is det.
%!  charge_match(+Budget:compound) is det.
%
%   Charges Budget for one firing, or for one attempt to match two terms.

charge_step(Budget) :-
    debit(Budget, 1, 1).

charge_match(Budget) :-
    debit(Budget, 2, 30).

%!  charge_inferences(+Budget:compound, :Goal:callable) is semidet.
%
%   Calls Goal once, and charges Budget for the inferences that it took, whether or not it succeeds.

charge_inferences(Budget, Goal) :-
    statistics(inferences, Before),
    ( call(Goal) -> Succeeded = true ; Succeeded = false ),
    statistics(inferences, After),
    debit(Budget, 2, After - Before),
    Succeeded == true.

% Account is 1 for the steps and 2 for the effort.
debit(Budget, Account, Cost) :-
    arg(Account, Budget, Before),
    After is max(0, Before - Cost),
    nb_setarg(Account, Budget, After),
    ( Before >= Cost -> true ; throw(chrx_out_of_steps) ).

%!  within_budget(:Goal:callable) is nondet.
%
%   Calls Goal, and fails as soon as a budget that it charges is used up.

within_budget(Goal) :-
    catch(Goal, chrx_out_of_steps, fail).

%!  part_of_budget(+Budget:compound, +Divisor:positive_integer, -Part:compound, :Goal:callable) is det.
%
%   Calls Goal once with the budget Part, which has what is left of Budget divided by Divisor. Afterwards Budget is
%   charged for what Goal has used.

part_of_budget(Budget, Divisor, Part, Goal) :-
    Budget = budget(Steps, Effort),
    maplist(share(Divisor), [Steps, Effort], Shares),
    Part =.. [budget|Shares],
    once(Goal),
    forall(nth1(Account, Shares, Share), ( arg(Account, Part, Left), debit(Budget, Account, Share - Left) )).

share(Divisor, Whole, Share) :-
    Share is (Whole + Divisor - 1) // Divisor.
