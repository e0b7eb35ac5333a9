:- module(chrx_clause_reading, [clause_parts/3, culprit/3, as_prolog_writes/3]).

/** <module> Read a clause back, as Prolog has compiled it

The translator works from compiled clauses, so it sees what goal expansion has made of the source. A clause is read as
clause(Kind, Head, Body, Culprit). Kind is `unify`, or `match` for a rule with =>, whose body then has its guard and a
cut. Culprit is what bodies.pl needs to give errors the context that Prolog gives them.
*/

:- set_module(base(system)).

:- use_module(library(apply), [foldl/5]).
:- use_module(library(lists), [member/2]).
:- use_module(library(occurs), [free_of_var/2]).

% In cells. A larger clause would take long to translate, unless it is a ground fact.
largest_clause(4000).

%!  clause_parts(+Home:atom, +Reference:blob, -Clause:callable) is det.
%
%   Reference is a clause of a predicate of module Home. Clause is `unusual` if it cannot be translated.

clause_parts(Home, Reference, Clause) :-
    (   '$clause'(Home:Qualified, Body0, Reference, Slots),
        strip_module(Qualified, _, Head0),
        rule(Home:_, Rule, Reference),
        rule_kind(Rule, Body0, Kind, Body1),
        functor(Head0, _, Arity),
        with_moved_apart(Body1, Slots, Arity, Body2),
        with_lost_variables(Kind, Slots, Head0, Body2, Head, Body),
        is_usual(Head-Body),
        \+ calls_call_as_a_predicate(Reference)
    ->  culprit(Home:Head, Reference, Culprit),
        Clause = clause(Kind, Head, Body, Culprit)
    ;   Clause = unusual
    ).

% Prolog may have turned a unification at the start of a guard into a match, and the clause does not show whether it
% has.
rule_kind(Qualified, Body0, Kind, Body) :-
    strip_module(Qualified, _, Rule),
    (   Rule = (Left => _)
    ->  Kind = match,
        (   Left = (_, _)
        ->  \+ subsumes_term((_ = _, _), Body0),
            Body = Body0
        ;   Body = (!, Body0)
        )
    ;   Rule \= ?=>(_, _),
        Kind-Body = unify-Body0
    ).

% Prolog moves a unification at the start of a body into the head, if its variable has the slot of an argument. A `true`
% goes before the first one that has not been moved.
with_moved_apart(Body0, Slots, Arity, Body) :-
    ( Body0 = (Goal, Rest0) -> true ; Goal-Rest0 = Body0-true ),
    (   \+ subsumes_term(_ = _, Goal)
    ->  Body = Body0
    ;   Goal = (Variable = _),
        member(Slot = Argument, Slots),
        Slot < Arity,
        Argument == Variable
    ->  Body = (Goal, Rest),
        with_moved_apart(Rest0, Slots, Arity, Rest)
    ;   Body = (true, Body0)
    ).

% Prolog compiles `p(X, Y) :- X = 1, Y = X` with the 1 in the head. SWI-Prolog 9 may then read it back as
% `p(1, Y) :- Y = _`. But Slots still says that the lost variable is the first argument.
with_lost_variables(Kind, Slots, Head0, Body0, Head, Body) :-
    Head0 =.. [Name|Arguments0],
    foldl(argument(Kind, Slots, Head0-Body0), Arguments0, Arguments, 0-Body, _-Body0),
    Head =.. [Name|Arguments].

argument(Kind, Slots, Clause, Term, Argument, Slot-Body, Next-Rest) :-
    Next is Slot + 1,
    (   memberchk(Slot = Variable, Slots),
        var(Variable),
        Variable \== Term,
        \+ free_of_var(Variable, Clause)
    ->  (   Kind == unify
        ->  Argument-Body = Variable-(Variable = Term, Rest)
        ;   unify_with_occurs_check(Variable, Term),
            Argument-Body = Term-Rest
        )
    ;   Argument-Body = Term-Rest
    ).

% The engine cannot build a dict that has variables.
is_usual(Clause) :-
    acyclic_term(Clause),
    (   ground(Clause)
    ->  true
    ;   largest_clause(Most),
        '$term_size'(Clause, Most, _),
        \+ has_open_dict(Clause)
    ).

has_open_dict(Term) :-
    compound(Term),
    (   is_dict(Term)
    ->  \+ ground(Term)
    ;   arg(_, Term, Argument),
        has_open_dict(Argument)
    ).

%!  culprit(+Predicate:compound, +Reference:blob, -Culprit:compound) is det.
%
%   Culprit is that of the clause Reference, which belongs to Predicate, Home:Head. Prolog compiles all arithmetic under
%   flag `optimise`, and otherwise only goals like `M is N + 1`.

culprit(Home:Head, Reference, culprit(Predicate, Compiled)) :-
    functor(Head, Name, Arity),
    as_prolog_writes(Home, Name/Arity, Predicate),
    (   instruction(Reference, a_enter)
    ->  Compiled = all
    ;   instruction(Reference, a_add_fc(_, _, _))
    ->  Compiled = increments
    ;   Compiled = none
    ).

% That comes of `M:call(G)`. It reads back as call(G), but its errors have another context.
calls_call_as_a_predicate(Reference) :-
    instruction(Reference, Instruction),
    compound(Instruction),
    arg(_, Instruction, Operand),
    subsumes_term(system:call/_, Operand),
    functor(Instruction, Name, _),
    memberchk(Name, [i_call, i_callm, i_depart, i_departm]).

instruction(Reference, Instruction) :-
    instruction_from(0, Reference, Instruction).

instruction_from(Offset, Reference, Instruction) :-
    '$fetch_vm'(Reference, Offset, Next, First),
    ( Instruction = First ; instruction_from(Next, Reference, Instruction) ).

%!  as_prolog_writes(+Module:atom, +Term:any, -Written:any) is det.
%
%   Written is how an error term names Term, which is a goal or a predicate of Module.

as_prolog_writes(Module, Term, Written) :-
    ( Module == user -> Written = Term ; Written = Module:Term ).
