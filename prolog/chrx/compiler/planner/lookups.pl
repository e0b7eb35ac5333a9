:- module(chrx_lookups, [head_lookup/6, lookup_cost/3, lookup_variables/2, is_equality/1]).

/** <module> The keys by which a partner can be found

A *key* is a value that some part of the partner must have, and that is known before the partner is looked for. In

    tick(T), at(f(X, _), U), ... ==> U =:= T + 1 | ...

with T and X known, at/2 has two keys:

    inside(1, f/2, 1)-term(X)       from the head: X is the first argument of the f/2 in argument 1
    2-value(T + 1)                  from the guard: argument 2 is the value of T + 1

A lookup must find every constraint on which the rule would fire or raise an error. The second key does that only among
integers, since 1 =:= 1.0. So unless the integers are declared, the lookup has *conditions*, which are checked at run
time. Whenever they fail, it does without the guard's keys.
*/

:- set_module(base(system)).

:- use_module(library(apply), [convlist/3, exclude/3, foldl/4, foldl/5, include/3, maplist/3]).
:- use_module(library(lists), [append/2, append/3, member/2, nth1/3]).
:- use_module(library(pairs), [pairs_keys/2, pairs_keys_values/3]).
:- use_module('../../base/terms', [all_among/2, is_among/2]).
:- use_module('../../program/facts', [program_fact/3]).
:- use_module('../../program/heads',
              [ has_passive_head/1, head_arguments/2, head_indicator/2, head_symbol/3, rule_constraints/2
              ]).
:- use_module('../../program/program',
              [ is_enabled/2, is_trusting/1, program_mutation/2, symbol_indicator/2, symbol_modes/2
              ]).
:- use_module('../analysis/guard_visibility', [may_miss_a_head/2]).
:- use_module('../analysis/knowledge', [integer_arguments/3]).
:- use_module(early_tests, [early_test_integers/2, early_test_test/2]).

% A key lies at most this deep inside an argument.
deepest_key(4).

%!  head_lookup(+Program:compound, +Rule:compound, +Early:list(compound), +Known:list, +Head:compound,
%!              -Lookup:compound) is det.
%
%   Lookup says how to find Head when the variables in Known have their values. It is unique(Keys) if at most one stored
%   constraint can have those keys, and otherwise lookup(Keys, Conditions, GuardKeys). GuardKeys come from the rule's
%   Early tests.
%
%   A key is Part-term(Term) or Part-value(Expression). A condition is integer(Variable), or stored_integers(Position)
%   if that argument has to be an integer in all the stored constraints of the symbol.

head_lookup(Program, Rule, Early, Known, Head, Lookup) :-
    head_arguments(Head, Patterns),
    head_symbol(Program, Head, Symbol),
    foldl(part_keys(Program, Symbol, Known), Patterns, Nested, 1, _),
    append(Nested, Keys),
    symbol_indicator(Symbol, Indicator),
    (   program_fact(Program, keys(Indicator), Determining),
        member(Positions, Determining),
        maplist(key_at(Keys), Positions, Unique)
    ->  Lookup = unique(Unique)
    ;   is_enabled(Program, guard_indexing)
    ->  convlist(guard_key(Program, Rule, Known, Symbol, Patterns), Early, Found),
        pairs_keys_values(Found, Repeating, NestedConditions),
        sort(1, @<, Repeating, GuardKeys),
        append(NestedConditions, All),
        sort(All, Conditions),
        Lookup = lookup(Keys, Conditions, GuardKeys)
    ;   Lookup = lookup(Keys, [], [])
    ).

key_at(Keys, Position, Position-Key) :-
    memberchk(Position-Key, Keys).

part_keys(Program, Symbol, Known, Pattern, Keys, Position, Next) :-
    Next is Position + 1,
    (   all_among(Known, Pattern)
    ->  Keys = [Position-term(Pattern)]
    ;   is_enabled(Program, term_indexing),
        is_kept_up_to_date(Program, Symbol, Position)
    ->  deepest_key(Depth),
        phrase(inner_keys(Depth, Known, Position, Pattern), Keys)
    ;   Keys = []
    ).

% The engine learns of every change to this argument, and so can keep an index on it right. It would not learn of a
% setarg/3, nor of a binding in an argument that is wrongly declared `+`.
is_kept_up_to_date(Program, Symbol, Position) :-
    program_mutation(Program, none),
    (   is_trusting(Program)
    ->  true
    ;   symbol_modes(Symbol, Modes),
        \+ nth1(Position, Modes, +)
    ).

