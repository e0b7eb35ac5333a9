// The hash of a term. Identical terms get the same hash, whether they are native, Prolog's, or a mixture. A hash is
// called open if a variable went into it, because a binding can then change it.
#pragma once

#include "store/mix.h"
#include "store/objects.h"

#include <bit>
#include <cmath>
#include <cstdint>

namespace chrx {

// Takes a term's nodes in preorder. It stops after a fixed number, which bounds the cost of a huge or cyclic key.
class Hasher {
public:
    void add(std::uint64_t word) {
        hash_ = mix(hash_, word);
        --budget_;
    }
    void add(Functor functor) { add(static_cast<std::uint64_t>(functor)); }
    void add(double number) { add(std::isnan(number) ? 0 : std::bit_cast<std::uint64_t>(number)); }
    // A watched variable hashes by identity. All others hash alike, since nothing tells when they change.
    void add(const Variable* variable) {
        add(variable != nullptr && variable->is_watched() ? Value(variable).bits() : 0);
        open_ = true;
    }

    [[nodiscard]] bool is_full() const { return budget_ <= 0; }
    [[nodiscard]] bool is_open() const { return open_; }
    [[nodiscard]] Value hash() const { return Value::of_bits(hash_ | 1U); }

private:
    std::uint64_t hash_ = 0;
    int budget_ = 256;
    bool open_ = false;
};

} // namespace chrx
