:- module(chrx_results, [print_result/1]).

/** <module> Print a command's result as text

First come its messages, in the form that editors know from compilers:

    shop.pl:7: warning: Singleton variables: [Off]

Then comes its report, whose tag says which tool prints it. The text is made from the same dict as the JSON, so the two
cannot disagree.
*/

:- set_module(base(system)).

:- use_module(library(apply), [maplist/2]).
:- autoload('../compare/summary', [print_comparison/1]).
:- use_module('../confluence/report_text', [report_lines//1]).
:- use_module('../reader/paths', [short_path/2]).

%!  print_result(+Result:dict) is det.
%
%   Prints Result to standard output, or to standard error if its file could not be read.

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
