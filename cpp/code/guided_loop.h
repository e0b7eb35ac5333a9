// A guided loop is a loop over partners that may ask cheaper joins, its guides, which candidates are worth trying.
// vm/guidance.h says how the loop and its guides take turns.
#pragma once

#include "store/relation.h"

#include <cstddef>
#include <cstdint>
#include <vector>

namespace chrx {

struct GuidedLoop {
    const Index* index = nullptr; // that the loop follows; none for a scan
    Chain chain;
    std::vector<const Relation*> links; // that the guides pass through on the way to their answers
    std::int64_t first_credit = 0;
    std::int64_t first_allowance = 0;
    bool keeps_answers = false; // not where setarg/3 could change a match unnoticed
};

// A guided loop keeps its state in the registers just below its candidate, in this order.
struct GuidanceRegisters {
    static constexpr std::size_t credit = 0;
    static constexpr std::size_t allowance = 1;
    static constexpr std::size_t asked = 2;   // the time at which the guides began, while their answers count
    static constexpr std::size_t answers = 3; // a list of watchers
    static constexpr std::size_t registers = 4;
};

} // namespace chrx
