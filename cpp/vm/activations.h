// The rules that are in progress, for error messages. They are read from the frames of the waiting computations.
#pragma once

#include "vm/machine.h"

#include <functional>

namespace chrx {

struct Activation {
    const Place* place;
    const Value* arguments; // of the active constraint
};

// Visits those of the users' own rules, innermost first, until the visitor gives false.
void visit_activations(const Machine& machine, const Store& store, const std::function<bool(Activation)>& visit);

} // namespace chrx
