:- module(random_exhaustive, [answers/3]).

/** <module> All the answers of a goal, by trying every derivation

A rule is rule(Number, Priority, Kept, Removed, Guard, Body), where Body is a list. Its variables are all in its heads, or
get numbers from is/2. Nothing here is shared with the checker.
*/

:- use_module(library(nb_set)).

%!  answers(+Rules, +Constraints, -Answers) is semidet.
%
%   An answer is `false` or Values-Store, ground and sorted. Fails if some derivation may not end.

answers(Rules, Constraints, Answers) :-
    term_variables(Constraints, Variables),
    foldl([Constraint, Number-Constraint, Number, Next]>>succ(Number, Next), Constraints, Store, 1, _),
    empty_nb_set(Done),
    catch(findall(Answer, derivation(Rules, Variables, Store, [], [], Done, Answer), Found), endless, fail),
    sort(Found, Answers).

% A new constraint is named for the firing that adds it, so the order of two firings leaves no trace.
derivation(Rules, Variables, Store, History, Before, Done, End) :-
    frozen(Variables-Store, Values-Named),
    pairs_values(Named, Constraints),
    maplist(msort, [Named, Constraints, History], [Sorted, Plain, Fired]),
    (   ( length(Before, Depth), Depth > 14 ; length(Store, Size), Size > 7 ; size_nb_set(Done, Count), Count > 500 )
    ->  throw(endless)
    ;   add_nb_set(Values-Sorted-Fired, Done, true),
        (   \+ instance(Rules, Store, History, _, _, _, _)
        ->  End = Values-Plain
        ;   instance(Rules, Store, History, Priority, Firing, Left, Body),
            \+ ( instance(Rules, Store, History, Other, _, _, _), Other < Priority ),
            variant_sha1(Firing, Name),
            (   foldl(tell(Name), Body, 1-Left, _-After)
            ->  derivation(Rules, Variables, After, [Name|History], [Name|Before], Done, End)
            ;   End = false
            )
        )
    ).

frozen(Term, Frozen) :-
    copy_term(Term, Frozen),
    numbervars(Frozen, 0, _).

instance(Rules, Store, History, Priority, Number-Identifiers, Left, Body) :-
    member(Rule, Rules),
    copy_term(Rule, rule(Number, Priority, Kept, Removed, Guard, Body)),
    foldl(choose, Removed, Going, Store, Left),
    foldl(choose, Kept, Staying, Left, _),
    append(Kept, Removed, Heads),
    append(Staying, Going, Chosen),
    pairs_keys_values(Chosen, Identifiers, Constraints),
    subsumes_term(Heads, Constraints),
    Heads = Constraints,
    once(Guard),
    variant_sha1(Number-Identifiers, Name),
    \+ memberchk(Name, History).

choose(Head, Identifier-Constraint, Store, Others) :-
    select(Identifier-Constraint, Store, Others),
    subsumes_term(Head, Constraint).

tell(Name, Goal, Position-Store0, Next-Store) :-
    succ(Position, Next),
    (   Goal = call(Builtin)
    ->  once(Builtin),
        Store = Store0
    ;   Store = [(Name-Position)-Goal|Store0]
    ).
