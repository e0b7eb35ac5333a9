:- module(chrx_file_definitions, [file_definition/4, term_definition/2, clause_indicator/2, listed_indicator/2]).

/** <module> Find the predicates that loading a file would define, without loading it

To say that a directive calls a predicate that does not exist, `check` has to know what the loaded files provide. After
`:- use_module(library(lists))`, that includes export(append/3). A *definition* is one of

  - export(Name/Arity), for a predicate that a module exports or reexports;
  - predicate(Name/Arity), for one that is defined in the module that loads the file. A file that is not a module
    provides all that it defines, and all that it loads;
  - `expansion`, if a file of the user's defines term or goal expansion, and so may change what later terms mean.

When in doubt, a predicate counts as defined, because a false alarm is worse than a missed one. So it is enough that it
is declared, or that some goal asserts it.
*/

:- set_module(base(system)).

:- use_module(library(lists), [member/2]).
:- use_module(library(occurs), [sub_term/2]).
:- use_module('../../base/terms', [conjuncts/2]).
:- use_module(load_directives, [loaded_specification/2]).
:- use_module(paths, [source_path/3]).
:- use_module(streams, [directive_goal/2, readable_term/3, with_source_stream/3]).

%!  file_definition(+Specification:any, +Importer:atom, +Module:atom, -Definition:any) is nondet.
%
%   Loading Specification from the file Importer would provide Definition. Module has the operators to read with.

file_definition(Specification, Importer, Module, Definition) :-
    definition(Specification, reading(Importer, Module, [Importer]), Definition).

definition(Specification, reading(Importer, Module, Seen), Definition) :-
    ( Specification == library(chr) -> Read = library(chrx) ; Read = Specification ),
    source_path(Read, Importer, File),
    \+ memberchk(File, Seen),
    with_source_stream(File, In, findall(Term, readable_term(In, Module, Term), Terms)),
    Reading = reading(File, Module, [File|Seen]),
    (   once(( member(First, Terms), \+ subsumes_term((:- encoding(_)), First) )),
        directive_goal(First, Header),
        memberchk(Header, [module(_, Exports), module(_, Exports, _)])
    ->  member(Term, [(:- export(Exports))|Terms]),
        module_definition(Term, Reading, Definition)
    ;   member(Term, Terms),
        plain_definition(Term, Reading, Definition)
    ),
    \+ ( Definition == expansion, Specification = library(_) ).

module_definition(Term, _, expansion) :-
    term_definition(Term, expansion).
module_definition(Term, Reading, Definition) :-
    directive_goal(Term, Goal),
    (   Goal = export(Exports)
    ->  listed_indicator(Exports, Indicator),
        Definition = export(Indicator)
    ;   functor(Goal, reexport, _, _),
        loaded_specification(Goal, Specification),
        definition(Specification, Reading, Definition)
    ).

plain_definition(Term, _, Definition) :-
    term_definition(Term, Definition).
plain_definition(Term, Reading, Definition) :-
    directive_goal(Term, Goal),
    ( loaded_specification(Goal, Specification) ; Goal = include(Specification) ),
    definition(Specification, Reading, Definition).

%!  term_definition(+Term:any, ?Definition:any) is nondet.
%
%   Term, which is a clause, a rule or a directive, provides Definition: by its head, by declaring it, or by asserting
%   it.

term_definition(Term, Definition) :-
    (   clause_indicator(Term, Name/Arity),
        (   memberchk(Name, [term_expansion, goal_expansion])
        ->  Definition = expansion
        ;   Definition = predicate(Name/Arity)
        )
    ;   Definition = predicate(Indicator),
        declared_or_asserted(Term, Indicator)
    ).

declared_or_asserted(Term, Indicator) :-
    directive_goal(Term, Goal),
    compound(Goal),
    compound_name_arguments(Goal, Name, [Listed|_]),
    memberchk(Name, [dynamic, multifile, discontiguous, thread_local, table, chr_constraint, constraints]),
    listed_indicator(Listed, Indicator).
declared_or_asserted(Term, Indicator) :-
    sub_term(Goal, Term),
    compound(Goal),
    compound_name_arguments(Goal, Name, [Clause|_]),
    memberchk(Name, [assert, asserta, assertz, retractall]),
    clause_indicator(Clause, Indicator).

%!  clause_indicator(@Clause:any, -Indicator:compound) is semidet.
%
%   Clause is for the predicate Indicator, which is Name/Arity without a module. It may be a grammar rule, or use `=>`.

clause_indicator(Clause, Indicator) :-
    callable(Clause),
    (   Clause = _:Inner
    ->  clause_indicator(Inner, Indicator)
    ;   Clause = (Head :- _)
    ->  clause_indicator(Head, Indicator)
    ;   Clause = (Left => _)
    ->  conjuncts(Left, [Head|_]),
        clause_indicator(Head, Indicator)
    ;   Clause = (Left --> _)
    ->  conjuncts(Left, [Head|_]),
        clause_indicator(Head, Name/Written),
        Arity is Written + 2,
        Indicator = Name/Arity
    ;   functor(Clause, Name, Arity, _),
        Indicator = Name/Arity
    ).

%!  listed_indicator(@Listed:any, -Indicator:compound) is nondet.
%
%   Indicator is the Name/Arity of each predicate in Listed. That is what a declaration or an import list has, such as
%   `a/1, m:b//2` or `[c(+int), d/1 as e]`.

listed_indicator(Listed, Indicator) :-
    nonvar(Listed),
    (   memberchk(Listed, [(_, _), [_|_]])
    ->  arg(_, Listed, Part),
        listed_indicator(Part, Indicator)
    ;   memberchk(Listed, [_:Part, as(Part, _), #(Part, _)])
    ->  listed_indicator(Part, Indicator)
    ;   memberchk(Listed-Extra, [(Qualified/Written)-0, (Qualified//Written)-2])
    ->  strip_module(Qualified, _, Name),
        atom(Name),
        integer(Written),
        Arity is Written + Extra,
        Indicator = Name/Arity
    ;   Listed \= op(_, _, _),
        clause_indicator(Listed, Indicator)
    ).
