:- module(chrx_errors, []).

/** <module> Say in which rule an error was raised

    ERROR: Arguments are not sufficiently instantiated
    ERROR: This was raised in rule adult at people.pl:3, while age(bob,_123) was active.

Programs catch errors by their terms, so the term stays as it is. Prolog's exception hook notes the rule when an error
leaves one, and the message for that error gets the note as its last line. A thread keeps the note of its latest such
error only.
*/

:- set_module(base(system)).
:- set_prolog_flag(generate_debug_info, false).

:- autoload('../program/rule_text', [goals_text/4, rule_label/3]).
:- autoload('../base/terms', [conjunction/2]).
:- autoload('../program/heads', [described_constraints/2]).
:- autoload(overflow, [overflow_error/2]).
:- use_module(foreign, [latest_last_goal/2, rule_in_progress/4]).
:- use_module(programs, [described/3, loaded_program/4]).

:- public note_rule/3, store_overflow/1.

%!  store_overflow(+Counts:list(compound)) is det.
%
%   The engine calls this to raise resource_error(chr_store). overflow.pl describes Counts.

store_overflow(Counts) :-
    overflow_error(Counts, Error),
    throw(Error).

%!  note_rule(+Error:compound, +Frame:integer, +Catcher:any) is det.
%
%   Error was raised in Frame. Catcher is the frame that called catch/3 for it, or an atom if there is none.

note_rule(error(Formal, Context), Frame, Catcher) :-
    (   nonvar(Formal),
        \+ is_about_the_engine(Formal),
        \+ is_passed_on(Context, Frame)
    ->  (   enclosing_rule(Frame, Catcher, Where)
        ->  copy_term_nat(Formal-Context, Plain),
            nb_setval(chrx_error, note(Plain, Where))
        ;   noted_rule(Formal, Context, _)
        ->  nb_setval(chrx_error, none)
        ;   true
        )
    ;   true
    ).

% After these the engine cannot be asked.
is_about_the_engine(chrx(busy)).
is_about_the_engine(chrx(damaged_state)).

% It was raised earlier, and has been noted then. An error of a builtin comes from throw/1 only when it is thrown again.
is_passed_on(Context, Frame) :-
    nonvar(Context),
    Context = context(Origin, _),
    nonvar(Origin),
    (   Origin = prolog_stack(_)
    ->  true
    ;   Origin = system:_,
        prolog_frame_attribute(Frame, predicate_indicator, system:throw/1)
    ).

enclosing_rule(Frame, Catcher, Where) :-
    Frame \== Catcher,
    prolog_frame_attribute(Frame, predicate_indicator, Predicate),
    (   frame_rule(Predicate, Frame, Found)
    ->  Where = Found
    ;   prolog_frame_attribute(Frame, parent, Parent),
        enclosing_rule(Parent, Catcher, Where)
    ).

% A rule that has reached its last goal has left the engine. The numbers of the compiler's own rules are below 1.
frame_rule(chrx_trampoline:last_goal/3, Frame, rule(Key, Number, finished)) :-
    prolog_frame_attribute(Frame, argument(2), Key),
    prolog_frame_attribute(Frame, argument(3), Number),
    integer(Number),
    Number > 0.
frame_rule(chrx_trampoline:last_goal/3, Frame, rule(Key, Number, latest)) :-
    prolog_frame_attribute(Frame, argument(3), deepest),
    latest_last_goal(Key, Number).
frame_rule(Module:Predicate, _, rule(Key, Number, active(Text))) :-
    waits_for_the_engine(Module, Predicate),
    b_getval(chrx_state, State),
    rule_in_progress(State, Key, Number, Constraint),
    once(loaded_program(Key, Home, _, _)),
    format(string(Text), '~W', [Constraint, [quoted(true), max_depth(10), attributes(ignore), module(Home)]]).

waits_for_the_engine(chrx_foreign, _).
waits_for_the_engine(chrx_trampoline, serve/4).

% A backtrace takes the place of the predicate in the context.
noted_rule(Formal, Context, Where) :-
    nb_current(chrx_error, note(Noted, Where)),
    (   subsumes_term(context(prolog_stack(_), _), Context)
    ->  Noted = Expected-_,
        copy_term_nat(Formal, Found)
    ;   Noted = Expected,
        copy_term_nat(Formal-Context, Found)
    ),
    Found =@= Expected.

% Prolog tries this hook before that of library(prolog_stack). The note is put away while the usual message is made.
:- multifile prolog:message//2.

prolog:message(_Language, error(Formal, Context)) -->
    { noted_rule(Formal, Context, rule(Key, Number, Stage)),
      once(described(Key, Number, Properties)),
      b_getval(chrx_error, Note),
      b_setval(chrx_error, none)
    },
    prolog:translate_message(error(Formal, Context)),
    { b_setval(chrx_error, Note),
      memberchk(place(Place), Properties),
      rule_label(Number, Properties, Rule)
    },
    [ nl ],
    where(Stage, Rule, Place, Key, Properties).

where(active(Constraint), Rule, Place, _, _) -->
    [ 'This was raised in rule ~w at '-[Rule], url(Place), ', while ~w was active.'-[Constraint] ].
where(finished, Rule, Place, Key, Properties) -->
    { heads_text(Key, Properties, Heads) },
    [ 'This was raised in rule ~w at '-[Rule], url(Place), ', which had fired on ~w.'-[Heads] ].
where(latest, Rule, Place, Key, Properties) -->
    { heads_text(Key, Properties, Heads) },
    [ 'This was raised in a Prolog goal, after rule ~w at '-[Rule], url(Place), ' had fired on ~w.'-[Heads] ].

heads_text(Key, Properties, Text) :-
    once(loaded_program(Key, Module, _, _)),
    memberchk(source(Heads, _, Names), Properties),
    described_constraints(Heads, Constraints),
    conjunction(Constraints, Conjunction),
    goals_text(Module, Names, Conjunction, Text).

% Which hook this Prolog calls shows only in that it knows the name, since the hook has no clauses yet.
:- if('$c_current_predicate'(_, prolog:prolog_exception_hook(_, _, _, _, _))).
:- multifile prolog:prolog_exception_hook/5.
:- dynamic prolog:prolog_exception_hook/5.
hook(prolog:prolog_exception_hook(Error, _, Frame, Catcher, _), Error, Frame, Catcher).
:- else.
:- multifile user:prolog_exception_hook/4.
:- dynamic user:prolog_exception_hook/4.
hook(user:prolog_exception_hook(Error, _, Frame, Catcher), Error, Frame, Catcher).
:- endif.

% The clause comes first and fails, so that the other hooks run as they would without it.
hook_into_exceptions :-
    Error = error(_, _),
    hook(Head, Error, Frame, Catcher),
    Clause = (Head :- catch(chrx_errors:note_rule(Error, Frame, Catcher), _, true), fail),
    ignore(retract(Clause)),
    asserta(Clause).

:- initialization(hook_into_exceptions, now).
