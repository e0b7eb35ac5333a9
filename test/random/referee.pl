:- module(random_referee, [new_game/1, told/1, fired/2, settled/1]).

/** <module> The priority semantics, by brute force, as a referee for a running program

It keeps its own store and history, which backtrack with Prolog, and throws foul(What) when the program does something
that the semantics does not allow. The last argument of each constraint is its identifier. A rule is
rule(Number, Priority, Kept, Removed, Guard), where Priority may be `last`.
*/

%!  new_game(+Rules) is det.

new_game(Rules) :-
    b_setval(referee, game(Rules, [], [])),
    b_setval(referee_told_open, []),
    flag(referee_clock, _, 0).

%!  told(+Constraints) is det.
%
%   These are about to be called. It gives them their identifiers.

told(Constraints) :-
    b_getval(referee, game(Rules, Store0, History)),
    maplist(identify, Constraints),
    append(Store0, Constraints, Store),
    b_setval(referee, game(Rules, Store, History)).

identify(Constraint) :-
    identifier(Constraint, Identifier),
    tick(Identifier),
    b_getval(referee_told_open, Open),
    ( ground(Constraint) -> true ; b_setval(referee_told_open, [Identifier|Open]) ).

% Calls and firings both count, also those that backtracking has undone.
tick(Time) :-
    flag(referee_clock, Time, Time + 1),
    ( Time > 50 -> throw(too_long) ; true ).

identifier(Constraint, Identifier) :-
    functor(Constraint, _, Arity),
    arg(Arity, Constraint, Identifier).

%!  fired(+Number, +Heads) is det.
%
%   That rule has fired on the identifiers Kept-Removed.

fired(Number, Kept-Removed) :-
    tick(_),
    format("~w ", [Number-Kept-Removed]),
    instances(Instances),
    require(memberchk(instance(Priority, Number, Kept, Removed), Instances), not_applicable(Number, Kept, Removed)),
    forall(member(instance(Other, Rival, _, _), Instances),
           require(\+ precedes(Other, Priority), passed_over(Rival, Number))),
    require(\+ could_remove_newer(instance(Priority, Number, Kept, Removed), Instances), removed_older(Number, Removed)),
    b_getval(referee, game(Rules, Store0, History)),
    exclude(is_one_of(Removed), Store0, Store),
    b_setval(referee, game(Rules, Store, [Number-Kept-Removed|History])).

precedes(Priority, Other) :-
    Priority \== last,
    ( Other == last -> true ; Priority < Other ).

could_remove_newer(instance(Priority, Number, [Newer], [Older]), Instances) :-
    Older < Newer,
    memberchk(instance(Priority, Number, [Older], [Newer]), Instances),
    \+ may_have_had_no_priority(Number, Older).

% The exception that docs/priorities.md makes: the priority needs the kept head, and that was bound late.
may_have_had_no_priority(Number, Older) :-
    b_getval(referee_told_open, Open),
    memberchk(Older, Open),
    b_getval(referee, game(Rules, _, _)),
    memberchk(rule(Number, Expression, _, Removed, _), Rules),
    term_variables(Removed, Known),
    term_variables(Known-Expression, All),
    All \== Known.

is_one_of(Identifiers, Constraint) :-
    identifier(Constraint, Identifier),
    memberchk(Identifier, Identifiers).

%!  settled(+Module) is det.
%
%   Nothing can fire, and the stores agree.

settled(Module) :-
    instances(Instances),
    require(Instances == [], left_over(Instances)),
    b_getval(referee, game(_, Store, _)),
    maplist(identifier, Store, Expected),
    findall(Identifier, ( Module:'$enumerate_constraints'(Constraint), identifier(Constraint, Identifier) ), Found),
    require(msort(Found, Expected), store(Found, Expected)).

instances(Instances) :-
    b_getval(referee, Game),
    copy_term_nat(Game, game(Rules, Store, History)),
    findall(Instance, ( member(Rule, Rules), instance(Rule, Store, History, Instance) ), Instances).

instance(rule(Number, Expression, KeptHeads, RemovedHeads, Guard), Store, History, instance(Priority, Number, Kept, Removed)) :-
    append(KeptHeads, RemovedHeads, Heads),
    foldl(choose, Heads, Chosen, Store, _),
    subsumes_term(Heads, Chosen),
    Heads = Chosen,
    ground(Expression),
    once(Guard),
    ( Expression == last -> Priority = last ; Priority is Expression ),
    maplist(identifier, KeptHeads, Kept),
    maplist(identifier, RemovedHeads, Removed),
    \+ memberchk(Number-Kept-Removed, History).

choose(Head, Constraint, Store, Others) :-
    select(Constraint, Store, Others),
    subsumes_term(Head, Constraint).

:- meta_predicate require(0, +).

require(Goal, Foul) :-
    ( call(Goal) -> true ; throw(foul(Foul)) ).
