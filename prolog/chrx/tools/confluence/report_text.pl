:- module(chrx_report_text, [report_lines//1]).

/** <module> Lay out a report as lines of text

A report is a dict from confluence.pl, whose tag names the analysis. A conflict is shown with its two outcomes side by
side:

    shop.pl:5: Rule discount and rule pay (shop.pl:6) are not confluent.
      goal: order(1, 2), coupon(1, 3)
        by discount, pay | by pay
        -----------------+-------------
        paid(1, -1)      | coupon(1, 3)
                         | paid(1, 2)

The library prints these lines as the message chrx_report(Report), and the command line prints them directly. A report
has only strings and numbers, so nothing here needs the program.
*/

:- set_module(base(system)).

:- use_module(library(apply), [foldl/4, maplist/3]).
:- use_module(library(lists), [append/3, max_member/2]).
:- use_module('../../base/terms', [at_most/3]).
:- use_module('../reader/paths', [short_path/2]).

:- multifile prolog:message//1.

prolog:message(chrx_report(Report)) -->
    report_lines(Report).

%!  report_lines(+Report:dict)// is det.
%
%   Describes the lines of Report, for print_message_lines/3.

report_lines(Report) -->
    { is_dict(Report, Tag) },
    lines(Tag, Report).

lines(confluence, Report) -->
    foldl(pair, Report.pairs),
    foldl(doubt, Report.undecided),
    file(Report.file),
    { length(Report.pairs, Conflicts), length(Report.undecided, Doubts) },
    summary(Report.verdict, Conflicts, Doubts),
    foldl(assumption, Report.assumptions).
lines(completion, Report) -->
    (   { Report.proposal == null }
    ->  file(Report.file), [ 'cannot be completed. ~w'-[Report.message] ]
    ;   { Report.proposal == [] }
    ->  [ '% ' ], file(Report.file), [ 'confluent as it is, if it terminates.' ]
    ;   [ '% ' ], file(Report.file),
        [ 'confluent with these rules, if it still terminates. They are a proposal: read them.' ],
        foldl(new_rule, Report.proposal)
    ).
lines(equivalence, Report) -->
    { maplist(short_path, Report.files, Files) },
    (   { Report.answer == equivalent }
    ->  [ '~w and ~w are equivalent, if both terminate and the other assumptions of their confluence hold.'-Files ]
    ;   { Report.answer == different }
    ->  [ '~w and ~w are different.'-Files ],
        witness(Report.witness, Files)
    ;   [ 'Whether ~w and ~w are equivalent is undecided. '-Files, '~w'-[Report.message] ]
    ).
lines(redundancy, Report) -->
    file(Report.file), [ 'no rule can be called redundant. ~w'-[Report.message] ].

summary(confluent, _, _) -->
    [ 'confluent. This assumes that' ].
summary(non_confluent, Conflicts, Doubts) -->
    [ 'not confluent, in ' ], pairs(Conflicts),
    ( { Doubts =:= 0 } -> [ '.' ] ; [ '. Undecided: ' ], pairs(Doubts), [ '.' ] ).
summary(unknown, _, Doubts) -->
    [ 'undecided, in ' ], pairs(Doubts), [ '. Nothing fails for sure.' ].

pairs(Count) -->
    ( { Count =:= 1 } -> [ '1 pair of rules' ] ; [ '~d pairs of rules'-[Count] ] ).

assumption(Text) -->
    [ nl, '  - ~w'-[Text] ].

new_rule(Text) -->
    [ nl, '~w'-[Text] ].

pair(Pair) -->
    rules(Pair.rules, 'is not confluent with itself.', 'are not confluent.'),
    { maplist(get_dict(labels), Pair.outcomes, Paths), maplist(path_title, Paths, Titles) },
    witness(Pair, Titles),
    [ nl, nl ].

doubt(Doubt) -->
    rules(Doubt.rules, 'is undecided.', 'are undecided.'),
    [ nl, '  goal: ~w'-[Doubt.goal], nl, '  ~w'-[Doubt.message], nl, '  ~w'-[Doubt.advice], nl, nl ].

rules([First, Second], Alone, Together) -->
    place(First), [ ': Rule ' ], name(First),
    (   { First.number == Second.number }
    ->  [ ' ~w'-[Alone] ]
    ;   [ ' and rule ' ], name(Second), [ ' (' ], place(Second), [ ') ~w'-[Together] ]
    ).

name(Rule) -->
    [ '~w'-[Rule.label] ].

place(Rule) -->
    { short_path(Rule.file, File) },
    [ '~w:~d'-[File, Rule.line] ].

file(Path) -->
    { short_path(Path, File) },
    [ '~w: '-[File] ].

path_title(Firings, Title) :-
    at_most(4, Firings, First),
    ( First == Firings -> Shown = First ; append(First, ['...'], Shown) ),
    atomic_list_concat(Shown, ', ', List),
    atom_concat('by ', List, Title).

witness(Witness, [Left, Right]) -->
    [ nl, '  goal: ~w'-[Witness.goal] ],
    (   { Witness.values == [] }
    ->  []
    ;   { atomic_list_concat(Witness.values, ', ', Values) },
        [ nl, '  that is: ~w'-[Values] ]
    ),
    { maplist(get_dict(final), Witness.outcomes, [One, Other]),
      maplist(widest, [[Left|One], [Right|Other]], [Width, OtherWidth])
    },
    rows([Left], [Right], Width),
    [ nl, '    ~*c-+-~*c'-[Width, 0'-, OtherWidth, 0'-] ],
    rows(One, Other, Width),
    ( { Witness.advice == null } -> [] ; [ nl, '  ~w'-[Witness.advice] ] ).

widest(Texts, Width) :-
    maplist(string_length, Texts, Lengths),
    max_member(Width, Lengths).

rows(Lefts, Rights, Width) -->
    (   { Lefts-Rights == []-[] }
    ->  []
    ;   { maplist(first_cell, [Lefts, Rights], [Left-MoreLeft, Right-MoreRight]),
          string_length(Left, Length),
          Gap is Width - Length
        },
        [ nl, '    ~w~*c |'-[Left, Gap, 32] ],
        ( { Right == "" } -> [] ; [ ' ~w'-[Right] ] ),
        rows(MoreLeft, MoreRight, Width)
    ).

first_cell([], ""-[]).
first_cell([Cell|Cells], Cell-Cells).
