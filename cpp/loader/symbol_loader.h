// Lowers all that one symbol does: when a constraint of it is called, when one is woken, and in its jobs. The code has
// an entry for each of these. The entries for a call and for a wake-up both lead into the symbol's occurrences.
#pragma once

#include "loader/occurrence_loader.h"

#include <cstddef>
#include <vector>

namespace chrx {

// Where its entries are, while the instructions may still move.
struct Positions {
    std::size_t call = 0;
    std::size_t wake = 0;
    std::size_t early = 0;
    std::vector<std::size_t> tasks;
};

Positions load_symbol(Linkage& linkage, const Symbol& symbol, const PlanNode& declaration);
Entries entries_at(Code& code, const Symbol& symbol, const Positions& positions);

} // namespace chrx
