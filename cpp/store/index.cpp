#include "store/index.h"

#include <bit>
#include <utility>

namespace chrx {

std::size_t Index::bytes() const {
    return array_.size() * sizeof(void*) + slots_.size() * sizeof(Slot);
}

// The members that it links to may have moved to a new key together, which it has not.
Constraint* Index::next_after_removed(Constraint* member) const {
    Constraint* linked = chain_.next_alive(member);
    if (link(member).insertions_by_age == insertions_by_age_) {
        return linked;
    }
    Constraint* by_key = chain_.first_before(newest(key_of(member)), member->birth);
    return by_key != nullptr && (linked == nullptr || by_key->birth > linked->birth) ? by_key : linked;
}

void Index::grow(Key key) {
    if (key.is_position()) {
        array_.resize(std::bit_ceil(key.bits() + 1));
        return;
    }
    const LargeVector<Slot> old = std::exchange(slots_, LargeVector<Slot>(2 * slots_.size()));
    mask_ = slots_.size() - 1;
    for (const Slot& slot : old) {
        if (slot.newest() != nullptr) {
            slots_[find(slot.key)] = slot;
        }
    }
}

// Moves back each later key whose probe sequence crosses the hole.
void Index::vacate(std::size_t hole) {
    for (std::size_t slot = (hole + 1) & mask_; slots_[slot].newest() != nullptr; slot = (slot + 1) & mask_) {
        if (((slot - slots_[slot].key.bits()) & mask_) >= ((slot - hole) & mask_)) {
            slots_[hole] = slots_[slot];
            hole = slot;
        }
    }
    slots_[hole] = {};
    --keys_;
}

} // namespace chrx
