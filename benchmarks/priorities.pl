/** <module> Time programs with priorities against the same job done without them
*/

:- use_module(library(main)).
:- use_module(measure).

main(_) :-
    forall(member(Mode-Options, [default-[], tuned-[debug-off, optimize-full]]),
           ( format("~w mode~n", [Mode]), dijkstra(Options), leq(Options) )).

% Each time includes the graph's construction, from the same numbers.
dijkstra(Options) :-
    measured(dijkstra, Options, 'Goal = by_rules(100000, Result)', Small, Sum),
    measured(dijkstra, Options, 'Goal = by_hand(100000, Result)', Prolog, Expected),
    assertion(Sum == Expected),
    measured(dijkstra, Options, 'Goal = by_rules(1000000, Result)', Large, _),
    format("  Dijkstra on 100,000 nodes: ~3f s; on library(heaps) ~3f s, ~1f times as long~n", [Small, Prolog, Prolog / Small]),
    format("  Dijkstra on 1,000,000 nodes: ~3f s, ~1f times as long~n", [Large, Large / Small]).

leq(Options) :-
    Query = 'Goal = ( between(1, 10, _), run(75, Result), fail ; true )',
    measured('../programs/leq', Options, Query, Without, _),
    forall(member(Name, [leq_two_levels, leq_four_levels]),
           ( measured(Name, Options, Query, With, _),
             format("  ~w: ~3f s, ~2f times as long as without priorities~n", [Name, With, With / Without])
           )).

measured(Name, Options, Query, Seconds, Result) :-
    progress("~w ...", [Name]),
    benchmark_files(priorities, [Name], [File]),
    read_file_to_string(File, Source, []),
    best_run(Source, chrx, Options, Query, run(Seconds, _, _, Result)).
