:- module(chrx_examples, [example/4, model_constants/3]).

/** <module> Values for the variables of a situation

The first example leaves open all that may be, and takes small distinct numbers for the rest. Later ones are drawn from
the program's own constants and their neighbours. The draw is the same on every run, and in every Prolog version.
*/

:- set_module(base(system)).

:- use_module(library(apply), [foldl/4, foldl/5, foldl/6, include/3, maplist/2, maplist/3, partition/4]).
:- use_module(library(lists), [append/2, append/3, list_to_set/2, member/2, nth1/3, numlist/3]).
:- use_module(library(occurs), [sub_term/2, sub_var/2]).
:- use_module(library(pairs), [pairs_values/2]).
:- use_module('../../entailment/entailment', [refutes/2]).
:- use_module('../../entailment/outcomes', [type_test_kinds/2]).
:- use_module('../../program/goals', [goal_symbol/3]).
:- use_module('../../program/program', [program_types/2, symbol_modes/2, symbol_types/2]).
:- use_module('../../base/terms', [at_most/3, is_among/2]).
:- use_module('../../program/types', [built_in_test/3, constructor_arguments/3, type_meaning/3]).
:- use_module(budgets, [new_budget/2, spend/2, within_budget/1]).
:- use_module(builtins, [holds/1]).
:- use_module(model).
:- use_module(overlaps, [situation_constraints/2, situation_facts/2, situation_firings/2]).

%!  model_constants(+Model:compound, +Goals:list, -Constants:list(atomic)) is det.
%
%   Those of Goals come first.

model_constants(Model, Goals, Constants) :-
    model_rules(Model, Laws),
    constants(Goals, Laws, Constants).

constants(Goals, Laws, Constants) :-
    findall(Value,
            ( ( member(Goal, Goals) ; member(Law, Laws), tested_by(Law, Goal) ),
              compound(Goal),
              arg(_, Goal, Argument),
              sub_term(Constant, Argument),
              atomic(Constant),
              near(Constant, Value)
            ),
            Found),
    list_to_set(Found, All),
    at_most(40, All, Constants).

tested_by(Law, Goal) :-
    ( law_heads(Law, Heads), member(Goal, Heads) ; law_part(Law, check(Goal, _, _)) ).

near(Constant, Value) :-
    (   number(Constant),
        abs(Constant) < 1.0e15
    ->  member(Step, [0, 1, -1, 2, -2]),
        Value is Constant + Step
    ;   Value = Constant
    ).

%!  example(+Model:compound, +Constants:list(atomic), +Round:positive_integer, !Situation:compound) is semidet.
%
%   Binds variables of Situation, so that its guards do not plainly fail.

example(Model, Constants, Round, Situation) :-
    situation_constraints(Situation, Constraints),
    situation_firings(Situation, Firings),
    findall(Law, member(Law-_, Firings), Laws),
    constants([], Laws, Own),
    model_program(Model, Program),
    program_types(Program, Types),
    phrase(foldl(typed_variables(Program, Types), Constraints), Typed),
    term_variables(Constraints, Variables),
    foldl(wanted(Model, Situation, Round, Typed), Variables, 1-Wanted, _-[]),
    pool(Round, Own, Constants, Pool),
    new_budget(0, Budget),
    within_budget(foldl(given_value(drawing(Round, Types, Pool, Firings, Budget)), Wanted, [], _)),
    !.

% Describes Variable-Mode-Type.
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

wanted(Model, Situation, Round, Typed, Variable, Position-Wanted, Next-More) :-
    Next is Position + 1,
    findall(Mode-Type, ( member(Other-Mode-Type, Typed), Other == Variable ), Declarations),
    ( member(_-Type, Declarations), Type \== any -> true ; Type = any ),
    (   (   is_needed(Model, Situation, Variable)
        ;   \+ memberchk((-)-_, Declarations),
            (   ( Round == 2 ; twins_round(Round) )
            ->  \+ is_result(Situation, Variable)
            ;   Round > 2,
                drawn(Round-Position, Number),
                Number mod 3 > 0
            )
        )
    ->  Wanted = [wanted(Position, Variable, Type)|More]
    ;   Wanted = More
    ).

