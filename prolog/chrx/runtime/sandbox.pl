:- module(chrx_sandbox, []).

/** <module> Let library(sandbox) judge a constraint by the goals that its rules can call
*/

:- set_module(base(system)).

:- autoload(library(apply), [maplist/3]).
:- autoload(library(lists), [append/3, member/2, nth1/3]).
:- autoload(library(occurs), [sub_term/2]).
:- use_module(programs, [loaded_program/4, program_plan/2]).

:- multifile sandbox:safe_meta/2, sandbox:safe_primitive/1, sandbox:safe_directive/1, prolog:sandbox_allowed_clause/1.

sandbox:safe_primitive(chrx_store:find_chr_constraint(_)).
sandbox:safe_primitive(chrx_store:program_constraint(_, _, _)).
sandbox:safe_primitive(chrx_foreign:candidate_inputs(_)).
sandbox:safe_primitive(chrx_tracer:port(_, _, _, _)).
sandbox:safe_primitive(chrx_evaluation:priority_value(_, _)).
sandbox:safe_primitive(chrx_evaluation:priority_error(_, _)).

% Sandboxed code could write these by hand, so they have to be about the module that is being loaded.
prolog:sandbox_allowed_clause(chrx_programs:Fact) :-
    prolog_load_context(module, Module),
    ( Form = program(Key, Module, _, _) ; Form = plan(Key, plan(_, _, Module, _, _)) ),
    subsumes_term(Form, Fact),
    Form = Fact,
    is_key(Key),
    ( Fact = plan(_, Plan) -> arg(2, Plan, Own), Own == Key ; true ).
prolog:sandbox_allowed_clause(chrx_programs:description(Key, _, _)) :-
    prolog_load_context(module, Module),
    own_plan(Key, Module, _).

sandbox:safe_directive(chrx_programs:install_program(Key)) :-
    prolog_load_context(module, Module),
    own_plan(Key, Module, _).

sandbox:safe_meta(chrx_store:current_chr_constraint(_), []).
sandbox:safe_meta(chrx_trampoline:chrx_batch(Goal), [Goal]).
sandbox:safe_meta(Module:Constraint, Called) :-
    atom(Module),
    callable(Constraint),
    functor(Constraint, Name, Arity),
    loaded_program(Key, Module, Symbols, _),
    memberchk(Name/Arity, Symbols),
    own_plan(Key, Module, Plans),
    nth1(Number, Plans, symbol(Name/Arity, _, _, _, _)),
    !,
    reachable([Name/Arity], Plans, [], Reached),
    findall(Module:Body,
            (   member(Symbol, Reached),
                host_body(Module, Key, Plans, Symbol, Body)
            ;   written_clause(Module, Key, Number, Name/Arity, Body)
            ),
            Called).

own_plan(Key, Module, Symbols) :-
    is_key(Key),
    program_plan(Key, plan(_, Key, Module, _, Symbols)).

is_key(Key) :-
    atom(Key),
    sub_atom(Key, 0, _, _, '$chrx_').

reachable([], _, Reached, Reached).
reachable([Symbol|Symbols], Plans, Seen, Reached) :-
    (   memberchk(Symbol, Seen)
    ->  reachable(Symbols, Plans, Seen, Reached)
    ;   findall(Callee, symbol_step(Plans, Symbol, call(Callee, _)), Callees),
        append(Callees, Symbols, Pending),
        reachable(Pending, Plans, [Symbol|Seen], Reached)
    ).

symbol_step(Plans, Symbol, Step) :-
    memberchk(symbol(Symbol, _, _, Ports, Occurrences), Plans),
    sub_term(Step, Ports-Occurrences).

host_body(Module, Key, Plans, Symbol, Body) :-
    member(Step, [goal(Name, Inputs, Results), test(Name, Inputs, Results, _), sift(Name, Inputs, Results, _)]),
    symbol_step(Plans, Symbol, Step),
    atom(Name),
    append(Inputs, Results, Operands),
    maplist(any_value, Operands, Arguments),
    Goal =.. [Name|Arguments],
    Head =.. [Key, Goal],
    clause(Module:Head, Body).

any_value(_, _).

% A constraint may have ordinary clauses beside the compiled one.
written_clause(Module, Key, Number, Name/Arity, Body) :-
    functor(Head, Name, Arity),
    clause(Module:Head, Body),
    functor(Constraint, Name, Arity),
    Tell = chrx_trampoline:tell(Key, Number, Constraint, Last),
    Host =.. [Key, Last],
    Head-Body \=@= Constraint-Tell,
    Head-Body \=@= Constraint-(Tell, ( var(Last) -> true ; Host )).
