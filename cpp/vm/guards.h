// What a running guard forbids.
//
// A guard may bind variables and call constraints, but it should only ask. While Prolog runs one, its rule waits in a
// suspension, and the machine looks at those suspensions to see what a binding or a call may do.
//
// A guard that runs in the engine needs such a suspension too, but only if it comes to a constraint, a watched variable
// or a goal of Prolog's. Most never do. So it starts unannounced, and the machine announces it at those places.

#pragma once

#include "code/program.h"

namespace chrx {

// Makes the suspension for the guard that Roots::unannounced_guard names.
void add_guard_suspension(Store& store);

inline void announce_guard(Store& store) {
    if (store.roots.unannounced_guard != nullptr) [[unlikely]] {
        add_guard_suspension(store);
    }
}

// The innermost guard, which runs in the engine, has succeeded.
inline void end_guard(Store& store) {
    const Suspension* newest = store.roots.suspended;
    if (std::exchange(store.roots.unannounced_guard, nullptr) == nullptr && newest != nullptr &&
        newest->site != nullptr && newest->site->op == Op::begin_guard) {
        store.roots.suspended = newest->outer;
    }
}

// What binding this watched variable does now.
Binding guards_verdict(const Store& store, const Variable& variable);

// Whether a running guard hides this constraint from the rules.
bool guards_conceal(const Store& store, const Constraint* constraint);

// Whether a constraint of this symbol may be called with these arguments.
bool guards_admit(const Store& store, Terms& terms, const Symbol& symbol, const Value* arguments);

} // namespace chrx
