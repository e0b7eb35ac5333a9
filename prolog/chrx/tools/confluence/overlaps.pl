:- module(chrx_overlaps,
          [ overlap/4, alone/3, side_by_side/4, are_related/2,
            situation_constraints/2, situation_globals/2, situation_facts/2, situation_firings/2, situation_names/2,
            set_facts_of_situation/3, set_constraints_of_situation/3
          ]).

/** <module> The least states in which two rules compete

    a(X), b <=> ...     and     a(1) \ c <=> ...        overlap in      a(1), b, c

They share a constraint that one of them removes. Two firings that only keep what they share can be made in either order.
*/

:- set_module(base(system)).

:- use_module(library(apply), [foldl/4, foldl/5, maplist/3]).
:- use_module(library(lists), [append/3, member/2, nth1/3, numlist/3, reverse/2]).
:- use_module(library(record), [(record)/1, op(_, _, record)]).
:- use_module('../../compiler/analysis/knowledge', [head_knowledge/3]).
:- use_module('../../entailment/entailment', [refutes/2]).
:- use_module(model).
:- use_module(symbolic, [assumed//1]).

% `firings` has Law-Identifiers, with copies of the laws that share the variables of `constraints`. `names` has the
% user's Name = Variable.
:- record situation(constraints, globals, facts, firings, names).

%!  are_related(+First:compound, +Second:compound) is semidet.
%
%   One removes a constraint that the other may match.

are_related(First, Second) :-
    maplist(law_heads, [First, Second], [Heads, Written]),
    copy_term(Written, Others),
    maplist(law_roles, [First, Second], [Roles, OtherRoles]),
    once(( nth1(I, Heads, Head), nth1(J, Others, Other), \+ Head \= Other,
           ( nth1(I, Roles, removed) ; nth1(J, OtherRoles, removed) )
         )).

%!  overlap(+Model:compound, +First:compound, +Second:compound, -Situation:any) is nondet.
%
%   Those that share most come first. Situation is `impossible` where the guards exclude each other.

overlap(Model, First0, Second0, Situation) :-
    maplist(copy_term, [First0, Second0], [First, Second]),
    maplist(law_heads, [First, Second], [Heads, Others]),
    maplist(length, [Heads, Others], [Count, OtherCount]),
    numlist(1, Count, Own),
    between(0, OtherCount, Unshared),
    length(Extra, Unshared),
    placed(Others, Heads, [], Count, Identifiers, Extra),
    once(( nth1(Position, Identifiers, Identifier),
           Identifier =< Count,
           ( has_role(First, Identifier, removed) ; has_role(Second, Position, removed) )
         )),
    \+ ( law_number(First, Number), law_number(Second, Number), is_mirror_image(Identifiers, Own, Count) ),
    append(Heads, Extra, Constraints),
    ( situation(Model, Constraints, [First-Own, Second-Identifiers], Found) -> Situation = Found ; Situation = impossible ).

placed([], _, _, _, [], []).
placed([Other|Others], Heads, Taken, Last, [Identifier|Identifiers], Extra) :-
    (   nth1(Identifier, Heads, Head),
        \+ memberchk(Identifier, Taken),
        unify_with_occurs_check(Head, Other),
        placed(Others, Heads, [Identifier|Taken], Last, Identifiers, Extra)
    ;   Extra = [Other|More],
        Identifier is Last + 1,
        placed(Others, Heads, Taken, Identifier, Identifiers, More)
    ).

has_role(Law, Position, Role) :-
    law_roles(Law, Roles),
    nth1(Position, Roles, Role).

% Against itself, a rule gives each overlap from both sides. Where the two are one firing there is no choice.
is_mirror_image(Identifiers, Own, Count) :-
    (   Identifiers == Own
    ->  true
    ;   findall(Position-Shared, ( nth1(Position, Identifiers, Shared), Shared =< Count ), Pairs),
        findall(Shared-Position, member(Position-Shared, Pairs), Reversed),
        msort(Reversed, Mirrored),
        Mirrored @< Pairs
    ).

%!  alone(+Model:compound, +Law:compound, -Situation:compound) is semidet.
%
%   The least state in which Law applies.

alone(Model, Law0, Situation) :-
    copy_term(Law0, Law),
    law_heads(Law, Heads),
    findall(Position, nth1(Position, Heads, _), Identifiers),
    situation(Model, Heads, [Law-Identifiers], Situation).

%!  side_by_side(+Model:compound, +First:compound, +Second:compound, -Situation:compound) is semidet.
%
%   They share no constraint, but may share variables.

side_by_side(Model, First, Second, Situation) :-
    maplist(law_heads, [First, Second], [Heads, Others]),
    append(Heads, Others, Constraints),
    findall(Position, nth1(Position, Constraints, _), Identifiers),
    findall(Position, nth1(Position, Heads, _), Own),
    append(Own, Rest, Identifiers),
    situation(Model, Constraints, [First-Own, Second-Rest], Situation).

situation(Model, Constraints, Firings, Situation) :-
    phrase(foldl(guard_facts, Firings), Guards),
    model_program(Model, Program),
    head_knowledge(Program, Constraints, Declared),
    append(Declared, Guards, Repeated),
    foldl(add_new, Repeated, [], Reversed),
    reverse(Reversed, Facts),
    model_theory(Model, Theory),
    \+ ( Facts \== [], refutes(Theory, Facts) ),
    maplist(guard_of, Firings, Checks),
    term_variables(Constraints-Facts-Checks, Globals),
    foldl(add_names, Firings, [], Names),
    make_situation([constraints(Constraints), globals(Globals), facts(Facts), firings(Firings), names(Names)], Situation).

guard_facts(Law-_) -->
    { law_guard(Law, Guard),
      law_conditions(Law, Conditions)
    },
    foldl(assumed, Guard),
    foldl(assumed, Conditions).

add_new(Fact, Facts0, Facts) :-
    ( member(Other, Facts0), Other == Fact -> Facts = Facts0 ; Facts = [Fact|Facts0] ).

guard_of(Law-_, Guard) :-
    law_guard(Law, Guard).

% A variable keeps the first name that it gets, and a name that is taken gets a digit.
add_names(Law-_, Names0, Names) :-
    law_variable_names(Law, Written),
    law_heads(Law, Heads),
    term_variables(Heads, Variables),
    foldl(add_name(Variables), Written, Names0, Names).

add_name(Variables, Written = Variable, Names0, Names) :-
    (   member(InHead, Variables),
        InHead == Variable,
        \+ ( member(_ = Named, Names0), Named == Variable )
    ->  once(( ( Name = Written ; between(2, inf, Digit), atom_concat(Written, Digit, Name) ),
               \+ memberchk(Name = _, Names0)
             )),
        append(Names0, [Name = Variable], Names)
    ;   Names = Names0
    ).
