:- module(chrx_results, [print_result/1]).

/** <module> Print a command's result as text: first its messages, and then its report
*/

:- set_module(base(system)).

:- use_module(library(apply), [maplist/2]).
:- autoload('../compare/summary', [print_comparison/1]).
:- use_module('../confluence/report_text', [report_lines//1]).
:- use_module('../reader/paths', [short_path/2]).

%!  print_result(+Result:dict) is det.
%
%   A file that cannot be read goes to standard error.

print_result(Result) :-
    ( Result.status == unreadable -> Stream = user_error ; Stream = user_output ),
    maplist(print_finding(Stream), Result.messages),
    Report = Result.report,
    (   Report == null
    ->  true
    ;   is_dict(Report, text)
    ->  write(Report.text)
    ;   is_dict(Report, comparison)
    ->  print_comparison(Report)
    ;   once(phrase(report_lines(Report), Lines)),
        print_message_lines(Stream, '', Lines)
    ).

print_finding(Stream, Message) :-
    short_path(Message.file, File),
    ( Message.line == null -> Place = File ; format(string(Place), "~w:~d", [File, Message.line]) ),
    split_string(Message.message, "\n", "", Lines),
    atomic_list_concat(Lines, '\n  ', Text),
    format(Stream, "~w: ~w: ~w~n", [Place, Message.severity, Text]).
