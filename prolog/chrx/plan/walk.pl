:- module(chrx_walk,
          [ some_step/2, symbol_step/2, symbol_occurrence/2, source_lookup/2,
            map_steps/3, foldl_steps/5, map_occurrences/3, map_branches/3, step_branches/4, map_lookups/3, map_guides/3
          ]).

/** <module> Search and rewrite a plan

A plan is a tree. A symbol holds items, an item holds occurrences, and an occurrence holds steps. A step can hold
further steps, as the branches of an `if` or as the guides of a loop, and a `schedule` step holds items again. This is
the only module that knows all these ways down. For example, with

    Steps = [if([compare(v(1) > 0)], [call(p/1, [v(1)])], [fail])]

some_step(Steps, call(Symbol, _)) finds p/1 inside the branch. And map_steps(Change, Steps, Changed) calls Change on the
three inner steps and then on the `if`, and puts the results together.

Everything here rests on one relation, parts/4, which gives the parts that are directly inside a part. For a step it
asks the table in steps.pl. A part that it does not know is an error, so a walk never passes over something silently.

The walks work on finished plans, those of compiled files included. They also work on the planner's drafts, which still
have Prolog variables for operands, and they bind none of those.
*/

:- set_module(base(system)).

:- use_module(library(apply), [foldl/4, maplist/2]).
:- use_module(library(error), [domain_error/2]).
:- use_module(library(lists), [member/2]).
:- use_module(fields,
              [ make_ports/2, occurrence_body/2, occurrence_match/2, ports_on_call/2, ports_on_exit/2, ports_on_wake/2,
                set_occurrence_fields/3, set_symbol_fields/3, symbol_items/2, symbol_ports/2
              ]).
:- use_module(steps, [nested_parts/3]).

:- meta_predicate
    map_steps(2, +, -), foldl_steps(4, +, -, ?, ?), map_occurrences(2, +, -), map_branches(2, +, -),
    map_lookups(2, +, -), map_guides(2, +, -), without_state(2, +, -, ?, ?), rewrite(+, +, 4, ?, ?), change(+, 2, +).

%!  some_step(+Steps:list, ?Step:callable) is nondet.
%!  symbol_step(+Symbol:compound, ?Step:callable) is nondet.
%
%   Step is in Steps, or in the plan of Symbol, at any depth. A step comes before those inside it.

some_step(Steps, Step) :-
    find(step, steps, Steps, Step).

symbol_step(Symbol, Step) :-
    find(step, symbol, Symbol, Step).

%!  symbol_occurrence(+Symbol:compound, -Occurrence:compound) is nondet.
%
%   Occurrence is in the plan of Symbol, at any depth.

symbol_occurrence(Symbol, Occurrence) :-
    find(occurrence, symbol, Symbol, Occurrence).

%!  source_lookup(+Source:any, ?Lookup:any) is nondet.
%
%   The loop with this Source may get its own candidates by Lookup, which is `all` or index(_, _). The loops of its
%   guides have sources of their own.

source_lookup(Source, Lookup) :-
    parts(source, Source, _, Parts),
    member(part(lookup, Lookup, _), Parts).

%!  map_steps(:Change:callable, +Steps0:list, -Steps:list) is det.
%!  foldl_steps(:Change:callable, +Steps0:list, -Steps:list, ?State0:any, ?State:any) is det.
%
%   Replaces each step, at any depth, by the first answer of call(Change, Old, New). The steps inside a step are changed
%   before it. foldl_steps/5 also passes a state from each call to the next.

map_steps(Change, Steps0, Steps) :-
    foldl_steps(without_state(Change), Steps0, Steps, none, _).

foldl_steps(Change, Steps0, Steps, State0, State) :-
    rewrite([part(steps, Steps0, Steps)], step, Change, State0, State).

