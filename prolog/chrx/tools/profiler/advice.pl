:- module(chrx_advice, [rule_advice/4, constraint_advice/2]).

/** <module> Say why a rule or a constraint wastes work, from its counts and from how it was compiled
*/

:- set_module(base(system)).

:- use_module(library(apply), [maplist/2, maplist/3]).
:- use_module(library(lists), [append/3, max_member/2, member/2, nth0/3, nth1/3]).
:- use_module('../../base/terms', [conjunction/2]).
:- use_module('../explain/explain', [part_term/3]).

% Less is not worth a word.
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
%   Levels has Position-Level-Count for the rule's candidates.

rule_advice(Row, Properties, Levels, Text) :-
    _{label: Rule, module: Module, firings: Firings, candidates: Candidates, guard_failures: Failures} :< Row,
    is_wasteful(Candidates, Firings, Ratio),
    findall(Count-Position-Level, wide_search(Levels, Position, Level, Count), Keyed),
    max_member(_-Position-Level, Keyed),
    memberchk(source(Heads, _, Names), Properties),
    memberchk(occurrence(Position, tried(Joined, _)), Properties),
    nth0(Level, Joined, level(Sought, How, _, _)),
    maplist(head_at(Heads), [Position, Sought], [Active, Partner]),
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

% A lookup that finds a candidate or two is as good as it gets.
wide_search(Levels, Position, Level, Count) :-
    member(Position-Level-Count, Levels),
    succ(Outer, Level),
    memberchk(Position-Outer-Searches, Levels),
    Count >= 4 * Searches.

head_at(Heads, Position, Constraint) :-
    nth1(Position, Heads, _-Constraint).

name_variable(Name = Variable) :-
    ignore(Variable = '$VAR'(Name)).

term_text(Module, Term, Text) :-
    format(string(Text), "~W", [Term, [quoted(true), numbervars(true), spacing(next_argument), module(Module), max_depth(12)]]).

cause(held(_), _, Active, Partner,
      "when ~w is active, each matching ~w is scheduled, because the priority depends on it. Let one removed head decide \c
       the priority.", [Active, Partner]).
cause(lookup([], [], _), _, Active, Partner,
      "no index applies, because ~w has no variable by which to look up ~w. A rule with the second head alone could \c
       pick out the few that matter as they come.", [Active, Partner]) :-
    ground(Active).
cause(lookup([], [], _), _, Active, Partner,
      "no index applies, because no argument of ~w is known when ~w is active. Give them a variable in common, or a guard \c
       such as X == Y or B =:= A + 1. A comparison such as X < Y is no key.", [Partner, Active]).
cause(lookup([], [_|_], on_integers), _, _, Partner,
      "the key for ~w comes from arithmetic in the guard, which is indexed only while all its values are small integers.",
      [Partner]).
cause(lookup(Parts, GuardParts, _), Blame, _, Partner, Format, [Partner, Keys]) :-
    append(Parts, GuardParts, All),
    maplist(key_of(Partner), All, Terms),
    conjunction(Terms, Keys),
    (   Blame == guard
    ->  Format = "many ~w share the key ~w, and the guard rejects most. Make what it tests an argument that the heads share."
    ;   Format = "many ~w share the key ~w, and most fail on another head or have fired before. Make the key more selective."
    ).

key_of(Constraint, Part, Term) :-
    part_term(Part, Constraint, Term).

%!  constraint_advice(+Row:dict, -Text:string) is semidet.

constraint_advice(Row, Text) :-
    _{name: Name, arity: Arity, calls: Calls, wakeups: Wakes} :< Row,
    is_wasteful(Wakes, Calls, Ratio),
    format(string(Text),
           "Constraint ~q/~d woke ~D times for each call: every binding inside a watched argument tries all its rules again. \c
            Keep variables that no rule waits for in an argument that no head or guard looks at.", [Name, Arity, Ratio]).
