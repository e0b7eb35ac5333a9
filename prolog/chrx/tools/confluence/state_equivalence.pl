:- module(chrx_state_equivalence, [state_key/3, are_equivalent/5, propagating_symbols/2]).

/** <module> Decide whether two states that come from one goal are equivalent

Two states are equivalent if they give the goal's variables the same values, and have the same constraints and pending
goals. The order of the constraints does not matter, and nor do the names of local variables. So for the goal `p(X)`,
the state `q(X, A), r(A)` is equivalent to `r(B), q(X, B)`, but not to `r(X), q(X, X)`. The facts of a symbolic state
count too: if they imply `X == Y`, then `q(X)` is equivalent to `q(Y)`.

If further rules are to treat both states alike, the propagation history must agree as well. A symbol is *tracked* if a
propagation rule has it in a head. A tracked constraint of the original goal may already have fired with constraints
outside the state, so it can only correspond to itself in the other state, and not to an equal copy. To compare final
states, where the history no longer matters, pass [] for Tracked.

There is a quick test, which compares hashes called *keys*, and a complete one, which searches for a way to pair up the
constraints. Neither ever calls two different states equivalent.
*/

:- set_module(base(system)).

:- use_module(library(apply), [foldl/4, foldl/5, maplist/2, maplist/3, maplist/4]).
:- use_module(library(lists), [append/3, member/2, same_length/2, select/3]).
:- use_module(library(pairs), [pairs_values/2]).
:- use_module('../../entailment/entailment', [entails/3]).
:- use_module(budgets, [charge_inferences/2, charge_match/1]).
:- use_module(program_model, [is_propagating/1, model_rule_heads/2, model_rules/2]).
:- use_module(states, [state_facts/2, state_fired/2, state_globals/2, state_old/2, state_pending/2, state_store/2]).
:- use_module(symbolic_steps, [are_equal/4, assumed//1]).

%!  propagating_symbols(+Model:compound, -Tracked:list(compound)) is det.
%
%   Tracked has Name/Arity for each symbol in a head of a propagation rule.

propagating_symbols(Model, Tracked) :-
    model_rules(Model, Rules),
    findall(Name/Arity,
            ( member(Rule, Rules),
              is_propagating(Rule),
              model_rule_heads(Rule, Heads),
              member(Head, Heads),
              functor(Head, Name, Arity)
            ),
            Found),
    sort(Found, Tracked).

%!  state_key(+Tracked:list(compound), +State:compound, -Key:atom) is det.
%
%   Key is a hash of State. States with the same key are equivalent. Equivalent states usually have the same key, but
%   need not.

state_key(_, failed(_), failed) :-
    !.
state_key(Tracked, Given, Key) :-
    copy_term(Given, State),
    state_globals(State, Globals),
    numbervars(Globals, 0, _, [functor_name('$chrx_global')]),
    items(Tracked, State, Items),
    maplist(keyed_without_locals, Items, Keyed),
    keysort(Keyed, Sorted),
    pairs_values(Sorted, Ordered),
    foldl(renumbered, Ordered, Plain, 1-Renaming, _-[]),
    history(Tracked, State, Renaming, History),
    state_facts(State, Facts),
    variant_sha1(Globals-Plain-History-Facts, Key).

% An item is item(Identifier, Identity, Term), for a constraint or a pending goal. Items can only correspond if they
% have the same Identity. That is the identifier for a tracked constraint of the goal, and otherwise `any` or `pending`.
items(Tracked, State, Items) :-
    state_store(State, Store),
    state_old(State, Old),
    maplist(stored_item(Tracked, Old), Store, Stored),
    state_pending(State, Pending),
    maplist(pending_item, Pending, Waiting),
    append(Stored, Waiting, Items).

stored_item(Tracked, Old, Identifier-Constraint, item(Identifier, Identity, Constraint)) :-
    (   Identifier =< Old,
        functor(Constraint, Name, Arity),
        memberchk(Name/Arity, Tracked)
    ->  Identity = Identifier
    ;   Identity = any
    ).

pending_item(Goal-_, item(none, pending, Goal)).

keyed_without_locals(Item, (Blind-Identity)-Item) :-
    Item = item(_, Identity, Term),
    copy_term(Term, Blind),
    term_variables(Blind, Locals),
    maplist(=('$chrx_local'), Locals).

renumbered(item(Identifier, Identity, Term), Identity-Term, Number-[Identifier-Number|Renaming], Next-Renaming) :-
    Next is Number + 1.

history(Tracked, State, Renaming, History) :-
    state_fired(State, Fired),
    findall(Number-Renamed,
            ( Tracked \== [], member(Number-Identifiers, Fired), maplist(renamed(Renaming), Identifiers, Renamed) ),
            Entries),
    sort(Entries, History).

renamed(Renaming, Old, New) :-
    memberchk(Old-New, Renaming).

%!  are_equivalent(+Theory:compound, +Tracked:list(compound), +Budget:compound, +One:compound, +Other:compound) is
%!                 semidet.
%
%   One and Other are equivalent. All failed states are. If the states have no facts, failure means that they differ. If
%   they have, it may also mean that the prover found no proof.

are_equivalent(Theory, Tracked, Budget, One, Other) :-
    (   ( One = failed(_) ; Other = failed(_) )
    ->  functor(One, Name, _),
        functor(Other, Name, _)
    ;   maplist(outline(Tracked), [One, Other], [Outline, Outline]),
        (   maplist(state_key(Tracked), [One, Other], [Key, Key])
        ->  true
        ;   implies(Theory, Tracked, Budget, One, Other),
            implies(Theory, Tracked, Budget, Other, One)
        )
    ).

outline(Tracked, State, Outline) :-
    items(Tracked, State, Items),
    findall(Identity-Name, ( member(item(_, Identity, Term), Items), nonvar(Term), functor(Term, Name, _, _) ), Found),
    msort(Found, Outline).

% State implies Given: the variables of a copy of Given can be bound so that it has the items of State, and its
% facts follow from those of State. Once a variable of the copy is bound to one of State, the two cannot be told apart.
% So a second copy has a *slot* in the place of each variable, which records whether that has been given its value.
implies(Theory, Tracked, Budget, State, Given) :-
    copy_term(Given, Pattern),
    state_globals(Pattern, Globals),
    items(Tracked, Pattern, Items),
    term_variables(Pattern, Variables),
    copy_term(Variables-Globals-Items, Slots-SlottedGlobals-SlottedItems),
    maplist(slot, Slots),
    state_facts(State, Facts),
    Knowing = knowing(Theory, Facts, Budget),
    state_globals(State, Values),
    items(Tracked, State, Present),
    same_length(Items, Present),
    \+ \+ ( matched(Knowing, SlottedGlobals, Globals, Values),
            foldl(matched_item(Knowing), SlottedItems, Items, Present-Renaming, []-[]),
            history(Tracked, Pattern, Renaming, History),
            findall(Own-Own, member(item(Own, _, _), Present), Unchanged),
            history(Tracked, State, Unchanged, History),
            state_facts(Pattern, Wanted),
            term_variables(State, Known),
            foldl(follows(Theory, Budget), Wanted, Facts-Known, _)
          ).

slot('$chrx_slot'(_)).

matched_item(Knowing, item(_, _, Slotted), item(Identifier, Identity, Pattern),
             Present-[Identifier-Own|Renaming], Others-Renaming) :-
    select(item(Own, Identity, Term), Present, Others),
    arg(3, Knowing, Budget),
    charge_match(Budget),
    matched(Knowing, Slotted, Pattern, Term).

matched(Knowing, Slotted, Pattern, Term) :-
    (   Slotted = '$chrx_slot'(Filled),
        var(Filled)
    ->  Filled-Pattern = filled-Term
    ;   Slotted \= '$chrx_slot'(_),
        compound(Slotted),
        compound(Term)
    ->  maplist(compound_name_arguments, [Slotted, Pattern, Term], [Name, Name, Name], [Slots, Patterns, Terms]),
        maplist(matched(Knowing), Slots, Patterns, Terms)
    ;   Pattern == Term
    ->  true
    ;   Knowing = knowing(Theory, Facts, Budget),
        Facts \== [],
        \+ Pattern \= Term,
        charge_inferences(Budget, are_equal(Theory, Facts, Pattern, Term))
    ).

% A fact that only defines a variable as the value of an expression needs no proof that the expression can be evaluated,
% because derivations that raise errors do not count.
follows(Theory, Budget, Fact, Facts0-Known0, Facts-Known) :-
    (   member(Given, Facts0),
        Given == Fact
    ->  Facts-Known = Facts0-Known0
    ;   Fact = true-(_, value(Value, Expression))
    ->  phrase(assumed(value(Fresh, Expression)), Definition),
        append(Facts0, Definition, Facts),
        (   term_variables(Known0-Value, More),
            More \== Known0
        ->  Value-Known = Fresh-More
        ;   Known = Known0,
            charge_inferences(Budget, are_equal(Theory, Facts, Fresh, Value))
        )
    ;   Facts-Known = Facts0-Known0,
        Fact = true-Test,
        ( Test = typed(_, _) -> true ; charge_inferences(Budget, entails(Theory, Facts0, Test)) )
    ).
