:- module(chrx_hot_goals, [hot_goals/5]).

/** <module> Pick the Prolog code of a profile that is worth a word

    rule  hot Prolog goal   calls
    jump  succ(A, B)       999000

A host goal is *hot* if it was called often, or if its rule took a good share of a run that was long enough to tell. A
constraint is hot if it was called often. The profile says where the predicates run that a hot goal leads to, and those
through which the profiled goal leads to a hot constraint.

The counts are observed. The places are not, since the profiler keeps all predicates in Prolog. They follow from the
clauses, and from what the engine had found before the profile began.
*/

:- set_module(base(system)).

:- use_module(library(apply), [maplist/3]).
:- use_module(library(lists), [member/2]).
:- use_module(library(pairs), [pairs_keys_values/3]).
:- autoload('../explain/place_text', [place_rows/2]).
:- autoload('../explain/predicates', [loaded_goals/3, predicate_places/3]).
:- use_module('../variants/counted', [host_goal_number/2]).
:- use_module(tables, [is_too_short/1, row_dict/2]).

% The engine does not translate for a place that has been passed less often.
many_calls(500).

%!  hot_goals(+Profile:dict, +Calls:list(pair), +Options:list, -Goals:list(dict), -Predicates:list(dict)) is det.
%
%   Goals and Predicates are the lists `by_goal` and `by_predicate` for Profile, which has all the others. Calls has
%   Key-Counts for each program that ran, and Counts has Number-Count for each host goal that did. Options are for
%   predicate_places/3.

hot_goals(Profile, Calls, Options, Rows, Predicates) :-
    (   may_be_hot(Profile, Calls)
    ->  findall(Goals-Constraints-Counts, ( member(Key-Counts, Calls), loaded_goals(Key, Goals, Constraints) ), All),
        findall(Count-Goal, hot_goal(Profile, All, Goal, Count), Unordered),
        sort(1, @>=, Unordered, Pairs),
        pairs_keys_values(Pairs, _, Hot),
        maplist(goal_row, Pairs, Rows),
        findall(Constraint, hot_constraint(Profile, All, Constraint), Told),
        predicate_places(Hot, [constraints(Told)|Options], Places),
        place_rows(Places, PlaceRows),
        maplist(row_dict, PlaceRows, Predicates)
    ;   Rows-Predicates = []-[]
    ).

% This spares a short run the loading of the translator.
may_be_hot(Profile, Calls) :-
    once((   member(_-Counts, Calls),
             member(_-Count, Counts),
             ( is_often(Count) ; is_slow(Profile, _, _) )
         ;   is_called_often(Profile, _)
         )).

is_often(Count) :-
    many_calls(Least),
    Count >= Least.

is_slow(Profile, Module, Label) :-
    _{seconds: Seconds, by_rule: Rules} :< Profile,
    member(Rule, Rules),
    _{module: Module, label: Label, share: Share} :< Rule,
    Share >= 0.1,
    \+ is_too_short(Share * Seconds).

is_called_often(Profile, Module:Name/Arity) :-
    get_dict(by_constraint, Profile, Rows),
    member(Row, Rows),
    _{module: Module, name: Name, arity: Arity, calls: Count} :< Row,
    is_often(Count).

hot_goal(Profile, Programs, Goal, Count) :-
    member(Goals-_-Counts, Programs),
    member(Goal, Goals),
    Goal = goal(Label, procedure(Module, Head, _), _, _),
    functor(Head, Name, _),
    host_goal_number(Name, Number),
    memberchk(Number-Count, Counts),
    once(( is_often(Count) ; is_slow(Profile, Module, Label) )).

hot_constraint(Profile, Programs, Constraint-Switch) :-
    is_called_often(Profile, Constraint),
    once(( member(_-Constraints-_, Programs), memberchk(Constraint-Switch, Constraints) )).

goal_row(Count-goal(Label, procedure(Module, _, _), Body, _),
         goal{module: Module, rule: Label, goal: Text, calls: Count}) :-
    ( current_prolog_flag(protect_static_code, true) -> Text = "(protected)" ; goal_text(Module, Body, Text) ).

goal_text(Module, Whole, Text) :-
    ( subsumes_term((chrx_foreign:_, _), Whole) -> Whole = (_, Body) ; Body = Whole ),
    copy_term(Body, Named),
    numbervars(Named, 0, _),
    format(string(Long), "~W",
           [Named, [quoted(true), numbervars(true), spacing(next_argument), module(Module), max_depth(8)]]),
    ( sub_string(Long, 0, 60, After, Start), After > 3 -> string_concat(Start, "...", Text) ; Text = Long ).
