:- module(chrx_indexing, [index_columns/2]).

/** <module> Pick the places in the arguments that tell clauses apart

    size(box(small), 1).
    size(box(large), 9).

gets a column for its first argument, one for the argument of box/1, and one for its second argument.

A call must leave no choice point where Prolog leaves none. So there is a column wherever Prolog may build an index:

  - on the first argument;
  - on any other argument, unless more than a tenth as many clauses have a variable there as there are keys;
  - by the same two rules, inside a compound that several clauses have, if no clause has a variable in its place.

Prolog uses only one or two of its indexes for a call, and the engine uses all columns. So it may leave fewer.
*/

:- set_module(base(system)).

:- use_module(library(apply), [exclude/3, include/3, maplist/2, maplist/3]).
:- use_module(library(lists), [append/3, member/2]).
:- use_module('../runtime/foreign', [constant_hash/2]).

deepest(6).

%!  index_columns(+Heads:list(callable), -Columns:list(compound)) is det.
%
%   Columns are for clauses with these Heads. Each is column(Argument, Positions, Keys), as in docs/plan.md.

index_columns(Heads, Columns) :-
    findall(column(Argument, Positions, Keys),
            ( Heads = [First, _|_],
              compound(First),
              arg(Argument, First, _),
              maplist(arg(Argument), Heads, Terms),
              column(Terms, Terms, Argument, 0, Positions, Keys),
              Keys = [Key|Others],
              \+ maplist(==(Key), Others)
            ),
            Columns).

% Terms has what each clause has at this place. Rivals are those of the clauses that agree on the way there.
column(Terms, Rivals, Place, _, [], Keys) :-
    ( Place == 1 -> true ; is_selective(Rivals) ),
    maplist(key, Terms, Keys).
column(Terms, Rivals, _, Depth, [Position|Positions], Keys) :-
    deepest(Deepest),
    Depth < Deepest,
    \+ ( member(Rival, Rivals), var(Rival) ),
    shared_shape(Rivals, Shape),
    arg(Position, Shape, _),
    maplist(part(Shape, Position), Terms, Parts),
    include(subsumes_term(Shape), Rivals, Alike),
    maplist(arg(Position), Alike, InnerRivals),
    Deeper is Depth + 1,
    column(Parts, InnerRivals, Position, Deeper, Positions, Keys).

is_selective(Terms) :-
    exclude(nonvar, Terms, Variables),
    exclude(var, Terms, Bound),
    maplist(key, Bound, Keys),
    sort(Keys, Distinct),
    length(Variables, Open),
    length(Distinct, Count),
    10 * Open =< Count.

% At least two of Terms are compounds of the form of Shape.
shared_shape(Terms, Shape) :-
    findall(Name/Arity, ( member(Term, Terms), key(Term, Name/Arity) ), Indicators),
    msort(Indicators, Sorted),
    findall(Indicator, append(_, [Indicator, Indicator|_], Sorted), Repeated),
    sort(Repeated, Shared),
    member(Name/Arity, Shared),
    compound_name_arity(Shape, Name, Arity).

% A clause with another shape is ruled in or out by the column further up.
part(Shape, Position, Term, Part) :-
    ( subsumes_term(Shape, Term) -> arg(Position, Term, Part) ; true ).

key(Term, Key) :-
    (   var(Term)
    ->  Key = any
    ;   compound(Term)
    ->  compound_name_arity(Term, Name, Arity),
        Key = Name/Arity
    ;   ( blob(Term, _) ; float(Term) ; integer(Term), Term >= -(1 << 62), Term < 1 << 62 )
    ->  Key = constant(Term)
    ;   constant_hash(Term, Hash),
        Key = constant(Hash)
    ).
