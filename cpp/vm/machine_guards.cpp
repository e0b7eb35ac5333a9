// The part of Machine that protects a rule from its own guard.
//
// A guard is Prolog code, so it may bind variables and call constraints. But it should only ask. While it runs, its
// rule waits in a suspension, and the machine looks at those suspensions to see what a binding or a call may do.
#include "vm/machine.h"

#include <algorithm>

namespace chrx {
namespace {

Suspension* guard_around(const Suspension* inner) {
    return inner != nullptr ? inner->guard : nullptr;
}

} // namespace

// A head variable is one that a head of the guard's rule watches. Those heads are the constraints in its frame.
Binding Machine::guards_verdict(const Variable& variable) const {
    const auto since = static_cast<Time>(variable.watched_since.integer());
    for (const Suspension* guard = guard_around(store_.roots.suspended); guard != nullptr && guard->birth > since;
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

bool Machine::guards_conceal(const Constraint* constraint) const {
    for (const Suspension* guard = guard_around(store_.roots.suspended);
         guard != nullptr && guard->birth > constraint->birth; guard = guard_around(guard->outer)) {
        if (guard->site->goal->conceals && guard->frame->registers()[0] == Value(constraint)) {
            return true;
        }
    }
    return false;
}

// A guard may not put a constraint on a head variable either, since that restricts the variable as a binding does.
bool Machine::guards_admit(const Symbol& symbol, const Value* arguments) {
    Values variables;
    for (const std::uint32_t position : symbol.watched) {
        terms_.add_variables(arguments[position], variables);
    }
    return std::ranges::all_of(variables, [this](Value variable) {
        const auto* record = object_if<Variable>(variable);
        return record == nullptr || guards_verdict(*record) == Binding::Allowed;
    });
}

// Binding a copy of the variable reports it too, as copies have the same attribute. The original is then unchanged.
Binding Machine::notice_binding(Variable& variable) {
    if (!variable.forward.is_nothing()) {
        return Binding::Allowed;
    }
    const Value value = host_.take_again(*variable.handle.as<Handle>());
    if (value == Value(&variable)) {
        return Binding::Allowed;
    }
    const Binding verdict = guards_verdict(variable);
    if (verdict == Binding::Allowed) {
        indexer_.bind(variable, value);
    }
    return verdict;
}

} // namespace chrx
