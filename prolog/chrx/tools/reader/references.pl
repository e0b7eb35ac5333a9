:- module(chrx_references, [source_definitions/2, reference_messages/3]).

/** <module> Find what a file refers to and nothing defines: files, imports, exports, directives and constraints

    :- chr_constraint order/2, paid/2.
    order(Id, _) <=> paid(Id).           calls paid/1, which does not exist

Consulting a file reports most such faults when it runs a directive. `check` runs none, so it compares the references
with the definitions that definitions.pl finds. It reports only what it is sure of. A directive under a condition that
cannot be decided is not examined, and nothing is called undefined if a term expansion may define it.
*/

:- set_module(base(system)).

:- use_module(library(lists), [append/3, list_to_set/2, member/2]).
:- use_module('../../program/calls', [local_call/3]).
:- use_module('../../program/program',
              [ program_module/2, program_rules/2, program_symbol/3, program_symbols/2, rule_body/2, rule_guard/2,
                rule_name/2, rule_number/2, rule_origin/2, rule_place/2, symbol_indicator/2, symbol_place/2
              ]).
:- use_module('../../program/rule_text', [rule_name_text/3]).
:- use_module(definitions, [clause_indicator/2, file_definition/4, listed_indicator/2, term_definition/2]).
:- use_module(load_directives, [load_directive/3]).
:- use_module(paths, [source_path/3]).
:- use_module(source, [source_clauses/2, source_items/2, source_module/2, source_program/2]).

%!  source_definitions(+Source:compound, -Definitions:list(pair)) is det.
%
%   Definitions has Definition-Origin for all that Source defines or loads (see definitions.pl). Origin is `own`, or
%   loaded(Specification, Imports).

source_definitions(Source, Definitions) :-
    source_items(Source, Items),
    source_module(Source, Module),
    findall(Definition, ( member(Item, Items), item_definition(Item, Module, Definition) ), All),
    sort(All, Definitions).

item_definition(Kind-(Term-_), _, Definition-own) :-
    memberchk(Kind, [chr, clause, doubtful, whole_directive]),
    term_definition(Term, Definition).
item_definition(Kind-(Goal-at(File, _, _)), Module, Definition-loaded(Specification, Imports)) :-
    memberchk(Kind, [directive, doubtful_directive]),
    imported(Goal, Specification, Imports),
    file_definition(Specification, File, Module, Definition).

imported(Goal, Specification, Imports) :-
    (   memberchk(Goal-Imports, [autoload(Specification)-all, autoload(Specification, Imports)-Imports])
    ->  true
    ;   load_directive(Goal, Specification, Imports)
    ).

%!  reference_messages(+Source:compound, +Definitions:list(pair), -Messages:list(compound)) is det.
%
%   Messages has message(Severity, File, Line, Text) for each faulty reference in Source. Definitions are those of
%   source_definitions/2.

reference_messages(Source, Definitions, Messages) :-
    findall(message(Severity, File, Line, Text),
            ( (   load_fault(Source, Definitions, Severity, at(File, Line, _), Format-Arguments)
              ;   \+ memberchk(expansion-_, Definitions),
                  undefined(Source, Definitions, Severity, at(File, Line, _), Format-Arguments)
              ),
              format(string(Text), Format, Arguments)
            ),
            All),
    list_to_set(All, Messages).

sure_directive(Source, Goal, Place) :-
    source_items(Source, Items),
    member(directive-(Goal-Place), Items).

load_fault(Source, _, error, Place, "There is no file ~q to load."-[Specification]) :-
    sure_directive(Source, Goal, Place),
    load_directive(Goal, Specification, _),
    is_missing(Source, Specification, Place).
load_fault(Source, Definitions, warning, Place, "~q does not export ~q."-[Specification, Indicator]) :-
    sure_directive(Source, Goal, Place),
    load_directive(Goal, Specification, Imports),
    is_list(Imports),
    memberchk(export(_)-loaded(Specification, Imports), Definitions),
    listed_indicator(Imports, Indicator),
    \+ memberchk(export(Indicator)-loaded(Specification, Imports), Definitions).
load_fault(Source, Definitions, Severity, Place, Format-[Indicator, Specification]) :-
    member(export(Indicator)-loaded(Specification, Imports), Definitions),
    memberchk(predicate(Indicator)-own, Definitions),
    (   is_list(Imports)
    ->  memberchk(Indicator, Imports),
        Severity-Format = error-"~q cannot be defined here, since it is imported from ~q."
    ;   Imports == all,
        Severity-Format = warning-"This definition of ~q overrides the one imported from ~q."
    ),
    sure_directive(Source, Goal, _),
    load_directive(Goal, Specification, Imports),
    once(definition_place(Source, Indicator, Place)).

% A directive may extend the search path, and a file may be there in compiled form only.
is_missing(Source, Specification, at(Importer, _, _)) :-
    ground(Specification),
    Specification \= _:_,
    \+ source_path(Specification, Importer, _),
    \+ catch(absolute_file_name(Specification, _,
                                [extensions([qlf]), access(read), relative_to(Importer), file_errors(fail)]),
             error(_, _),
             fail),
    (   compound(Specification),
        Specification \= _/_
    ->  \+ may_change_paths(Source)
    ;   true
    ).

