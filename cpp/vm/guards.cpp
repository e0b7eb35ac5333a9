#include "vm/guards.h"

#include <algorithm>

namespace chrx {
namespace {

Suspension* guard_around(const Suspension* inner) {
    return inner != nullptr ? inner->guard : nullptr;
}

} // namespace

// The guard's choice has the rule's frame. The suspension gets a copy, which is never resumed.
void add_guard_suspension(Store& store) {
    const Instruction* site = std::exchange(store.roots.unannounced_guard, nullptr);
    const std::span<Checkpoint> checkpoints = store.trail().checkpoints();
    const auto own = std::find_if(checkpoints.rbegin(), checkpoints.rend(),
                                  [site](const Checkpoint& checkpoint) { return checkpoint.choice.branch == site; });
    if (own == checkpoints.rend()) {
        return;
    }
    auto* frame = store.make<Frame>(site->live);
    frame->size = site->live;
    frame->resume = site;
    std::copy_n(own->choice.frame != nullptr ? own->choice.frame->registers().data() : own->choice.registers,
                frame->size, frame->registers().begin());
    auto* suspension = store.make<Suspension>();
    suspension->birth = store.tick();
    suspension->site = site;
    suspension->frame = frame;
    suspension->outer = std::exchange(store.roots.suspended, suspension);
    suspension->guard = suspension;
}

// A head variable is one that a head of the guard's rule watches. Those heads are the constraints in its frame.
Binding guards_verdict(const Store& store, const Variable& variable) {
    const auto since = static_cast<Time>(variable.watched_since.integer());
    for (const Suspension* guard = guard_around(store.roots.suspended); guard != nullptr && guard->birth > since;
         guard = guard_around(guard->outer)) {
        const auto registers = guard->frame->registers();
        for (auto* watcher = variable.watchers.as<Watcher>(); watcher != nullptr; watcher = watcher->next) {
            if (guard->site->goal->binding != Binding::Allowed && watcher->constraint != nullptr &&
                std::ranges::find(registers, Value(watcher->constraint)) != registers.end()) {
                return guard->site->goal->binding;
            }
        }
    }
    return Binding::Allowed;
}

bool guards_conceal(const Store& store, const Constraint* constraint) {
    for (const Suspension* guard = guard_around(store.roots.suspended);
         guard != nullptr && guard->birth > constraint->birth; guard = guard_around(guard->outer)) {
        if (guard->site->goal->conceals && guard->frame->registers()[0] == Value(constraint)) {
            return true;
        }
    }
    return false;
}

// A guard may not put a constraint on a head variable either, since that restricts the variable as a binding does.
bool guards_admit(const Store& store, Terms& terms, const Symbol& symbol, const Value* arguments) {
    Values variables;
    for (const std::uint32_t position : symbol.watched) {
        terms.add_variables(arguments[position], variables);
    }
    return std::ranges::all_of(variables, [&store](Value variable) {
        const auto* record = object_if<Variable>(variable);
        return record == nullptr || guards_verdict(store, *record) == Binding::Allowed;
    });
}

} // namespace chrx