inner_keys(Depth, Known, Part, Pattern) -->
    (   { ground(Pattern) }
    ->  []
    ;   { all_among(Known, Pattern) }
    ->  [Part-term(Pattern)]
    ;   { compound(Pattern), \+ is_dict(Pattern), succ(Deeper, Depth) }
    ->  { compound_name_arguments(Pattern, Name, Arguments),
          length(Arguments, Arity),
          findall(inside(Part, Name/Arity, Position), between(1, Arity, Position), Parts)
        },
        foldl(inner_keys(Deeper, Known), Parts, Arguments)
    ;   []
    ).

% The early test says that an argument of the partner equals something that is known.
guard_key(Program, Rule, Known, Symbol, Patterns, Early, (Position-Key)-Conditions) :-
    early_test_test(Early, Test),
    early_test_integers(Early, Integers0),
    nth1(Position, Patterns, Variable),
    var(Variable),
    \+ is_among(Known, Variable),
    (   Test = same(A, B)
    ->  member(Side-Term, [A-B, B-A]),
        Side == Variable,
        all_among(Known, Term),
        \+ has_passive_head(Rule),
        \+ may_miss_a_head(Program, Rule),
        is_kept_up_to_date(Program, Symbol, Position),
        Key-Integers = term(Term)-Integers0
    ;   equation(Test, A, B),
        member(Side-Other, [A-B, B-A]),
        all_among(Known, Other),
        isolated(Side, Other, Variable, Known, Expression),
        rule_constraints(Rule, Constraints),
        integer_arguments(Program, Constraints, Declared),
        term_variables(Integers0-A-B, Arithmetic),
        exclude(is_among(Declared), Arithmetic, Integers),
        Key = value(Expression)
    ),
    maplist(condition(Known, Patterns), Integers, Conditions),
    !.

%!  is_equality(+Test:compound) is semidet.
%
%   Test, the test of an early test, is an equality of a kind that can give a key.

is_equality(Test) :-
    ( Test = same(_, _) -> true ; \+ \+ equation(Test, _, _) ).

% Test says that A and B are arithmetically equal. It comes from `A =:= B` or from `A is B`.
equation(compare(2, A, B), A, B).
equation((value(Value, B), same(Same, A)), A, B) :-
    Value == Same,
    ( var(A) ; integer(A) ).

% Solves Side =:= Other for Variable, so that it holds just if Variable =:= Expression.
isolated(Side, Other, Variable, _, Other) :-
    Side == Variable.
isolated(Side, Other, Variable, Known, Expression) :-
    compound(Side),
    member(Side-Inner-Moved,
           [(A + B)-A-(Other - B), (A + B)-B-(Other - A), (A - B)-A-(Other + B), (A - B)-B-(A - Other)]),
    all_among(Known, Moved),
    isolated(Inner, Moved, Variable, Known, Expression).

condition(Known, Patterns, Variable, Condition) :-
    (   is_among(Known, Variable)
    ->  Condition = integer(Variable)
    ;   nth1(Position, Patterns, Pattern),
        Pattern == Variable
    ->  Condition = stored_integers(Position)
    ).

%!  lookup_cost(+Head:compound, +Lookup:compound, -Cost:between(0,3)) is det.
%
%   Cost ranks lookups by how many candidates they are likely to give. It is 0 if the lookup is unique or knows every
%   argument, 1 if it has a key from another head, 2 if its keys are all constants, and 3 if it has none.

lookup_cost(_, unique(_), 0).
lookup_cost(Head, lookup(HeadKeys, _, GuardKeys), Cost) :-
    append(HeadKeys, GuardKeys, Keys),
    pairs_keys(Keys, Parts),
    include(integer, Parts, Whole),
    (   head_indicator(Head, _/Arity),
        length(Whole, Arity)
    ->  Cost = 0
    ;   \+ ground(Keys)
    ->  Cost = 1
    ;   Keys \== []
    ->  Cost = 2
    ;   Cost = 3
    ).

%!  lookup_variables(+Lookup:compound, -Variables:list) is det.
%
%   Variables are those that the keys of Lookup are made of.

lookup_variables(unique(Keys), Variables) :-
    term_variables(Keys, Variables).
lookup_variables(lookup(Keys, _, GuardKeys), Variables) :-
    term_variables(Keys-GuardKeys, Variables).
