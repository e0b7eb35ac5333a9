:- module(chrx_situations,
          [ situation_state/3, overlap/4, rule_situation/3, disjoint_situation/4, may_compete/2,
            situation_constraints/2, situation_globals/2, situation_facts/2, situation_firings/2, situation_names/2,
            set_facts_of_situation/3, set_constraints_of_situation/3
          ]).

/** <module> The smallest states in which given rules apply

A *situation* is a list of constraints, together with the one or two rule firings that are possible in it, and with the
facts that must hold for them: the declared modes and types, and the guards. The main kind is an overlap of two rules:

    a(X), b <=> ...     and     a(1) \ c <=> ...        overlap in      a(1), b, c

The two firings of an overlap share a constraint that at least one of them removes. Firings that only keep what they
share need no check, since they can be made in either order.

The constraints of a situation are numbered from 1 in the order of the list, and those numbers are their *identifiers*.
A situation whose facts the prover can refute is never made.
*/

:- set_module(base(system)).

:- use_module(library(apply), [foldl/4, maplist/3]).
:- use_module(library(lists), [append/3, member/2, nth1/3, numlist/3, reverse/2]).
:- use_module(library(record), [(record)/1, op(_, _, record)]).
:- use_module('../../compiler/analysis/knowledge', [head_knowledge/3]).
:- use_module('../../entailment/entailment', [refutes/2]).
:- use_module(program_model,
              [ model_program/2, model_rule_conditions/2, model_rule_guard/2, model_rule_heads/2, model_rule_number/2,
                model_rule_roles/2, model_rule_variable_names/2, model_theory/2
              ]).
:- use_module(states, [first_state/5]).
:- use_module(symbolic_steps, [assumed//1]).

%   - `globals` are the variables of the situation. Two states that come from it must agree on their values.
%   - `facts` are assumptions for the prover.
%   - `firings` has Rule-Identifiers for each firing. Rule is a copy whose heads are the constraints with those
%     identifiers, so it shares their variables.
%   - `names` has Name = Variable, with the user's names for the variables.
:- record situation(constraints, globals, facts, firings, names).

%!  situation_state(+Situation:compound, +History:any, -State:compound) is det.
%
%   State has the constraints and the facts of Situation, before any of its firings. History is as for first_state/5.

situation_state(situation(Constraints, Globals, Facts, _, _), History, State) :-
    first_state(Constraints, Globals, Facts, History, State).

%!  may_compete(+First:compound, +Second:compound) is semidet.
%
%   A head of the rule First unifies with one of the rule Second, and at least one of the two is removed. Rules for
%   which this fails have no overlap.

may_compete(First, Second) :-
    maplist(model_rule_heads, [First, Second], [Heads, Written]),
    copy_term(Written, Others),
    maplist(model_rule_roles, [First, Second], [Roles, OtherRoles]),
    once(( nth1(I, Heads, Head), nth1(J, Others, Other), \+ Head \= Other,
           ( nth1(I, Roles, removed) ; nth1(J, OtherRoles, removed) )
         )).

%!  overlap(+Model:compound, +First:compound, +Second:compound, -Situation:any) is nondet.
%
%   Situation is each overlap of the two rules in turn, starting with those in which they share most constraints. It is
%   the atom `impossible` for an overlap in which the guards cannot both hold, so that the caller can count the work.

overlap(Model, First0, Second0, Situation) :-
    maplist(copy_term, [First0, Second0], [First, Second]),
    maplist(model_rule_heads, [First, Second], [Heads, Others]),
    maplist(length, [Heads, Others], [Count, OtherCount]),
    numlist(1, Count, Own),
    between(0, OtherCount, Unshared),
    length(Extra, Unshared),
    placed(Others, Heads, [], Count, Identifiers, Extra),
    once(( nth1(Position, Identifiers, Identifier),
           Identifier =< Count,
           ( has_role(First, Identifier, removed) ; has_role(Second, Position, removed) )
         )),
    \+ ( model_rule_number(First, Number),
         model_rule_number(Second, Number),
         is_mirror_image(Identifiers, Own, Count)
       ),
    append(Heads, Extra, Constraints),
    (   situation(Model, Constraints, [First-Own, Second-Identifiers], Found)
    ->  Situation = Found
    ;   Situation = impossible
    ).

% Each head of the second rule either shares a constraint with a head of the first, or gets a new one in Extra.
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

has_role(Rule, Position, Role) :-
    model_rule_roles(Rule, Roles),
    nth1(Position, Roles, Role).

% When a rule overlaps with itself, each overlap is found twice, with the two firings exchanged. One of them is dropped.
% So is the overlap in which both firings are the same one, as it leaves no choice.
is_mirror_image(Identifiers, Own, Count) :-
    (   Identifiers == Own
    ->  true
    ;   findall(Position-Shared, ( nth1(Position, Identifiers, Shared), Shared =< Count ), Pairs),
        findall(Shared-Position, member(Position-Shared, Pairs), Reversed),
        msort(Reversed, Mirrored),
        Mirrored @< Pairs
    ).

%!  rule_situation(+Model:compound, +Rule:compound, -Situation:compound) is semidet.
%
%   Situation is the smallest state in which Rule applies: its own heads. Fails if its guard cannot hold.

rule_situation(Model, Rule0, Situation) :-
    copy_term(Rule0, Rule),
    model_rule_heads(Rule, Heads),
    findall(Position, nth1(Position, Heads, _), Identifiers),
    situation(Model, Heads, [Rule-Identifiers], Situation).

%!  disjoint_situation(+Model:compound, +First:compound, +Second:compound, -Situation:compound) is semidet.
%
%   Situation has the heads of both rules, with no constraint in common. The rules are not copied, so the caller can let
%   them share variables.

disjoint_situation(Model, First, Second, Situation) :-
    maplist(model_rule_heads, [First, Second], [Heads, Others]),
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
    maplist(guard_of, Firings, Asks),
    term_variables(Constraints-Facts-Asks, Globals),
    foldl(add_names, Firings, [], Names),
    make_situation([constraints(Constraints), globals(Globals), facts(Facts), firings(Firings), names(Names)],
                   Situation).

guard_facts(Rule-_) -->
    { model_rule_guard(Rule, Guard),
      model_rule_conditions(Rule, Conditions)
    },
    foldl(assumed, Guard),
    foldl(assumed, Conditions).

add_new(Fact, Facts0, Facts) :-
    ( member(Other, Facts0), Other == Fact -> Facts = Facts0 ; Facts = [Fact|Facts0] ).

guard_of(Rule-_, Guard) :-
    model_rule_guard(Rule, Guard).

% A variable keeps the first name that it gets, and a name that is taken gets a digit.
add_names(Rule-_, Names0, Names) :-
    model_rule_variable_names(Rule, Written),
    model_rule_heads(Rule, Heads),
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
