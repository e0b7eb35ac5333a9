:- module(chrx_compile, [compile_terms/5, terms_program/5, program_plan/4, has_error/1, is_silenced/2]).

/** <module> The compiler's passes, in order

    terms -> syntax/ -> validate/ -> analysis/ -> assemble.pl, with planner/ and priorities/ -> clauses

The parser makes a program record of a file's CHR terms. Validation describes the *findings*, which are the errors and
warnings for the user. If there is no error, the analyses add their facts to the program (program/facts.pl). Two last
validations warn about what those have shown. The planner then turns the rules into a plan for the engine, and the plan
into the clauses that take the place of the CHR terms.

The passes share nothing but the program that each hands to the next, and they print nothing. So a tool can run
terms_program/5 on a file without loading it.
*/

:- set_module(base(system)).

:- use_module(library(apply), [maplist/2]).
:- use_module(library(lists), [append/3, member/2]).
:- autoload(library(listing), [portray_clause/1]).
:- use_module('../base/settings', [with_standard_flags/1]).
:- use_module('../program/facts', [run_analysis/5, skip_analyses/3]).
:- use_module('../program/program', [has_priorities/1, has_priority/1, program_option/3, program_rules/2]).
:- use_module(syntax/parse, [parse_program//4]).
:- use_module(syntax/preprocessors, [preprocess//4]).
:- use_module(validate/clauses, [validate_clauses//2]).
:- use_module(validate/heads, [validate_heads//2]).
:- use_module(validate/names, [validate_names//1]).
:- use_module(validate/reachability, [validate_reachability//1]).
:- use_module(validate/rule_types, [validate_rule_types//1]).
:- autoload('validate/slips', [add_slips/4]).
:- use_module(validate/storage_promises, [validate_storage_promises//1]).
:- use_module(validate/type_definitions, [validate_type_definitions//2]).
:- use_module(analysis/dependencies, [find_dependencies/2]).
:- use_module(analysis/effects, [add_effects/2]).
:- use_module(analysis/failed_rules, [find_settled_rules/2]).
:- use_module(analysis/guard_reasoning, [reason_about_guards/2]).
:- use_module(analysis/guard_visibility, [find_invisible_heads/2]).
:- use_module(analysis/idempotence, [find_idempotent_symbols/2]).
:- use_module(analysis/knowledge, [add_theory/2]).
:- use_module(analysis/mutation, [find_mutation/2]).
:- use_module(analysis/newer_partners, [find_newer_partners/2]).
:- use_module(analysis/refiring, [decide_refiring/2]).
:- use_module(analysis/repeated_guards, [find_repeated_guards/2]).
:- use_module(analysis/storage, [find_never_stored/2]).
:- use_module(analysis/tried_occurrences, [find_tried_occurrences/2]).
:- use_module(analysis/type_tests, [add_type_tests/2]).
:- use_module(analysis/watching, [find_watched_arguments/2]).
:- autoload('priorities/deciding_heads', [find_deciding_heads/2]).
:- autoload('priorities/precedence', [find_preceding_rules/2, reason_under_priorities/2]).
:- autoload('priorities/validation', [validate_priorities//2]).
:- use_module(assemble, [program_plan/4]).
:- use_module(planner/clauses, [program_clauses/5]).
:- use_module(messages, [report/1]).

%!  compile_terms(+Terms:list(pair), +Suspects:list(pair), +Module:atom, +Source:atom, -Clauses:list) is det.
%
%   Terms are a file's CHR terms, each as Term-at(File, Line, VariableNames). Suspects are those of its Prolog terms
%   that may be slips. Prints what is wrong with both. After an error in a rule or a declaration there is no program.

compile_terms(Terms0, Suspects, Module, Source, Clauses) :-
    phrase(preprocess(Terms0, Module, Terms, Ordinary), Early),
    with_standard_flags(compiled(Terms, Suspects, Module, Source, Early, Compiled)),
    append(Ordinary, Compiled, Clauses).

compiled(Terms, Suspects, Module, Source, Early, Compiled) :-
    terms_program(Terms, Module, Source, Program, Late),
    append(Early, Late, Found),
    ( Suspects == [] -> Findings = Found ; add_slips(Suspects, Program, Found, Findings) ),
    forall(( member(Finding, Findings), \+ is_silenced(Program, Finding) ), report(Finding)),
    (   has_error(Findings)
    ->  Compiled = []
    ;   program_plan(Program, Plan, Goals, Descriptions),
        program_clauses(Program, Plan, Goals, Descriptions, Compiled)
    ),
    (   ( program_option(Program, dump, on) ; program_option(Program, verbose, on) )
    ->  maplist(portray_clause, Compiled)
    ;   true
    ).

%!  has_error(+Findings:list(compound)) is semidet.
%
%   One of Findings is an error that leaves the file without a program. Two errors do not: a term that is no rule is
%   just left out, and Prolog itself refuses the clause of a constraint that is named like a builtin.

has_error(Findings) :-
    member(finding(error, _, What), Findings),
    What \= not_a_rule(_),
    What \= name_of_builtin(_),
    !.

%!  is_silenced(+Program:compound, +Finding:compound) is semidet.
%
%   Finding is a warning, and Program has asked for none.

is_silenced(Program, finding(warning, _, _)) :-
    program_option(Program, verbosity, off).

%!  terms_program(+Terms:list(pair), +Module:atom, +Source:atom, -Program:compound, -Findings:list(compound)) is det.
%
%   Parses, validates and analyses Terms. Findings are finding(error or warning, Place, What), in the order of their
%   places. If has_error/1 holds of them, Program has not been analysed.

terms_program(Terms, Module, Source, Program, Findings) :-
    phrase(( parse_program(Terms, Module, Source, Parsed),
             priorities(Parsed, Program0),
             validate_heads(Program0, Program1),
             validate_names(Program1),
             validate_clauses(Program1, Program2),
             validate_type_definitions(Program2, Program3),
             validate_rule_types(Program3)
           ),
           Faults),
    (   has_error(Faults)
    ->  Program-Warnings = Program3-[]
    ;   analyse(Program3, Program),
        phrase(( validate_storage_promises(Program), validate_reachability(Program) ), Warnings)
    ),
    append(Faults, Warnings, Unordered),
    sort(2, @=<, Unordered, Findings).

% The passes for priorities are loaded when a program first needs them.
priorities(Program0, Program) -->
    (   { program_rules(Program0, Rules), member(Rule, Rules), has_priority(Rule) }
    ->  validate_priorities(Program0, Program)
    ;   { Program = Program0 }
    ).

% Each run_analysis has the name of an analysis, the analyses whose results it needs, and the pass that does it. The
% two hidden arguments of the grammar rules are the program before and after.
analyse(Program0, Program) :-
    common_analyses(Program0, Program1),
    (   has_priorities(Program1)
    ->  analyses_with_priorities(Program1, Program2)
    ;   analyses_in_textual_order(Program1, Program2)
    ),
    run_analysis(refiring, [effects, mutation, watching, guard_visibility, newer_partners, idempotence],
                 decide_refiring, Program2, Program).

common_analyses -->
    run_analysis(type_tests, [], add_type_tests),
    run_analysis(mutation, [], find_mutation),
    run_analysis(watching, [type_tests], find_watched_arguments),
    run_analysis(knowledge, [], add_theory),
    run_analysis(effects, [type_tests, knowledge], add_effects).

analyses_in_textual_order -->
    skip_analyses([precedence, deciding_heads]),
    run_analysis(guard_visibility, [effects], find_invisible_heads),
    run_analysis(repeated_guards, [effects], find_repeated_guards),
    run_analysis(failed_rules, [effects, mutation, guard_visibility], find_settled_rules),
    run_analysis(guard_reasoning, [effects, mutation, knowledge, guard_visibility, failed_rules], reason_about_guards),
    run_analysis(storage, [effects, mutation, knowledge, guard_visibility, guard_reasoning], find_never_stored),
    tried_occurrences,
    run_analysis(dependencies, [effects, mutation, guard_visibility], find_dependencies),
    run_analysis(newer_partners, [effects, tried_occurrences], find_newer_partners),
    run_analysis(idempotence, [effects, mutation, knowledge, guard_visibility, tried_occurrences],
                 find_idempotent_symbols).

% The analyses that are skipped rest on a constraint trying its rules in textual order.
analyses_with_priorities -->
    skip_analyses([ guard_visibility, repeated_guards, failed_rules, storage, dependencies, newer_partners,
                    idempotence
                  ]),
    run_analysis(precedence, [effects, mutation, guard_visibility], find_preceding_rules),
    run_analysis(guard_reasoning, [effects, knowledge, precedence], reason_under_priorities),
    run_analysis(deciding_heads, [], find_deciding_heads),
    tried_occurrences.

tried_occurrences -->
    run_analysis(tried_occurrences, [effects, repeated_guards, guard_reasoning, storage, deciding_heads],
                 find_tried_occurrences).
