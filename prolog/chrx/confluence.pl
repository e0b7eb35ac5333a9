:- module(chrx_confluence,
          [ chrx_confluence/2,              % +File, -Verdict
            chrx_confluence/3,              % +File, -Verdict, :Options
            chrx_completion/2,              % +File, -Rules
            chrx_equivalence/3,             % +File1, +File2, -Answer
            chrx_redundant_rules/2          % +File, -Names
          ]).

/** <module> Find the answers that depend on the order of rules or goals

These predicates read a file of rules, and run none of it. They print their reports as messages. A file with a syntax
error, or with an error in its rules, raises an error.

    ?- chrx_confluence('shop.pl', Verdict).
    Verdict = non_confluent([critical_pair(discount, pay, ...)]).

This file is only the public face. tools/confluence/confluence.pl explains how the analyses work.
*/

:- set_module(base(system)).

:- use_module(base/settings, []).
:- use_module(library(apply), [maplist/2]).
:- use_module(library(error), [domain_error/2, must_be/2]).
:- use_module(library(lists), [member/2]).
:- use_module(library(option), [meta_options/3]).
:- use_module(tools/confluence/confluence, [completion/4, confluence/4, equivalence/5, redundancy/4]).
:- use_module(tools/confluence/report_text, []).
:- use_module(compiler/compile, [has_error/1]).
:- use_module(compiler/messages, [report/1]).
:- use_module(tools/reader/source, [source_findings/2, source_path/2, with_source/3]).

:- meta_predicate chrx_confluence(+, -, :), with_program(+, -, 0).

%!  chrx_confluence(+File:any, -Verdict:compound) is det.
%!  chrx_confluence(+File:any, -Verdict:compound, :Options:list) is det.
%
%   Checks whether every goal has one answer, whichever rule of File fires first. Verdict is `confluent`,
%   non_confluent(Pairs) or unknown(Pairs). A pair is critical_pair(Rule1, Rule2, Goal, Final1, Final2), where the
%   finals are the two answers to Goal. The options are
%
%     - invariant(:Pred), which leaves out a state if call(Pred, Constraints) fails for the list of its constraints;
%     - max_steps(+Count), the number of firings to spend on each critical pair.

chrx_confluence(File, Verdict) :-
    chrx_confluence(File, Verdict, []).

chrx_confluence(File, Verdict, Module:Written) :-
    must_be(list, Written),
    maplist(must_be_option, Written),
    meta_options(==(invariant), Module:Written, Options),
    with_program(File, Source, confluence(Source, Options, Found, Report)),
    print_message(informational, chrx_report(Report)),
    Verdict = Found.

must_be_option(Option) :-
    must_be(compound, Option),
    (   ( Option = (Name = _) ; functor(Option, Name, 1) ),
        memberchk(Name, [invariant, max_steps])
    ->  true
    ;   domain_error(chrx_confluence_option, Option)
    ).

%!  chrx_completion(+File:any, -Rules:list(compound)) is semidet.
%
%   Rules make File confluent when they are added to it. If no such rules are found, this prints why and fails.

chrx_completion(File, Rules) :-
    with_program(File, Source, completion(Source, [], Found, Report)),
    list_or_warning(Found, Report),
    print_message(informational, chrx_report(Report)),
    Rules = Found.

%!  chrx_equivalence(+File1:any, +File2:any, -Answer:compound) is det.
%
%   Decides whether two confluent programs give the same answers. Answer is `equivalent`, different(witness(Goal,
%   Final1, Final2)) or unknown(Why). Why is non_confluent(File), confluence_unknown(File) or rule(File, Name).

chrx_equivalence(File1, File2, Answer) :-
    with_program(File1, First, with_program(File2, Second, equivalence(First, Second, [], Found, Report))),
    print_message(informational, chrx_report(Report)),
    Answer = Found.

%!  chrx_redundant_rules(+File:any, -Names:list) is semidet.
%
%   Names are those of rules that can all be deleted from File without changing its answers. If File is not shown to be
%   confluent, this prints why and fails.

chrx_redundant_rules(File, Names) :-
    with_program(File, Source, redundancy(Source, [], Found, Report)),
    list_or_warning(Found, Report),
    Names = Found.

list_or_warning(Found, Report) :-
    (   is_list(Found)
    ->  true
    ;   print_message(warning, chrx_report(Report)),
        fail
    ).

with_program(File, Source, Goal) :-
    with_source(File, Source, ( must_compile(Source), Goal )).

must_compile(Source) :-
    source_findings(Source, Findings),
    (   has_error(Findings)
    ->  forall(( member(Finding, Findings), arg(1, Finding, error) ), report(Finding)),
        source_path(Source, File),
        throw(error(chrx_faulty_rules(File), _))
    ;   true
    ).

:- multifile prolog:error_message//1.

prolog:error_message(chrx_faulty_rules(File)) -->
    [ 'The rules of ~w have errors, so they were not analysed.'-[File] ].
