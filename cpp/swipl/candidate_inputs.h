// One call into Prolog tries a guard on a whole run of candidates, which is called sifting. The guard's clause starts
// with candidate_inputs/1, and gets the arguments of one candidate after another by backtracking into it.
#pragma once

#include "swipl/prolog.h"

namespace chrx {

foreign_t candidate_inputs(term_t goal, int arity, control_t control);

} // namespace chrx
