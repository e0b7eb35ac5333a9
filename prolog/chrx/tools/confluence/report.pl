:- module(chrx_report, [verdict_report/4, witness_report/3, rule_report/2, reason_report/4]).

/** <module> A verdict as strings in dicts, from which both the text and the JSON are made

docs/confluence.md lists the keys.
*/

:- set_module(base(system)).

:- use_module(library(apply), [exclude/3, foldl/4, include/3, maplist/3, maplist/4, partition/4]).
:- use_module(library(lists), [append/3, member/2, reverse/2]).
:- use_module(library(occurs), [sub_term/2]).
:- use_module(library(option), [option/2]).
:- use_module('../../program/goals', [goal_predicate/3]).
:- use_module('../../program/program').
:- use_module('../../base/terms', [conjuncts/2, keeps_to_itself/3]).
:- use_module('../reader/source', [source_clauses/2]).
:- use_module(caveats, [opaque_predicates/2]).
:- use_module(model).
:- use_module('../../program/rule_text', [goals_text/4, rule_name_text/3]).
:- use_module(sides, [witness_terms/5]).
:- use_module(states, [state_path/2]).

%!  verdict_report(+Model:compound, +Options:list, +Verdict:compound, -Report:dict) is det.

verdict_report(Model, Options, Verdict, _{verdict: Name, pairs: Pairs, undecided: Undecided, assumptions: Assumptions}) :-
    verdict_parts(Verdict, Name, Clashes, Doubts),
    maplist(clash_report(Model), Clashes, Pairs),
    maplist(doubt_report(Model), Doubts, Undecided),
    findall(Text, ( Verdict == confluent, assumption(Model, Options, Text) ), Assumptions).

verdict_parts(confluent, confluent, [], []).
verdict_parts(non_confluent(Clashes, Doubts), non_confluent, Clashes, Doubts).
verdict_parts(unknown(Doubts), unknown, [], Doubts).

clash_report(Model, clash(A, B, Witness), Report) :-
    maplist(rule_report, [A, B], Rules),
    witness_report(Model, Witness, Shown),
    put_dict(rules, Shown, Rules, Report).

%!  rule_report(+Label:compound, -Report:dict) is det.

rule_report(label(Number, Name, File:Line), _{name: Text, label: Label, number: Number, file: Path, line: Line}) :-
    term_text(system, [], Name, Text),
    ( Name == rule(Number) -> Written = unnamed ; Written = name(Name) ),
    rule_name_text(Written, Number, Label),
    atom_string(File, Path).

%!  witness_report(+Model:compound, +Witness:compound, -Report:dict) is det.

witness_report(Model, Witness, _{goal: GoalText, values: Values, outcomes: Outcomes, advice: Advice}) :-
    witness_terms(Witness, Goal, Final1, Final2, Written),
    partition(is_open, Written, Open, Bound),
    all_named(Goal-Final1-Final2, Open, Names),
    model_program(Model, Program),
    program_module(Program, Module),
    ( has_priorities(Program), Goal = (_, _) -> Typed = chrx_batch(Goal) ; Typed = Goal ),
    term_text(Module, Names, Typed, GoalText),
    maplist(value_text(Module, Names), Bound, Values),
    Witness = witness(_, _, One, Other),
    maplist(outcome_report(Module, Names), [One, Other], [Final1, Final2], Outcomes),
    (   sub_term(Number, Goal),
        float(Number)
    ->  Advice = "If such arguments are always integers, declare them int."
    ;   Advice = null
    ).

is_open(_ = Value) :-
    var(Value).

value_text(Module, Names, Name = Value, Text) :-
    term_text(Module, Names, Value, Written),
    format(string(Text), "~w = ~w", [Name, Written]).

outcome_report(Module, Names, State, Final, _{final: Goals, firings: Firings, labels: Labels}) :-
    conjuncts(Final, Parts),
    maplist(term_text(Module, Names), Parts, Goals),
    ( State = failed(Latest) -> true ; state_path(State, Latest) ),
    reverse(Latest, Path),
    maplist(rule_report, Path, Rules),
    maplist(get_dict(name), Rules, Firings),
    maplist(get_dict(label), Rules, Labels).

all_named(Term, Names0, Names) :-
    term_variables(Term, Variables),
    exclude(has_name(Names0), Variables, Nameless),
    foldl(made_up_name, Nameless, Names0, Names).

has_name(Names, Variable) :-
    member(_ = Named, Names),
    Named == Variable,
    !.

made_up_name(Variable, Names, [Name = Variable|Names]) :-
    once(( between(0, inf, Number), format(atom(Name), '_~p', ['$VAR'(Number)]), \+ memberchk(Name = _, Names) )).

term_text(Module, Known, Term, Text) :-
    all_named(Term, Known, Names),
    goals_text(Module, Names, Term, Text).

doubt_report(Model, doubt(A, B, Why, Sketch), Report) :-
    maplist(rule_report, [A, B], Rules),
    witness_terms(Sketch, Goal, _, _, Written),
    include(is_open, Written, Open),
    all_named(Goal, Open, Names),
    model_program(Model, Program),
    program_module(Program, Module),
    term_text(Module, Names, Goal, Text),
    reason_report(Program, Names, Why, Reason),
    put_dict(_{rules: Rules, goal: Text}, Reason, Report).

