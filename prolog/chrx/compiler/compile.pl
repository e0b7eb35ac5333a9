:- module(chrx_compile, [compile_terms/5, terms_program/5, program_plan/4, has_error/1, is_silenced/2]).

/** <module> The compiler's passes, in order
*/

:- set_module(base(system)).

:- use_module(library(apply), [foldl/4, maplist/2]).
:- use_module(library(lists), [append/3, member/2]).
:- autoload(library(listing), [portray_clause/1]).
:- use_module('../base/settings', [with_standard_flags/1]).
:- use_module('../program/program', [has_priorities/1, has_priority/1, program_option/3, program_rules/2]).
:- use_module(syntax/preprocessors, [preprocess//4]).
:- use_module(syntax/parse, [parse_program//4]).
:- autoload('validate/priorities', [check_priorities//2]).
:- use_module(validate/heads, [check_heads//2]).
:- use_module(validate/names, [check_names//1]).
:- use_module(validate/clauses, [check_clauses//2]).
:- autoload('validate/slips', [add_slips/4]).
:- use_module(validate/type_definitions, [check_type_definitions//2]).
:- use_module(validate/rule_types, [check_rule_types//1]).
:- use_module(analysis/type_checks, [add_type_checks/2]).
:- use_module(analysis/mutation, [find_mutation/2]).
:- use_module(analysis/watching, [find_watched_arguments/2]).
:- use_module(analysis/knowledge, [add_theory/2]).
:- use_module(analysis/effects, [add_effects/2]).
:- use_module(analysis/concealment, [find_concealment/2]).
:- use_module(analysis/repeated_guards, [find_repeated_guards/2]).
:- use_module(analysis/subrules, [find_settled_rules/2]).
:- autoload('analysis/precedence', [find_preceding_rules/2]).
:- use_module(analysis/guard_reasoning, [reason_about_guards/2, reason_under_priorities/2]).
:- use_module(analysis/storage, [find_never_stored/2, check_storage_promises//1]).
:- use_module(analysis/fates, [decide_fates//2]).
:- use_module(analysis/dependencies, [find_dependencies/2]).
:- use_module(analysis/observation, [find_observed/2]).
:- use_module(analysis/idempotence, [find_idempotent_symbols/2]).
:- use_module(analysis/refiring, [decide_refiring/2]).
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
%   One of them leaves the file without a program.

has_error(Findings) :-
    member(finding(error, _, What), Findings),
    What \= not_a_rule(_),
    What \= name_of_builtin(_),
    !.

%!  is_silenced(+Program:compound, +Finding:compound) is semidet.

is_silenced(Program, finding(warning, _, _)) :-
    program_option(Program, verbosity, off).

%!  terms_program(+Terms:list(pair), +Module:atom, +Source:atom, -Program:compound, -Findings:list(compound)) is det.
%
%   Findings are finding(error|warning, Place, What), in the order of their places. After an error, Program has not
%   been analysed.

terms_program(Terms, Module, Source, Program, Findings) :-
    phrase(( parse_program(Terms, Module, Source, Parsed),
             priorities(Parsed, Program0),
             check_heads(Program0, Program1),
             check_names(Program1),
             check_clauses(Program1, Program2),
             check_type_definitions(Program2, Program3),
             check_rule_types(Program3)
           ),
           Faults),
    (   has_error(Faults)
    ->  Program-Warnings = Program3-[]
    ;   phrase(analyse(Program3, Program), Warnings)
    ),
    append(Faults, Warnings, Unordered),
    sort(2, @=<, Unordered, Findings).

% The passes for priorities are loaded when a program first needs them.
priorities(Program0, Program) -->
    (   { program_rules(Program0, Rules), member(Rule, Rules), has_priority(Rule) }
    ->  check_priorities(Program0, Program)
    ;   { Program = Program0 }
    ).

analyse(Program0, Program) -->
    { foldl(call, [add_type_checks, find_mutation, find_watched_arguments, add_theory, add_effects], Program0, Program1) },
    (   { has_priorities(Program1) }
    ->  analyse_with_priorities(Program1, Program)
    ;   analyse_refined(Program1, Program)
    ).

% The other analyses rest on the order in which a constraint tries its rules.
analyse_with_priorities(Program0, Program) -->
    { foldl(call, [find_preceding_rules, reason_under_priorities], Program0, Program1) },
    decide_fates(Program1, Program2),
    { decide_refiring(Program2, Program) }.

analyse_refined(Program0, Program) -->
    { foldl(call, [find_concealment, find_repeated_guards, find_settled_rules, reason_about_guards, find_never_stored],
            Program0, Program1)
    },
    check_storage_promises(Program1),
    decide_fates(Program1, Program2),
    { foldl(call, [find_dependencies, find_observed, find_idempotent_symbols, decide_refiring], Program2, Program) }.
