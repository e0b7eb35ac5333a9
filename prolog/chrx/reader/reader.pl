:- module(chrx_reader, [read_source/5]).

/** <module> Read all of a file and what it includes, and run none of it

It follows the directives that change how the text reads: operators, imports, includes, encodings, flags for syntax, and
conditional compilation. It throws rather than give a part of the rules.
*/

:- set_module(base(system)).

:- use_module(library(apply), [convlist/3, foldl/4]).
:- use_module(library(lists), [member/2]).
:- use_module('../compiler/syntax/forms', [chr_term/3]).
:- use_module(conditional, [conditional/4, section_status/2]).
:- use_module(imports, [declare_operators/3]).
:- use_module(streams, [directive_goal/2, next_term/4, source_path/3, with_source_stream/3]).

%!  read_source(+File:atom, +Module:atom, -Terms:list(pair), -Clauses:list(pair), -Directives:list(pair)) is det.
%
%   Terms are the CHR terms, Clauses the Prolog ones, and Directives the goals of the others, each as
%   Term-at(File, Line, VariableNames). Module gets the operators and the flags.

read_source(File, Module, Terms, Clauses, Directives) :-
    declare_operators(use_module(library(chrx)), File, Module),
    phrase(file_items(File, Module, []), Items),
    convlist(of_kind(chr), Items, Terms),
    convlist(of_kind(clause), Items, Clauses),
    convlist(of_kind(directive), Items, Directives).

of_kind(Kind, Kind-Item, Item).

file_items(File, Module, Includers, Items, Tail) :-
    with_source_stream(File, In, items(In, reading(Module, [File|Includers]), [], Items, Tail)).

items(In, Reading, Sections0) -->
    { Reading = reading(Module, _),
      section_status(Sections0, Status),
      term_in_section(Status, In, Module, Term, Place)
    },
    (   { Term == end_of_file }
    ->  { ( Sections0 == [] -> true ; refuse(Place, unmatched(if)) ),
          ( has_bare_returns(In) -> refuse(Place, line_ends) ; true )
        }
    ;   { conditional(Term, Place, Sections0, Sections) }
    ->  items(In, Reading, Sections)
    ;   ( { Status == off } -> [] ; item(Term, Place, Status, Reading) ),
        items(In, Reading, Sections0)
    ).

% To Prolog that is one line, so its first comment hides the rest.
has_bare_returns(In) :-
    line_count(In, 1),
    seek(In, 0, bof, _),
    read_string(In, _, Text),
    sub_string(Text, _, _, _, "\r"),
    !.

% A section that is off may be in another Prolog's syntax.
term_in_section(Status, In, Module, Term, Place) :-
    (   Status == off
    ->  catch(next_term(In, [module(Module)], Term, Place), error(syntax_error(_), _), true)
    ;   next_term(In, [module(Module)], Term, Place)
    ).

item(Term, Place, Status, Reading) -->
    { Reading = reading(Module, _) },
    (   { var(Term) }
    ->  []
    ;   { chr_term(Term, Module, _) }
    ->  { Status = unknown(If) -> refuse(If, condition) ; true },
        { subsumes_term((:- chr_preprocessor(_)), Term) -> refuse(Place, preprocessor) ; true },
        [chr-(Term-Place)]
    ;   { findall(Goal, directive_goal(Term, Goal), Goals), Goals \== [] }
    ->  foldl(directive(Place, Status, Reading), Goals)
    ;   [clause-(Term-Place)]
    ).

directive(Place, Status, reading(Module, Files), Goal) -->
    { Files = [File|_] },
    (   { Goal = include(Specification) }
    ->  { ( source_path(Specification, File, Included) -> true ; refuse(Place, missing(Specification)) ),
          ( memberchk(Included, Files) -> refuse(Place, circular(Specification)) ; true ),
          phrase(file_items(Included, Module, Files), Items),
          ( Status = unknown(If), memberchk(chr-_, Items) -> refuse(If, condition) ; true )
        },
        Items
    ;   { Goal = set_prolog_flag(Flag, Value),
          member(Known, [double_quotes, back_quotes, character_escapes, var_prefix, rational_syntax]),
          Flag == Known
        }
    ->  { catch(set_prolog_flag(Module:Flag, Value), error(_, _), true) }
    ;   { declare_operators(Goal, File, Module) },
        [directive-(Goal-Place)]
    ).

refuse(at(File, Line, _), Why) :-
    throw(error(chrx_source(File:Line, Why), _)).

:- multifile prolog:error_message//1, prolog:message//1.

prolog:error_message(chrx_source(File:Line, Why)) -->
    [ '~w:~d: '-[File, Line] ],
    refusal(Why).

prolog:message(chrx_refusal(Why)) -->
    refusal(Why).

refusal(encoding(Encoding)) -->
    [ 'There is no encoding ~q.'-[Encoding] ].
refusal(unmatched(if)) -->
    !,
    [ 'The file ends inside a :- if. Add :- endif.' ].
refusal(unmatched(Directive)) -->
    [ 'This :- ~q belongs to no :- if.'-[Directive] ].
refusal(line_ends) -->
    [ 'Its lines end in carriage returns alone, which Prolog does not take for line ends. Save it with LF or CRLF.' ].
refusal(condition) -->
    [ 'Rules depend on this condition, which cannot be decided without running the file. Check a copy without it.' ].
refusal(preprocessor) -->
    [ 'The rules are only known once this preprocessor has run, and nothing in the file is run. Check its output.' ].
refusal(missing(Specification)) -->
    [ 'Cannot read the included file ~q.'-[Specification] ].
refusal(circular(Specification)) -->
    [ 'The file ~q includes itself.'-[Specification] ].
