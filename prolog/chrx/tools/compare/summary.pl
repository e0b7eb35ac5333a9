:- module(chrx_summary, [print_comparison/1, library_name/2]).

/** <module> Print the report of `compare`

The report has a verdict on each of the three parts, the first difference if there is one, and the times:

    The output agrees.
    The answer differs.
    The final store agrees: 3 constraints.

    The first difference is in the answer.
      library(chr): Root = a
      chrx:         Root = b

    The time of the goal:
      library(chr): 1.204 s, after 0.412 s of loading
      chrx:         0.061 s, after 0.188 s of loading
*/

:- set_module(base(system)).

:- use_module(library(apply), [maplist/3]).
:- use_module(library(lists), [member/2]).

% The characters of a long text that are shown.
excerpt_length(100).

%!  library_name(?Library:oneof([chr, chrx]), ?Name:string) is nondet.
%
%   Name is what messages call Library.

library_name(chr, "library(chr)").
library_name(chrx, "chrx").

%!  print_comparison(+Report:dict) is det.
%
%   Prints Report to the current output. Only the first difference is shown, and of a long text only the part around it.

print_comparison(Report) :-
    forall(member(Part-Title, [output-"output", answer-"answer", store-"final store"]),
           ( get_dict(Part, Report, Verdict), print_verdict(Verdict, Part, Title, Report.chrx) )),
    ( Report.difference == null -> true ; print_difference(Report.difference) ),
    format("~nThe time of the goal:~n"),
    maplist(time_text, [Report.chr, Report.chrx], Times),
    print_sides(Times).

print_verdict(agree, Part, Title, Trial) :-
    (   Part == answer
    ->  excerpt(0, Trial.answer, Answer),
        format("The answer agrees: ~w~n", [Answer])
    ;   Part == store
    ->  ( Trial.stored =:= 1 -> Plural = "" ; Plural = "s" ),
        format("The ~w agrees: ~D constraint~w.~n", [Title, Trial.stored, Plural])
    ;   format("The ~w agrees.~n", [Title])
    ).
print_verdict(differ, _, Title, _) :-
    format("The ~w differs.~n", [Title]).
print_verdict(undecided, _, Title, _) :-
    format("The ~w is undecided.~n", [Title]).

print_difference(Difference) :-
    _{kind: Kind, line: Line, chr: First, chrx: Second} :< Difference,
    place(Kind, Line, Place, Nothing),
    format("~nThe first difference is ~@~n", [Place]),
    (   string(First),
        string(Second)
    ->  common_length(First, Second, 0, Common)
    ;   Common = 0
    ),
    maplist(side_text(Nothing, Common), [First, Second], Texts),
    print_sides(Texts).

place(standard_output, Line, format("in line ~D of the output.", [Line]), "(the output has ended)").
place(standard_error, Line, format("in line ~D of standard error.", [Line]), "(the output has ended)").
place(answer, _, write("in the answer."), "").
place(store, _, write("in the store. Each has this constraint more often than the other."), "(none)").
place(store_variables, _, write("in the store, whose constraints share their variables differently."), "").

common_length(First, Second, Length0, Length) :-
    (   sub_string(First, Length0, 1, _, Character),
        sub_string(Second, Length0, 1, _, Character)
    ->  Next is Length0 + 1,
        common_length(First, Second, Next, Length)
    ;   Length = Length0
    ).

side_text(Nothing, Common, Text, Shown) :-
    ( Text == null -> Shown = Nothing ; excerpt(Common, Text, Shown) ).

% The part of Text around Position.
excerpt(Position, Text, Excerpt) :-
    excerpt_length(Most),
    string_length(Text, Length),
    ( 4 * Position < 3 * Most -> Start = 0, Before = "" ; Start is Position - Most // 2, Before = "..." ),
    Kept is min(Most, Length - Start),
    sub_string(Text, Start, Kept, Left, Part),
    ( Left =:= 0 -> After = "" ; After = "..." ),
    atomics_to_string([Before, Part, After], Excerpt).

time_text(Trial, Text) :-
    (   Trial.stopped == null
    ->  format(string(Text), "~3f s, after ~3f s of loading", [Trial.seconds, Trial.load_seconds])
    ;   Text = Trial.stopped
    ).

print_sides([First, Second]) :-
    forall(( member(Library-Text, [chr-First, chrx-Second]), library_name(Library, Name) ),
           format("  ~w:~t~16|~w~n", [Name, Text])).
