// The foreign predicate candidate_inputs/1, which lets one call into Prolog try a guard on a whole run of candidates.
// Such a test is called batched here, and is the step `sift` of a plan. The guard's clause starts with this predicate.
// Each time the guard fails, Prolog backtracks into it, and it gives the arguments of the next candidate.
#pragma once

#include "swipl/prolog.h"

namespace chrx {

foreign_t candidate_inputs(term_t goal, int arity, control_t control);

} // namespace chrx
