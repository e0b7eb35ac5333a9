:- module(chrx_foreign,
          [ load_plan/1, add_variant/3, use_variant/2, activate/5, resume/5, notice_binding/3, wake/4, candidate/5,
            all_stored/5, watchers/3, open_batch/1, close_batch/2, collect_if_due/1, native_memory/2,
            identifiers/4, census/5, start_meter/1, stop_meter/1, charge_before/2, counters/3, rule_in_progress/4,
            latest_last_goal/2, backtrack/4, define_procedure/2, link_procedure/3, procedure_state/2, code_version/1,
            forget_procedures/0, call_procedure/4, keep_atom/1, begin_mutation_watch/0, end_mutation_watch/0,
            may_skip_engine/0, pay_for_translator/1, constant_hash/2
          ]).

/** <module> Load the C++ engine, and document its predicates

The engine is written in cpp/, and cpp/swipl/ defines the predicates below in this module. Their arguments have the same
names throughout:

  - State is the term in the global variable `chrx_state`. Each thread has its own. Prolog undoes the engine's changes
    to it on backtracking, and that is how the engine finds out how far to undo its store.
  - Key is the atom that names a compiled program, and Symbol counts that program's declared constraints from 1.
  - Next is left unbound if the rules have finished. Otherwise it is a *request*, which asks trampoline.pl to do
    something that only Prolog can.
*/

:- set_module(base(system)).

:- multifile user:file_search_path/2, user:exception/3, prolog:message//1.
:- dynamic user:file_search_path/2.

user:file_search_path(chrx_lib, Folder) :-
    module_property(chrx_foreign, file(File)),
    file_directory_name(File, Here),
    current_prolog_flag(arch, Architecture),
    atomic_list_concat([Here, '../../../lib', Architecture], /, Folder).

% qsave_program/2 can save only a library that was loaded as foreign(Name). This folder comes first, so that a checkout
% does not get the engine of an installed pack.
:- asserta(user:file_search_path(foreign, chrx_lib('.'))).

prolog:message(chrx_not_built(Root)) -->
    [ 'The engine of chrx has not been built for this machine. To build it, run this in ~w:'-[Root], nl,
      'cmake -B build -DCMAKE_BUILD_TYPE=Release && cmake --build build'
    ].

% A ball that is no error/2 term ends the loading, which spares the user an error for each missing predicate.
:- (   absolute_file_name(chrx_lib(chrx), _, [file_type(executable), access(read), file_errors(fail)])
   ->  true
   ;   prolog_load_context(directory, Here),
       absolute_file_name('../../..', Root, [relative_to(Here)]),
       throw(chrx_not_built(Root))
   ).

:- use_foreign_library(foreign(chrx)).

% The macro PREDICATE of the C++ interface cannot hide a predicate from the debugger. A saved state runs this again.
hide_foreign_predicates :-
    forall(( current_predicate(chrx_foreign:Name/Arity),
             functor(Head, Name, Arity),
             predicate_property(chrx_foreign:Head, foreign),
             predicate_property(chrx_foreign:Head, implementation_module(chrx_foreign))
           ),
           '$hide'(chrx_foreign:Name/Arity)).

:- initialization(hide_foreign_predicates, now).

user:exception(undefined_global_variable, chrx_state, retry) :-
    start_afresh.

start_afresh :-
    first_state(State),
    nb_setval(chrx_state, State).

% The hook above serves the threads that are running already. It is no use under a depth limit, which stops it too.
:- thread_initialization(start_afresh).

%!  load_plan(+Plan:compound) is det.
%
%   Checks Plan and loads it for the calling thread, with an empty store.

%!  add_variant(+Key:atom, +Number:positive_integer, +Plan:compound) is det.
%!  use_variant(+Key:atom, +Number:nonneg) is semidet.
%
%   A variant is other code for the same store. The program's own is number 0. They hold for the calling thread.

%!  activate(+State:compound, +Key:atom, +Symbol:positive_integer, +Constraint:callable, -Next:compound) is semidet.
%
%   Calls Constraint, which is of the program's Symbol-th symbol.

%!  resume(+State:compound, +Token:integer, +Ticket:blob, +Answer:callable, -Next:compound) is semidet.
%
%   Goes on after the request that had Token and Ticket. Answer is the goal that was run, `true` or `false`.

%!  backtrack(+State:compound, +Group:integer, -IsLast:boolean, -Next:callable) is semidet.
%
%   Runs the next alternative of a group of the engine's choices. If the last one fails, Next is the request `fail`.
%   The first call for a group only says that its stand-in is there, and Next is then usually `first`.

