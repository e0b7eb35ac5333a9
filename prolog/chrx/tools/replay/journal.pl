:- module(chrx_journal, [open_journal/1, add_entry/3, last_entry/2, entry_text/2, close_journal/0, script_json/2]).

/** <module> Keep the long lists of a recording where backtracking does not undo them

The *journal* has two lists: `initial`, for the constraints that were stored before the goal, and `steps`. An entry is
turned into JSON when it is added, so later bindings do not change it:

    add_entry(steps, [back, [], 3], Number)       keeps the text  ["back",[],3]

Entries are numbered from 1. The length of each list and the size of all the text are limited. An exception, such as a
time limit, may come between any two goals here. So a list's length is updated last, and an entry beyond that length is
ignored.
*/

:- set_module(base(system)).
:- set_prolog_flag(generate_debug_info, false).

:- use_module('../../base/json', [write_json/1]).

:- thread_local entry/3.

most_characters(50 000 000).
most_initial(100 000).

%!  open_journal(+Steps:nonneg) is det.
%
%   Starts an empty journal with room for this many Steps.

open_journal(Steps) :-
    close_journal,
    most_characters(Characters),
    most_initial(Initial),
    nb_setval(chrx_journal, journal(room(Characters), list(0, Initial), list(0, Steps))).

list(initial, List) :-
    nb_getval(chrx_journal, journal(_, List, _)).
list(steps, List) :-
    nb_getval(chrx_journal, journal(_, _, List)).

%!  add_entry(+List:atom, +Fields:list, -Number:positive_integer) is semidet.
%
%   Appends an entry with these Fields to List, where it gets this Number. Fails if there is no room.

add_entry(Name, Fields, Number) :-
    list(Name, List),
    List = list(Last, Most),
    Last < Most,
    script_json(Fields, Text),
    string_length(Text, Length),
    nb_getval(chrx_journal, journal(Room, _, _)),
    arg(1, Room, Characters),
    Left is Characters - Length,
    Left >= 0,
    nb_setarg(1, Room, Left),
    Number is Last + 1,
    retractall(entry(Number, Name, _)),
    assertz(entry(Number, Name, Text)),
    nb_setarg(1, List, Number).

%!  last_entry(+List:atom, -Number:nonneg) is det.
%
%   Number is that of the last entry of List, or 0 if it has none.

last_entry(Name, Number) :-
    list(Name, list(Number, _)).

%!  entry_text(+List:atom, -Text:string) is nondet.
%
%   Text is the JSON of each entry of List, in order.

entry_text(Name, Text) :-
    last_entry(Name, Last),
    entry(Number, Name, Text),
    Number =< Last.

%!  close_journal is det.
%
%   Frees the entries.

close_journal :-
    retractall(entry(_, _, _)).

%!  script_json(+Value:any, -Text:string) is det.
%
%   Text is Value as JSON that can stand inside a script element of HTML. Each `<` is escaped, so that no text of the
%   user's can end the element.

script_json(Value, Text) :-
    with_output_to(string(Json), write_json(Value)),
    (   sub_string(Json, _, _, _, "<")
    ->  atomic_list_concat(Parts, <, Json),
        atomic_list_concat(Parts, '\\u003c', Escaped),
        atom_string(Escaped, Text)
    ;   Text = Json
    ).
