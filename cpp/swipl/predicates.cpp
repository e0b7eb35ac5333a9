// The foreign predicates that run rules. prolog/chrx/runtime/foreign.pl documents them.
#include "swipl/call_from_prolog.h"
#include "swipl/candidate_inputs.h"
#include "swipl/definition.h"
#include "swipl/entry.h"
#include "swipl/procedure_predicates.h"
#include "swipl/store_predicates.h"
#include "swipl/stress.h"

namespace chrx {
namespace {

// False if a guard is binding a head variable.
bool notice(Runtime& runtime, Variable* variable, term_t value) {
    const Binding verdict = variable != nullptr ? runtime.machine.notice_binding(*variable) : Binding::Allowed;
    check(verdict != Binding::Raises || PL_instantiation_error(value));
    return verdict == Binding::Allowed;
}

bool first_state(term_t result) {
    const References state(1);
    Entry::put_first_state(state[0]);
    return PL_unify(result, state[0]);
}

bool activate(term_t state, term_t key, term_t symbol_number, term_t constraint, term_t next) {
    Runtime& runtime = Runtime::current();
    const Symbol& symbol = symbol_in(program_in(runtime, key), symbol_number);
    Entry entry(runtime, state);
    const CallFromProlog call(runtime, symbol.heat, symbol.program->module, symbol.functor);
    const Values values = entry.take_arguments(constraint, 0, symbol.arity);
    return entry.finish(runtime.machine.activate(symbol, {values.data(), values.size()}), next);
}

bool resume(term_t state, term_t token, term_t /*ticket*/, term_t answer, term_t next) {
    static const atom_t failure = PL_new_atom("false");
    Runtime& runtime = Runtime::current();
    Entry entry(runtime, state);
    const Suspension* suspension = runtime.machine.reclaim(number_in(token));
    if (suspension == nullptr) {
        raise_error("not_waiting");
    }
    const Instruction* site = suspension->site;
    const Op op = site != nullptr ? site->op : Op::halt;
    atom_t atom = 0;
    if (op == Op::test && PL_get_atom(answer, &atom) && atom == failure) {
        return entry.finish(runtime.machine.resume_with_failure(*suspension), next);
    }
    Values results;
    if ((op == Op::goal || op == Op::last_goal || op == Op::test) && site->goal->results > 0) {
        const term_t goal = PL_new_term_ref();
        check(goal != 0 && PL_get_arg(2, answer, goal) && PL_get_arg(1, goal, goal));
        results = entry.take_arguments(goal, site->count, site->goal->results);
    }
    return entry.finish(runtime.machine.resume(*suspension, {results.data(), results.size()}), next);
}

// The first call only tells the engine that the stand-in is there. The group may have been withdrawn before that.
std::optional<bool> confirm_stand_in(Runtime& runtime, Time group, term_t is_last, term_t next) {
    if (runtime.unconfirmed_group == group) {
        static const atom_t first = PL_new_atom("first");
        runtime.unconfirmed_group = 0;
        return PL_unify_atom(next, first) && PL_unify_bool(is_last, false);
    }
    const auto found = runtime.withdrawn.find(group);
    if (found == runtime.withdrawn.end()) {
        return std::nullopt;
    }
    const References parts(2);
    check(PL_put_uint64(parts[0], found->second) && PL_cons_functor_v(parts[0], functor_named("resume", 2), parts[0]));
    runtime.withdrawn.erase(found);
    return PL_unify(next, parts[0]) && PL_unify_bool(is_last, true);
}

// If the group's last alternative fails, Prolog has to hear that it was the last. So that failure becomes a request.
bool backtrack(term_t state, term_t group, term_t is_last, term_t next) {
    Runtime& runtime = Runtime::current();
    if (const std::optional<bool> confirmed = confirm_stand_in(runtime, number_in(group), is_last, next)) {
        return *confirmed;
    }
    Entry entry(runtime, state, Entry::Collecting::NotYet);
    bool is_used_up = false;
    const bool has_succeeded = entry.finish(entry.backtrack_in(number_in(group), is_used_up), next);
    return (has_succeeded || (is_used_up && PL_unify_atom_chars(next, "fail"))) && PL_unify_bool(is_last, is_used_up);
}

// A bound variable must have some watcher until it has been woken, so it gets an empty one if it has none. That is how
// wake() tells the first report of a binding from a later one, which can only come from a copy of the variable.
bool notice_binding(term_t state, term_t variable_name, term_t value) {
    Runtime& runtime = Runtime::current();
    const Entry entry(runtime, state);
    Variable* variable = runtime.store.variable_named(number_in(variable_name));
    const bool was_unbound = variable != nullptr && variable->forward.is_nothing();
    if (!notice(runtime, variable, value)) {
        return false;
    }
    if (was_unbound && !variable->forward.is_nothing() && variable->watchers.is_nothing()) {
        runtime.store.assign(variable, variable->watchers, Value(runtime.store.make<Watcher>()));
    }
    return true;
}

// A copy has the attribute of its original, so its binding is reported under the same name. Nothing is lost if it is
// unified with the original or with another copy, as bagof/3 does, or gets the value that the original has.
bool wake(term_t state, term_t variable_name, term_t value, term_t next) {
    const Time name = number_in(variable_name);
    Runtime& runtime = Runtime::current();
    Entry entry(runtime, state);
    Variable* variable = runtime.store.variable_named(name);
    const bool was_woken = variable != nullptr && !variable->forward.is_nothing() && variable->watchers.is_nothing();
    if (!notice(runtime, variable, value)) {
        return false;
    }
    if (variable != nullptr && !variable->forward.is_nothing() && !was_woken) {
        return entry.finish(runtime.machine.wake(*variable), next);
    }
    const Workspace& workspace = entry.workspace();
    runtime.bridge.has_met_copy = workspace.name_on(value) != name &&
                                  (!was_woken || runtime.bridge.compare(Value(variable), workspace.take(value)) != 0);
    return entry.finish({}, next);
}

bool open_batch(term_t state) {
    Runtime& runtime = Runtime::current();
    const Entry entry(runtime, state);
    return runtime.machine.open_batch();
}

bool close_batch(term_t state, term_t next) {
    Runtime& runtime = Runtime::current();
    Entry entry(runtime, state);
    return entry.finish(runtime.machine.close_batch(), next);
}

// Every entry collects garbage if that is due, so there is nothing more to do.
bool collect_if_due(term_t state) {
    const Entry entry(Runtime::current(), state);
    return true;
}

} // namespace
} // namespace chrx

// The predicates that are defined by PREDICATE have registered themselves by now.
extern "C" [[gnu::visibility("default")]] install_t install_chrx() {
    using namespace chrx;
    define<first_state>("first_state");
    define<activate>("activate");
    define<resume>("resume");
    define<backtrack>("backtrack");
    define<notice_binding>("notice_binding");
    define<wake>("wake");
    define<open_batch>("open_batch");
    define<close_batch>("close_batch");
    define<collect_if_due>("collect_if_due");
    define("candidate_inputs", 1, candidate_inputs, PL_FA_NONDETERMINISTIC);
    define_procedure_predicates();
    define_store_predicates();
    define_stress_predicates();
    Runtime::end_with_their_engines();
}
