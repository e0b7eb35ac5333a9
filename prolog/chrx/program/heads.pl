:- module(chrx_heads,
          [ head_can/2, has_head_that/2,
            new_head/4, head_with_constraint/3, head_constraint/2, head_arguments/2, head_indicator/2,
            head_symbol/3, is_removed/1, is_kept/1, is_active/1,
            rule_head/3, removed_head/3, kept_head/3, active_head/3, head_and_partners/4, head_of_symbol/3,
            head_count/2, head_positions/2, written_heads/2, rule_constraints/2, rule_symbol/3, head_variables/2,
            is_propagation/1, has_passive_head/1, has_active_head/1, removed_and_kept_of_one_symbol/3,
            numbered_heads/2, heads_by_symbol/2,
            described_heads/2, described_constraint/3, described_constraints/2, described_sides/3, described_sides/4
          ]).

/** <module> The heads of a rule: their shape, their kinds, and what each kind can do

    gcd(N) # passive \ gcd(M) <=> ...

has two heads. Head 1 is gcd(M), whose *kind* is `removed`. Head 2 is gcd(N), whose kind is `kept`. That number is the
head's *position*. Removed heads come first, because a constraint tries the heads of a rule in that order. A head is
*active* if the rule is tried when a constraint that fits the head is called or woken, and *passive* if it is not. The
*symbol* of a head is the declared constraint that it matches, here gcd/1.

This is the only module that knows what term a head is. The others do not test for a kind by name. They ask what a head
can do, and kind_abilities/2 below answers. A kind or an ability that is not listed there raises an error, and so does
asking for the constraint of a head that matches none. So code that has not been taught a new kind of head stops, and
does not optimise wrongly.

The description of a rule, which a compiled program keeps for the tools, has each head as Kind-Constraint. That form
is stored in `.qlf` files, so it cannot change. The last predicates here write it and read it.
*/

:- set_module(base(system)).

:- use_module(library(apply), [foldl/4, include/3, maplist/3, partition/4]).
:- use_module(library(error), [domain_error/2, must_be/2, type_error/2]).
:- use_module(library(lists), [append/3, member/2, nth1/3, nth1/4]).
:- use_module(library(pairs), [group_pairs_by_key/2, pairs_keys/2, pairs_keys_values/3, pairs_values/2]).
:- use_module(program, [program_symbol/3, rule_heads/2]).

% The table of kinds.
kind_abilities(kept,    [match, bind, activate]).
kind_abilities(removed, [match, bind, activate, remove]).

ability(match).         % It stands for one stored constraint, which no other head of the same firing stands for.
ability(bind).          % It gives its variables the values that the guard and the body see.
ability(activate).      % Unless it is passive, the call or the waking of its constraint has the rule tried.
ability(remove).        % Firing the rule takes what it has matched out of the store.
ability(see_absence).   % It can come to hold when a constraint leaves the store, or cease to when one is added.
ability(run_prolog).    % Trying it calls a goal of the user's, which may do anything, and so may let rules run.

%!  head_can(+Head:compound, +Ability:atom) is semidet.
%
%   The table gives Ability to the kind of Head.
%
%   @error domain_error(head_kind, Kind) or domain_error(head_ability, Ability) if the table does not know it.

head_can(Head, Ability) :-
    head_kind(Head, Kind),
    kind_can(Kind, Ability).

kind_can(Kind, Ability) :-
    abilities(Kind, Abilities),
    (   atom(Ability),
        ability(Ability)
    ->  memberchk(Ability, Abilities)
    ;   domain_error(head_ability, Ability)
    ).

abilities(Kind, Abilities) :-
    (   atom(Kind),
        kind_abilities(Kind, Found)
    ->  Abilities = Found
    ;   domain_error(head_kind, Kind)
    ).

%!  has_head_that(+Rule:compound, +Ability:atom) is semidet.
%
%   Some head of Rule has Ability.

has_head_that(Rule, Ability) :-
    rule_heads(Rule, Heads),
    member(Head, Heads),
    head_can(Head, Ability),
    !.


                /*******************************
                *           ONE HEAD           *
                *******************************/

%!  new_head(+Kind:atom, +Constraint:any, +Activity:oneof([active,passive]), -Head:compound) is det.
%
%   Makes a head. Kind has to be in the table.

new_head(Kind, Constraint, Activity, head(Constraint, Kind, Activity)) :-
    abilities(Kind, _),
    must_be(oneof([active, passive]), Activity).

%!  head_with_constraint(+Head0:compound, +Constraint:callable, -Head:compound) is det.
%
%   Head is like Head0, but has Constraint for its pattern.

