:- module(chrx_counted, [counted_plan/3, counter_number/2]).

/** <module> The variant of a plan that counts for the profiler

    partner(b/1, all, [Y]), note([asking]), compare(X < Y), note([asked])

gets a tally after the partner, and one for each note. The counters are

  - of a symbol, by its number: calls(S) and wakes(S);
  - of a rule: time(R), firings(R), asking(R), asked(R), and candidates(R, Position, Level) for the Level-th partner of
    the head at Position. Level 0 is that head itself.
*/

:- set_module(base(system)).

:- use_module(library(apply), [foldl/4, foldl/5, maplist/3]).
:- use_module(library(lists), [nth0/3]).
:- use_module(rewriting, [map_occurrences/3, noted/3, unoptimised/2]).

%!  counted_plan(+Plan:compound, +Declared:list(compound), -Counted:compound) is det.

counted_plan(plan(Version, Key, Module, Source, Symbols0), Declared, plan(Version, Key, Module, Source, Symbols)) :-
    foldl(counted_symbol(Declared), Symbols0, Symbols, 1, _).

counted_symbol(Declared, Symbol0, Symbol, Number, Next) :-
    Next is Number + 1,
    Symbol0 = symbol(Name/Arity, Watches, Indexes, ports(Checks, [], []), Items0),
    (   memberchk(Name/Arity, Declared)
    ->  findall(unused, between(1, Arity, _), Arguments),
        phrase(tally(calls(Number)), Call),
        phrase(tally(wakes(Number)), Wake),
        map_occurrences(counted_occurrence, Items0, Items),
        Ports = ports([occurrence(0, Arguments, [], [], Call)|Checks], [occurrence(0, Arguments, [], [], Wake)], []),
        Symbol = symbol(Name/Arity, Watches, Indexes, Ports, Items)
    ;   Symbol = Symbol0
    ).

% One that schedules a dynamic priority works for the rule of its job.
counted_occurrence(Occurrence0, Occurrence) :-
    unoptimised(Occurrence0, occurrence(Number, Arguments, Match0, Removed, Body0)),
    (   noted(Match0, Position, _)
    ->  phrase(whole_match(Match0, Number, Position), Match),
        phrase(( tally(firings(Number)), body(Body0, Number), going_on(Removed, Number) ), Body)
    ;   Body0 = [if(_, [schedule(_, [occurrence(Rule, _, Job, _, _)])], _)],
        noted(Job, Position, _)
    ->  phrase(whole_match(Match0, Rule, Position), Match),
        Body = Body0
    ;   Match-Body = Match0-Body0
    ),
    Occurrence = occurrence(Number, Arguments, Match, Removed, Body).

whole_match(Steps, Rule, Position) -->
    charge(Rule),
    ( { memberchk(partner(_, held, _), Steps) } -> [] ; tally(candidates(Rule, Position, 0)) ),
    match(Steps, Rule-Position, 0).

% A partner that a job holds was counted when it was found.
match([], _, _) -->
    [].
match([Step|Steps], Rule-Position, Level0) -->
    (   { Step = partner(Symbol, Source0, Arguments) }
    ->  { Level is Level0 + 1,
          phrase(tally(candidates(Rule, Position, Level)), Tally),
          counted_source(Source0, Tally, Source)
        },
        [partner(Symbol, Source, Arguments)],
        ( { Source == held } -> [] ; Tally )
    ;   { Level = Level0 },
        ( { Step = note([Mark]), atom(Mark), Counter =.. [Mark, Rule] } -> tally(Counter) ; [Step] )
    ),
    match(Steps, Rule-Position, Level).

counted_source(Source0, Tally, Source) :-
    (   Source0 = guided(Lookup, Credit, Needs0, Guides0, Terms)
    ->  maplist(counted_guide(Tally), Needs0, Needs),
        maplist(counted_guide(Tally), Guides0, Guides),
        Source = guided(Lookup, Credit, Needs, Guides, Terms)
    ;   Source0 = guided(Lookup, Guide0)
    ->  counted_guide(Tally, Guide0, Guide),
        Source = guided(Lookup, Guide)
    ;   Source = Source0
    ).

counted_guide(Tally, Steps0, Steps) :-
    foldl(guide_step(Tally), Steps0, Steps, []).

guide_step(Tally, Step) -->
    [Step],
    ( { Step = partner(_, _, _) } -> Tally ; [] ).

% Other rules may have run in a step. The last one stays last, so that a tail call takes no stack.
body([], _) -->
    [].
body([Step0|Steps], Rule) -->
    (   { Step0 = if(If, Then0, Else0) }
    ->  { phrase(body(Then0, Rule), Then), phrase(body(Else0, Rule), Else) },
        [if(If, Then, Else)]
    ;   { Step0 = or(Either0, Or0) }
    ->  { phrase(body(Either0, Rule), Either), phrase(( charge(Rule), body(Or0, Rule) ), Or) },
        [or(Either, Or)]
    ;   [Step0]
    ),
    ( { Steps == [] } -> [] ; charge(Rule) ),
    body(Steps, Rule).

going_on(Removed, Rule) -->
    ( { memberchk(h(0), Removed) } -> [] ; charge(Rule) ).

tally(Counter) -->
    { counter_number(Counter, Number) },
    [tally(Number)].

charge(Rule) -->
    { counter_number(time(Rule), Number) },
    [charge(Number)].

%!  counter_number(?Counter:compound, ?Number:nonneg) is det.

counter_number(Counter, Number) :-
    Forms = [calls(S), wakes(S), time(S), firings(S), asking(S), asked(S), candidates(S, Position, Level)],
    (   integer(Number)
    ->  Kind is Number /\ 7,
        Level is (Number >> 3) /\ 0xffff,
        Position is (Number >> 19) /\ 0xffff,
        S is Number >> 35,
        nth0(Kind, Forms, Counter)
    ;   once(nth0(Kind, Forms, Counter)),
        ignore(Position-Level = 0-0),
        Number is (S << 35) \/ (Position << 19) \/ (Level << 3) \/ Kind
    ).