may_change_paths(Source) :-
    source_items(Source, Items),
    member(Kind-(Term-_), Items),
    (   Kind == directive
    ->  (   load_directive(Term, Specification, _)
        ->  Specification \= library(_)
        ;   functor(Term, Name, _, _),
            memberchk(Name, [attach_packs, pack_attach])
        )
    ;   term_definition(Term, predicate(Indicator)),
        memberchk(Indicator, [file_search_path/2, library_directory/1])
    ).

definition_place(Source, Indicator, Place) :-
    source_items(Source, Items),
    member(clause-(Clause-Place), Items),
    Clause \= _:_,
    Clause \= (_:_ :- _),
    clause_indicator(Clause, Indicator).
definition_place(Source, Indicator, Place) :-
    source_program(Source, Program),
    program_symbol(Program, Indicator, Symbol),
    symbol_place(Symbol, Place).

undefined(Source, Definitions, error, Place, "The exported predicate ~q is not defined."-[Indicator]) :-
    \+ has_generating_directive(Source),
    sure_directive(Source, module(_, Exports), Place),
    listed_indicator(Exports, Indicator),
    \+ exists(Source, Definitions, Indicator).
undefined(Source, Definitions, error, Place, "This directive calls ~q, which does not exist."-[Name/Arity]) :-
    \+ has_generating_directive(Source),
    sure_directive(Source, Directive, Place),
    ( memberchk(Directive, [initialization(Goal), initialization(Goal, _)]) -> true ; Goal = Directive ),
    callable(Goal),
    functor(Goal, Name, Arity, _),
    \+ memberchk(Name/Arity, [(:)/2, module/2, module/3, encoding/1, '<=>'/2, '==>'/2]),
    \+ exists(Source, Definitions, Name/Arity).
undefined(Source, Definitions, error, Place, Format-[Name/Arity]) :-
    source_items(Source, Items),
    append(Before, [directive-(Goal-Place)|After], Items),
    functor(Goal, Name, Arity, _),
    \+ is_built_in(Name/Arity),
    once(( member(clause-(Clause-_), After), clause_indicator(Clause, Name/Arity) )),
    \+ ( member(_-(Term-_), Before), term_definition(Term, predicate(Name/Arity)) ),
    \+ ( member(Definition-loaded(_, _), Definitions), arg(1, Definition, Name/Arity) ),
    Format = "This directive calls ~q before its clauses are loaded. Move it down, or use initialization/1.".
undefined(Source, Definitions, warning, Place, "~w calls ~q, which does not exist. The constraint is ~w."-Arguments) :-
    source_program(Source, Program),
    program_module(Program, Module),
    program_symbols(Program, Symbols),
    caller(Source, Caller, Goals, Place),
    local_call(Module, Goals, Call),
    functor(Call, Name, Arity, _),
    findall(Text,
            ( member(Symbol, Symbols), symbol_indicator(Symbol, Name/Own), format(string(Text), "~q", [Name/Own]) ),
            Texts),
    Texts \== [],
    \+ exists(Source, Definitions, Name/Arity),
    atomic_list_concat(Texts, ' or ', Declared),
    Arguments = [Caller, Name/Arity, Declared].

% These libraries define predicates from a directive.
has_generating_directive(Source) :-
    sure_directive(Source, Goal, _),
    functor(Goal, Name, _, _),
    memberchk(Name, [record, persistent, lazy_list_iterator, use_foreign_library, load_foreign_library]).

caller(Source, Caller, [Body|Guard], Place) :-
    source_program(Source, Program),
    program_rules(Program, Rules),
    member(Rule, Rules),
    \+ rule_origin(Rule, hidden),
    rule_guard(Rule, Guard),
    rule_body(Rule, Body),
    rule_place(Rule, Place),
    rule_name(Rule, Name),
    rule_number(Rule, Number),
    rule_name_text(Name, Number, Label),
    string_concat("Rule ", Label, Caller).
caller(Source, "This clause", [Body], Place) :-
    source_clauses(Source, Clauses),
    member(clause(_, Body, Place), Clauses).

% An import list may give a predicate another name.
exists(Source, Definitions, Name/Arity) :-
    source_program(Source, Program),
    once(( program_symbol(Program, Name/Arity, _)
         ; memberchk(predicate(Name/Arity)-_, Definitions)
         ; memberchk(export(Name/Arity)-_, Definitions)
         ; member(export(_/Arity)-loaded(_, Imports), Definitions),
           ( Imports = except(Listed) -> true ; Listed = Imports ),
           is_list(Listed),
           memberchk(as(_, Name), Listed)
         ; is_built_in(Name/Arity)
         )).

% This includes what would be autoloaded.
is_built_in(Name/Arity) :-
    functor(Head, Name, Arity),
    predicate_property(system:Head, visible).