head_with_constraint(head(_, Kind, Activity), Constraint, head(Constraint, Kind, Activity)).

head_kind(Head, Kind) :-
    (   nonvar(Head),
        Head = head(_, Own, _)
    ->  Kind = Own
    ;   type_error(head, Head)
    ).

%!  head_constraint(+Head:compound, ?Constraint:callable) is semidet.
%
%   Constraint is the pattern that Head matches against a stored constraint, with the rule's own variables.

head_constraint(Head, Constraint) :-
    (   head_can(Head, match)
    ->  Head = head(Constraint, _, _)
    ;   domain_error(matching_head, Head)
    ).

%!  head_arguments(+Head:compound, -Arguments:list) is det.
%
%   Arguments are those of the head's constraint.

head_arguments(Head, Arguments) :-
    head_constraint(Head, Constraint),
    Constraint =.. [_|Arguments].

%!  head_indicator(+Head:compound, ?Indicator:compound) is semidet.
%!  head_symbol(+Program:compound, +Head:compound, -Symbol:compound) is semidet.
%
%   Indicator is the Name/Arity of the head's constraint, and Symbol is the record that Program has for it.

head_indicator(Head, Name/Arity) :-
    head_constraint(Head, Constraint),
    functor(Constraint, Name, Arity).

head_symbol(Program, Head, Symbol) :-
    head_indicator(Head, Indicator),
    program_symbol(Program, Indicator, Symbol).

%!  is_removed(+Head:compound) is semidet.
%!  is_kept(+Head:compound) is semidet.
%
%   Head matches a stored constraint, which a firing removes, or leaves in the store.

is_removed(Head) :-
    head_can(Head, remove).

is_kept(Head) :-
    head_can(Head, match),
    \+ head_can(Head, remove).

%!  is_active(+Head:compound) is semidet.
%
%   The rule is tried when a constraint of the head's symbol is called or woken.

is_active(Head) :-
    head_can(Head, activate),
    Head = head(_, _, active).


                /*******************************
                *     THE HEADS OF A RULE      *
                *******************************/

%!  rule_head(+Rule:compound, ?Position:positive_integer, ?Head:compound) is nondet.
%!  removed_head(+Rule:compound, ?Position:positive_integer, -Head:compound) is nondet.
%!  kept_head(+Rule:compound, ?Position:positive_integer, -Head:compound) is nondet.
%!  active_head(+Rule:compound, ?Position:positive_integer, -Head:compound) is nondet.
%
%   Rule has Head at Position. The last three give only the heads that are removed, kept or active. All four leave no
%   choice point if Position is given.

rule_head(Rule, Position, Head) :-
    rule_heads(Rule, Heads),
    nth1(Position, Heads, Head).

removed_head(Rule, Position, Head) :-
    rule_head(Rule, Position, Head),
    is_removed(Head).

kept_head(Rule, Position, Head) :-
    rule_head(Rule, Position, Head),
    is_kept(Head).

active_head(Rule, Position, Head) :-
    rule_head(Rule, Position, Head),
    is_active(Head).

%!  head_and_partners(+Rule:compound, ?Position:positive_integer, -Head:compound, -Partners:list(compound)) is nondet.
%
%   Rule has Head at Position, and Partners are its other heads, in order.

head_and_partners(Rule, Position, Head, Partners) :-
    rule_heads(Rule, Heads),
    nth1(Position, Heads, Head, Partners).

%!  head_of_symbol(+Rule:compound, ?Position:positive_integer, ?Indicator:compound) is nondet.
%
%   The head at Position matches a constraint with this Name/Arity.

head_of_symbol(Rule, Position, Indicator) :-
    rule_head(Rule, Position, Head),
    head_indicator(Head, Indicator).

%!  rule_symbol(+Program:compound, +Rule:compound, -Symbol:compound) is nondet.
%
%   Symbol is the record of the symbol of each head in turn.

rule_symbol(Program, Rule, Symbol) :-
    rule_head(Rule, _, Head),
    head_symbol(Program, Head, Symbol).

%!  head_count(+Rule:compound, ?Count:positive_integer) is semidet.
%!  head_positions(+Rule:compound, -Positions:list(positive_integer)) is det.
%
%   Rule has Count heads, and Positions are the numbers from 1 to Count.

head_count(Rule, Count) :-
    rule_heads(Rule, Heads),
    length(Heads, Count).

head_positions(Rule, Positions) :-
    findall(Position, rule_head(Rule, Position, _), Positions).

%!  numbered_heads(+Rule:compound, -Numbered:list(pair)) is det.
%
%   Numbered has Position-Head for each head, in order.

