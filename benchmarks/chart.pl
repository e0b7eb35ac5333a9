:- module(benchmark_chart, [draw_chart/2]).

/** <module> A bar for each program's speed-up, on a logarithmic scale

The colours suit both a light page and a dark one.
*/

:- use_module(library(sgml_write), [xml_write/3]).

%!  draw_chart(+Groups:list(pair), +File:atom) is det.
%
%   Groups has Group-Bars, and each bar is Name-Ratio.

draw_chart(Groups, File) :-
    phrase(groups(Groups, 34, Bottom), Bars),
    phrase(foldl(gridline(Bottom), [1, 10, 100, 1000]), Grid),
    Height is Bottom + 18,
    format(atom(Box), '0 0 720 ~d', [Height]),
    phrase(label(0, 14, start, 'Times as fast as library(chr) with its optimiser on'), Title),
    append([Title, Grid, Bars], Content),
    Picture = element(svg, [ xmlns='http://www.w3.org/2000/svg', viewBox=Box, width=720, height=Height,
                             'font-family'='sans-serif', 'font-size'=12, fill='#808891'
                           ],
                      Content),
    setup_call_cleanup(open(File, write, Out, [encoding(utf8)]),
                       ( xml_write(Out, Picture, [header(false)]), nl(Out) ),
                       close(Out)).

across(Ratio, X) :-
    X is round(290 + 120 * log10(Ratio)).

groups([], Y, Y) -->
    [].
groups([Group-Bars|Groups], Top, Bottom) -->
    { Baseline is Top + 10,
      sort(2, @>=, Bars, Sorted)
    },
    label(0, Baseline, start, Group),
    bars(Sorted, Top, End),
    { Next is End + 8 },
    groups(Groups, Next, Bottom).

bars([], Y, Y) -->
    [].
bars([Name-Ratio|Bars], Top, Bottom) -->
    { maplist(across, [1, Ratio], [Even, End]),
      Left is min(Even, End),
      Width is max(1, abs(End - Even)),
      Baseline is Top + 10,
      Beyond is Left + Width + 5,
      ( Ratio < 1 -> Colour = '#d9822b' ; Colour = '#2f81c9' ),
      ( Ratio < 10 -> Digits = 1 ; Digits = 0 ),
      format(atom(Figure), '~*f', [Digits, Ratio]),
      Next is Top + 16
    },
    label(195, Baseline, end, Name),
    [element(rect, [x=Left, y=Top, width=Width, height=12, fill=Colour], [])],
    label(Beyond, Baseline, start, Figure),
    bars(Bars, Next, Bottom).

gridline(Bottom, Ratio) -->
    { across(Ratio, X),
      Baseline is Bottom + 12
    },
    [element(line, [x1=X, x2=X, y1=26, y2=Bottom, stroke='#808891', 'stroke-opacity'=0.35], [])],
    label(X, Baseline, middle, Ratio).

label(X, Y, Anchor, Text) -->
    { format(atom(Atom), "~w", [Text]) },
    [element(text, [x=X, y=Y, 'text-anchor'=Anchor], [Atom])].
