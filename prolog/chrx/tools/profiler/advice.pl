:- module(chrx_advice, [rule_advice/4, constraint_advice/2]).

/** <module> Say why a rule or a constraint wastes work

    Rule absorb tried 886 candidates for each firing: no index applies, because no argument of prime(J) is known ...

The counts show where work is wasted: on many candidates for each firing of a rule, or on many wake-ups for each call of
a constraint. The rule's description shows why, since it says how each partner is looked up. Advice rests on counts
alone, and never on times, so the same goal always gets the same advice.
*/

:- set_module(base(system)).

:- use_module(library(apply), [maplist/2, maplist/3]).
:- use_module(library(lists), [append/3, max_member/2, member/2, nth0/3]).
:- use_module('../../base/terms', [conjunction/2]).
:- use_module('../../program/heads', [described_constraint/3]).
:- use_module('../explain/explain', [part_term/3]).

% Advice is given for at least this much work, and only if there is at least this much of it for each result.
least_waste(1000).
least_ratio(10).

is_wasteful(Work, Results, Ratio) :-
    Ratio is Work // max(1, Results),
    least_waste(Least),
    Work >= Least,
    least_ratio(Worst),
    Ratio >= Worst.

%!  rule_advice(+Row:dict, +Properties:list(compound), +Levels:list(compound), -Text:string) is semidet.
%
%   Text says why the rule of Row tries so many candidates. Fails if it does not. Properties is the rule's description.
%   Levels has Position-Level-Count: Count candidates were tried for partner number Level while the head at Position was
%   active.

rule_advice(Row, Properties, Levels, Text) :-
    _{label: Rule, module: Module, firings: Firings, candidates: Candidates, guard_failures: Failures} :< Row,
    is_wasteful(Candidates, Firings, Ratio),
    findall(Count-Position-Level, wide_search(Levels, Position, Level, Count), Keyed),
    max_member(_-Position-Level, Keyed),
    memberchk(source(Heads, _, Names), Properties),
    memberchk(occurrence(Position, tried(Joined, _)), Properties),
    nth0(Level, Joined, level(Sought, How, _, _)),
    maplist(described_constraint(Heads), [Position, Sought], [Active, Partner]),
    ( 2 * Failures > Candidates -> Blame = guard ; Blame = heads ),
    once(cause(How, Blame, Active, Partner, Format, Terms)),
    maplist(name_variable, Names),
    term_variables(Terms, Anonymous),
    maplist(=('$VAR'('_')), Anonymous),
    maplist(term_text(Module), Terms, Texts),
    format(string(Cause), Format, Texts),
    (   Firings =:= 0
    ->  format(string(Text), "Rule ~w tried ~D candidates and never fired: ~w", [Rule, Candidates, Cause])
    ;   format(string(Text), "Rule ~w tried ~D candidates for each firing: ~w", [Rule, Ratio, Cause])
    ).

% The search for this partner gave at least four candidates on average. A lookup that gives fewer cannot be much
% improved.
wide_search(Levels, Position, Level, Count) :-
    member(Position-Level-Count, Levels),
    succ(Outer, Level),
    memberchk(Position-Outer-Searches, Levels),
    Count >= 4 * Searches.

name_variable(Name = Variable) :-
    ignore(Variable = '$VAR'(Name)).

term_text(Module, Term, Text) :-
    format(string(Text), "~W",
           [Term, [quoted(true), numbervars(true), spacing(next_argument), module(Module), max_depth(12)]]).

cause(held(_), _, Active, Partner,
      "when ~w is active, each matching ~w is scheduled, because the priority depends on it. \c
       Let one removed head decide the priority.", [Active, Partner]).
cause(lookup([], [], _), _, Active, Partner,
      "no index applies, because ~w has no variable by which to look up ~w. A rule with the second head alone could \c
       pick out the few that matter as they come.", [Active, Partner]) :-
    ground(Active).
cause(lookup([], [], _), _, Active, Partner,
      "no index applies, because no argument of ~w is known when ~w is active. Give them a variable in common, \c
       or a guard such as X == Y or B =:= A + 1. A comparison such as X < Y is no key.", [Partner, Active]).
cause(lookup([], [_|_], on_integers), _, _, Partner,
      "the key for ~w comes from arithmetic in the guard, which is indexed only while all its values \c
       are small integers.",
      [Partner]).
cause(lookup(Parts, GuardParts, _), Blame, _, Partner, Format, [Partner, Keys]) :-
    append(Parts, GuardParts, All),
    maplist(key_of(Partner), All, Terms),
    conjunction(Terms, Keys),
    (   Blame == guard
    ->  Format = "many ~w share the key ~w, and the guard rejects most. \c
                  Make what it tests an argument that the heads share."
    ;   Format = "many ~w share the key ~w, and most fail on another head or have fired before. \c
                  Make the key more selective."
    ).

key_of(Constraint, Part, Term) :-
    part_term(Part, Constraint, Term).

%!  constraint_advice(+Row:dict, -Text:string) is semidet.
%
%   Text says that the constraint of Row is woken too often. Fails if it is not.

constraint_advice(Row, Text) :-
    _{name: Name, arity: Arity, calls: Calls, wakeups: Wakes} :< Row,
    is_wasteful(Wakes, Calls, Ratio),
    format(string(Text),
           "Constraint ~q/~d woke ~D times for each call: every binding inside a watched argument tries all \c
            its rules again. Keep variables that no rule waits for in an argument that no head or guard looks at.",
           [Name, Arity, Ratio]).
