// Copies a plan from Prolog's heap into a tree of PlanNode, which is what the loader reads. Instructions keep the atoms
// of a plan, so the reader holds each atom that it has seen for as long as the engine lives.
#pragma once

#include "loader/plan.h"
#include "swipl/held_atoms.h"

namespace chrx {

class PlanReader {
public:
    // Raises an error for a plan of another version, and throws PlanError for a term that cannot be a plan.
    PlanNode read(term_t plan);

private:
    HeldAtoms atoms_;
};

} // namespace chrx
