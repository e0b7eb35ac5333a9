:- module(chrx_json, [write_json/1]).

/** <module> Write JSON with whichever library this Prolog has

SWI-Prolog 10 has library(json), and earlier versions have the same predicates in library(http/json).
*/

:- set_module(base(system)).

:- if(exists_source(library(json))).
:- autoload(library(json), [json_write_dict/3]).
:- else.
:- autoload(library(http/json), [json_write_dict/3]).
:- endif.

%!  write_json(+Value:any) is det.
%
%   To the current output, on one line.

write_json(Value) :-
    current_output(Out),
    json_write_dict(Out, Value, [width(0)]).
