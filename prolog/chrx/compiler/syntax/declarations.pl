:- module(chrx_declarations,
          [constraint_declaration//3, type_declaration//3, knowledge_declaration//3, amend_symbols//3]).

/** <module> Declarations of constraints, types and knowledge

    :- chr_constraint leq/2, find(+int, ?any), done.
    :- chr_type list(T) ---> [] ; [T|list(T)].
    :- chr_type row == list(int).
    :- chr_declaration person(X) ---> male(X) ; female(X).

Each declaration is read into the items that parse.pl collects. An argument that is declared without a mode or a type
gets `?` and `any`, so every symbol has both for each argument.
*/

:- set_module(base(system)).

:- use_module(library(apply), [foldl/5, maplist/2, maplist/4]).
:- use_module(library(lists), [append/2, member/2, select/4]).
:- use_module('../../program/operators').
:- use_module('../../program/goals', [goal_part/2]).
:- use_module('../../program/program', [make_symbol/2, set_symbol_fields/3, symbol_indicator/2]).
:- use_module('../../base/terms', [conjuncts/2]).

most_arguments(1024).

%!  constraint_declaration(+Specifiers:any, +Place:compound, -Items:list(pair))// is det.
%
%   Items has symbol-Symbol for each constraint in the conjunction Specifiers, and default-(Rule-Place) for each that is
%   annotated with a default. Describes the findings.

constraint_declaration(Specifiers, Place, Items) -->
    { conjuncts(Specifiers, Each) },
    foldl(specifier(Place), Each, Nested),
    { append(Nested, Items) }.

specifier(Place, Specifier, Items) -->
    { subsumes_term(_ # _, Specifier),
      Specifier = Plain # Annotation,
      \+ mode_and_type(Annotation, _, _)
    },
    !,
    specifier(Place, Plain, Declared),
    annotation(Annotation, Declared, Place, Items).
specifier(Place, Specifier, Items) -->
    (   { nonvar(Specifier),
          symbol_arguments(Specifier, Indicator, Modes, Types)
        }
    ->  { make_symbol([indicator(Indicator), modes(Modes), types(Types), place(Place)], Symbol),
          Items = [symbol-Symbol]
        }
    ;   { findall(symbol-Symbol, meant_symbol(Specifier, Place, Symbol), Items) },
        [finding(error, Place, bad_specifier(Specifier))]
    ).

% What a faulty specifier was meant to declare, so that the heads that use it are not reported as well.
meant_symbol(Specifier, Place, Symbol) :-
    ( is_list(Specifier) -> member(Meant, Specifier) ; Meant = Specifier ),
    callable(Meant),
    ( Meant = _/_ -> Written = Meant ; functor(Meant, Name, Arity, _), Written = Name/Arity ),
    Written = Atom/Count,
    atom(Atom),
    integer(Count),
    symbol_arguments(Written, Indicator, Modes, Types),
    make_symbol([indicator(Indicator), modes(Modes), types(Types), place(Place)], Symbol).

% The annotation default(Goal) stands for a last rule, which removes the constraint and runs Goal.
annotation(Annotation, Declared, Place, Items) -->
    (   { subsumes_term(default(_), Annotation),
          Declared = [symbol-Symbol]
        }
    ->  { Annotation = default(Goal),
          symbol_indicator(Symbol, Name/Arity),
          functor(Head, Name, Arity),
          Items = [default-((Head <=> true | Goal)-Place)|Declared]
        }
    ;   { Annotation == stored, Declared = [symbol-Symbol0] }
    ->  { set_symbol_fields([promise(stored)], Symbol0, Symbol),
          Items = [symbol-Symbol]
        }
    ;   { Items = Declared },
        (   { Declared == [] }
        ->  []
        ;   [finding(error, Place, unknown_annotation(Annotation))]
        )
    ).

%!  amend_symbols(+Amendments:list(compound), +Symbols0:list(compound), -Symbols:list(compound))// is det.
%
%   Applies the options `mode` and `type_declaration`, which are older ways to declare modes and types. An amendment is
%   amendment(modes or types, Term, Place), where Term is a constraint with those for its arguments.

amend_symbols([], Symbols, Symbols) -->
    [].
amend_symbols([amendment(Field, Term, Place)|Amendments], Symbols0, Symbols) -->
    { Term =.. [Name|Values],
      length(Values, Arity),
      Change =.. [Field, Values]
    },
    (   { select(Old, Symbols0, New, Symbols1), symbol_indicator(Old, Name/Arity) }
    ->  { set_symbol_fields([Change], Old, New) }
    ;   { Symbols1 = Symbols0 },
        [finding(warning, Place, option_for_undeclared(Name/Arity))]
    ),
    amend_symbols(Amendments, Symbols1, Symbols).

symbol_arguments(Name/Arity, Name/Arity, Modes, Types) :-
    atom(Name),
    integer(Arity),
    !,
    most_arguments(Most),
    between(0, Most, Arity),
    length(Modes, Arity),
    length(Types, Arity),
    maplist(=(?), Modes),
    maplist(=(any), Types).
symbol_arguments(Specifier, Name/Arity, Modes, Types) :-
    callable(Specifier),
    \+ Specifier = [_|_],
    \+ compound_name_arity_zero(Specifier),
    Specifier =.. [Name|Arguments],
    length(Arguments, Arity),
    maplist(mode_and_type, Arguments, Modes, Types).

compound_name_arity_zero(Term) :-
    compound(Term),
    compound_name_arity(Term, _, 0).

mode_and_type(Argument, Mode, Type) :-
    (   atom(Argument)
    ->  Mode = Argument,
        Type = any
    ;   compound(Argument),
        compound_name_arguments(Argument, Mode, [Type])
    ),
    memberchk(Mode, [+, -, ?]).

%!  type_declaration(+Definition:any, +Place:compound, -Items:list(pair))// is det.
%
%   Items is [type-Type], or [] after an error. Type is type(Name, constructors(Terms), Place) or type(Name,
%   alias(Other), Place).

type_declaration(Definition, Place, Items) -->
    (   { nonvar(Definition),
          type_meaning(Definition, Name, Meaning),
          callable(Name)
        }
    ->  { Items = [type-type(Name, Meaning, Place)] }
    ;   { Items = [] },
        [finding(error, Place, bad_type_definition(Definition))]
    ).

type_meaning((Name ---> Alternatives), Name, constructors(Constructors)) :-
    !,
    phrase(alternatives(Alternatives), Constructors).
type_meaning(Name == Type, Name, alias(Type)) :-
    !.
type_meaning(Name, Name, constructors([])).

alternatives(Term) -->
    { nonvar(Term) },
    (   { Term = (Left ; Right) }
    ->  alternatives(Left),
        alternatives(Right)
    ;   [Term]
    ).

%!  knowledge_declaration(+Knowledge:any, +Place:compound, -Items:list(pair))// is det.
%
%   Reads a `chr_declaration`. Items is [declaration-(Premise-Conclusion)], or [] after a warning. Premise is `true` for
%   a goal that always holds.

knowledge_declaration(Knowledge, Place, Items) -->
    {   subsumes_term((_ ---> _), Knowledge)
    ->  Knowledge = (Premise ---> Conclusion)
    ;   Premise-Conclusion = true-Knowledge
    },
    (   { forall(goal_part((Premise, Conclusion), Part), callable(Part)) }
    ->  { Items = [declaration-(Premise-Conclusion)] }
    ;   { Items = [] },
        [finding(warning, Place, bad_knowledge(Knowledge))]
    ).
