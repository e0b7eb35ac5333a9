// The foreign predicates that run rules and read the store. prolog/chrx/runtime/foreign.pl documents them.
#include "swipl/candidate_inputs.h"
#include "swipl/definition.h"
#include "swipl/entry.h"
#include "swipl/enumeration.h"
#include "swipl/reports.h"
#include "swipl/stress.h"
#include "swipl/tool_predicates.h"

#include <memory>

namespace chrx {
namespace {

// The arguments of a term from `first` on, counted from 0.
Values take_arguments(const Entry& entry, term_t term, std::size_t first, std::size_t count) {
    Values values;
    const term_t argument = PL_new_term_ref();
    for (std::size_t position = first; position < first + count; ++position) {
        check(argument != 0 && (PL_get_arg(position + 1, term, argument) || PL_type_error("compound", term)));
        values.push_back(entry.workspace().take(argument));
    }
    return values;
}

// False if a guard is binding a head variable.
bool notice(Runtime& runtime, Variable* variable, term_t value) {
    const Binding verdict = variable != nullptr ? runtime.machine.notice_binding(*variable) : Binding::Allowed;
    check(verdict != Binding::Raises || PL_instantiation_error(value));
    return verdict == Binding::Allowed;
}

bool first_state(term_t arguments) {
    const References state(1);
    Entry::put_first_state(state[0]);
    return PL_unify(arguments, state[0]);
}

bool load_plan(term_t arguments) {
    Runtime::current().load(arguments);
    return true;
}

bool activate(term_t arguments) {
    Runtime& runtime = Runtime::current();
    const Symbol& symbol = symbol_in(program_in(runtime, arguments + 1), arguments + 2);
    Entry entry(runtime, arguments);
    const Values values = take_arguments(entry, arguments + 3, 0, symbol.arity);
    return entry.finish(runtime.machine.activate(symbol, {values.data(), values.size()}), arguments + 4);
}

bool resume(term_t arguments) {
    static const atom_t failure = PL_new_atom("false");
    const term_t answer = arguments + 3;
    Runtime& runtime = Runtime::current();
    Entry entry(runtime, arguments);
    const Suspension* suspension = runtime.machine.reclaim(number_in(arguments + 1));
    if (suspension == nullptr || suspension->site == nullptr) {
        raise_error("not_waiting");
    }
    const Instruction& site = *suspension->site;
    atom_t atom = 0;
    if (PL_get_atom(answer, &atom) && atom == failure) {
        return entry.finish(runtime.machine.resume_with_failure(*suspension), arguments + 4);
    }
    Values results;
    if (site.op != Op::unify && site.op != Op::choice && site.goal->results > 0) {
        const term_t goal = PL_new_term_ref();
        check(goal != 0 && PL_get_arg(2, answer, goal) && PL_get_arg(1, goal, goal));
        results = take_arguments(entry, goal, site.count, site.goal->results);
    }
    return entry.finish(runtime.machine.resume(*suspension, {results.data(), results.size()}), arguments + 4);
}

// A bound variable has watchers until it is woken, if only an empty one. That tells its binding from a copy's.
bool notice_binding(term_t arguments) {
    Runtime& runtime = Runtime::current();
    const Entry entry(runtime, arguments);
    Variable* variable = runtime.store.variable_named(number_in(arguments + 1));
    const bool was_unbound = variable != nullptr && variable->forward.is_nothing();
    if (!notice(runtime, variable, arguments + 2)) {
        return false;
    }
    if (was_unbound && !variable->forward.is_nothing() && variable->watchers.is_nothing()) {
        runtime.store.assign(variable, variable->watchers, Value(runtime.store.make<Watcher>()));
    }
    return true;
}

// A copy has the attribute of its original, so its binding is reported under the same name. Nothing is lost if it is
// unified with the original or with another copy, as bagof/3 does, or gets the value that the original has.
bool wake(term_t arguments) {
    const Time name = number_in(arguments + 1);
    const term_t value = arguments + 2;
    Runtime& runtime = Runtime::current();
    Entry entry(runtime, arguments);
    Variable* variable = runtime.store.variable_named(name);
    const bool was_over = variable != nullptr && !variable->forward.is_nothing() && variable->watchers.is_nothing();
    if (!notice(runtime, variable, value)) {
        return false;
    }
    if (variable != nullptr && !variable->forward.is_nothing() && !was_over) {
        return entry.finish(runtime.machine.wake(*variable), arguments + 3);
    }
    const Workspace& workspace = entry.workspace();
    runtime.bridge.has_met_copy = workspace.name_on(value) != name &&
                                  (!was_over || runtime.bridge.compare(Value(variable), workspace.take(value)) != 0);
    return entry.finish({}, arguments + 3);
}

bool open_batch(term_t arguments) {
    Runtime& runtime = Runtime::current();
    const Entry entry(runtime, arguments);
    return runtime.machine.open_batch();
}

bool close_batch(term_t arguments) {
    Runtime& runtime = Runtime::current();
    Entry entry(runtime, arguments);
    return entry.finish(runtime.machine.close_batch(), arguments + 1);
}

bool keep_house(term_t arguments) {
    const Entry entry(Runtime::current(), arguments);
    return true;
}

bool native_memory(term_t arguments) {
    Runtime& runtime = Runtime::current();
    const Entry entry(runtime, arguments);
    return PL_unify_uint64(arguments + 1, runtime.collection_policy.collect_fully());
}

bool watchers(term_t arguments) {
    static const functor_t watcher_functor = functor_named("watcher", 3);
    Runtime& runtime = Runtime::current();
    const Entry entry(runtime, arguments);
    const References parts(4);
    check(PL_put_term(parts[3], arguments + 2));
    const auto* variable = object_if<Variable>(entry.workspace().take(arguments + 1));
    for (auto* next = variable != nullptr ? variable->watchers.as<Watcher>() : nullptr; next != nullptr;
         next = next->next) {
        if (is_live(*next)) {
            const Symbol& symbol = runtime.machine.indexer().symbol_of(next->constraint);
            put_constraint(entry.workspace(), parts[2], symbol, next->constraint->arguments());
            check(PL_put_uint64(parts[0], next->constraint->birth) &&
                  PL_put_atom(parts[1], static_cast<atom_t>(symbol.program->key)) &&
                  PL_cons_functor_v(parts[0], watcher_functor, parts[0]));
            if (!append(parts[3], parts[0])) {
                return false;
            }
        }
    }
    return PL_unify_nil(parts[3]);
}

bool all_stored(term_t arguments) {
    Runtime& runtime = Runtime::current();
    const References list(2);
    const term_t tail = list[0];
    check(PL_put_term(tail, arguments + 3));
    if (const Program* program = runtime.find(atom_in(arguments + 1))) {
        const Entry entry(runtime, arguments);
        Enumeration enumeration(runtime, entry.workspace(), symbol_in(*program, arguments + 2), list[1]);
        while (!enumeration.is_finished()) {
            enumeration.put_next(runtime, entry.workspace(), list[1]);
            if (!append(tail, list[1])) {
                return false;
            }
        }
    }
    return PL_unify(tail, arguments + 4);
}

bool next_candidate(term_t arguments, std::unique_ptr<Enumeration>& enumeration) {
    Runtime& runtime = Runtime::current();
    const Program* program = runtime.find(atom_in(arguments + 1));
    if (enumeration == nullptr && program == nullptr) {
        return false;
    }
    const Entry entry(runtime, arguments);
    if (enumeration == nullptr) {
        enumeration = std::make_unique<Enumeration>(runtime, entry.workspace(), symbol_in(*program, arguments + 2),
                                                    arguments + 3);
    }
    enumeration->restore(runtime);
    if (enumeration->is_finished()) {
        return false;
    }
    const References constraint(1);
    enumeration->put_next(runtime, entry.workspace(), constraint[0]);
    return PL_unify(arguments + 4, constraint[0]);
}

foreign_t candidate(term_t arguments, int /*arity*/, control_t control) {
    std::unique_ptr<Enumeration> enumeration;
    if (PL_foreign_control(control) != PL_FIRST_CALL) {
        enumeration.reset(static_cast<Enumeration*>(PL_foreign_context_address(control)));
    }
    if (PL_foreign_control(control) == PL_PRUNED) {
        return TRUE;
    }
    if (!guarded([&] { return next_candidate(arguments, enumeration); })) {
        return FALSE;
    }
    return enumeration->is_finished() ? TRUE : _PL_retry_address(enumeration.release());
}

} // namespace
} // namespace chrx

extern "C" [[gnu::visibility("default")]] install_t install_chrx() {
    using namespace chrx;
    define("first_state", 1, deterministic<first_state>);
    define("load_plan", 1, deterministic<load_plan>);
    define("watchers", 3, deterministic<watchers>);
    define("activate", 5, deterministic<activate>);
    define("resume", 5, deterministic<resume>);
    define("notice_binding", 3, deterministic<notice_binding>);
    define("wake", 4, deterministic<wake>);
    define("open_batch", 1, deterministic<open_batch>);
    define("close_batch", 2, deterministic<close_batch>);
    define("keep_house", 1, deterministic<keep_house>);
    define("native_memory", 2, deterministic<native_memory>);
    define("all_stored", 5, deterministic<all_stored>);
    define("candidate", 5, candidate, PL_FA_NONDETERMINISTIC);
    define("candidate_inputs", 1, candidate_inputs, PL_FA_NONDETERMINISTIC);
    define_tool_predicates();
    define_report_predicates();
    define_stress_predicates();
    Runtime::end_with_their_engines();
}
