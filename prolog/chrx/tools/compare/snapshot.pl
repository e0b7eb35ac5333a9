:- module(chrx_snapshot, [snapshot/4]).

/** <module> The end of a trial as a plain term, which another process can compare

After `leq(A, B), C = 1` in module `user`, the snapshot is

    snapshot{answer: shown(true(['C' = 1], []), "C = 1"),
             store: [shown(user:leq('$variable'('A'), '$variable'('B')), "leq(A, B)")],
             modules: [user]}

Each part has a term to compare and a text to print. A variable of the answer is replaced by '$variable'(Name) in all
terms, so those that are left belong to the store alone. `modules` are those that have rules.
*/

:- set_module(base(system)).

:- use_module(library(apply), [exclude/3, foldl/4, maplist/2, maplist/3, maplist/4]).
:- use_module(library(lists), [append/3, member/2, nth1/3]).
:- use_module(library(terms), [foldsubterms/5, mapsubterms/3, term_factorized/3]).
:- use_module('../../base/terms', [conjunction/2]).
:- use_module('../../program/rule_text', [goals_text/4]).
:- autoload('../../runtime/foreign', [all_stored/5]).
:- autoload('../../runtime/programs', [loaded_program/4]).

%!  snapshot(+Library:oneof([chr, chrx]), +Module:atom, +Outcome:any, -Snapshot:dict) is det.
%
%   Snapshot has the answer and the store of a goal that has just ended in Module, under Library. Outcome is
%   true(VariableNames), `false`, exception(Ball) or halt(Code). This takes the attributes off the variables, so no rule
%   may run afterwards.

snapshot(Library, Module, Outcome, snapshot{answer: shown(Answer, Text), store: Store, modules: Modules}) :-
    findall(Home, has_rules(Home), Modules),
    stored(Library, Modules, Stored),
    term_attvars(Outcome-Stored, Attributed),
    maplist(strip_attributes([chrx_snapshot, chrx_wakeup|Modules]), Attributed),
    compared_part(Outcome, Part),
    copy_term(Part-Stored, Plain-Constraints, AllGoals),
    exclude(is_type_check, AllGoals, Goals),
    answer(Plain, Goals, Raw, Names),
    portable(Raw, Answer),
    maplist(portable, Constraints, Portable),
    term_variables(Answer-Names, Open),
    foldl(name_variable(Names), Open, 1, Next),
    answer_text(Answer, Module, Text),
    copy_term(Portable, Named),
    term_variables(Named, Own),
    foldl(name_variable([]), Own, Next, _),
    maplist(shown_constraint(Module), Portable, Named, Store).

% The compiler of library(chr) is a CHR program too, and its store is not the user's.
has_rules(Module) :-
    current_module(Module),
    current_predicate(Module:'$enumerate_constraints'/1),
    predicate_property(Module:'$enumerate_constraints'(_), implementation_module(Module)),
    \+ ( module_property(Module, file(File)), module_property(chr, file(Chr)),
         file_name_extension(Folder, _, Chr), file_directory_name(File, Folder)
       ).

% Stored has Module:Constraint, with the variables of the store itself.
stored(chrx, _, Stored) :-
    findall(Module-Key-Number, ( loaded_program(Key, Module, Symbols, _), nth1(Number, Symbols, _/_) ), All),
    foldl(symbol_constraints, All, Stored, []).
stored(chr, Modules, Stored) :-
    % library(chr) only enumerates its store, and findall/3 would copy the variables apart. The store is in global
    % variables, so each variable in those gets a number, by which it is found again.
    findall(Key, nb_current(Key, _), Keys),
    maplist(b_getval, Keys, Values),
    term_variables(Values, Variables),
    foldl(mark, Variables, 1, _),
    compound_name_arguments(Table, variables, Variables),
    findall(Copy, ( member(Module, Modules), marked_copy(Module, Copy) ), Copies),
    maplist(restored(Table), Copies, Stored).

symbol_constraints(Module-Key-Number, Stored, Tail) :-
    b_getval(chrx_state, State),
    all_stored(State, Key, Number, Constraints, []),
    foldl(qualified(Module), Constraints, Stored, Tail).

qualified(Module, Constraint, [Module:Constraint|Tail], Tail).

mark(Variable, Number, Next) :-
    put_attr(Variable, chrx_snapshot, Number),
    Next is Number + 1.

