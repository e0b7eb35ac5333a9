// Copies plans out of Prolog, and keeps their atoms alive.
#pragma once

#include "loader/plan.h"
#include "swipl/held_atoms.h"

#include <cstddef>

namespace chrx {

class PlanReader {
public:
    // Raises an error for a plan of another version, and throws PlanError for one that is too large.
    PlanNode read(term_t plan);

private:
    PlanNode read(term_t term, int depth);
    static PlanNode read_literal(term_t term);

    HeldAtoms atoms_;
    std::size_t nodes_left_ = 0;
};

} // namespace chrx
