/** <module> Time programs with priorities against the same job done without them
*/

:- use_module(library(main)).
:- use_module(measure).

main(_) :-
    forall(member(Mode-Options, [default-[], tuned-[debug-off, optimize-full]]),
           ( format("~w mode~n", [Mode]), dijkstra(Options), leq(Options) )).

dijkstra(Options) :-
    forall(member(Part, [search, whole]),
           ( maplist(dijkstra(Options, Part, 100000), [rules, trees, arrays], [Rules, Trees, Arrays], Sums),
             assertion(sort(Sums, [_])),
             dijkstra(Options, Part, 1000000, rules, Large, _),
             format("  Dijkstra, ~w: ~3f s; with trees ~1f times as long, with arrays ~1f, on ten times the graph ~1f~n",
                    [Part, Rules, Trees / Rules, Arrays / Rules, Large / Rules])
           )).

% The whole includes taking in a list of the edges.
dijkstra(Options, Part, Nodes, Way, Seconds, Sum) :-
    ( Part == search -> Timed = 'Take, Goal = Search' ; Timed = 'Goal = (Take, Search)' ),
    format(atom(Query), 'graph(~d, Edges), way(~w, Edges, ~d, Take, Search, Result), ~w',
           [Nodes, Way, Nodes, Timed]),
    measured(dijkstra, Options, Query, Seconds, Sum).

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
