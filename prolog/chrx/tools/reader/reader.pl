:- module(chrx_reader, [read_source/3, syntax_errors/2]).

/** <module> Read a file and what it includes, and run none of it

The commands `check` and `explain` must be safe on any file, so they cannot consult it. This folder reads a file as
Prolog's loader would, without calling its code. This module gives the terms, each with its kind:

    :- use_module(library(clpfd)).        a directive, whose operators are declared
    p(X) <=> X #> 0.                      a CHR term
    main :- p(_).                         a clause

It follows just the directives that change how the text is read: operators, imports, includes, encodings, flags for
syntax, and conditional compilation. It gives all the rules or none. If they cannot be known without running something,
it *refuses* the file with an error, because a verdict on a part of a program would mislead.

source.pl compiles the terms. loader_messages.pl and references.pl find the faults that consulting would report.
*/

:- set_module(base(system)).

:- use_module(library(apply), [foldl/4]).
:- use_module(library(lists), [append/3, member/2]).
:- use_module(library(modules), [in_temporary_module/3]).
:- autoload('../../compiler/load_errors', [syntax_advice//3]).
:- use_module('../../program/forms', [chr_term/3]).
:- use_module(conditional_compilation, [conditional/4, section_status/2]).
:- use_module(imported_operators, [declare_operators/3]).
:- use_module(paths, [source_path/3]).
:- use_module(streams, [directive_goal/2, next_term/4, with_source_stream/3]).

%!  read_source(+File:atom, +Module:atom, -Items:list(pair)) is det.
%
%   Reads File, and declares its operators and flags in Module. Items has Kind-(Term-at(File, Line, VariableNames)) for
%   each term, in textual order. Kind is
%
%     - `chr` for a CHR term, and `clause` for a Prolog clause;
%     - `whole_directive` for any other directive. An item of kind `directive` follows it for each of its goals that is
%       not an include or a flag for syntax;
%     - `doubtful` or `doubtful_directive` in place of the last three, under a condition that cannot be decided.
%
%   It raises the first syntax error, or chrx_source(File:Line, Why) if it refuses the file.

read_source(File, Module, Items) :-
    all_items(File, Module, throw, Items).

%!  syntax_errors(+File:atom, -Errors:list(pair)) is det.
%
%   Errors has Error-Advice for every syntax error in File. Advice is the text that consulting would add to the message,
%   or "".

syntax_errors(File, Errors) :-
    Log = log([]),
    catch(in_temporary_module(Module, set_module(Module:base(system)),
                              chrx_reader:all_items(File, Module, note_error(Log, Module), _)),
          error(chrx_source(_, _), _),
          true),
    arg(1, Log, Errors).

:- public all_items/4, note_error/3.

note_error(Log, Module, Error) :-
    Error = error(_, file(File, Last, _, _)),
    ( source_location(File, Start) -> First = Start ; First = Last ),
    ( phrase(syntax_advice(File, First-Last, Module), Lines) -> true ; Lines = [] ),
    with_output_to(string(Advice), print_message_lines(current_output, '', Lines)),
    arg(1, Log, Earlier),
    append(Earlier, [Error-Advice], Errors),
    nb_setarg(1, Log, Errors).

% OnError gets each syntax error.
all_items(File, Module, OnError, Items) :-
    declare_operators(use_module(library(chrx)), File, Module),
    phrase(file_items(File, reading(Module, OnError, [])), Items).

file_items(File, reading(Module, OnError, Includers), Items, Tail) :-
    with_source_stream(File, In, items(In, reading(Module, OnError, [File|Includers]), [], Items, Tail)).

items(In, Reading, Sections0) -->
    { section_status(Sections0, Status),
      term_in_section(Status, In, Reading, Term, Place)
    },
    (   { Term == end_of_file }
    ->  { ( Sections0 == [] -> true ; refuse_file(Place, unmatched(if)) ),
          ( has_bare_returns(In) -> refuse_file(Place, line_ends) ; true )
        }
    ;   { conditional(Term, Place, Sections0, Sections) }
    ->  items(In, Reading, Sections)
    ;   ( { Status == off } -> [] ; item(Term, Place, Status, Reading) ),
        items(In, Reading, Sections0)
    ).

% Prolog takes a file whose lines end in carriage returns for one long line, so its first comment hides all the rest.
has_bare_returns(In) :-
    line_count(In, 1),
    seek(In, 0, bof, _),
    read_string(In, _, Text),
    sub_string(Text, _, _, _, "\r"),
    !.

% A section that is off may be in another Prolog's syntax. The variables inside a quasi quotation are hidden until it is
% parsed, so a term that has one keeps no names, which would look like singletons.
term_in_section(Status, In, reading(Module, OnError, _), Term, at(File, Line, Names)) :-
    Error = error(syntax_error(_), _),
    catch(next_term(In, [module(Module), quasi_quotations(Quotations)], Term, at(File, Line, Written)),
          Error,
          ( Status == off -> true ; call(OnError, Error) )),
    ( Quotations == [] -> Names = Written ; Names = [] ).

% After a syntax error there is neither a term nor a line.
item(Term, Place, Status, Reading) -->
    { Reading = reading(Module, _, _), Place = at(_, Line, _) },
    (   { var(Term) }
    ->  { ground(Line) -> refuse_file(Place, variable) ; true }
    ;   { chr_term(Term, Module, _) }
    ->  { Status = unknown(If) -> refuse_file(If, condition) ; true },
        { subsumes_term((:- chr_preprocessor(_)), Term) -> refuse_file(Place, preprocessor) ; true },
        [chr-(Term-Place)]
    ;   { findall(Goal, directive_goal(Term, Goal), Goals), Goals \== [] }
    ->  placed(Status, whole_directive, doubtful, Term-Place),
        foldl(directive(Place, Status, Reading), Goals)
    ;   placed(Status, clause, doubtful, Term-Place)
    ).

placed(Status, Sure, Doubtful, Item) -->
    ( { Status == on } -> [Sure-Item] ; [Doubtful-Item] ).

directive(Place, Status, Reading, Goal) -->
    { Reading = reading(Module, _, Files), Files = [File|_] },
    (   { Goal = include(Specification) }
    ->  { ( source_path(Specification, File, Included) -> true ; refuse_file(Place, missing(Specification)) ),
          ( memberchk(Included, Files) -> refuse_file(Place, circular(Specification)) ; true ),
          phrase(file_items(Included, Reading), Items),
          ( Status = unknown(If), memberchk(chr-_, Items) -> refuse_file(If, condition) ; true )
        },
        Items
    ;   { Goal = set_prolog_flag(Flag, Value),
          member(Known, [double_quotes, back_quotes, character_escapes, var_prefix, rational_syntax]),
          Flag == Known
        }
    ->  { catch(set_prolog_flag(Module:Flag, Value), error(_, _), true) }
    ;   { declare_operators(Goal, File, Module), free_builtin(Goal, Module) },
        placed(Status, directive, doubtful_directive, Goal-Place)
    ).

% The file may then use the name for a constraint or a predicate of its own.
free_builtin(Goal, Module) :-
    (   Goal = redefine_system_predicate(Head),
        Head \= _:_
    ->  catch(redefine_system_predicate(Module:Head), error(_, _), true)
    ;   true
    ).

refuse_file(at(File, Line, _), Why) :-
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
refusal(variable) -->
    [ 'A variable cannot be a clause, and Prolog stops loading the file here. Is there a full stop too many?' ].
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
