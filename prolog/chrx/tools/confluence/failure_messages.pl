:- module(chrx_failure_messages, [completion_failure/4, rule_words/2, reason_words/3]).

/** <module> Say why completion or the test for equivalence has no answer

Where the confluence check lists its undecided pairs, these analyses stop at the first difficulty, and report it in one
string:

    No rule was found that joins rule discount (shop.pl:5) with itself. Neither outcome can be rewritten ...

The reasons are those of the check, in the words of reasons.pl.
*/

:- set_module(base(system)).

:- use_module('../reader/paths', [short_path/2]).
:- use_module('../reader/source', [source_program/2]).
:- use_module(report, [reason_report/4, rule_report/2]).

%!  completion_failure(+Result:any, +Source:compound, -Answer:oneof([impossible, undecided]), -Message:string) is det.
%
%   Message explains why there is no completion. Result is `priorities`, or what added_rules/3 gave in place of rules.

completion_failure(priorities, _, undecided,
                   "It has priorities, under which joining the critical pairs is not enough.").
completion_failure(too_many(Count), _, impossible, Message) :-
    format(string(Message), "It is still not confluent with ~d more rules.", [Count]).
completion_failure(stuck(A, B, Why), Source, Rules, Message) :-
    rule_words(A, First),
    ( A == B -> Second = itself ; rule_words(B, Second) ),
    (   Why == witnessed
    ->  Rules = impossible,
        Reason = "Neither outcome can be rewritten to the other: it is empty, or lacks a variable, \c
                  or the rule would loop."
    ;   Rules = undecided,
        reason_words(Source, Why, Reason)
    ),
    format(string(Message), "No rule was found that joins ~w with ~w. ~w", [First, Second, Reason]).
completion_failure(unproved(Verdict), Source, undecided, Message) :-
    once(( arg(_, Verdict, [Result|_]), arg(1, Result, Label) )),
    rule_words(Label, Words),
    (   Result = doubt(_, _, Why, _)
    ->  reason_words(Source, Why, Reason)
    ;   Reason = "Its outcome depends on the order."
    ),
    format(string(Message), "The critical pairs join, but that does not cover ~w. ~w", [Words, Reason]).

%!  rule_words(+Label:compound, -Words:string) is det.
%
%   Words name a rule and its place, as in "rule pay (shop.pl:6)". A rule that completion has added is "a new rule".

rule_words(Label, Words) :-
    rule_report(Label, Rule),
    short_path(Rule.file, File),
    (   Rule.line =:= 0
    ->  Words = "a new rule"
    ;   format(string(Words), "rule ~w (~w:~d)", [Rule.label, File, Rule.line])
    ).

%!  reason_words(+Source:compound, +Why:any, -Words:string) is det.
%
%   Words are the message for the reason Why, followed by its advice.

reason_words(Source, Why, Words) :-
    source_program(Source, Program),
    reason_report(Program, [], Why, Reason),
    format(string(Words), "~w ~w", [Reason.message, Reason.advice]).
