:- module(chrx_place_text, [print_places/1, place_rows/2, print_rows/1]).

/** <module> Say in words where predicates run, and why

    Can run in the engine once hot:
      above/2, lists:member/2
    In Prolog, because the engine does not run dynamic predicates:
      limit/1

predicates.pl works out the places. `explain` and `profile` both print them through this module. A *row* is
row(Module, Label, Place, Reason), where Label and Reason are strings, and Place is an atom.
*/

:- set_module(base(system)).

:- use_module(library(apply), [convlist/3, foldl/4]).
:- use_module(library(lists), [list_to_set/2, member/2]).
:- use_module(library(pairs), [group_pairs_by_key/2]).

%!  print_places(+Places:list(pair)) is det.
%
%   Prints the part of an explanation that is about Places, which are from predicate_places/3. It prints nothing if no
%   predicate is concerned.

print_places(Places) :-
    place_rows(Places, Rows),
    (   Rows == []
    ->  true
    ;   format("Prolog predicates~n"),
        print_rows(Rows),
        nl
    ).

%!  place_rows(+Places:list(pair), -Rows:list(compound)) is det.
%
%   The reason of a row is empty unless its place is `prolog`. The goals of a rule get a row only if they stay in
%   Prolog.

place_rows(Places, Rows) :-
    list_to_set(Places, Distinct),
    convlist(row, Distinct, Rows).

row(Subject-Place, row(Module, Label, Name, Text)) :-
    functor(Place, Name, _),
    (   Subject = rule(Module, Rule)
    ->  Name == prolog,
        format(string(Label), "a goal of rule ~w", [Rule])
    ;   Subject = Module:Indicator,
        format(string(Label), "~q", [Indicator])
    ),
    (   Place = prolog(Reason)
    ->  reason(Reason, Format, Arguments),
        format(string(Text), Format, Arguments)
    ;   Text = ""
    ).

reason(Reason, Format, Arguments) :-
    (   kind(Reason, Kind)
    ->  Format-Arguments = "the engine does not run ~w"-[Kind]
    ;   cause(Reason, Found, Values)
    ->  Format-Arguments = Found-Values
    ;   Format-Arguments = "of ~q"-[Reason]
    ).

kind(dynamic, 'dynamic predicates').
kind(tabled, 'tabled predicates').
kind(foreign, 'foreign predicates').
kind(wrapped, 'wrapped predicates').
kind(spied, 'predicates with a spy point').
kind(det, 'predicates that are declared det').
kind(transparent, 'transparent predicates without a meta_predicate declaration').
kind(builtin, 'this kind of builtin').

cause(undefined, "there is no definition yet", []).
cause(library, "the engine runs only the libraries that work on plain terms", []).
cause(protected, "the flag protect_static_code hides the clauses", []).
cause(many_clauses(Most), "the engine does not run predicates with more than ~D clauses", [Most]).
cause(unusual_clause, "a clause is huge, has a dict with variables, or is a => rule with = first in its guard", []).
cause(calls(Builtin), "of a call to ~q, which needs Prolog's own frames or terms", [Builtin]).
cause(mutating(_), "the code leads to setarg/3 or a relative, on terms that may come from elsewhere", []).
cause(suspending(_:Indicator), "the code leads to ~q, which may suspend it", [Indicator]).
cause(option, "the option native_predicates is off", []).
cause(flag, "the flag chrx_native_predicates is false", []).
cause(debugging, "Prolog is in debug mode", []).
cause(limit, "a depth limit or an inference limit is in force", []).
cause(lost, "a run in the engine has cost more than it saved", []).
cause(not_reached, "the calls come only from code that stays in Prolog", []).

%!  print_rows(+Rows:list(compound)) is det.
%
%   Prints a heading for each place and reason, and under it the subjects that have it. A subject gets its module only
%   if that is a library, or if the rows cover several of the user's modules.

print_rows(Rows) :-
    findall(Module, ( member(row(Module, _, _, _), Rows), is_users(Module) ), Own),
    sort(Own, Modules),
    findall(Rank-Heading-Name, ( member(Row, Rows), heading(Row, Rank, Heading), shown(Modules, Row, Name) ), Keyed),
    keysort(Keyed, Sorted),
    group_pairs_by_key(Sorted, Groups),
    forall(member(_-Heading-Names, Groups),
           ( format("  ~w:~n", [Heading]),
             foldl(print_name, Names, 0, _),
             nl
           )).

heading(row(_, _, Place, Reason), Rank, Heading) :-
    (   Place == prolog
    ->  Rank = 3,
        string_concat('In Prolog, because ', Reason, Heading)
    ;   memberchk(Place-Rank-Heading,
                  [ engine-1-'In the engine at present', possible-2-'Can run in the engine once hot',
                    unknown-4-'Not defined in this file, so not judged'
                  ])
    ).

is_users(Module) :-
    module_property(Module, class(Class)),
    \+ memberchk(Class, [system, library, development]).

shown(Modules, row(Module, Label, _, _), Name) :-
    (   ( Modules == [Module] ; module_property(Module, class(system)) )
    ->  Name = Label
    ;   sub_string(Label, 0, _, _, 'a goal of rule ')
    ->  format(string(Name), "~w in ~q", [Label, Module])
    ;   format(string(Name), "~q:~w", [Module, Label])
    ).

% Column is where the line ends so far, or 0 before the first name.
print_name(Name, Column0, Column) :-
    string_length(Name, Length),
    (   Column0 =:= 0
    ->  format("    ~w", [Name]),
        Column is 4 + Length
    ;   Column0 + Length > 100
    ->  format(",~n    ~w", [Name]),
        Column is 4 + Length
    ;   format(", ~w", [Name]),
        Column is Column0 + 2 + Length
    ).
