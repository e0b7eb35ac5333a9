:- module(chrx_confluence_check, [confluence/4, completion/4, equivalence/5, redundancy/4]).

/** <module> The confluence check, and the three analyses that are built on it. Start reading here.

A program is *confluent* if a goal has the same answer whichever applicable rule fires first. This one is not:

    discount @ order(Id, P), coupon(Id, Off) <=> Less is P - Off, order(Id, Less).
    pay      @ order(Id, P) <=> paid(Id, P).

Both rules apply to `order(Id, P), coupon(Id, Off)`, and each takes the order away from the other. Such a smallest state
in which two rules compete is an *overlap*. The two states that follow from it, one for each rule, are the *sides* of a
*critical pair*. The pair *joins* if further firings can lead both sides to the same state. A program that terminates is
confluent if all of its critical pairs join. The check assumes termination, and goes in these steps:

  - program_model.pl sorts the goals of each rule into those that the check can reason about and those that it cannot.
  - situations.pl finds the overlaps of two rules.
  - joinability.pl tries to prove that a pair joins. It runs both sides *symbolically*: a variable stands for any value,
    and a rule fires only if the prover shows that its guard holds.
  - If there is no proof, witnesses.pl looks for a *witness*: an actual goal, here `order(1, 2), coupon(1, 3)`, with two
    derivations that end differently. It runs them *concretely*, as Prolog would.
  - uncovered_rules.pl finds the rules to which the theorem does not apply, such as those that test `var(X)`.
  - verdict.pl drives those steps and sums them up. report.pl and report_text.pl put the verdict into words.

Both definite verdicts are backed by evidence: `confluent` needs a proof for every pair, and `non_confluent` needs a
witness. Anything else is `unknown`. The check runs none of the file's code, and its limits count work and not time
(budgets.pl), so a busy machine gives the same verdict.

completion.pl adds rules until all pairs join, program_equivalence.pl compares two confluent programs, and redundancy.pl
finds the rules that one can do without. This file starts each of the four analyses from a file that has been read (a
*source*, see reader/source.pl). Each gives its answer twice: as a term for library(chrx/confluence), and as a dict from
which the text and the JSON are made.
*/

:- set_module(base(system)).

:- use_module(library(apply), [maplist/3]).
:- use_module(library(lists), [member/2]).
:- use_module(library(pairs), [pairs_keys/2]).
:- use_module('../../program/program', [has_priorities/1]).
:- use_module('../../program/rule_text', [rule_text/4]).
:- use_module('../reader/paths', [short_path/2]).
:- use_module('../reader/source', [source_module/2, source_path/2]).
:- use_module(check_settings, [model_settings/3]).
:- use_module(completion, [added_rules/3]).
:- use_module(failure_messages, [completion_failure/4, reason_words/3, rule_words/2]).
:- use_module(program_equivalence, [models_equivalence/4]).
:- use_module(program_model, [model_program/2, model_rule_label/2, model_rules/2, model_source/2, source_model/2]).
:- use_module(redundancy, [redundant_rules/3]).
:- use_module(report, [verdict_report/4, witness_report/3]).
:- use_module(verdict, [model_verdict/3]).
:- use_module(witness_goals, [witness_terms/5]).

prepared(Source, Options, Model, Settings, File) :-
    source_model(Source, Model),
    model_settings(Model, Options, Settings),
    source_path(Source, Path),
    atom_string(Path, File).

%!  confluence(+Source:compound, +Options:list, -Verdict:compound, -Report:dict) is det.
%
%   Checks Source for confluence. Verdict and Options are those of chrx_confluence/3.

confluence(Source, Options, Verdict, Report) :-
    prepared(Source, Options, Model, Settings, File),
    model_verdict(Model, Settings, Found),
    public_verdict(Found, Verdict),
    verdict_report(Model, Options, Found, Fields),
    Report = confluence{file: File}.put(Fields).

public_verdict(confluent, confluent).
public_verdict(non_confluent(Conflicts, _), non_confluent(Pairs)) :-
    maplist(critical_pair, Conflicts, Pairs).
public_verdict(unknown(Doubts), unknown(Pairs)) :-
    maplist(critical_pair, Doubts, Pairs).

critical_pair(Result, critical_pair(Name1, Name2, Goal, Final1, Final2)) :-
    once(( Result = conflict(A, B, Witness) ; Result = doubt(A, B, _, Witness) )),
    maplist(label_name, [A, B], [Name1, Name2]),
    witness_terms(Witness, Goal, Final1, Final2, _).

label_name(label(_, Name, _), Name).

%!  completion(+Source:compound, +Options:list, -Rules:any, -Report:dict) is det.
%
%   Looks for rules that make Source confluent. Rules is a list of them. It is `impossible` if a pair is known not to
%   join and no rule was found for it, or if the rules get too many. It is `undecided` if the check could not tell.

completion(Source, Options, Rules, completion{file: File, proposal: Texts, message: Message}) :-
    prepared(Source, Options, Model, Settings, File),
    (   model_program(Model, Program),
        has_priorities(Program),
        \+ model_verdict(Model, Settings, confluent)
    ->  Result = priorities
    ;   added_rules(Model, Settings, Result)
    ),
    (   Result = completed(Named)
    ->  pairs_keys(Named, Rules),
        source_module(Source, Module),
        findall(Text, ( member(Rule-Names, Named), rule_text(Module, Names, Rule, Text) ), Texts),
        Message = null
    ;   Texts = null,
        completion_failure(Result, Source, Rules, Message)
    ).

%!  equivalence(+First:compound, +Second:compound, +Options:list, -Answer:compound, -Report:dict) is det.
%
%   Decides whether two programs give the same answers. Answer is that of chrx_equivalence/3.

equivalence(First, Second, Options, Answer,
            equivalence{files: [File1, File2], answer: Name, witness: Shown, message: Message}) :-
    prepared(First, Options, Model1, Settings1, File1),
    prepared(Second, Options, Model2, Settings2, File2),
    (   member(Model-Settings, [Model1-Settings1, Model2-Settings2]),
        unmet_precondition(Model, Settings, Why, Message)
    ->  Answer-Shown = unknown(Why)-null
    ;   models_equivalence(Model1, Model2, Settings1, Found),
        equivalence_answer(Found, Model1, Answer, Shown, Message)
    ),
    functor(Answer, Name, _).

% Equivalence and redundancy can only be decided for a confluent program. This succeeds if Model is not known to be one.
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
%   Names are those of rules that can all be deleted together. It is `undecided` if Source has priorities, or is not
%   shown to be confluent.

redundancy(Source, Options, Names, redundancy{file: File, message: Message}) :-
    prepared(Source, Options, Model, Settings, File),
    (   model_program(Model, Program),
        has_priorities(Program)
    ->  Names-Message = undecided-"The test is for programs without priorities."
    ;   unmet_precondition(Model, Settings, _, Message)
    ->  Names = undecided
    ;   redundant_rules(Model, Settings, Labels),
        maplist(unambiguous_name(Model), Labels, Names),
        Message = null
    ).

% If another rule has the same name, the rule is given by its number.
unambiguous_name(Model, label(Number, Own, _), Name) :-
    model_rules(Model, Rules),
    (   member(Rule, Rules),
        model_rule_label(Rule, label(Other, Same, _)),
        Other \== Number,
        Same =@= Own
    ->  Name = rule(Number)
    ;   Name = Own
    ).
