:- module(chrx_entailment, [refutes/2, entails/3, refuting_subset/4]).

/** <module> The prover, which shows that tests cannot all have the outcomes assumed for them

    refutes(Theory, [false-compare(4, X, 0), false-compare(3, X, 0)])

says that `X > 0` and `X =< 0` cannot both fail, which is so if Theory ignores NaN. A *test* is the prover's form of a
guard or of a match, and outcomes.pl lists them. An *assumption* is Outcome-Test, where Outcome is `true`, `false` or
`error`. A variable in a test stands for any one term, which may be unbound when the program runs.

Theory is theory(NaN, Types, Declarations). NaN is `possible` or `ignored`, and Types are the program's type
definitions. Declarations has Trigger-Test, where Test holds for each goal that is an instance of Trigger.

The prover looks for a case in which all the assumptions hold. It breaks them down into *literals* (literals.pl), which
are simple enough to be compared with each other, and it puts off each choice between alternatives as long as it can. If
every case has a clash, the assumptions are refuted.

It is sound and incomplete. Success is a proof, and failure means "unknown". That is also the answer once it has made
too many choices. It binds none of the caller's variables.
*/

:- set_module(base(system)).

:- use_module(library(lists), [append/3, member/2]).
:- use_module(library(pairs), [pairs_keys/2, pairs_values/2]).
:- use_module(comparisons, [are_comparisons_consistent/3, has_needless_error/1]).
:- use_module(literals, [add_literal/5, open_type/4]).
:- use_module(outcomes, [outcome/3]).

most_choices(300).

%!  refutes(+Theory:compound, +Assumptions:list(pair)) is semidet.
%
%   Assumptions cannot all hold, whatever their variables stand for.

refutes(Theory, Assumptions) :-
    most_choices(Most),
    catch(\+ has_case(Assumptions, Theory, budget(Most)), chrx_out_of_budget, fail).

%!  entails(+Theory:compound, +Assumptions:list(pair), +Test:compound) is semidet.
%
%   Whenever Assumptions hold, Test succeeds and raises no error.

entails(Theory, Assumptions, Test) :-
    append(Assumptions, [false-Test], Failing),
    refutes(Theory, Failing),
    append(Assumptions, [error-Test], Raising),
    refutes(Theory, Raising).

%!  refuting_subset(+Theory:compound, +Assumptions:list(pair), +Labelled:list(pair), -Labels:list) is det.
%
%   Labelled has Label-Assumption, and is refuted together with Assumptions. Labels are of a part that suffices, from
%   which none can be left out. Later ones are preferred.

refuting_subset(Theory, Assumptions, Labelled, Labels) :-
    needed(Labelled, [], Theory, Assumptions, Needed),
    pairs_keys(Needed, Labels).

needed([], Needed, _, _, Needed).
needed([Candidate|Candidates], Needed0, Theory, Assumptions, Needed) :-
    append(Needed0, Candidates, Others),
    pairs_values(Others, More),
    append(Assumptions, More, All),
    (   refutes(Theory, All)
    ->  Needed1 = Needed0
    ;   Needed1 = [Candidate|Needed0]
    ),
    needed(Candidates, Needed1, Theory, Assumptions, Needed).

has_case(Assumptions, Theory, Budget) :-
    propagate(Assumptions, Theory, [], Literals, Choices, []),
    (   Choices == []
    ->  true
    ;   are_comparisons_consistent(Literals, Theory, chrx_entailment:count_choice(Budget))
    ),
    choose(Choices, Literals, Theory, Budget).

choose([Branches|Later], Literals0, Theory, Budget) :-
    count_choice(Budget),
    member(Branch, Branches),
    propagate(Branch, Theory, Literals0, Literals, Choices, Later),
    \+ has_needless_error(Literals),
    choose(Choices, Literals, Theory, Budget).
choose([], Literals0, Theory, Budget) :-
    (   open_type(Theory, Literals0, Literals, Branches)
    ->  choose([Branches], Literals, Theory, Budget)
    ;   are_comparisons_consistent(Literals0, Theory, chrx_entailment:count_choice(Budget))
    ).

% Works through a list of pending items: assumptions, literals and any(Branches), where each branch is such a list.
% The last kind are only collected, as Choices.
propagate([], _, Literals, Literals, Choices, Choices).
propagate([Item|Items], Theory, Literals0, Literals, Choices0, Choices) :-
    (   Item = any(Branches)
    ->  Choices0 = [Branches|Choices1],
        propagate(Items, Theory, Literals0, Literals, Choices1, Choices)
    ;   (   Item = Outcome-Test
        ->  outcome(Test, Outcome, New),
            Literals1 = Literals0
        ;   add_literal(Item, Theory, Literals0, Literals1, New)
        ),
        append(New, Items, Pending),
        propagate(Pending, Theory, Literals1, Literals, Choices0, Choices)
    ).

:- public count_choice/1.

count_choice(Budget) :-
    arg(1, Budget, Left),
    (   succ(Fewer, Left)
    ->  nb_setarg(1, Budget, Fewer)
    ;   throw(chrx_out_of_budget)
    ).
