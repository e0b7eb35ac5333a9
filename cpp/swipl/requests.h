// The requests by which the engine has Prolog do what only Prolog can. prolog/chrx/runtime/trampoline.pl lists and
// serves them.

#pragma once

#include "swipl/runtime.h"
#include "swipl/workspace.h"

namespace chrx {

// Binds `next` to the request for this outcome, inside those for whatever else has come up. It stays unbound if the
// machine has finished and there is nothing else.
void make_request(Runtime& runtime, const Workspace& workspace, const Outcome& outcome, term_t next);

// Puts the inputs of the outcome's host goal in the references from `first` on.
void put_operands(const Workspace& workspace, const Outcome& outcome, term_t first);

} // namespace chrx