%!  map_occurrences(:Change:callable, +Items0:any, -Items:any) is det.
%
%   Items0 is a symbol's list of items, or its agenda. Replaces each occurrence in it by the first answer of
%   call(Change, Old, New). The occurrences of a job are changed before the one that schedules the job.

map_occurrences(Change, Items0, Items) :-
    rewrite([part(items, Items0, Items)], occurrence, without_state(Change), none, _).

%!  map_branches(:Change:callable, +Step0:callable, -Step:callable) is det.
%!  map_lookups(:Change:callable, +Source0:any, -Source:any) is det.
%!  map_guides(:Change:callable, +Source0:any, -Source:any) is det.
%
%   Replaces each branch of a step, each lookup of a source, or each guide and need of a source, by the first answer of
%   call(Change, Old, New). A branch, a guide and a need are lists of steps. These three do not go any deeper.

map_branches(Change, Step0, Step) :-
    parts(step, Step0, Step, Parts),
    maplist(change(branch, Change), Parts).

map_lookups(Change, Source0, Source) :-
    parts(source, Source0, Source, Parts),
    maplist(change(lookup, Change), Parts).

map_guides(Change, Source0, Source) :-
    parts(source, Source0, Source, Parts),
    maplist(change(guide, Change), Parts).

%!  step_branches(+Step0:callable, -Branches0:list(list), -Step:callable, -Branches:list(var)) is det.
%
%   Branches0 are the branches of Step0, of which most steps have none. Step is the same step with Branches in their
%   place, for the caller to fill in. Use this where the branches are not all to be changed in the same way.

step_branches(Step0, Branches0, Step, Branches) :-
    parts(step, Step0, Step, Parts),
    foldl(branch_part, Parts, Branches0-Branches, []-[]).

branch_part(part(Sort, Old, New), Lists0, Olds-News) :-
    (   Sort == branch
    ->  Lists0 = [Old|Olds]-[New|News]
    ;   New = Old,
        Lists0 = Olds-News
    ).


                /*******************************
                *       THE GENERAL WALKS      *
                *******************************/

% Found is Term or a part inside it, and its sort is Wanted.
find(Wanted, Sort, Term, Found) :-
    parts(Sort, Term, _, Parts),
    (   Sort == Wanted,
        Found = Term
    ;   member(part(InnerSort, Inner, _), Parts),
        find(Wanted, InnerSort, Inner, Found)
    ).

% Changes those of Parts, and of the parts inside them, whose sort is Wanted. It works from the inside out.
rewrite([], _, _, State, State).
rewrite([part(Sort, Old, New)|Parts], Wanted, Change, State0, State) :-
    parts(Sort, Old, Rebuilt, Inner),
    rewrite(Inner, Wanted, Change, State0, State1),
    (   Sort \== Wanted
    ->  New = Rebuilt,
        State2 = State1
    ;   call(Change, Rebuilt, New, State1, State2)
    ->  true
    ),
    rewrite(Parts, Wanted, Change, State2, State).

without_state(Change, Old, New, State, State) :-
    call(Change, Old, New).

% Changes this one part if its sort is Wanted.
change(Wanted, Change, part(Sort, Old, New)) :-
    ( Sort == Wanted -> once(call(Change, Old, New)) ; New = Old ).


                /*******************************
                *     THE SHAPE OF A PLAN      *
                *******************************/

% parts(+Sort, +Term0, -Term, -Parts): Parts has part(Sort, Old, New) for each part that is directly inside Term0. Each
% New is a variable, and Term is like Term0 but has each New in place of its Old.
parts(Sort, Term0, Term, Parts) :-
    (   Sort == step
    ->  nested_parts(Term0, Term, Parts)
    ;   nonvar(Term0),
        shape(Sort, Term0, Term, Found)
    ->  Parts = Found
    ;   domain_error(plan_part(Sort), Term0)
    ).

shape(steps, Steps0, Steps, Parts) :-
    elements(step, Steps0, Steps, Parts).