marked_copy(Module, Copy) :-
    Enumerate = '$enumerate_constraints'(Constraint),
    call(Module:Enumerate),
    term_variables(Constraint, Variables),
    maplist(variable_mark, Variables, Marks),
    copy_term_nat((Module:Constraint)-Marks, Copy).

variable_mark(Variable, Number-Variable) :-
    ( get_attr(Variable, chrx_snapshot, Mark) -> Number = Mark ; Number = none ).

restored(Table, Constraint-Marks, Constraint) :-
    maplist(restore(Table), Marks).

restore(Table, Number-Variable) :-
    ( Number == none -> true ; arg(Number, Table, Variable) ).

strip_attributes(Modules, Variable) :-
    maplist(del_attr(Variable), Modules).

% The context of an error, and the figures in a stack overflow, show a library's internals.
compared_part(Outcome, Part) :-
    (   subsumes_term(exception(error(_, _)), Outcome)
    ->  Outcome = exception(error(Formal, _)),
        Part = exception(error(Formal, _))
    ;   Part = Outcome
    ).

% library(chr) waits with when/2 for a value whose type it has to check.
is_type_check(Goal) :-
    subsumes_term(when(_, _), Goal),
    arg(2, Goal, Waiting),
    strip_module(Waiting, _, Plain),
    subsumes_term(once(_), Plain),
    Plain = once(Check),
    callable(Check),
    functor(Check, Name, _, _),
    sub_atom(Name, 0, _, _, '$dynamic_type_check').

% A success has the bindings of the goal's variables, and then the goals that other solvers, such as dif/2, have left.
answer(Outcome, Goals, Answer, Names) :-
    (   Outcome = true(Names)
    ->  exclude(is_unbound(Names), Names, Bindings),
        copy_term(Names-Goals, Copy-Keys),
        term_variables(Copy, Variables),
        foldl(name_variable(Copy), Variables, 1, _),
        term_variables(Keys, Others),
        maplist(=('_'), Others),
        maplist(keyed, Keys, Goals, Keyed),
        keysort(Keyed, Sorted),
        maplist(keyed, _, Ordered, Sorted),
        Answer = true(Bindings, Ordered)
    ;   Answer-Names = Outcome-[]
    ).

keyed(Key, Value, Key-Value).

is_unbound(Names, Name = Value) :-
    var(Value),
    first_name(Names, Value, Name).

first_name(Names, Variable, Name) :-
    once(( member(First = Other, Names), Other == Variable )),
    Name = First.

name_variable(Names, Variable, Number, Next) :-
    (   first_name(Names, Variable, Name)
    ->  Next = Number
    ;   atom_concat('_', Number, Name),
        Next is Number + 1
    ),
    Variable = '$variable'(Name).

% A stream or another blob means nothing in another process, so only its type is kept. A cycle is written out.
portable(Term, Portable) :-
    (   acyclic_term(Term)
    ->  Finite = Term
    ;   term_factorized(Term, Skeleton, Cycles),
        Finite = @(Skeleton, Cycles)
    ),
    mapsubterms(blob_type, Finite, Portable).

blob_type(Blob, Text) :-
    blob(Blob, Type),
    \+ atom(Blob),
    Type \== reserved_symbol,
    format(atom(Text), '<~w>', [Type]).

answer_text(true(Bindings, Goals), Module, Text) :-
    !,
    maplist(binding_goal, Bindings, Equations),
    append(Equations, Goals, All),
    conjunction(All, Conjunction),
    term_text(Module, Conjunction, Text).
answer_text(exception(Ball), Module, Text) :-
    !,
    ( Ball = error(Formal, _) -> true ; Formal = Ball ),
    term_text(Module, Formal, Written),
    string_concat("raised ", Written, Text).
answer_text(halt(Code), _, Text) :-
    !,
    format(string(Text), "called halt(~q)", [Code]).
answer_text(Other, Module, Text) :-
    term_text(Module, Other, Text).

binding_goal(Name = Value, '$variable'(Name) = Value).

shown_constraint(Module, Term, Named, shown(Term, Text)) :-
    ( Named = Module:Constraint -> true ; Constraint = Named ),
    term_text(Module, Constraint, Text).

term_text(Module, Term, Text) :-
    foldsubterms(as_variable, Term, Written, [], Names),
    goals_text(Module, Names, Written, Text).

as_variable('$variable'(Name), Variable, Names, [Name = Variable|Names]).
