:- module(chrx_analyses, [confluence/4, completed/4, equivalence/5, redundancy/4]).

/** <module> The four analyses, each with its answer as a term and its report as a dict
*/

:- set_module(base(system)).

:- use_module(library(apply), [maplist/3]).
:- use_module(library(lists), [member/2]).
:- use_module(library(pairs), [pairs_keys/2]).
:- use_module('../../program/program', [has_priorities/1]).
:- use_module('../reader/source', [source_module/2, source_path/2, source_program/2]).
:- use_module(completion, [completion/3]).
:- use_module(equivalence, [models_equivalence/4, redundant_laws/3]).
:- use_module(model, [law_label/2, model_program/2, model_rules/2, model_source/2, source_model/2]).
:- use_module(report).
:- use_module('../../program/rule_text', [rule_text/4]).
:- use_module(sides, [witness_terms/5]).
:- use_module(text, [short_path/2]).
:- use_module(verdict, [model_settings/3, model_verdict/3]).

prepared(Source, Options, Model, Settings, File) :-
    source_model(Source, Model),
    model_settings(Model, Options, Settings),
    source_path(Source, Path),
    atom_string(Path, File).

%!  confluence(+Source:compound, +Options:list, -Verdict:compound, -Report:dict) is det.

confluence(Source, Options, Verdict, Report) :-
    prepared(Source, Options, Model, Settings, File),
    model_verdict(Model, Settings, Found),
    public_verdict(Found, Verdict),
    verdict_report(Model, Options, Found, Fields),
    Report = confluence{file: File}.put(Fields).

public_verdict(confluent, confluent).
public_verdict(non_confluent(Clashes, _), non_confluent(Pairs)) :-
    maplist(critical_pair, Clashes, Pairs).
public_verdict(unknown(Doubts), unknown(Pairs)) :-
    maplist(critical_pair, Doubts, Pairs).

critical_pair(Result, critical_pair(Name1, Name2, Goal, Final1, Final2)) :-
    once(( Result = clash(A, B, Witness) ; Result = doubt(A, B, _, Witness) )),
    maplist(label_name, [A, B], [Name1, Name2]),
    witness_terms(Witness, Goal, Final1, Final2, _).

label_name(label(_, Name, _), Name).

%!  completed(+Source:compound, +Options:list, -Rules:any, -Report:dict) is det.
%
%   Rules is a list, `impossible` or `undecided`.

completed(Source, Options, Rules, completion{file: File, proposal: Texts, message: Message}) :-
    prepared(Source, Options, Model, Settings, File),
    (   model_program(Model, Program),
        has_priorities(Program),
        \+ model_verdict(Model, Settings, confluent)
    ->  Result = priorities
    ;   completion(Model, Settings, Result)
    ),
    (   Result = completed(Named)
    ->  pairs_keys(Named, Rules),
        source_module(Source, Module),
        findall(Text, ( member(Rule-Names, Named), rule_text(Module, Names, Rule, Text) ), Texts),
        Message = null
    ;   Texts = null,
        obstruction(Result, Source, Rules, Message)
    ).

obstruction(priorities, _, undecided, "It has priorities, under which joining the critical pairs is not enough.").
obstruction(too_many(Count), _, impossible, Message) :-
    format(string(Message), "It is still not confluent with ~d more rules.", [Count]).
obstruction(stuck(A, B, Why), Source, Rules, Message) :-
    rule_words(A, First),
    ( A == B -> Second = itself ; rule_words(B, Second) ),
    (   Why == witnessed
    ->  Rules = impossible,
        Reason = "Neither outcome can be rewritten to the other: it is empty, or lacks a variable, or the rule would loop."
    ;   Rules = undecided,
        reason_words(Source, Why, Reason)
    ),
    format(string(Message), "No rule was found that joins ~w with ~w. ~w", [First, Second, Reason]).
obstruction(unproved(Verdict), Source, undecided, Message) :-
    once(( arg(_, Verdict, [Result|_]), arg(1, Result, Label) )),
    rule_words(Label, Words),
    ( Result = doubt(_, _, Why, _) -> reason_words(Source, Why, Reason) ; Reason = "Its outcome depends on the order." ),
    format(string(Message), "The critical pairs join, but that does not cover ~w. ~w", [Words, Reason]).

rule_words(Label, Words) :-
    rule_report(Label, Rule),
    short_path(Rule.file, File),
    (   Rule.line =:= 0
    ->  Words = "a new rule"
    ;   format(string(Words), "rule ~w (~w:~d)", [Rule.label, File, Rule.line])
    ).

reason_words(Source, Why, Words) :-
    source_program(Source, Program),
    reason_report(Program, [], Why, Reason),
    format(string(Words), "~w ~w", [Reason.message, Reason.advice]).

%!  equivalence(+First:compound, +Second:compound, +Options:list, -Answer:compound, -Report:dict) is det.

equivalence(First, Second, Options, Answer, equivalence{files: [File1, File2], answer: Name, witness: Shown, message: Message}) :-
    prepared(First, Options, Model1, Settings1, File1),
    prepared(Second, Options, Model2, Settings2, File2),
    (   member(Model-Settings, [Model1-Settings1, Model2-Settings2]),
        unmet_precondition(Model, Settings, Why, Message)
    ->  Answer-Shown = unknown(Why)-null
    ;   models_equivalence(Model1, Model2, Settings1, Found),
        equivalence_answer(Found, Model1, Answer, Shown, Message)
    ),
    functor(Answer, Name, _).

unmet_precondition(Model, Settings, Why, Message) :-
    model_verdict(Model, Settings, Verdict),
    model_source(Model, Source),
    source_path(Source, File),
    memberchk(Verdict-Why-Words, [ non_confluent(_, _)-non_confluent(File)-"is not",
                                   unknown(_)-confluence_unknown(File)-"could not be shown to be"
                                 ]),
    short_path(File, Short),
    format(string(Message), "The test is for confluent programs, and ~w ~w confluent.", [Short, Words]).

equivalence_answer(equivalent, _, equivalent, null, null).
equivalence_answer(different(_, Witness), Model, different(witness(Goal, Final1, Final2)), Shown, null) :-
    witness_terms(Witness, Goal, Final1, Final2, _),
    witness_report(Model, Witness, Shown).
equivalence_answer(undecided(Label, Why), Model, unknown(rule(File, Name)), null, Message) :-
    Label = label(_, Name, File:_),
    rule_words(Label, Words),
    model_source(Model, Source),
    reason_words(Source, Why, Reason),
    format(string(Message), "It turns on ~w. ~w", [Words, Reason]).

%!  redundancy(+Source:compound, +Options:list, -Names:any, -Report:dict) is det.
%
%   Names is a list, or `undecided`.

redundancy(Source, Options, Names, redundancy{file: File, message: Message}) :-
    prepared(Source, Options, Model, Settings, File),
    (   model_program(Model, Program),
        has_priorities(Program)
    ->  Names-Message = undecided-"The test is for programs without priorities."
    ;   unmet_precondition(Model, Settings, _, Message)
    ->  Names = undecided
    ;   redundant_laws(Model, Settings, Labels),
        maplist(telling_name(Model), Labels, Names),
        Message = null
    ).

% Two rules may have one name.
telling_name(Model, label(Number, Own, _), Name) :-
    model_rules(Model, Laws),
    (   member(Law, Laws),
        law_label(Law, label(Other, Same, _)),
        Other \== Number,
        Same =@= Own
    ->  Name = rule(Number)
    ;   Name = Own
    ).
