// What the engine keeps of the compounds that it has read from Prolog's heap.
//
// A compound that is read again and again gets `parts`, which is a native compound with the same arguments. The parts
// are forgotten when Prolog undoes a binding that they may reflect, and when setarg/3 may have changed the compound.
// They are not on the trail, because they have to outlast the failure of the guard that read them.

#pragma once

#include "store/objects.h"

#include <algorithm>
#include <vector>

namespace chrx {

class Readings {
public:
    // Changes whenever all parts are forgotten.
    [[nodiscard]] std::uint64_t period() const { return period_; }

    void keep(Handle& compound, Structure* parts) {
        kept_.push_back(&compound);
        compound.parts = parts;
    }

    void forget_after(Time time) {
        for (; !kept_.empty() && kept_.back()->parts->birth > time; kept_.pop_back()) {
            kept_.back()->parts = nullptr;
        }
    }

    void forget_all() {
        forget_after(0);
        ++period_;
    }

    // For a collection that looks only at the records born from `time` on.
    void drop_unmarked(Time time) {
        const auto first = std::ranges::lower_bound(kept_, time, {}, [](Handle* kept) { return kept->parts->birth; });
        kept_.erase(std::remove_if(first, kept_.end(), [](const Handle* kept) { return !kept->marked; }), kept_.end());
    }

    // How often a compound has been read again in a later period.
    std::int64_t repeats = 0;

private:
    std::vector<Handle*> kept_; // in the order of their parts' births
    std::uint64_t period_ = 1;
};

} // namespace chrx
