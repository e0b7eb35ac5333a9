:- module(chrx_source,
          [ with_source/3, source_with_rules/3,
            source_path/2, source_module/2, source_program/2, source_findings/2, source_clauses/2, source_directives/2,
            source_items/2, source_companions/2
          ]).

/** <module> A file's program, compiled as far as the analyses, without loading the file

    with_source('shop.pl', Source, ( source_program(Source, Program), ... ))

A *source* is a record of what a file holds: its terms, the program that the compiler makes of its rules, and the
compiler's findings. The confluence check and the commands that run nothing all start from one.

Each source has a temporary module, which is deleted when with_source/3 ends. So a source must not be used after that,
and reading a file leaves no trace in the user's modules. The file's clauses are added to the temporary module, because
the compiler looks at them, but nothing calls them.
*/

:- set_module(base(system)).

:- use_module(library(apply), [convlist/3, exclude/3]).
:- use_module(library(error), [existence_error/2, must_be/2]).
:- use_module(library(lists), [append/3, member/2]).
:- use_module(library(modules), [in_temporary_module/3]).
:- use_module(library(record), [(record)/1, op(_, _, record)]).
:- use_module('../../compiler/compile', [is_silenced/2, terms_program/5]).
:- use_module('../../compiler/validate/slips', [add_slips/4]).
:- use_module('../../program/goals', [goal_symbol/3]).
:- use_module(load_directives, [loaded_specification/2]).
:- use_module(paths, [source_path/3]).
:- use_module(reader, [read_source/3]).

:- meta_predicate with_source(+, -, 0).

%   - `items` are those of read_source/3. `terms` has Term-Place for the CHR terms among them, and `directives` has
%     Goal-Place.
%   - `clauses` has clause(Head, Body, Place) for the module's own predicates.
%   - `program` and `findings` are what the compiler makes of `terms`.
:- record source(path, module, items, terms, clauses, directives, program, findings).

%!  with_source(+Specification:any, -Source:compound, :Goal:callable) is semidet.
%
%   Reads and compiles the file that Specification names, and calls Goal once. Source is valid only while Goal runs.

with_source(Specification, Source, Goal) :-
    must_be(ground, Specification),
    working_directory(Here, Here),
    ( source_path(Specification, Here, File) -> true ; existence_error(source_sink, Specification) ),
    in_temporary_module(Module, set_module(Module:base(system)), chrx_source:run_with(File, Module, Source, Goal)).

:- public run_with/4.

run_with(File, Module, Source, Goal) :-
    read_source(File, Module, Items),
    convlist(of_kind([chr]), Items, Terms),
    convlist(of_kind([clause, doubtful]), Items, Written),
    convlist(of_kind([directive, doubtful_directive]), Items, Directives),
    convlist(added_clause(Module), Written, Clauses),
    make_source([path(File), module(Module), items(Items), terms(Terms), clauses(Clauses), directives(Directives)],
                Unparsed),
    source_with_rules(Unparsed, [], Source),
    once(Goal).

of_kind(Kinds, Kind-Item, Item) :-
    memberchk(Kind, Kinds).

% Clauses for the expansion hooks are recorded but not added, since Prolog would call them by itself.
added_clause(Module, Term-Place, clause(Head, Body, Place)) :-
    catch(( ( Term = (_ --> _) -> dcg_translate_rule(Term, Clause) ; Clause = Term ),
            head_and_body(Clause, Head, Body),
            Head \= _:_,
            Head \= (:- _),
            functor(Head, Name, _, _),
            ( memberchk(Name, [term_expansion, goal_expansion]) -> true ; assertz(Module:(Head :- Body)) )
          ),
          error(_, _),
          fail).

head_and_body(Clause, Head, Body) :-
    (   Clause = (Head :- Body)
    ->  true
    ;   Clause = (Left => Right)
    ->  ( Left = (Head, Guard) -> Body = (Guard, Right) ; Head-Body = Left-Right )
    ;   Head-Body = Clause-true
    ).

%!  source_with_rules(+Source0:compound, +Rules:list(pair), -Source:compound) is det.
%
%   Source is compiled as if the file of Source0 ended in Rules, each given as Term-Place.

source_with_rules(Source0, Rules, Source) :-
    Source0 = source(File, Module, Items, Written, Clauses, Directives, _, _),
    append(Written, Rules, Terms),
    copy_term(Terms, Fresh),
    terms_program(Fresh, Module, File, Program, Found),
    findall(finding(warning, Place, clause_for_constraint(Name/Arity)),
            ( member(clause(Head, _, Place), Clauses), goal_symbol(Head, Program, _), functor(Head, Name, Arity) ),
            Mixed),
    append(Found, Mixed, Plain),
    convlist(of_kind([clause, whole_directive]), Items, Suspects),
    add_slips(Suspects, Program, Plain, All),
    exclude(is_silenced(Program), All, Findings),
    Source = source(File, Module, Items, Terms, Clauses, Directives, Program, Findings).

%!  source_companions(+Source:compound, -Files:list) is det.
%
%   Files is the ordered set of the files that Source would load, apart from libraries.

source_companions(Source, Files) :-
    source_directives(Source, Directives),
    findall(File,
            ( member(Goal-at(Importer, _, _), Directives),
              loaded_specification(Goal, Specification),
              Specification \= library(_),
              ( source_path(Specification, Importer, Found) -> File = Found ; File = Specification )
            ),
            All),
    sort(All, Files).
