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

% No two occurrences that remove the active constraint ask the same. Each guard starts by saying its own number, and its
% rule removes no two heads of one symbol.
rule(Number, Rule) :-
    several(1, 3, constraint([_, _]), Heads),
    term_variables(Heads, Variables),
    several(0, 1, constraint(Variables), Calls),
    conjunction([say(Number-Variables)|Calls], Body),
    length(Heads, Size),
    Most is min(Size, 2),
    random_between(0, Most, Count),
    length(Kept, Count),
    append(Kept, Removed, Heads),
    maplist([Head, Name]>>functor(Head, Name, _), Removed, Names),
    ( is_set(Names), maybe(0.6) -> calling_guard(Number, Variables, Guard) ; Guard = true ),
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
