:- module(chrx_explain, [explain_module/1, explain/3, part_term/3]).

/** <module> Say in words how each rule is run, and why

    Rule reduce (gcd.pl:4): gcd(N) \ gcd(M) <=> ...
      guard: N=<M
      gcd(M) is tried
        find gcd(N) by a FULL SCAN, as none of its arguments is known
      ...

The compiler leaves a *description* of each rule and each constraint in the compiled program. It is a list of
properties, whose forms are listed in compiler/planner/descriptions.pl. This module has a phrase for each of them. It
decides nothing and reads no plan, so it works the same for a program that was loaded from a `.qlf` file, and for one
that the command `explain` has only compiled.
*/

:- set_module(base(system)).

:- autoload(library(apply), [foldl/4, maplist/3, maplist/4]).
:- autoload(library(error), [existence_error/2, must_be/2]).
:- autoload(library(lists), [append/2, append/3, member/2, nth1/3]).
:- autoload('../../program/heads', [described_constraint/3, described_sides/3]).
:- autoload('../../program/rule_text', [heads_and_arrow//3, rule_label/3, rule_name_text/3]).
:- use_module('../../runtime/programs', [described/3, loaded_program/4]).
:- use_module(engine_states, [lost_procedures/1]).
:- autoload(place_text, [print_places/1]).
:- autoload(predicates, [loaded_goals/3, predicate_places/3]).
:- use_module(properties, [guard_left/2]).

%!  explain_module(+Module:atom) is det.
%
%   Prints the descriptions of all the rules and constraints of Module to the current output, and then where its
%   Prolog predicates run. Raises an existence error if it has no CHR program.

explain_module(Module) :-
    must_be(atom, Module),
    (   loaded_program(_, Module, _, _)
    ->  forall(( loaded_program(Key, Module, _, _), described(Key, Subject, Properties) ),
               explain(Module, Subject, Properties)),
        explain_predicates(Module)
    ;   existence_error(chr_program, Module)
    ).

explain_predicates(Module) :-
    lost_procedures(Lost),
    findall(Key, loaded_program(Key, Module, _, _), Keys),
    maplist(loaded_goals, Keys, NestedGoals, NestedConstraints),
    maplist(append, [NestedGoals, NestedConstraints], [Goals, Constraints]),
    predicate_places(Goals, [constraints(Constraints), lost(Lost)], Places),
    print_places(Places).

%!  explain(+Module:atom, +Subject:any, +Properties:list(compound)) is det.
%
%   Prints one description to the current output, with the operators of Module. Subject is the number of a rule, or the
%   Name/Arity of a constraint.

explain(Module, Subject, Properties) :-
    once(phrase(explanation(Subject, Module, Properties), Pieces)),
    variable_names(Properties, Names),
    maplist(line_piece(Names), Pieces, Lines),
    print_message_lines(current_output, '', Lines).

variable_names(Properties, Names) :-
    ( memberchk(source(_, _, Written), Properties) -> true ; Written = [] ),
    term_variables(Properties, Variables),
    maplist(variable_name(Written), Variables, Names).

variable_name(Written, Variable, Name = Variable) :-
    (   member(Name = Other, Written),
        Other == Variable
    ->  true
    ;   Name = '_'
    ).

line_piece(Names, Piece, Printed) :-
    (   Piece = term(Module, Term)
    ->  Options = [quoted(true), variable_names(Names), spacing(next_argument), module(Module), max_depth(12)],
        Printed = '~W'-[Term, Options]
    ;   Printed = Piece
    ).

explanation(Name/Arity, _, Properties) -->
    !,
    [ 'Constraint ~q'-[Name/Arity] ],
    (   { memberchk(never_stored(Rules), Properties) }
    ->  [ nl, '  never stored: always removed by ' ], list(rule, ' or ', Rules)
    ;   [ nl, '  stored' ]
    ),
    foldl(constraint_property(Name/Arity), Properties),
    [ nl, '' ].
explanation(Number, Module, Properties) -->
    { rule_label(Number, Properties, Label),
      memberchk(place(File:Line), Properties),
      file_base_name(File, Base),
      memberchk(source(Heads, Goals, _), Properties),
      Source = source(Module, Heads, Goals)
    },
    [ 'Rule ~w (~w:~d): '-[Label, Base, Line] ],
    heads(Module, Heads),
    foldl(rule_property(Source, Properties), Properties),
    [ nl, '' ].

heads(Module, Heads) -->
    { described_sides(Heads, Kept, Removed) },
    heads_and_arrow(term(Module), Kept, Removed),
    [ '...' ].

rule_property(source(Module, _, _), _, priority(Priority)) -->
    !,
    [ nl, '  priority: ' ],
    ( { Priority == last } -> [ 'none, so after all that have one' ] ; term(Module, Priority) ).
rule_property(_, _, never_fires(Rules)) -->
    !,
    (   { Rules == [] }
    ->  [ nl, '  never fires: its guard cannot succeed' ]
    ;   [ nl, '  never fires: shadowed by ' ], list(rule, ' or ', Rules)
    ).
rule_property(Source, Properties, dropped(Dropped)) -->
    !,
    { guard_left(Properties, Guard), arg(1, Source, Module) },
    (   { Guard == true }
    ->  ( { Dropped == [] } -> [] ; [ nl, '  guard: none is left' ] )
    ;   [ nl, '  guard: ' ], term(Module, Guard)
    ),
    (   { Dropped == [] }
    ->  []
    ;   [ nl, '  always true here: ' ], list(goal(Source), ', ', Dropped)
    ).
rule_property(_, _, history(_, Why)) -->
    !,
    [ nl, '  refiring: ' ],
    history(Why).
rule_property(Source, _, occurrence(Position, Treatment)) -->
    !,
    [ nl, '  ' ], head(Source, Position),
    treatment(Treatment, Source).
rule_property(_, _, _) -->
    [].

% Says how a propagation rule is kept from firing twice, and why nothing cheaper would do.
history(unobserved) -->
    [ 'no check, as no head is ever woken and every partner is older than the active constraint' ].
history(identifiers) -->
    [ 'no history, as no head is ever woken: only the newest constraint of a combination fires it' ].
history(idempotent) -->
    [ 'no history, as firing again only adds duplicates that are removed at once' ].
history(reactive(Declarations)) -->
    [ 'a history for combinations with a variable, as a binding wakes them', nl, '    to remove it, declare ' ],
    list(term(system), ' and ', Declarations),
    [ ' if those arguments are always ground' ].
history(impure) -->
    [ 'a history, as the guard may have effects or change its answer', nl,
      '    if it cannot, say so with chr_declaration or with :- chr_option(pure_guards, on)'
    ].
history(effects) -->
    [ 'a history, as the guard has effects or may change its answer' ].
history(passive) -->
    [ 'a history, as a passive head leaves its combinations to older constraints' ].
history(elusive) -->
    [ 'a history, as the guard of another rule can add partners while it conceals one of these heads' ].
history(mutation) -->
    [ 'a history, as the module changes terms in place' ].
history(pragma) -->
    [ 'a history, as its pragma asks' ].
history(switched_off) -->
    [ 'a history, as option identifier_comparison is off' ].

% Says what happens when a constraint comes to one head of the rule.
treatment(passive, _) -->
    [ ' is passive' ].
treatment(repeated(Rule), _) -->
    [ ' is never tried: ' ], rule(Rule), [ ' has just asked the same' ].
treatment(decided(Rules), _) -->
    (   { Rules == [] }
    ->  [ ' is never tried: the guard would fail' ]
    ;   [ ' is never tried: any match has gone to ' ], list(rule, ' or ', Rules)
    ).
treatment(led(Position), Source) -->
    [ ' is never tried: any will do, so ' ], head(Source, Position), [ ' waits on the agenda until there is one' ].
treatment(unmatched(Indicator), _) -->
    [ ' is never tried: its partner ~q is never stored'-[Indicator] ].
treatment(tried(Levels, Reused), Source) -->
    [ ' is tried' ],
    foldl(level(Source), Levels),
    foldl(reused(Source), Reused).

% A level is one head of a join: how its candidates are found, and which guard goals are tested on them.
level(Source, level(Position, How, Guide, Filters)) -->
    (   { How == active }
    ->  []
    ;   [ nl, '    find ' ], head(Source, Position), lookup(How, Guide, Source, Position)
    ),
    (   { Guide == [] }
    ->  []
    ;   [ ', leaping to those that ' ], list(head(Source), ' and ', Guide), [ ' can join' ]
    ),
    (   { Filters == [] }
    ->  []
    ;   [ nl, '    test ' ], list(goal(Source), ', ', Filters)
    ).

lookup(held(How), Guide, Source, Position) -->
    lookup(How, Guide, Source, Position),
    [ ', and schedule each match, as the priority is not known before' ].
lookup(unique([]), _, _, _) -->
    !,
    [ ', of which at most one is stored' ].
lookup(unique(Parts), _, Source, Position) -->
    [ ' by a unique index on ' ], list(key(Source, Position), ', ', Parts).
lookup(lookup([], [], _), Guide, source(_, Heads, _), Position) -->
    !,
    (   { described_constraint(Heads, Position, Constraint), functor(Constraint, _, 0, _) }
    ->  [ ' directly, as it has no arguments and any one matches' ]
    ;   { Guide == [] }
    ->  [ ' by a FULL SCAN, as none of its arguments is known' ]
    ;   [ ' in order of age' ]
    ).
lookup(lookup(Parts, GuardParts, Sure), _, Source, Position) -->
    { append(Parts, GuardParts, All) },
    [ ' by an index on ' ], list(key(Source, Position), ', ', All),
    (   { GuardParts == [] }
    ->  []
    ;   [ ', with ' ], list(key(Source, Position), ', ', GuardParts), [ ' from the guard' ],
        ( { Sure == always } -> [] ; [ ' as long as the values are integers' ] )
    ).

reused(Source, Position) -->
    [ nl, '    the record of ' ], head(Source, Position), [ ' goes to its successor' ].

constraint_property(_, set_semantics) -->
    !,
    [ nl, '  set semantics: duplicates are removed' ].
constraint_property(_, index(Parts)) -->
    !,
    [ nl, '  index on ' ], list(part, ' and ', Parts).
constraint_property(_, advice(Advice)) -->
    !,
    [ nl, '  it would never be stored ' ], advice(Advice).
constraint_property(_, _) -->
    [].

advice(trusted(Advice)) -->
    !,
    declaration_advice(Advice).
advice(Advice) -->
    [ 'under :- chr_option(optimize, full)' ],
    ( { Advice == optimize } -> [] ; [ ', ' ], declaration_advice(Advice) ).

declaration_advice(modes) -->
    [ 'with mode + on the arguments that its rules test' ].
declaration_advice(type(Position, Constructors)) -->
    [ 'if argument ~d were declared +t with :- chr_type t ---> '-[Position] ],
    list(term(system), ' ; ', Constructors).

part(inside(Outer, Indicator, Position)) -->
    !,
    [ 'argument ~d of the ~q in '-[Position, Indicator] ], part(Outer).
part(Position) -->
    [ 'argument ~d'-[Position] ].

key(source(Module, Heads, _), Position, Part) -->
    { described_constraint(Heads, Position, Constraint), part_term(Part, Constraint, Term) },
    term(Module, Term).

%!  part_term(+Part:any, +Constraint:callable, -Term:any) is det.
%
%   Term is the subterm of Constraint that Part names in the key of an index. Part is the position of an argument, or
%   inside(Outer, Indicator, Position) for an argument of the compound at the part Outer.

part_term(Part, Constraint, Term) :-
    (   Part = inside(Outer, _, Position)
    ->  part_term(Outer, Constraint, Compound),
        arg(Position, Compound, Term)
    ;   arg(Part, Constraint, Term)
    ).

head(source(Module, Heads, _), Position) -->
    { described_constraint(Heads, Position, Constraint) },
    term(Module, Constraint).

goal(source(Module, _, Goals), Number) -->
    { nth1(Number, Goals, Goal) },
    term(Module, Goal).

rule(Name-Number) -->
    { rule_name_text(Name, Number, Label) },
    [ 'rule ~w'-[Label] ].

term(Module, Term) -->
    [ term(Module, Term) ].

:- meta_predicate list(3, +, +, ?, ?).

list(_, _, []) -->
    [].
list(Element, Separator, [First|Others]) -->
    call(Element, First),
    (   { Others == [] }
    ->  []
    ;   [ '~w'-[Separator] ],
        list(Element, Separator, Others)
    ).
