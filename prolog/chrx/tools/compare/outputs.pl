:- module(chrx_outputs, [output_difference/3]).

/** <module> Find the first line in which two outputs differ

Prolog writes a variable or a stream with its address, which differs between processes. So these two lines agree,

    p(_1204, _1210, _1204) <stream>(0x5601)
    p(_88, _G7, _88) <stream>(0x7f3a)

but `p(_88, _88, _88)` does not agree with them. An address may change between two writes, so each line stands alone.
*/

:- set_module(base(system)).

:- use_module(library(assoc), [empty_assoc/1, get_assoc/3, put_assoc/4]).
:- use_module(library(lists), [member/2]).
:- use_module(library(utf8), [utf8_codes//1]).

%!  output_difference(+First:pair, +Second:pair, -Difference:compound) is semidet.
%
%   Difference is line(Number, Text1, Text2) for the first line in which two outputs differ, where a text is `null` if
%   that output has ended. Fails if they agree. Each output is given as File-Extent. Extent is `whole`, or `cut` if the
%   run was stopped. The end of a cut output is no difference, since more might have followed.

output_difference(File1-Extent1, File2-Extent2, Difference) :-
    setup_call_cleanup(open(File1, read, In1, [encoding(octet), bom(false)]),
                       setup_call_cleanup(open(File2, read, In2, [encoding(octet), bom(false)]),
                                          first_difference(In1-Extent1, In2-Extent2, Difference),
                                          close(In2)),
                       close(In1)).

first_difference(First, Second, Difference) :-
    First = In-_,
    line_count(In, Number),
    next_line(First, Line1),
    next_line(Second, Line2),
    (   Line1 == Line2
    ->  Line1 \== "",
        first_difference(First, Second, Difference)
    ;   without_addresses(Line1, Plain1),
        without_addresses(Line2, Plain2),
        (   Plain1 == Plain2
        ->  first_difference(First, Second, Difference)
        ;   line_text(Plain1, Plain2, Text1),
            line_text(Plain2, Plain1, Text2),
            Difference = line(Number, Text1, Text2)
        )
    ).

% Line includes its line end, and is empty after the last line.
next_line(In-Extent, Line) :-
    read_string(In, "\n", "", End, Text),
    (   End == -1
    ->  Extent == whole,
        Line = Text
    ;   string_codes(Ending, [End]),
        string_concat(Text, Ending, Line)
    ).

without_addresses(Line, Plain) :-
    string_codes(Line, Codes),
    empty_assoc(Numbers),
    renumbered(Codes, 0'\s, 0-Numbers, Renumbered),
    string_codes(Plain, Renumbered).

% Seen is Count-Numbers, where Numbers maps the addresses so far to 1..Count. Before is the character before Codes.
renumbered([], _, _, []).
renumbered([Code|Codes], Before, Seen0, Plain) :-
    (   Code == 0'_,
        \+ code_type(Before, csym),
        phrase(variable_address(Address), Codes, Rest),
        \+ ( Rest = [After|_], code_type(After, csym) )
    ->  variable_number(Address, Seen0, Seen, Number),
        format(codes(Plain, More), "_~d", [Number]),
        renumbered(Rest, 0'0, Seen, More)
    ;   Code == 0'>,
        phrase(( "(0x", digits(xdigit(_), [_|_]) ), Codes, Rest)
    ->  format(codes(Plain, More), ">(0x", []),
        renumbered(Rest, 0'x, Seen0, More)
    ;   Plain = [Code|More],
        renumbered(Codes, Code, Seen0, More)
    ).

variable_address(Address) -->
    ( "G" -> [] ; "L" -> [] ; [] ),
    digits(digit, Digits),
    { Digits \== [], atom_codes(Address, Digits) }.

digits(Type, Digits) -->
    (   [Digit],
        { \+ \+ code_type(Digit, Type) }
    ->  { Digits = [Digit|More] },
        digits(Type, More)
    ;   { Digits = [] }
    ).

variable_number(Address, Count0-Numbers0, Seen, Number) :-
    (   get_assoc(Address, Numbers0, Number)
    ->  Seen = Count0-Numbers0
    ;   Number is Count0 + 1,
        put_assoc(Address, Numbers0, Number, Numbers),
        Seen = Number-Numbers
    ).

% Two lines that differ only in what cannot be seen at their ends are shown in quotes.
line_text(Line, Other, Text) :-
    (   Line == ""
    ->  Text = null
    ;   string_codes(Line, Bytes),
        ( phrase(utf8_codes(Codes), Bytes), \+ ( member(Code, Codes), Code > 0x10FFFF ) -> true ; Codes = Bytes ),
        string_codes(Whole, Codes),
        (   split_string(Line, "", " \t\r\n", [Visible]),
            ( Visible == "" ; split_string(Other, "", " \t\r\n", [Visible]) )
        ->  format(string(Text), "~q", [Whole])
        ;   split_string(Whole, "", "\n", [Text])
        )
    ).
