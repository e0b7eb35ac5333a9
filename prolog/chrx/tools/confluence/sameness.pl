:- module(chrx_sameness, [state_key/3, are_equivalent/5, propagating_symbols/2]).

/** <module> Whether two states that come from one goal are the same

Local variables may be renamed, and constraints reordered. The constraints of *tracked* symbols, which propagation rules
match, also need the same history. For one of the goal's own, that includes what it has done with constraints outside the
state, so it stands only for itself.
*/

:- set_module(base(system)).

:- use_module(library(apply), [foldl/4, foldl/5, maplist/2, maplist/3, maplist/4]).
:- use_module(library(lists), [append/3, member/2, same_length/2, select/3]).
:- use_module(library(pairs), [pairs_values/2]).
:- use_module('../../entailment/entailment', [entails/3]).
:- use_module(budgets, [charged/2, spend/2]).
:- use_module(model, [is_propagating/1, law_heads/2, model_rules/2]).
:- use_module(states).
:- use_module(symbolic, [are_equal/4, assumed//1]).

%!  propagating_symbols(+Model:compound, -Tracked:list(compound)) is det.

propagating_symbols(Model, Tracked) :-
    model_rules(Model, Laws),
    findall(Name/Arity,
            ( member(Law, Laws), is_propagating(Law), law_heads(Law, Heads), member(Head, Heads), functor(Head, Name, Arity) ),
            Found),
    sort(Found, Tracked).

%!  state_key(+Tracked:list(compound), +State:compound, -Key:atom) is det.
%
%   States with one key are the same. Most that are the same have one key.

state_key(_, failed(_), failed) :-
    !.
state_key(Tracked, Original, Key) :-
    copy_term(Original, State),
    state_globals(State, Globals),
    numbervars(Globals, 0, _, [functor_name('$chrx_global')]),
    items(Tracked, State, Items),
    maplist(blindly_keyed, Items, Keyed),
    keysort(Keyed, Sorted),
    pairs_values(Sorted, Ordered),
    foldl(renumbered, Ordered, Plain, 1-Renaming, _-[]),
    history(Tracked, State, Renaming, History),
    state_facts(State, Facts),
    variant_sha1(Globals-Plain-History-Facts, Key).

% An item is item(Identifier, Identity, Term).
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

blindly_keyed(Item, (Blind-Identity)-Item) :-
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

%!  are_equivalent(+Theory:compound, +Tracked:list(compound), +Budget:compound, +One:compound, +Other:compound) is semidet.
%
%   Each implies the other. Without facts, failure means that they differ.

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

% The variables of Pattern take their values from State. Each has a slot, which shows whether it has one yet.
implies(Theory, Tracked, Budget, State, Original) :-
    copy_term(Original, Pattern),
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
    spend(Budget, match),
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
        charged(Budget, are_equal(Theory, Facts, Pattern, Term))
    ).

% That an expression can be evaluated needs no proof: a derivation with an error does not count.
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
            charged(Budget, are_equal(Theory, Facts, Fresh, Value))
        )
    ;   Facts-Known = Facts0-Known0,
        Fact = true-Test,
        ( Test = typed(_, _) -> true ; charged(Budget, entails(Theory, Facts0, Test)) )
    ).
