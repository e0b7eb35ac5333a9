:- module(chrx_variable_numbers,
          [first_variables/2, variable_numbers/4, variable_count/1, take_bindings/3, has_forgotten/0]).

/** <module> Number the variables of a recorded run, and notice when they are bound

The page must know that the X of step 3 is the X of step 9, and when it became `f(Y)`. An attribute on each variable
would tell both, but the program could see it, and might behave differently. So the unbound variables are kept in a
*table*, which is looked over at each step.

A table is table(Variables, Numbers, Count): two lists of length Count, the newest first. It is an ordinary term, so
backtracking restores it, but a number is never given out twice. To keep the looking cheap, a full table forgets some of
its variables, and their bindings are then missed.
*/

:- set_module(base(system)).

:- use_module(library(apply), [foldl/5, maplist/3, partition/4]).
:- use_module(library(lists), [append/3, reverse/2]).
:- use_module(library(pairs), [pairs_keys_values/3]).

:- thread_local has_forgotten/0.

most_variables(1000).

%!  has_forgotten is semidet.
%
%   The table has had to forget variables in this run.

%!  first_variables(+Variables:list, -Table:compound) is det.
%
%   Starts a run. Table has Variables, with the numbers from 0 on. They are the oldest, and so the last to be forgotten.

first_variables(Variables, Table) :-
    retractall(has_forgotten),
    nb_setval(chrx_next_variable, 0),
    variable_numbers(Variables, _, table([], [], 0), Table).

%!  variable_count(-Count:nonneg) is det.
%
%   Count is how many numbers have been given out in this run.

variable_count(Count) :-
    nb_getval(chrx_next_variable, Count).

%!  variable_numbers(+Term:any, -Numbers:list(nonneg), +Table0:compound, -Table:compound) is det.
%
%   Numbers has the number of each variable of Term. Those that are not in Table0 get new numbers, and are added.

variable_numbers(Term, Numbers, Table0, Table) :-
    term_variables(Term, Variables),
    foldl(variable_number, Variables, Numbers, Table0, Table).

variable_number(Variable, Number, Table0, Table) :-
    Table0 = table(Variables0, Numbers0, _),
    (   number_among(Variables0, Numbers0, Variable, Found)
    ->  Number-Table = Found-Table0
    ;   variable_count(Number),
        Next is Number + 1,
        nb_setval(chrx_next_variable, Next),
        with_room(Table0, table(Variables, Numbers, Count0)),
        Count is Count0 + 1,
        Table = table([Variable|Variables], [Number|Numbers], Count)
    ).

number_among([Other|Variables], [Own|Numbers], Variable, Number) :-
    ( Other == Variable -> Number = Own ; number_among(Variables, Numbers, Variable, Number) ).

% A full table forgets a quarter of its variables, from the middle, so that the newest and the oldest stay.
with_room(table(Variables0, Numbers0, Count0), table(Variables, Numbers, Count)) :-
    most_variables(Most),
    (   Count0 < Most
    ->  Variables-Numbers-Count = Variables0-Numbers0-Count0
    ;   ( has_forgotten -> true ; assertz(has_forgotten) ),
        Gap is Most // 4,
        maplist(without_middle(Gap), [Variables0, Numbers0], [Variables, Numbers]),
        Count is Count0 - Gap
    ).

without_middle(Gap, List0, List) :-
    Kept is 2 * Gap,
    length(Front, Kept),
    length(Middle, Gap),
    append(Front, Rest, List0),
    append(Middle, Back, Rest),
    append(Front, Back, List).

%!  take_bindings(+Table0:compound, -Bindings:list(pair), -Table:compound) is det.
%
%   Bindings has Number-Value for the variables of Table0 that have been bound, and Table has the others. If two
%   variables have been unified, the newer counts as bound to the older.

take_bindings(Table0, Bindings, Table) :-
    Table0 = table(Variables0, Numbers0, _),
    (   \+ \+ ( term_variables(Variables0, Now), Now == Variables0 )
    ->  Bindings-Table = []-Table0
    ;   pairs_keys_values(Newest, Numbers0, Variables0),
        reverse(Newest, Oldest),
        partition(is_bound, Oldest, Bound, Open),
        term_variables(Open, Distinct),
        aliased(Open, Distinct, Aliased, [], Left),
        append(Bound, Aliased, Bindings),
        pairs_keys_values(Left, Numbers, Variables),
        length(Left, Count),
        Table = table(Variables, Numbers, Count)
    ).

is_bound(_-Value) :-
    nonvar(Value).

aliased([], _, [], Left, Left).
aliased([Number-Variable|Open], Distinct0, Aliased, Left0, Left) :-
    (   Distinct0 = [First|Distinct],
        First == Variable
    ->  aliased(Open, Distinct, Aliased, [Number-Variable|Left0], Left)
    ;   Aliased = [Number-Variable|More],
        aliased(Open, Distinct0, More, Left0, Left)
    ).
