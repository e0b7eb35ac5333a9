#include "swipl/runtime.h"

#include "swipl/definition.h"

#include <bit>
#include <memory>
#include <mutex>
#include <unordered_map>

namespace chrx {
namespace {

// An engine can move between threads, so a thread's shortcut to it may outlive it. The slot is then empty.
struct RuntimeSlot {
    int engine;
    std::unique_ptr<Runtime> runtime;
};

struct RuntimeSlots {
    std::mutex mutex;
    std::unordered_map<int, std::shared_ptr<RuntimeSlot>> by_engine;
};

// Never destroyed: when the process ends, Prolog is gone before the atoms could be given back.
RuntimeSlots& slots() {
    static RuntimeSlots& all = *std::make_unique<RuntimeSlots>().release();
    return all;
}

std::shared_ptr<RuntimeSlot> slot_of(int engine) {
    const std::scoped_lock lock(slots().mutex);
    std::shared_ptr<RuntimeSlot>& slot = slots().by_engine[engine];
    if (slot == nullptr) {
        slot = std::make_shared<RuntimeSlot>(RuntimeSlot{engine, std::make_unique<Runtime>()});
    }
    return slot;
}

// The listeners after this one may still call constraints, and then start with a new state.
int end_runtime(void* /*closure*/) {
    std::unique_lock lock(slots().mutex);
    const auto ended = slots().by_engine.extract(PL_thread_self());
    lock.unlock();
    if (!ended || ended.mapped() == nullptr) {
        return TRUE;
    }
    ended.mapped()->runtime = nullptr;
    return guarded([] { return Builtin("start_afresh", 0, "chrx_foreign").call(0); }) ? TRUE : FALSE;
}

void with_plan(Runtime& runtime, term_t plan, const std::function<void(const PlanNode&)>& load) {
    if (runtime.is_busy) {
        raise_error("busy");
    }
    runtime.suspend_test();
    try {
        load(runtime.reader.read(plan));
    } catch (const PlanError& error) {
        const References reason(1);
        check(PL_put_chars(reason[0], PL_STRING | REP_UTF8, static_cast<std::size_t>(-1), error.what()));
        raise_error("malformed_plan", {reason[0]});
    }
}

} // namespace

Runtime& Runtime::current() {
    thread_local std::shared_ptr<RuntimeSlot> shortcut;
    std::shared_ptr<RuntimeSlot>& slot = shortcut;
    const int engine = PL_thread_self();
    if (slot == nullptr || slot->engine != engine || slot->runtime == nullptr) {
        slot = slot_of(engine);
    }
    return *slot->runtime;
}

// A global hook, because those run after the engine's own exit hooks, which may still call constraints. Prolog's
// header says that a hook returns nothing, but Prolog reads a result, and skips the later listeners unless it is true.
void Runtime::end_with_their_engines() {
    PL_thread_at_exit(std::bit_cast<void (*)(void*)>(&end_runtime), nullptr, TRUE);
}

Program& Runtime::load(term_t plan) {
    Program* program = nullptr;
    with_plan(*this, plan, [&](const PlanNode& node) { program = &machine.add_program(loader.load_program(node)); });
    for (auto next = programs.begin(); next != programs.end();) {
        const bool is_replaced = next->second->is_replaced;
        collection_policy.count_garbage(is_replaced ? next->second->bytes() : 0);
        next = is_replaced ? programs.erase(next) : next + 1;
    }
    programs[static_cast<atom_t>(program->key)] = program;
    note_observers();
    return *program;
}

void Runtime::note_observers() {
    bridge.is_observed = std::ranges::any_of(programs, [](const auto& entry) { return entry.second->is_observed; });
}

void Runtime::define(Procedure& procedure, term_t plan) {
    with_plan(*this, plan,
              [&](const PlanNode& node) { machine.define(procedure, loader.load_predicate(node, procedure.arity)); });
}

void Runtime::add_variant(Program& program, std::size_t number, term_t plan) {
    with_plan(*this, plan,
              [&](const PlanNode& node) { machine.add_variant(program, number, loader.load_code(node, program)); });
}

} // namespace chrx
