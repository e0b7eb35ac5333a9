:- module(chrx_frames, []).

/** <module> Show the library's frames and clauses in the user's own words

A backtrace and the debugger print goals with print/1. The clause that the compiler makes for a Prolog goal of a rule is
shown as that goal, and a call inside the library as what it is doing:

    [13] atom_length(_123,3)
    [12] <rule short: atom_length(_123,3)> at words.pl:3
    [10] <CHR engine: word(_123)>
*/

:- set_module(base(system)).
:- set_prolog_flag(generate_debug_info, false).

:- autoload(library(apply), [maplist/3]).
:- autoload('../program/rule_text', [rule_label/3]).
:- use_module(programs, [described/3, loaded_program/4]).

:- multifile user:portray/1, user:prolog_clause_name/2, user:prolog_predicate_name/2, prolog:message//2,
             prolog:message_location//1.

user:portray(Term) :-
    compound(Term),
    show_frame(Term).

% check/0 and the tools that name a clause use these.
user:prolog_clause_name(Reference, Name) :-
    clause_property(Reference, predicate(Module:Key/1)),
    loaded_program(Key, Module, _, _),
    catch(clause(Module:Head, _, Reference), error(permission_error(_, _, _), _), fail),
    arg(1, Head, Host),
    owner(Key, Host, Name).

user:prolog_predicate_name(Module:Head, "the CHR rules") :-
    compound(Head),
    compound_name_arity(Head, Key, 1),
    loaded_program(Key, Module, _, _).

% A message starts with the predicate that raised the error or made the call. errors.pl names the rule in its place.
prolog:message_location(context(Origin, _)) -->
    { ground(Origin),
      ( Origin = Module:Name/_ -> true ; Origin = Name/_, Module = user ),
      ( is_internal(Module) -> true ; once(loaded_program(Name, Module, _, _)) )
    }.

% The message for a stack overflow writes its frames without print/1. In them a compound argument is Name/Arity.
prolog:message(_Language, error(resource_error(stack), Report0)) -->
    { is_dict(Report0, Tag),
      dict_pairs(Report0, Tag, Pairs0),
      maplist(plain_frames, Pairs0, Pairs),
      Pairs \== Pairs0,
      dict_pairs(Report, Tag, Pairs)
    },
    prolog:translate_message(error(resource_error(stack), Report)).

plain_frames(Field-Value0, Field-Value) :-
    ( is_list(Value0) -> maplist(plain_frame, Value0, Value) ; Value = Value0 ).

plain_frame(Frame0, Frame) :-
    (   Frame0 = frame(Depth, Module:Goal, Extra),
        plain_goal(Module, Goal, Plain)
    ->  Frame = frame(Depth, Plain, Extra)
    ;   Frame = Frame0
    ).

plain_goal(Module, Goal, chrx:Plain) :-
    is_internal(Module),
    ( told(Goal, Name/Arity) -> format(atom(Plain), 'engine, for ~w/~w', [Name, Arity]) ; Plain = engine ).
plain_goal(Module, Goal, Module:Plain) :-
    Goal =.. [Key, Abridged],
    loaded_program(Key, Module, _, _),
    ( subsumes_term(_/_, Abridged) -> Abridged = Host/_ ; Host = Abridged ),
    owner_or_any(Key, Host, Owner),
    atom_string(Plain, Owner).

show_frame(Module:Goal) :-
    !,
    atom(Module),
    callable(Goal),
    (   is_internal(Module)
    ->  show_internal(Goal)
    ;   show_host_goal(Goal)
    ).
show_frame(Goal) :-
    show_host_goal(Goal).

is_internal(chrx_foreign).
is_internal(chrx_trampoline).
is_internal(chrx_native).
is_internal(chrx_wakeup).
is_internal(chrx_timing).

show_internal(Goal) :-
    (   told(Goal, Constraint),
        Constraint \== '<garbage_collected>'
    ->  format('<CHR engine: ~p>', [Constraint])
    ;   write('<CHR engine>')
    ).

told(tell(_, _, Constraint, _), Constraint).
told(activate(_, _, _, Constraint, _), Constraint).

show_host_goal(Goal) :-
    compound(Goal),
    compound_name_arity(Goal, Key, 1),
    once(loaded_program(Key, Module, _, _)),
    arg(1, Goal, Host),
    owner_or_any(Key, Host, Owner),
    (   written_goal(Module:Goal, Written)
    ->  format('<~w: ~p>', [Owner, Written])
    ;   format('<~w>', [Owner])
    ).

% A file that an earlier release compiled does not say which rule a clause belongs to.
owner_or_any(Key, Host, Owner) :-
    ( owner(Key, Host, Owner) -> true ; Owner = "a CHR rule" ).

owner(Key, Host, Owner) :-
    callable(Host),
    functor(Host, Goal, _, _),
    described(Key, Number, Properties),
    memberchk(host_goals(Goals), Properties),
    memberchk(Goal, Goals),
    !,
    rule_label(Number, Properties, Text),
    string_concat("rule ", Text, Owner).

written_goal(Module:Goal, Written) :-
    arg(1, Goal, Host),
    callable(Host),
    catch(clause(Module:Goal, Body), error(permission_error(_, _, _), _), fail),
    !,
    ( subsumes_term((chrx_foreign:_, _), Body) -> Body = (_, Written) ; Written = Body ).
