:- module(chrx_facts, [program_fact/3, program_with_facts/3, run_analysis/5, skip_analyses/3]).

/** <module> What the analyses have found out about a program

An analysis records each result as a *fact*, which is a ground key with a value:

    never_stored(sum/2) - [Rule1, Rule2]        these two rules remove every sum/2 before it is stored

The table below declares every key, the type of its value, and the one analysis that produces it. Later passes ask with
program_fact/3. If that fails, the analysis has run and has not found that fact. It never fails because of a slip in
the compiler: a key that is not in the table raises an error, and so does a key whose analysis has not run yet.

Each analysis is started by run_analysis/5 with a list of the analyses that it needs. While it runs it can read only
their facts and its own, so the lists in compiler/compile.pl cannot leave out a fact that is used.
*/

:- set_module(base(system)).

:- use_module(library(apply), [foldl/4]).
:- use_module(library(assoc), [get_assoc/3, put_assoc/4]).
:- use_module(library(error), [existence_error/2, must_be/2, permission_error/3]).
:- use_module(library(lists), [append/3, member/2]).
:- use_module(program, [program_facts/2, set_program_fields/3]).

:- meta_predicate run_analysis(+, +, 2, +, -).

% fact(Key, Type, Analysis). The file Analysis.pl, in compiler/analysis/ or compiler/priorities/, says what the fact
% means. In a key, Rule is a rule's number, Position is that of one of its heads, and Symbol is a Name/Arity.
fact(heads(_Symbol),                        list(pair),             effects).
fact(invisible_in_guard(_Rule, _Position),  oneof([true]),          guard_visibility).
fact(sometimes_invisible(_Symbol),          oneof([true]),          guard_visibility).
fact(may_be_missed(_Symbol),                oneof([true]),          guard_visibility).
fact(repeated(_Rule, _Position),            compound,               repeated_guards).
fact(tried_unseen(_Rule, _Position),        oneof([true]),          failed_rules).
fact(settled(_Symbol),                      list(pair),             failed_rules).
fact(removing_rules(_Symbol),               pair,                   precedence).
fact(cannot_fire(_Rule, _Position),         pair,                   guard_reasoning).
fact(entailed(_Rule, _Position),            list(positive_integer), guard_reasoning).
fact(matched(_Rule),                        list(positive_integer), guard_reasoning).
fact(never_stored(_Symbol),                 list(compound),         storage).
fact(storage_advice(_Symbol),               callable,               storage).
fact(deciding_head(_Rule),                  positive_integer,       deciding_heads).
fact(status(_Rule, _Position),              callable,               tried_occurrences).
fact(never_fires(_Rule),                    list(pair),             tried_occurrences).
fact(dropped(_Rule),                        list(positive_integer), tried_occurrences).
fact(keys(_Symbol),                         list(list(integer)),    dependencies).
fact(set_semantics(_Symbol),                oneof([true]),          dependencies).
fact(effects(_Symbol),                      list(callable),         newer_partners).
fact(meets_newer_partner(_Rule, _Position), oneof([true]),          newer_partners).
fact(idempotent(_Symbol),                   oneof([true]),          idempotence).
fact(refiring(_Rule),                       callable,               refiring).

% A program's `facts` are facts(Running, Readable, Table). Running is the analysis in progress, or `none`. Readable are
% the analyses whose facts may be asked for, and Table is an assoc from keys to values.

%!  program_fact(+Program:compound, +Key:ground, ?Value:any) is semidet.
%
%   An analysis has found Value for Key.
%
%   @error existence_error(program_fact, Key) if the table has no such key.
%   @error permission_error(read, program_fact, Key) if its analysis has not run, or is not among those that the running
%   one has said it needs.

program_fact(Program, Key, Value) :-
    declared(Key, _, Analysis),
    program_facts(Program, facts(_, Readable, Table)),
    (   memberchk(Analysis, Readable)
    ->  get_assoc(Key, Table, Found),
        Value = Found
    ;   permission_error(read, program_fact, Key)
    ).

declared(Key, Type, Analysis) :-
    (   ground(Key),
        fact(Key, Type, Analysis)
    ->  true
    ;   existence_error(program_fact, Key)
    ).

%!  program_with_facts(+Facts:list(pair), +Program0:compound, -Program:compound) is det.
%
%   Adds each Key-Value. Only the analysis that the table names for Key may do so, and Value must have the declared
%   type.

program_with_facts(Facts, Program0, Program) :-
    program_facts(Program0, facts(Running, Readable, Table0)),
    foldl(add_fact(Running), Facts, Table0, Table),
    set_program_fields([facts(facts(Running, Readable, Table))], Program0, Program).

add_fact(Running, Key-Value, Table0, Table) :-
    declared(Key, Type, Analysis),
    (   Analysis == Running
    ->  must_be(Type, Value),
        put_assoc(Key, Table0, Value, Table)
    ;   permission_error(add, program_fact, Key)
    ).

%!  run_analysis(+Name:atom, +Needs:list(atom), :Pass:callable, +Program0:compound, -Program:compound) is det.
%
%   Runs call(Pass, Program0, Program) as the analysis Name. Needs are the analyses whose results it uses, whether those
%   are facts or fields of the records.
%
%   @error existence_error(finished_analysis, Needed) if one of Needs has neither run nor been skipped.

run_analysis(Name, Needs, Pass, Program0, Program) :-
    program_facts(Program0, facts(_, Finished, _)),
    (   member(Needed, Needs),
        \+ memberchk(Needed, Finished)
    ->  existence_error(finished_analysis, Needed)
    ;   with_access(Name, [Name|Needs], Program0, Program1),
        call(Pass, Program1, Program2),
        with_access(none, [Name|Finished], Program2, Program)
    ).

%!  skip_analyses(+Names:list(atom), +Program0:compound, -Program:compound) is det.
%
%   These analyses do not apply to the program. They count as having run and found nothing.

skip_analyses(Names, Program0, Program) :-
    program_facts(Program0, facts(_, Finished, _)),
    append(Names, Finished, Readable),
    with_access(none, Readable, Program0, Program).

with_access(Running, Readable, Program0, Program) :-
    program_facts(Program0, facts(_, _, Table)),
    set_program_fields([facts(facts(Running, Readable, Table))], Program0, Program).