is_needed(Model, Situation, Variable) :-
    situation_facts(Situation, Facts),
    sub_var(Variable, Facts),
    type_test_kinds(var, Unbound),
    model_theory(Model, Theory),
    refutes(Theory, [true-kind(Variable, Unbound)|Facts]).

is_result(Situation, Variable) :-
    situation_firings(Situation, Firings),
    member(Law-_, Firings),
    law_part(Law, Action),
    ( Action = unify(Result, _) ; Action = evaluate(Result, _) ),
    Result == Variable.

drawn(First-Second, Number) :-
    foldl(stirred, [First, Second, 0], 1, Number).

stirred(Ingredient, Number0, Number) :-
    Product is (Number0 + Ingredient) * 48271 mod 2147483647,
    Number is Product xor (Product >> 13).

% This round tries numbers that are equal but not identical.
twins_round(13).

% Integers come before other values until the late rounds, since a witness with 1 and 1.0 surprises.
pool(Round, Own, Constants, Plain-Unusual) :-
    ( Round =< 2 -> Small = [1, 2, 3, 4, 5, 6, 0, -1] ; Small = [1, 2, 3, 0, -1] ),
    append([Small, Own, Constants], Mixed),
    partition(integer, Mixed, Integers, Others),
    findall(Float,
            ( member(Whole, [0, 1|Own]), integer(Whole), abs(Whole) < 1.0e15, member(Step, [0.5, 0.0]), Float is Whole + Step ),
            Floats),
    numlist(7, 16, Larger),
    ( Round mod 2 =:= 1 -> Spare = Larger ; Spare = [] ),
    append([Spare, Others, [a, b, [], [1], [1, 2], f(1), "s"], Floats], Rest),
    list_to_set(Integers, Common),
    list_to_set(Rest, Rare),
    (   twins_round(Round)
    ->  Plain = [1, 1.0],
        append(Common, Rare, Unusual)
    ;   Round > 12,
        Round mod 2 =:= 0
    ->  append(Common, Rare, Plain),
        Unusual = []
    ;   Plain-Unusual = Common-Rare
    ).

given_value(drawing(Round, Types, Plain-Unusual, Firings, Budget), wanted(Position, Variable, Type), Used, [Variable|Used]) :-
    (   ( Round =< 2 ; twins_round(Round) )
    ->  partition(is_among(Used), Plain, Taken, Free),
        append([Free, Taken, Unusual], Pool)
    ;   maplist(shuffled(Round-Position), [Plain, Unusual], Parts),
        append(Parts, Pool)
    ),
    type_values(Types, Type, 2, Pool, Ordered),
    ( Round > 2, type_meaning(Types, Type, constructors(_, _)) -> shuffled(Round-Position, Ordered, Values) ; Values = Ordered ),
    member(Variable, Values),
    spend(Budget, match),
    \+ ( member(Law-_, Firings), law_guard(Law, Guard), plainly_fails(Guard) ).

shuffled(Seed, Values, Shuffled) :-
    drawn(Seed, Number),
    foldl(ranked, Values, Keyed, Number, _),
    keysort(Keyed, Sorted),
    pairs_values(Sorted, Shuffled).

ranked(Value, Rank-Value, Before, Rank) :-
    stirred(1, Before, Rank).

% As far as it has its inputs.
plainly_fails([check(Goal, _, Kind)|Checks]) :-
    (   Kind == known,
        ( Goal = (_ is Input) ; Goal = Input ),
        ground(Input)
    ->  ( catch(holds(Goal), error(_, _), fail) -> plainly_fails(Checks) ; true )
    ;   plainly_fails(Checks)
    ).

type_values(Types, Type, Depth, Pool, Values) :-
    type_meaning(Types, Type, Meaning),
    (   Meaning = constructors(_, Constructors)
    ->  findall(Term,
                ( between(1, 3, Choice), member(Constructor, Constructors), built(Types, Depth, Pool, Choice, Constructor, Term) ),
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