shape(branch, Steps0, Steps, Parts) :-
    elements(step, Steps0, Steps, Parts).
shape(guide, Steps0, Steps, Parts) :-
    elements(step, Steps0, Steps, Parts).
shape(source, Source0, Source, Parts) :-
    phrase(source(Source0, Source), Parts).
shape(lookup, Lookup, Lookup, []) :-
    memberchk(Lookup, [all, index(_, _)]).
shape(occurrence, Occurrence0, Occurrence, [part(steps, Match0, Match), part(steps, Body0, Body)]) :-
    occurrence_match(Occurrence0, Match0),
    occurrence_body(Occurrence0, Body0),
    set_occurrence_fields([match(Match), body(Body)], Occurrence0, Occurrence).
shape(items, Items0, Items, Parts) :-
    (   Items0 = agenda(Immediate0, Scheduling0)
    ->  Items = agenda(Immediate, Scheduling),
        Parts = [part(items, Immediate0, Immediate), part(items, Scheduling0, Scheduling)]
    ;   elements(item, Items0, Items, Parts)
    ).
shape(item, Item0, Item, Parts) :-
    ( group(Item0, Item, Parts) -> true ; Parts = [part(occurrence, Item0, Item)] ).
shape(case, case(Key, Items0), case(Key, Items), [part(items, Items0, Items)]).
shape(ports, Ports0, Ports, Parts) :-
    ports_on_call(Ports0, OnCall0),
    ports_on_wake(Ports0, OnWake0),
    ports_on_exit(Ports0, OnExit0),
    elements(items, [OnCall0, OnWake0, OnExit0], [OnCall, OnWake, OnExit], Parts),
    make_ports([on_call(OnCall), on_wake(OnWake), on_exit(OnExit)], Ports).
shape(symbol, Symbol0, Symbol, [part(ports, Ports0, Ports), part(items, Items0, Items)]) :-
    symbol_ports(Symbol0, Ports0),
    symbol_items(Symbol0, Items0),
    set_symbol_fields([ports(Ports), items(Items)], Symbol0, Symbol).

group(exclusive(Items0), exclusive(Items), [part(items, Items0, Items)]).
group(switch(Position, Cases0), switch(Position, Cases), Parts) :-
    elements(case, Cases0, Cases, Parts).
group(when(Arguments, Tests0, Items0), when(Arguments, Tests, Items),
      [part(steps, Tests0, Tests), part(items, Items0, Items)]).

% The compiler no longer writes guided/2, but compiled files may hold it.
source(held, held) -->
    [].
source(if(Tests0, Then0, Else0), if(Tests, Then, Else)) -->
    [part(steps, Tests0, Tests)],
    lookup(Then0, Then),
    lookup(Else0, Else).
source(guided(Lookup0, Credit, Needs0, Guides0, Terms), guided(Lookup, Credit, Needs, Guides, Terms)) -->
    lookup(Lookup0, Lookup),
    guides(Needs0, Needs),
    guides(Guides0, Guides).
source(guided(Lookup0, Guide0), guided(Lookup, Guide)) -->
    lookup(Lookup0, Lookup),
    [part(guide, Guide0, Guide)].
source(Lookup0, Lookup) -->
    lookup(Lookup0, Lookup).

lookup(Lookup0, Lookup) -->
    (   { subsumes_term(older(_), Lookup0) }
    ->  { Lookup0-Lookup = older(Old)-older(New) },
        [part(lookup, Old, New)]
    ;   [part(lookup, Lookup0, Lookup)]
    ).

guides(Guides0, Guides) -->
    { elements(guide, Guides0, Guides, Parts) },
    Parts.

elements(Sort, List0, List, Parts) :-
    is_list(List0),
    each_element(List0, Sort, List, Parts).

each_element([], _, [], []).
each_element([Old|Olds], Sort, [New|News], [part(Sort, Old, New)|Parts]) :-
    each_element(Olds, Sort, News, Parts).
