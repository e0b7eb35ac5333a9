:- module(chrx_stores, [store_verdict/3]).

/** <module> Decide whether two final stores hold the same constraints

The order of a store does not count, and duplicates do. Variables that only the store has may be renamed, one to one. So
`p(X), q(X, Y)` agrees with `q(A, B), p(A)`, but not with `q(A, B), p(B)`.

The *shape* of a constraint is a copy with its variables numbered from the left. Stores with different shapes differ.
Otherwise a search pairs up the constraints of each shape.
*/

:- set_module(base(system)).

:- use_module(library(apply), [exclude/3, foldl/5, maplist/2, maplist/3]).
:- use_module(library(lists), [append/2, member/2, select/3]).
:- use_module(library(pairs), [group_pairs_by_key/2, map_list_to_pairs/3, pairs_keys/2, pairs_values/2]).

% The search can take exponential time.
most_inferences(20_000_000).

%!  store_verdict(+First:list(compound), +Second:list(compound), -Verdict:any) is det.
%
%   Compares the stores of two snapshots. Verdict is
%
%     - `agree`;
%     - only(Text1, Text2), with the first constraint of each store that the other lacks, or `null`;
%     - sharing(Text1, Text2), if the constraints have the same shapes but share their variables differently;
%     - `undecided`, if the search for a pairing took too long.

store_verdict(First, Second, Verdict) :-
    maplist(by_shape, [First, Second], [Shaped1, Shaped2]),
    (   pairs_keys(Shaped1, Shapes),
        pairs_keys(Shaped2, Shapes)
    ->  maplist(open_groups, [Shaped1, Shaped2], [Groups1, Groups2]),
        sharing_verdict(Groups1, Groups2, Verdict)
    ;   first_surplus(Shaped1, Shaped2, Text1),
        first_surplus(Shaped2, Shaped1, Text2),
        Verdict = only(Text1, Text2)
    ).

by_shape(Store, Sorted) :-
    map_list_to_pairs(shape, Store, Pairs),
    keysort(Pairs, Sorted).

shape(shown(Constraint, _), Shape) :-
    copy_term(Constraint, Shape),
    numbervars(Shape, 0, _, [functor_name('$own')]).

first_surplus([], _, null).
first_surplus([Shape-shown(_, Own)|Shaped], Others0, Text) :-
    (   Others0 = [Other-_|Others],
        Other @=< Shape
    ->  (   Other == Shape
        ->  first_surplus(Shaped, Others, Text)
        ;   first_surplus([Shape-shown(_, Own)|Shaped], Others, Text)
        )
    ;   Text = Own
    ).

% The constraints that have variables, in a group for each shape. Small groups come first, as they leave least choice.
open_groups(Shaped, Groups) :-
    exclude(ground, Shaped, Open),
    group_pairs_by_key(Open, Keyed),
    pairs_values(Keyed, Unordered),
    map_list_to_pairs(length, Unordered, Sized),
    keysort(Sized, Sorted),
    pairs_values(Sorted, Groups).

sharing_verdict(Groups1, Groups2, Verdict) :-
    most_inferences(Most),
    (   maplist(variable_count, [Groups1, Groups2], [Count, Count]),
        call_with_inference_limit(foldl(paired, Groups1, Groups2, 0, _), Most, Result)
    ->  ( Result == inference_limit_exceeded -> Verdict = undecided ; Verdict = agree )
    ;   maplist(groups_text, [Groups1, Groups2], [Text1, Text2]),
        Verdict = sharing(Text1, Text2)
    ).

variable_count(Groups, Count) :-
    term_variables(Groups, Variables),
    length(Variables, Count).

% Two variables that have been paired are bound to one number, so that neither can be paired with another.
paired([], [], Number, Number).
paired([shown(Constraint, _)|Group], Others0, Number0, Number) :-
    (   ground(Constraint)
    ->  once(select_variant(Constraint, Others0, Others))
    ;   select_variant(Constraint, Others0, Others)
    ),
    numbervars(Constraint, Number0, Number1, [functor_name('$own')]),
    paired(Group, Others, Number1, Number).

select_variant(Constraint, Others0, Others) :-
    select(shown(Other, _), Others0, Others),
    Other =@= Constraint,
    Other = Constraint.

groups_text(Groups, Text) :-
    append(Groups, All),
    findall(Own, member(shown(_, Own), All), Texts),
    atomic_list_concat(Texts, ', ', Joined),
    atom_string(Joined, Text).
