/** <module> Time programs under library(chr) and library(chrx)

A program imports library(chrx) and defines workload(Group, Size) and run(Size, Result). Both libraries get `debug, off`
and `optimize, full`. A run of all programs also draws docs/speed.svg.

The group `real` comes first. Its programs are written as public ones are: they are half Prolog, and declare few modes.
*/

:- use_module(library(main)).
:- use_module(chart).
:- use_module(measure).

main(Names) :-
    benchmark_files(programs, Names, Found),
    partition(is_real, Found, RealFiles, OtherFiles),
    append(RealFiles, OtherFiles, Files),
    format("~w~t~22|~w~t~34|~t~w~42|~t~w~50|~t~w~58|~t~w~66|~t~w~75|~n",
           [program, group, 'chr s', 'chrx s', ratio, 'chr MB', 'chrx MB']),
    length(Files, Count),
    foldl(compare_libraries(Count), Files, Ratios, 1, _),
    keysort(Ratios, Sorted),
    group_pairs_by_key(Sorted, Alphabetical),
    partition([Group-_]>>(Group == real), Alphabetical, Real, Others),
    append(Real, Others, Groups),
    format("~n~w~t~12|~t~w~22|~t~w~38|~t~w~46|~n", [group, programs, 'geometric mean', median]),
    maplist(print_group, Groups),
    (   Names == []
    ->  source_file(main(_), This),
        absolute_file_name('../docs/speed.svg', Chart, [relative_to(This)]),
        draw_chart(Groups, Chart)
    ;   true
    ).

% The group is read from the text, because a program is loaded only in the process that times it.
is_real(File) :-
    read_file_to_string(File, Source, []),
    sub_string(Source, _, _, _, "\nworkload(real,").

print_group(Group-Bars) :-
    pairs_values(Bars, Ratios),
    length(Ratios, Count),
    geometric_mean(Ratios, Mean),
    median(Ratios, Median),
    format("~w~t~12|~t~d~22|~t~1f~38|~t~1f~46|~n", [Group, Count, Mean, Median]).

compare_libraries(Count, File, Group-(Name-Ratio), Number, Next) :-
    Next is Number + 1,
    file_base_name(File, Base),
    file_name_extension(Name, _, Base),
    progress("[~d/~d] ~w ...", [Number, Count, Name]),
    read_file_to_string(File, Source, []),
    tuned(Options),
    Query = 'workload(Group, Size), Goal = run(Size, Answer), Result = Group-Answer',
    best_run(Source, chr, Options, Query, run(Theirs, _, TheirPeak, Group-Expected)),
    best_run(Source, chrx, Options, Query, run(Ours, _, OurPeak, _-Found)),
    (   Found =@= Expected
    ->  true
    ;   throw(error(format("~w gives ~q under chrx, and ~q under chr", [File, Found, Expected]), _))
    ),
    Ratio is Theirs / Ours,
    format("~w~t~22|~w~t~34|~t~3f~42|~t~3f~50|~t~1f~58|~t~0f~66|~t~0f~75|~n",
           [Name, Group, Theirs, Ours, Ratio, TheirPeak / 1e6, OurPeak / 1e6]).

geometric_mean(Numbers, Mean) :-
    foldl([Number, Sum0, Sum]>>(Sum is Sum0 + log(Number)), Numbers, 0, Total),
    length(Numbers, Count),
    Mean is exp(Total / Count).

median(Numbers, Median) :-
    msort(Numbers, Sorted),
    length(Sorted, Count),
    Lower is (Count - 1) // 2,
    Upper is Count // 2,
    nth0(Lower, Sorted, Low),
    nth0(Upper, Sorted, High),
    Median is (Low + High) / 2.