numbered_heads(Rule, Numbered) :-
    rule_heads(Rule, Heads),
    head_positions(Rule, Positions),
    pairs_keys_values(Numbered, Positions, Heads).

%!  written_heads(+Rule:compound, -Heads:list(compound)) is det.
%
%   Heads are in the order of the source, which has the removed ones last.

written_heads(Rule, Written) :-
    rule_heads(Rule, Heads),
    partition(is_removed, Heads, Removed, Others),
    append(Others, Removed, Written).

%!  rule_constraints(+Rule:compound, ?Constraints:list(callable)) is semidet.
%
%   Constraints has the pattern of each head, by position.

rule_constraints(Rule, Constraints) :-
    rule_heads(Rule, Heads),
    maplist(head_constraint, Heads, Constraints).

%!  head_variables(+Rule:compound, -Variables:list(var)) is det.
%
%   Variables have their values once all the heads have matched.

head_variables(Rule, Variables) :-
    rule_heads(Rule, Heads),
    include(binds, Heads, Binding),
    term_variables(Binding, Variables).

binds(Head) :-
    head_can(Head, bind).

%!  is_propagation(+Rule:compound) is semidet.
%
%   Rule removes nothing.

is_propagation(Rule) :-
    \+ has_head_that(Rule, remove).

%!  has_passive_head(+Rule:compound) is semidet.
%!  has_active_head(+Rule:compound) is semidet.
%
%   Some head of Rule is not active, or some head is. A rule without an active head is never tried.

has_passive_head(Rule) :-
    \+ forall(rule_head(Rule, _, Head), is_active(Head)).

has_active_head(Rule) :-
    once(active_head(Rule, _, _)).

%!  removed_and_kept_of_one_symbol(+Rule:compound, ?Removed:positive_integer, -Kept:positive_integer) is nondet.
%
%   Removed and Kept are the positions of a removed and a kept head with the same symbol, as in `p(X) \ p(Y)`.

removed_and_kept_of_one_symbol(Rule, Removed, Kept) :-
    removed_head(Rule, Removed, Head),
    head_indicator(Head, Indicator),
    kept_head(Rule, Kept, Other),
    head_indicator(Other, Indicator).

%!  heads_by_symbol(+Rules:list(compound), -Groups:list(pair)) is det.
%
%   Groups has Indicator-Heads for each symbol that is in some head. Heads has Rule-Position for each such head,
%   passive or not, in the order in which a constraint comes to them: by rule, and then by position.

heads_by_symbol(Rules, Groups) :-
    foldl(keyed_heads, Rules, Pairs, []),
    keysort(Pairs, Sorted),
    group_pairs_by_key(Sorted, Groups).

keyed_heads(Rule) -->
    { findall(Indicator-Position, head_of_symbol(Rule, Position, Indicator), Pairs) },
    foldl(keyed_head(Rule), Pairs).

keyed_head(Rule, Indicator-Position) -->
    [Indicator-(Rule-Position)].


                /*******************************
                *    HEADS IN DESCRIPTIONS     *
                *******************************/

%!  described_heads(+Rule:compound, -Described:list(pair)) is det.
%
%   Described has Kind-Constraint for each head, by position.

described_heads(Rule, Described) :-
    rule_heads(Rule, Heads),
    maplist(described_head, Heads, Described).

described_head(Head, Kind-Constraint) :-
    head_kind(Head, Kind),
    head_constraint(Head, Constraint).

%!  described_constraint(+Described:list(pair), ?Position:positive_integer, -Constraint:callable) is nondet.
%!  described_constraints(+Described:list(pair), -Constraints:list(callable)) is det.
%
%   Constraint is the pattern of the described head at Position, and Constraints has those of all the heads.

described_constraint(Described, Position, Constraint) :-
    nth1(Position, Described, _-Constraint).

described_constraints(Described, Constraints) :-
    pairs_values(Described, Constraints).

%!  described_sides(+Described:list(pair), -Kept:list, -Removed:list) is det.
%!  described_sides(+Described:list(pair), +Items:list, -Kept:list, -Removed:list) is det.
%
%   Kept are the constraints that a rule has before its `\`, and Removed those after it. The second form divides Items,
%   which has one element for each head, in place of the constraints.

described_sides(Described, Kept, Removed) :-
    described_constraints(Described, Constraints),
    described_sides(Described, Constraints, Kept, Removed).

described_sides(Described, Items, Kept, Removed) :-
    pairs_keys(Described, Kinds),
    pairs_keys_values(Pairs, Kinds, Items),
    partition(is_described_as_removed, Pairs, Going, Staying),
    maplist(pairs_values, [Staying, Going], [Kept, Removed]).

is_described_as_removed(Kind-_) :-
    kind_can(Kind, remove).
