% What the passes may ask about heads and facts, and which questions are errors.
:- module(test_records, []).
:- use_module(library(chrx/program/operators)).
:- use_module(library(chrx/compiler/compile), [terms_program/5]).
:- use_module(library(chrx/compiler/analysis/effects), [add_effects/2]).
:- use_module(library(chrx/program/facts)).
:- use_module(library(chrx/program/heads)).
:- use_module(library(chrx/program/program)).
:- use_module(library(chrx/program/rule_text)).

program(Terms, Program) :-
    findall(Term-at(file, 1, []), member(Term, [(:- chr_constraint a/1, b/1)|Terms]), Placed),
    terms_program(Placed, test_records, file, Program, _).

only_rule(Term, Rule) :-
    program([Term], Program),
    program_rules(Program, [Rule]).

% new_head/4 refuses an unknown kind, so this puts one in the place of `kept`.
rule_with_unknown_kind(Rule) :-
    only_rule((a(X) ==> b(X)), Rule0),
    rule_heads(Rule0, Heads0),
    mapsubterms([Old, negated]>>(Old == kept), Heads0, Heads),
    set_rule_fields([heads(Heads)], Rule0, Rule).

ask(Key, Program, Program) :-
    ignore(program_fact(Program, Key, _)).

:- begin_tests(records).

test(removed_heads_come_first, Found == [1-(b/1), 2-(a/1)]) :-
    only_rule((a(X) \ b(X) <=> true), Rule),
    findall(Position-Indicator, head_of_symbol(Rule, Position, Indicator), Found).

test(heads_are_told_apart_by_what_they_do, Removed-Kept-Active == [1]-[2, 3]-[1, 3]) :-
    only_rule((a(X) # passive, a(_) \ b(X) <=> true), Rule),
    findall(Position, removed_head(Rule, Position, _), Removed),
    findall(Position, kept_head(Rule, Position, _), Kept),
    findall(Position, active_head(Rule, Position, _), Active).

test(descriptions_keep_their_stored_form, Described-Kept-Removed == [removed-b(2), kept-a(1)]-[a(1)]-[b(2)]) :-
    only_rule((a(1) \ b(2) <=> true), Rule),
    described_heads(Rule, Described),
    described_sides(Described, Kept, Removed).

test(no_head_of_an_unknown_kind_is_made, error(domain_error(head_kind, negated))) :-
    new_head(negated, a(_), active, _).

test(question_about_an_unknown_kind_is_an_error,
     [ forall(member(Rule-Question,
                     [ R-is_propagation(R), R-has_passive_head(R), R-has_active_head(R), R-rule_constraints(R, _),
                       R-kept_head(R, _, _), R-removed_head(R, _, _), R-head_variables(R, _), R-written_heads(R, _),
                       R-described_heads(R, _), R-heads_by_symbol([R], _)
                     ])),
       error(domain_error(head_kind, negated))
     ]) :-
    rule_with_unknown_kind(Rule),
    call(Question).

test(analysis_stops_at_an_unknown_kind, error(domain_error(head_kind, negated))) :-
    rule_with_unknown_kind(Rule),
    program([], Empty),
    set_program_fields([rules([Rule])], Empty, Program),
    run_analysis(effects, [], add_effects, Program, _).

test(unknown_kind_in_a_description_is_an_error, error(domain_error(head_kind, negated))) :-
    described_sides([negated-a(1)], _, _).

test(unknown_ability_is_an_error, error(domain_error(head_ability, removes))) :-
    new_head(removed, a(_), active, Head),
    head_can(Head, removes).

test(fact_that_does_not_hold_fails, Found == [a/1]) :-
    program([(a(_) <=> true)], Program),
    include([Symbol]>>program_fact(Program, never_stored(Symbol), _), [a/1, b/1], Found).

test(unknown_fact_is_an_error, error(existence_error(program_fact, never_kept(a/1)))) :-
    program([], Program),
    program_fact(Program, never_kept(a/1), _).

test(fact_that_is_not_computed_yet_is_an_error, error(permission_error(read, program_fact, never_stored(a/1)))) :-
    program([(undeclared <=> true)], Program),
    program_fact(Program, never_stored(a/1), _).

test(analysis_reads_only_what_it_needs, error(permission_error(read, program_fact, never_stored(a/1)))) :-
    program([], Program),
    run_analysis(refiring, [effects], ask(never_stored(a/1)), Program, _).

test(analysis_cannot_run_before_what_it_needs, error(existence_error(finished_analysis, effects))) :-
    make_program([], Program),
    run_analysis(storage, [effects], =, Program, _).

test(only_its_producer_adds_a_fact, error(permission_error(add, program_fact, idempotent(a/1)))) :-
    make_program([], Program),
    run_analysis(storage, [], program_with_facts([idempotent(a/1)-true]), Program, _).

test(value_has_the_declared_type, error(type_error(_, yes))) :-
    make_program([], Program),
    run_analysis(storage, [], program_with_facts([never_stored(a/1)-yes]), Program, _).

test(skipped_analysis_has_found_nothing, fail) :-
    program([(a(_) <=> true pragma priority(1))], Program),
    program_fact(Program, never_stored(a/1), _).

test(arrow_and_backslash_follow_from_the_heads,
     [ forall(member(Kept-Removed-Expected,
                     [[a, b]-[]-"a, b ==> g | c.", []-[a]-"a <=> g | c.", [a]-[b]-"a \\ b <=> g | c."])),
       Text == Expected
     ]) :-
    rule_term(Kept, Removed, [g], c, Rule),
    rule_text(test_records, [], Rule, Text).

:- end_tests(records).