%!  notice_binding(+State:compound, +Name:integer, +Value:any) is semidet.
%
%   Tells the engine that the watched variable Name may have been bound. Fails if a guard may not do that.

%!  wake(+State:compound, +Name:integer, +Value:any, -Next:compound) is semidet.
%
%   Does what notice_binding/3 does, and then has the constraints on that variable try their rules again.

%!  candidate(+State:compound, +Key:atom, +Symbol:positive_integer, +Pattern:any, -Constraint:callable) is nondet.
%
%   Constraint is stored, newest first. Some of those that cannot unify with Pattern are left out.

%!  all_stored(+State:compound, +Key:atom, +Symbol:positive_integer, -Constraints:list, ?Tail:list) is det.
%
%   Constraints is a difference list of all stored constraints of the symbol. It shares its variables with the store.

%!  watchers(+State:compound, +Variable:var, -Watchers:list(compound)) is det.
%
%   Watchers has watcher(Identifier, Key, Constraint) for each stored constraint that is woken when Variable is
%   bound. Some may come twice.

%!  open_batch(+State:compound) is semidet.
%!  close_batch(+State:compound, -Next:compound) is semidet.
%
%   Between these two calls no rule with a priority fires. The first fails if such rules are waiting already.

%!  define_procedure(+Procedure:compound, +Plan:callable) is det.
%!  link_procedure(+Procedure:compound, +Key:atom, +Symbol:positive_integer) is det.
%
%   Tells the calling thread what to do for Procedure: to run Plan, to call Prolog if Plan is `in_prolog` or
%   `undefined`, or to call a constraint.
%   Procedure is procedure(Module, Head, Key). Key is [] unless Head is a host goal of that program.

%!  procedure_state(+Procedure:compound, -State:atom) is det.
%
%   State is `untranslated`, `clauses`, `constraint`, `in_prolog` or `undefined`. It is `lost` if the clauses have
%   not paid.

%!  forget_procedures is det.
%!  code_version(-Version:nonneg) is det.
%
%   The first makes all threads forget their translations. The second counts how often that has happened.

%!  call_procedure(+State:compound, +Module:atom, +Goal:callable, -Next:callable) is semidet.
%
%   Calls Goal in the engine. Next is `in_prolog` if the engine declines.

%!  keep_atom(+Atom:atomic) is det.
%
%   Adds one to the count of references to an atom or a blob, so that it is never collected.

%!  constant_hash(+Constant:atomic, -Hash:integer) is det.
%
%   Hash stands for the string or big number Constant in the index of a predicate.

%!  pay_for_translator(+Inferences:nonneg) is det.
%
%   The translator has spent this much. The engine asks for no more than the length of the run can justify.

%!  may_skip_engine is semidet.
%
%   Rules may run as clauses at present. They may not inside a guard, nor while a tool observes them.

%!  begin_mutation_watch is det.
%!  end_mutation_watch is semidet.
%
%   Between these two, all engines take it that no term is changed in place. The second fails in a goal that the engine
%   runs for its own needs.

%!  rule_in_progress(+State:compound, -Key:atom, -Rule:positive_integer, -Active:callable) is semidet.
%
%   The innermost rule that waits for Prolog or has raised an error, and its active constraint.

%!  latest_last_goal(-Key:atom, -Rule:positive_integer) is semidet.
%
%   The rule that has most recently left the engine with its last goal.

%!  collect_if_due(+State:compound) is det.
%
%   Enters the engine only so that it can collect garbage.

%!  native_memory(+State:compound, -Bytes:nonneg) is det.
%
%   What the calling thread's store takes, after a garbage collection.

%!  identifiers(+State:compound, +Key:atom, +Symbol:positive_integer, -Identifiers:list(integer)) is det.
%
%   Identifiers has the number of each constraint that all_stored/5 gives, in the same order.

%!  census(+State:compound, +Key:atom, +Symbol:positive_integer, -Stored:nonneg, -Peak:nonneg) is det.
%
%   The store has this many constraints of the symbol, and has had at most Peak since the meter was started.

%!  start_meter(+State:compound) is det.
%!  stop_meter(-Nanoseconds:nonneg) is det.
%
%   The meter divides the time of a profiled run among the rules. Starting it resets all counters and peaks. Stopping it
%   gives the time that belonged to no rule.

%!  charge_before(+State:compound, +Token:integer) is det.
%
%   The time goes to the rule of the innermost request that is still open and has a smaller token, if there is one.

%!  counters(+Key:atom, -Numbers:list(nonneg), -Counts:list(nonneg)) is det.
%
%   What the steps `tally` and `charge` of the program's variants have added up.
