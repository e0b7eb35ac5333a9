:- module(chrx_reasons, [reason/5, assumption/3]).

/** <module> The words for what the check could not decide, and for what it assumes

An undecided pair comes with a reason, from obstacles.pl or uncovered_rules.pl. Each reason has a message, which says
what stood in the way, and advice, which says what the user can do. For `limit` these are "The search reached its
limit." and the option that raises it.

A verdict of `confluent` comes with a list of assumptions. Whatever a proof relies on without checking it has to be on
that list.
*/

:- set_module(base(system)).

:- use_module(library(apply), [maplist/3]).
:- use_module(library(lists), [append/3, member/2]).
:- use_module(library(option), [option/2]).
:- use_module('../../base/terms', [keeps_to_itself/3]).
:- use_module('../../program/goals', [goal_predicate/3]).
:- use_module('../../program/heads', [rule_constraints/2]).
:- use_module('../../program/program',
              [ has_priorities/1, program_option/3, program_pure_predicates/2, program_rules/2, rule_body/2,
                rule_guard/2
              ]).
:- use_module('../../program/rule_text', [goals_text/4]).
:- use_module('../reader/source', [source_clauses/2]).
:- use_module(opaque_goals, [opaque_predicates/2]).
:- use_module(program_model, [model_program/2, model_source/2]).

%!  reason(+Program:compound, +Why:any, -Format:string, -Terms:list, -Advice:string) is det.
%
%   Format is the message for the reason Why, with a `~w` for each of Terms, which the caller writes. Advice is plain
%   text.

reason(Program, Why, Format, Terms, Advice) :-
    once(reason(Why, Format, Terms, Usual)),
    ( Why = opaque(guard, Goal), guard_advice(Program, Goal, Own) -> Advice = Own ; Advice = Usual ).

reason(opaque(guard, Goal), "The checker does not know when the guard ~w holds.", [Shown],
       "Declare what it excludes, as in :- chr_declaration p(X) ---> \\+ q(X), or that it is pure: \c
        :- chr_option(pure_guards, on).") :-
    shown(Goal, Shown).
reason(opaque(body, Goal), "The checker does not know what the goal ~w does.", [Shown],
       "Make it a constraint with rules of its own, or declare modes and types that rule the overlap out.") :-
    shown(Goal, Shown).
reason(limit, "The search reached its limit.", [],
       "If the rules end, raise max_steps, which is --max-steps on the command line.").
reason(history,
       "The sides meet only if propagation that has happened already has left its results. No example fails.", [],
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
reason(definitions, "It calls predicates that the two files do not define alike.", [],
       "Move them to a file that both load.").

% The usual advice for an opaque guard is to declare it pure. These are the cases in which that would not help.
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

% A call is shown as Name/Arity, because its variables are not those of the goal that the report prints.
shown(Goal, Shown) :-
    (   callable(Goal),
        functor(Goal, Name, Arity, _),
        \+ current_op(_, _, Name)
    ->  Shown = Name/Arity
    ;   Shown = Goal
    ).

%!  assumption(+Model:compound, +Options:list, -Text:string) is multi.
%
%   Text is each of the assumptions under which Model is confluent.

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
    maplist(goals_text(system, []), Indicators, Texts),
    atomic_list_concat(Texts, ', ', List),
    format(string(Text),
           "it does not matter when these are called, and a guard that holds goes on holding: ~w", [List]).
assumption(Model, _, "the file's term and goal expansions leave its rules alone") :-
    model_source(Model, Source),
    source_clauses(Source, Clauses),
    once(( member(clause(Head, _, _), Clauses),
           functor(Head, Name, _, _),
           memberchk(Name, [term_expansion, goal_expansion])
         )).
assumption(_, Options, Text) :-
    option(invariant(_), Options),
    member(Text, [ "goals satisfy the invariant, the rules keep it, and adding constraints never restores it",
                   "the sample values are typical: if the invariant rejects a state with them, it does so with any others"
                 ]).
