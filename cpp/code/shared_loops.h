// Two short pieces of code that belong to no program. All programs call them.
#pragma once

#include "code/instruction.h"

namespace chrx {

// Reactivates each constraint in the list of watchers that register 0 holds.
const Instruction* waking_loop();

// Runs jobs until the agenda is empty. It does nothing if jobs are being held, since whoever holds them will run them.
// The result is a reference so that a call instruction can point at it, as it points at the entry of a symbol.
const Instruction* const& agenda_loop();

} // namespace chrx
