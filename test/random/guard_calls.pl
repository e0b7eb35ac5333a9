:- module(random_guard_calls, [guard_call_program/3]).

/** <module> Random rules whose guards call constraints

Such a call can add partners for the rule's own heads, or remove them. All constraints are ground. Guards and bodies
call constraints of any symbol, so a query may not end. It is then cut off by the limit on its output.

A propagation rule has at most two heads. With more, library(chr) goes on firing with a partner that has been removed.
*/

:- use_module(library(chrx/program/operators)).
:- use_module(choices).

%!  guard_call_program(+Seed:integer, -Terms:list, -Queries:list) is det.

guard_call_program(Seed, [(:- chr_constraint a/1, b/1, c/1, d(+)), Relay|Rules], Queries) :-
    set_random(seed(Seed)),
    Relay = (relay(X) :- c(X)),
    random_between(3, 6, Count),
    findall(Rule, ( between(1, Count, Number), once(rule(Number, Rule)) ), Rules),
    findall(Query, ( between(1, 6, _), several(3, 7, constraint([]), Goals), conjunction(Goals, Query) ), Queries).

constraint(Variables, Constraint) :-
    random_member(Name, [a, b, c, d]),
    append([Variables, Variables, [1, 2]], Arguments),
    random_member(Argument, Arguments),
    Constraint =.. [Name, Argument].

% Each guard starts by saying its own number, so no two have a start in common.
rule(Number, Rule) :-
    several(1, 3, constraint([_, _]), Heads),
    term_variables(Heads, Variables),
    one_of([1-( Guard = true ), 1-calling_guard(Number, Variables, Guard)]),
    several(0, 1, constraint(Variables), Calls),
    conjunction([say(Number-Variables)|Calls], Body),
    length(Heads, Size),
    Most is min(Size, 2),
    random_between(0, Most, Count),
    length(Kept, Count),
    append(Kept, Removed, Heads),
    maplist(conjunction, [Kept, Removed], [Left, Gone]),
    (   Removed == []
    ->  Rule = (Left ==> Guard | Body)
    ;   Kept == []
    ->  Rule = (Gone <=> Guard | Body)
    ;   Rule = (Left \ Gone <=> Guard | Body)
    ).

calling_guard(Number, Variables, (say(asks(Number)), Goal)) :-
    constraint(Variables, Call),
    arg(1, Call, X),
    random_member(Goal, [Call, Call, relay(X), once(Call), (Call, small(X)), \+ Call]).
