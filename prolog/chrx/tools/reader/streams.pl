:- module(chrx_streams, [with_source_stream/3, next_term/4, readable_term/3, directive_goal/2]).

/** <module> Read a source file term by term

read_term/3 alone does not read a file as the loader does. The loader also skips a first line such as `#!/usr/bin/env
swipl`, and obeys `:- encoding(iso_latin_1)`. The predicates here do both. They apply no term expansion and call no
parser of quasi quotations, so reading runs no code of the user's.
*/

:- set_module(base(system)).

:- use_module(library(lists), [member/2]).
:- use_module(library(option), [select_option/4]).
:- use_module('../../base/terms', [conjuncts/2]).

:- meta_predicate with_source_stream(+, -, 0).

%!  with_source_stream(+File:atom, -In:stream, :Goal:callable) is semidet.
%
%   Calls Goal once, with In open on File. The file is taken to be in UTF-8, whatever the locale, unless it has a
%   byte-order mark or declares another encoding.

with_source_stream(File, In, Goal) :-
    setup_call_cleanup(open(File, read, In, [encoding(utf8), bom(true)]),
                       ( ( peek_char(In, #) -> skip(In, 0'\n) ; true ), once(Goal) ),
                       close(In)).

%!  next_term(+In:stream, +Options:list, -Term:any, -Place:compound) is det.
%
%   Term is the next term of In, read with these further Options of read_term/3. Place is at(File, Line, VariableNames).
%   A syntax error is raised with the file in its context.

next_term(In, Options, Term, at(File, Line, Names)) :-
    select_option(term_position(Position), Options, Rest, _),
    select_option(quasi_quotations(Quotations), Rest, Others, _),
    stream_property(In, file_name(File)),
    line_count(In, Start),
    catch(read_term(In, Term, [ variable_names(Names), term_position(Position), quasi_quotations(Quotations),
                                syntax_errors(error)|Others
                              ]),
          error(syntax_error(What), stream(_, _, _, _)),
          throw(error(syntax_error(What), file(File, Start, 0, 0)))),
    stream_position_data(line_count, Position, Line),
    (   subsumes_term((:- encoding(_)), Term)
    ->  Term = (:- encoding(Encoding)),
        catch(set_stream(In, encoding(Encoding)), error(_, _),
              throw(error(chrx_source(File:Line, encoding(Encoding)), _)))
    ;   true
    ).

%!  readable_term(+In:stream, +Module:atom, -Term:any) is nondet.
%
%   Term is each of the remaining terms of In, read with the operators of Module. Terms with syntax errors are skipped.

readable_term(In, Module, Term) :-
    repeat,
    catch(next_term(In, [module(Module)], Term, _), error(syntax_error(_), _), fail),
    (   Term == end_of_file
    ->  !,
        fail
    ;   true
    ).

%!  directive_goal(@Term:any, -Goal:callable) is nondet.
%
%   Term is a directive, and Goal is each of the goals of its conjunction.

directive_goal(Term, Goal) :-
    nonvar(Term),
    ( Term = (:- Body) ; Term = (?- Body) ),
    conjuncts(Body, Goals),
    member(Goal, Goals),
    nonvar(Goal).
