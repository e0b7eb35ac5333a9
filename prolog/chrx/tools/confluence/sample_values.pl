:- module(chrx_sample_values, [bind_samples/4, sample_constants/3]).

/** <module> Choose values for the variables of a situation

A witness needs an actual goal, such as `order(1, 2), coupon(1, 3)` for the overlap `order(Id, P), coupon(Id, Off)`. The
search for one goes in numbered *rounds*, and each round chooses other values:

  - Round 1 binds only the variables that must not be unbound, and gives them small distinct integers.
  - Round 2 also binds the others, except those that a body binds.
  - Later rounds choose pseudo-randomly, also among the constants of the program and the numbers next to those, because
    guards change their outcome there. They come to atoms, lists and floats last, so that a witness is simple if it can
    be.

A value always has the variable's declared type. The choice depends on the round alone, and not on Prolog's random
numbers, so every run and every Prolog version reports the same witness.
*/

:- set_module(base(system)).

:- use_module(library(apply), [foldl/4, foldl/5, foldl/6, include/3, maplist/2, maplist/3, partition/4]).
:- use_module(library(lists), [append/2, append/3, list_to_set/2, member/2, nth1/3, numlist/3]).
:- use_module(library(occurs), [sub_term/2, sub_var/2]).
:- use_module(library(pairs), [pairs_values/2]).
:- use_module('../../base/terms', [at_most/3, is_among/2]).
:- use_module('../../entailment/entailment', [refutes/2]).
:- use_module('../../entailment/outcomes', [type_test_kinds/2]).
:- use_module('../../program/goals', [goal_symbol/3]).
:- use_module('../../program/program', [program_types/2, symbol_modes/2, symbol_types/2]).
:- use_module('../../program/types', [built_in_test/3, constructor_arguments/3, type_meaning/3]).
:- use_module(budgets, [charge_match/1, new_budget/2, within_budget/1]).
:- use_module(known_builtins, [holds/1]).
:- use_module(program_model,
              [ model_program/2, model_rule_guard/2, model_rule_heads/2, model_rule_part/2, model_rules/2,
                model_theory/2
              ]).
:- use_module(situations, [situation_constraints/2, situation_facts/2, situation_firings/2]).

%!  sample_constants(+Model:compound, +Goals:list, -Constants:list(atomic)) is det.
%
%   Constants are values worth trying: the constants in Goals, then those in the heads and tests of the rules, each
%   number with its neighbours. There are at most 40.

sample_constants(Model, Goals, Constants) :-
    model_rules(Model, Rules),
    constants(Goals, Rules, Constants).

constants(Goals, Rules, Constants) :-
    findall(Value,
            ( ( member(Goal, Goals) ; member(Rule, Rules), tested_by(Rule, Goal) ),
              compound(Goal),
              arg(_, Goal, Argument),
              sub_term(Constant, Argument),
              atomic(Constant),
              near(Constant, Value)
            ),
            Found),
    list_to_set(Found, All),
    at_most(40, All, Constants).

tested_by(Rule, Goal) :-
    ( model_rule_heads(Rule, Heads), member(Goal, Heads) ; model_rule_part(Rule, ask(Goal, _, _)) ).

near(Constant, Value) :-
    (   number(Constant),
        abs(Constant) < 1.0e15
    ->  member(Step, [0, 1, -1, 2, -2]),
        Value is Constant + Step
    ;   Value = Constant
    ).

%!  bind_samples(+Model:compound, +Constants:list(atomic), +Round:positive_integer, !Situation:compound) is semidet.
%
%   Binds variables of Situation to the values for this Round. It avoids values for which a guard of the situation is
%   known to fail, and fails if it finds no others.

bind_samples(Model, Constants, Round, Situation) :-
    situation_constraints(Situation, Constraints),
    situation_firings(Situation, Firings),
    findall(Rule, member(Rule-_, Firings), Rules),
    constants([], Rules, Own),
    model_program(Model, Program),
    program_types(Program, Types),
    phrase(foldl(typed_variables(Program, Types), Constraints), Typed),
    term_variables(Constraints, Variables),
    foldl(wanted(Model, Situation, Round, Typed), Variables, 1-Wanted, _-[]),
    pool(Round, Own, Constants, Pool),
    new_budget(0, Budget),
    within_budget(foldl(given_value(drawing(Round, Types, Pool, Firings, Budget)), Wanted, [], _)),
    !.

% Describes Variable-Mode-Type for each occurrence of a variable in Constraint.
typed_variables(Program, Types, Constraint) -->
    (   { goal_symbol(Constraint, Program, Symbol) }
    ->  { symbol_modes(Symbol, Modes), symbol_types(Symbol, Declared), Constraint =.. [_|Arguments] },
        foldl(typed_term(Types), Arguments, Modes, Declared)
    ;   []
    ).

typed_term(Types, Term, Mode, Type) -->
    (   { var(Term) }
    ->  [Term-Mode-Type]
    ;   { type_meaning(Types, Type, constructors(_, Constructors)),
          member(Constructor, Constructors),
          constructor_arguments(Constructor, Term, Typed)
        }
    ->  foldl(typed_argument(Types, Mode), Typed)
    ;   { term_variables(Term, Variables) },
        foldl(untyped(Mode), Variables)
    ).

typed_argument(Types, Mode, Argument-Type) -->
    typed_term(Types, Argument, Mode, Type).

untyped(Mode, Variable) -->
    [Variable-Mode-any].