%!  reason_report(+Program:compound, +Names:list(compound), +Why:any, -Report:dict) is det.

reason_report(Program, Names, Why, _{reason: Kind, message: Message, advice: Advice}) :-
    functor(Why, Kind, _),
    once(reason(Why, Format, Terms, Usual)),
    ( Why = opaque(guard, Goal), guard_advice(Program, Goal, Own) -> Advice = Own ; Advice = Usual ),
    program_module(Program, Module),
    maplist(term_text(Module, Names), Terms, Texts),
    format(string(Message), Format, Texts).

reason(opaque(guard, Goal), "The checker does not know when the guard ~w holds.", [Shown],
       "Declare what it excludes, as in :- chr_declaration p(X) ---> \\+ q(X), or that it is pure: \c
        :- chr_option(pure_guards, on).") :-
    shown(Goal, Shown).
reason(opaque(body, Goal), "The checker does not know what the goal ~w does.", [Shown],
       "Make it a constraint with rules of its own, or declare modes and types that rule the overlap out.") :-
    shown(Goal, Shown).
reason(limit, "The search reached its limit.", [],
       "If the rules end, raise max_steps, which is --max-steps on the command line.").
reason(history, "The sides meet only if propagation that has happened already has left its results. No example fails.", [],
       "That is usual, and often harmless, where a rule removes duplicates. No declaration helps: check it by hand.").
reason(no_proof, "The two sides were not seen to meet, and no example was found in which they do not.", [],
       "The checker knows linear arithmetic only. Check this pair by hand, or rule it out with an invariant.").
reason(undeclared, "The two sides were not seen to meet, and no example was found in which they do not.", [],
       "Declare modes and types, such as +int, so that the checker can reason about the arguments.").
reason(priorities, "Only the priorities keep these rules apart, and that cannot be proved from small states.", [],
       "Give the rules guards that exclude each other, on arguments with mode +.").
reason(unsteady(Goal), "A later binding can change the outcome of ~w.", [Goal],
       "If its arguments are always ground, declare them with mode +.").
reason(reads_store(Indicator), "It looks at the store through ~w, so any other rule may affect it.", [Indicator],
       "Match that constraint in a head.").
reason(clauses(Indicator), "The constraint ~w also has Prolog clauses.", [Indicator], "Make them rules.").
reason(passive(Head), "The head ~w is passive, so the rule may be missed if that comes last.", [Head],
       "Check a copy without the pragma.").
reason(pragma, "A pragma changes how often it fires.", [], "Check a copy without the pragma.").
reason(definitions, "It calls predicates that the two files do not define alike.", [], "Move them to a file that both load.").

% For a guard goal that a declaration of purity cannot help.
guard_advice(Program, Goal, "It gives a value to later goals, and no declaration can describe that. \c
                             Match the value in a head, or check this pair by hand.") :-
    program_rules(Program, Rules),
    member(Rule, Rules),
    rule_guard(Rule, Guard),
    append(_, [Written|Later], Guard),
    subsumes_term(Written, Goal),
    rule_constraints(Rule, Heads),
    rule_body(Rule, Body),
    term_variables(Heads, Known),
    \+ keeps_to_itself(Written, Later-Body, Known).
guard_advice(Program, Goal, "It is known to be pure. Declare what it excludes, as in \c
                             :- chr_declaration p(X) ---> \\+ q(X), or check this pair by hand.") :-
    (   program_option(Program, pure_guards, on)
    ;   program_pure_predicates(Program, Pure),
        goal_predicate(Goal, Program, Predicate),
        memberchk(Predicate, Pure)
    ).

% Its variables are not those of the sketch.
shown(Goal, Shown) :-
    (   callable(Goal),
        functor(Goal, Name, Arity, _),
        \+ current_op(_, _, Name)
    ->  Shown = Name/Arity
    ;   Shown = Goal
    ).

assumption(Model, _, Text) :-
    model_program(Model, Program),
    (   has_priorities(Program)
    ->  Text = "every derivation ends (termination), even with the priorities ignored"
    ;   Text = "every derivation ends (termination)"
    ).
assumption(_, _, "no guard or body raises an error, and no term is cyclic or NaN").
assumption(_, _, "calls keep to the declared modes and types, and every chr_declaration holds").
assumption(Model, _, Text) :-
    opaque_predicates(Model, Indicators),
    Indicators \== [],
    maplist(term_text(system, []), Indicators, Texts),
    atomic_list_concat(Texts, ', ', List),
    format(string(Text), "it does not matter when these are called, and a guard that holds goes on holding: ~w", [List]).
assumption(Model, _, "the file's term and goal expansions leave its rules alone") :-
    model_source(Model, Source),
    source_clauses(Source, Clauses),
    once(( member(clause(Head, _, _), Clauses), functor(Head, Name, _, _), memberchk(Name, [term_expansion, goal_expansion]) )).
assumption(_, Options, Text) :-
    option(invariant(_), Options),
    member(Text, [ "goals satisfy the invariant, the rules keep it, and adding constraints never restores it",
                   "a state that it rejects with variables, and with sample values, it rejects with all values"
                 ]).
