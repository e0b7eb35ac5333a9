:- module(chrx_report, [verdict_report/4, witness_report/3, rule_report/2, reason_report/4]).

/** <module> Turn a verdict into a dict of strings

Both the text and the JSON are made from this dict, so they say the same. A conflict, for example, becomes

    _{rules: [...], goal: "order(1, 2), coupon(1, 3)", values: ["Id = 1", ...], outcomes: [...], advice: null}

Terms are written here, with the file's operators and the user's names for variables, because the file's temporary
module is gone by the time that a report is printed. The keys are part of the interface of `--json`, and
docs/command-line.md lists them.
*/

:- set_module(base(system)).

:- use_module(library(apply), [exclude/3, foldl/4, include/3, maplist/3, maplist/4, partition/4]).
:- use_module(library(lists), [member/2, reverse/2]).
:- use_module(library(occurs), [sub_term/2]).
:- use_module('../../base/terms', [conjuncts/2]).
:- use_module('../../program/program', [has_priorities/1, program_module/2]).
:- use_module('../../program/rule_text', [goals_text/4, rule_name_text/3]).
:- use_module(program_model, [model_program/2]).
:- use_module(reasons, [assumption/3, reason/5]).
:- use_module(states, [state_path/2]).
:- use_module(witness_goals, [witness_terms/5]).

%!  verdict_report(+Model:compound, +Options:list, +Verdict:compound, -Report:dict) is det.
%
%   Report has the name of Verdict, its conflicts and its doubts, and for `confluent` what that verdict assumes.

verdict_report(Model, Options, Verdict,
               _{verdict: Name, pairs: Pairs, undecided: Undecided, assumptions: Assumptions}) :-
    verdict_parts(Verdict, Name, Conflicts, Doubts),
    maplist(conflict_report(Model), Conflicts, Pairs),
    maplist(doubt_report(Model), Doubts, Undecided),
    findall(Text, ( Verdict == confluent, assumption(Model, Options, Text) ), Assumptions).

verdict_parts(confluent, confluent, [], []).
verdict_parts(non_confluent(Conflicts, Doubts), non_confluent, Conflicts, Doubts).
verdict_parts(unknown(Doubts), unknown, [], Doubts).

conflict_report(Model, conflict(A, B, Witness), Report) :-
    maplist(rule_report, [A, B], Rules),
    witness_report(Model, Witness, Shown),
    put_dict(rules, Shown, Rules, Report).

%!  rule_report(+Label:compound, -Report:dict) is det.
%
%   Report has the name, the number and the place of the rule with this Label.

rule_report(label(Number, Name, File:Line), _{name: Text, label: Label, number: Number, file: Path, line: Line}) :-
    term_text(system, [], Name, Text),
    ( Name == rule(Number) -> Written = unnamed ; Written = name(Name) ),
    rule_name_text(Written, Number, Label),
    atom_string(File, Path).

%!  witness_report(+Model:compound, +Witness:compound, -Report:dict) is det.
%
%   Report has the goal of Witness, the values that it gives to the rules' variables, and its two outcomes.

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
%
%   Report has the name of the reason Why, a message that explains it, and advice. Names has Name = Variable for its
%   variables.

reason_report(Program, Names, Why, _{reason: Kind, message: Message, advice: Advice}) :-
    functor(Why, Kind, _),
    reason(Program, Why, Format, Terms, Advice),
    program_module(Program, Module),
    maplist(term_text(Module, Names), Terms, Texts),
    format(string(Message), Format, Texts).