% Lists Variable if it is to get a value in this round.
wanted(Model, Situation, Round, Typed, Variable, Position-Wanted, Next-More) :-
    Next is Position + 1,
    findall(Mode-Type, ( member(Other-Mode-Type, Typed), Other == Variable ), Declarations),
    ( member(_-Type, Declarations), Type \== any -> true ; Type = any ),
    (   (   is_needed(Model, Situation, Variable)
        ;   \+ memberchk((-)-_, Declarations),
            (   ( Round == 2 ; equal_numbers_round(Round) )
            ->  \+ is_result(Situation, Variable)
            ;   Round > 2,
                pseudo_random(Round-Position, Number),
                Number mod 3 > 0
            )
        )
    ->  Wanted = [wanted(Position, Variable, Type)|More]
    ;   Wanted = More
    ).

% The facts rule out that Variable is unbound.
is_needed(Model, Situation, Variable) :-
    situation_facts(Situation, Facts),
    sub_var(Variable, Facts),
    type_test_kinds(var, Unbound),
    model_theory(Model, Theory),
    refutes(Theory, [true-kind(Variable, Unbound)|Facts]).

is_result(Situation, Variable) :-
    situation_firings(Situation, Firings),
    member(Rule-_, Firings),
    model_rule_part(Rule, Action),
    ( Action = unify(Result, _) ; Action = evaluate(Result, _) ),
    Result == Variable.

pseudo_random(First-Second, Number) :-
    foldl(mixed, [First, Second, 0], 1, Number).

mixed(Ingredient, Number0, Number) :-
    Product is (Number0 + Ingredient) * 48271 mod 2147483647,
    Number is Product xor (Product >> 13).

% This round tries numbers that are equal but not identical.
equal_numbers_round(13).

% The values to choose from, of which the plain ones are tried before the unusual ones. Until the late rounds only
% integers are plain, since a witness that turns on the difference between 1 and 1.0 is a surprise.
pool(Round, Own, Constants, Plain-Unusual) :-
    ( Round =< 2 -> Small = [1, 2, 3, 4, 5, 6, 0, -1] ; Small = [1, 2, 3, 0, -1] ),
    append([Small, Own, Constants], Mixed),
    partition(integer, Mixed, Integers, Others),
    findall(Float,
            ( member(Whole, [0, 1|Own]),
              integer(Whole),
              abs(Whole) < 1.0e15,
              member(Step, [0.5, 0.0]),
              Float is Whole + Step
            ),
            Floats),
    numlist(7, 16, Larger),
    ( Round mod 2 =:= 1 -> Spare = Larger ; Spare = [] ),
    append([Spare, Others, [a, b, [], [1], [1, 2], f(1), "s"], Floats], Rest),
    list_to_set(Integers, Common),
    list_to_set(Rest, Rare),
    (   equal_numbers_round(Round)
    ->  Plain = [1, 1.0],
        append(Common, Rare, Unusual)
    ;   Round > 12,
        Round mod 2 =:= 0
    ->  append(Common, Rare, Plain),
        Unusual = []
    ;   Plain-Unusual = Common-Rare
    ).

given_value(drawing(Round, Types, Plain-Unusual, Firings, Budget), wanted(Position, Variable, Type),
            Used, [Variable|Used]) :-
    (   ( Round =< 2 ; equal_numbers_round(Round) )
    ->  partition(is_among(Used), Plain, Taken, Free),
        append([Free, Taken, Unusual], Pool)
    ;   maplist(shuffled(Round-Position), [Plain, Unusual], Parts),
        append(Parts, Pool)
    ),
    type_values(Types, Type, 2, Pool, Ordered),
    (   Round > 2,
        type_meaning(Types, Type, constructors(_, _))
    ->  shuffled(Round-Position, Ordered, Values)
    ;   Values = Ordered
    ),
    member(Variable, Values),
    charge_match(Budget),
    \+ ( member(Rule-_, Firings), model_rule_guard(Rule, Guard), is_known_to_fail(Guard) ).

shuffled(Seed, Values, Shuffled) :-
    pseudo_random(Seed, Number),
    foldl(ranked, Values, Keyed, Number, _),
    keysort(Keyed, Sorted),
    pairs_values(Sorted, Shuffled).

ranked(Value, Rank-Value, Before, Rank) :-
    mixed(1, Before, Rank).

% Runs those goals of a guard whose inputs are ground by now, and skips the others.
is_known_to_fail([ask(Goal, _, Kind)|Asks]) :-
    (   Kind == known,
        ( Goal = (_ is Input) ; Goal = Input ),
        ground(Input)
    ->  ( catch(holds(Goal), error(_, _), fail) -> is_known_to_fail(Asks) ; true )
    ;   is_known_to_fail(Asks)
    ).

type_values(Types, Type, Depth, Pool, Values) :-
    type_meaning(Types, Type, Meaning),
    (   Meaning = constructors(_, Constructors)
    ->  findall(Term,
                ( between(1, 3, Choice),
                  member(Constructor, Constructors),
                  built(Types, Depth, Pool, Choice, Constructor, Term)
                ),
                Found),
        list_to_set(Found, Values)
    ;   Meaning = built_in(chr_enum(Listed)),
        is_list(Listed)
    ->  include(ground, Listed, Values)
    ;   Meaning = built_in(Name),
        built_in_test(Name, Value, Test)
    ->  findall(Value, ( member(Value, Pool), call(Test) ), Values)
    ;   Values = Pool
    ).

built(Types, Depth, Pool, Choice, Constructor, Term) :-
    constructor_arguments(Constructor, Term, Typed),
    ( Typed == [] -> true ; succ(Deeper, Depth), maplist(chosen_argument(Types, Deeper, Pool, Choice), Typed) ).

chosen_argument(Types, Depth, Pool, Choice, Argument-Type) :-
    type_values(Types, Type, Depth, Pool, [First|Others]),
    ( nth1(Choice, [First|Others], Value) -> Argument = Value ; Argument = First ).
