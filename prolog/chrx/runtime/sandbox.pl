:- module(chrx_sandbox, []).

/** <module> Let library(sandbox) judge a constraint by the goals that its rules can call

library(sandbox) decides whether a goal is safe by reading the clauses that the goal can reach. The clause of a
constraint only enters the engine, so this module reads the plan in its place. With

    log(X) <=> save(X).
    save(X) <=> shell(X).

it answers that log/1 can call shell/1, and library(sandbox) refuses log/1.

Sandboxed code may also contain rules, so it has to be allowed to add the facts that the compiler makes of them. It
could then write such facts by hand. So nothing here trusts a plan: a fact is allowed only if it is about the module
that is being loaded, and a plan with a part that the walk does not know raises an error.

The modules that read plans are loaded when library(sandbox) first asks about a program.
*/

:- set_module(base(system)).

:- autoload(library(apply), [maplist/3]).
:- autoload(library(lists), [append/3, member/2, nth1/3]).
:- autoload('../plan/fields', [plan_key/2, plan_module/2, plan_symbols/2, symbol_indicator/2]).
:- autoload('../plan/steps', [step_can/2, step_field/3, step_kind/1]).
:- autoload('../plan/walk', [symbol_step/2]).
:- use_module(programs, [loaded_program/4, program_plan/2]).

:- multifile sandbox:safe_meta/2, sandbox:safe_primitive/1, sandbox:safe_directive/1, prolog:sandbox_allowed_clause/1.

sandbox:safe_primitive(chrx_store:find_chr_constraint(_)).
sandbox:safe_primitive(chrx_store:program_constraint(_, _, _)).
sandbox:safe_primitive(chrx_foreign:candidate_inputs(_)).
sandbox:safe_primitive(chrx_tracer:port(_, _, _, _)).
sandbox:safe_primitive(chrx_evaluation:priority_value(_, _)).
sandbox:safe_primitive(chrx_evaluation:priority_error(_, _)).

prolog:sandbox_allowed_clause(chrx_programs:Fact) :-
    prolog_load_context(module, Module),
    nonvar(Fact),
    fact_owner(Fact, Key, Owner),
    Owner == Module,
    is_key(Key).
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
    nth1(Number, Plans, Own),
    symbol_indicator(Own, Name/Arity),
    !,
    reachable([Name/Arity], Plans, [], Reached),
    findall(Module:Body,
            (   member(Symbol, Reached),
                host_body(Module, Key, Plans, Symbol, Body)
            ;   written_clause(Module, Key, Number, Name/Arity, Body)
            ),
            Called).

fact_owner(program(Key, Module, _, _), Key, Module).
fact_owner(plan(Key, Plan), Key, Module) :-
    nonvar(Plan),
    plan_key(Plan, Own),
    Own == Key,
    plan_module(Plan, Module).

own_plan(Key, Module, Symbols) :-
    is_key(Key),
    program_plan(Key, Plan),
    plan_key(Plan, Key),
    plan_module(Plan, Module),
    plan_symbols(Plan, Symbols).

is_key(Key) :-
    atom(Key),
    sub_atom(Key, 0, _, _, '$chrx_').

% Reached has these constraints, and all those that their rules can call, directly or not.
reachable([], _, Reached, Reached).
reachable([Symbol|Symbols], Plans, Seen, Reached) :-
    (   memberchk(Symbol, Seen)
    ->  reachable(Symbols, Plans, Seen, Reached)
    ;   findall(Callee, ( step_that(call_constraint, Plans, Symbol, Step), step_field(symbol, Step, Callee) ), Callees),
        append(Callees, Symbols, Pending),
        reachable(Pending, Plans, [Symbol|Seen], Reached)
    ).

% Step has Ability, and is in the plan of the constraint with this Name/Arity.
step_that(Ability, Plans, Indicator, Step) :-
    once(( member(Symbol, Plans), symbol_indicator(Symbol, Indicator) )),
    step_kind(Step),
    step_can(Step, Ability),
    symbol_step(Symbol, Step).

% Body belongs to a clause that the rules of this constraint have Prolog run.
host_body(Module, Key, Plans, Symbol, Body) :-
    step_that(run_prolog, Plans, Symbol, Step),
    step_field(goal, Step, Name),
    atom(Name),
    step_field(inputs, Step, Inputs),
    step_field(results, Step, Results),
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
