// Noticing that an argument with mode `+` is not ground.
//
// Mode `+` declares that an argument is ground, and library(chr) then matches it by unification. So if a program calls
// p(f(_)) all the same, library(chr) fires a rule for p(f(a)), and chrx does not. The user has to be warned of that.
//
// Checking each call would walk every argument. But a variable can change an answer only where a match fails or where a
// key has a variable in it, and there the engine has just looked at the term. So only those places make checks.
#pragma once

#include "terms/operand.h"
#include "terms/terms.h"

#include <cstdint>
#include <span>
#include <vector>

namespace chrx {

struct Symbol;

// One value to check. The register `place` holds argument `position` of a constraint of the symbol, or a part of it.
struct ModeCheck {
    Register place;
    const Symbol* symbol;
    std::uint32_t position; // counted from 0
};

// The checks for all the values that one test or one key looks at.
class ModeChecks {
public:
    void add(std::span<const ModeCheck> more) { all_.insert(all_.end(), more.begin(), more.end()); }
    [[nodiscard]] std::span<const ModeCheck> all() const { return all_; }
    [[nodiscard]] bool empty() const { return all_.empty(); }

    // Reports each one whose value in `places` is not ground, unless its symbol has been reported.
    void check(const Value* places, Terms& terms, Host& host) const;

    // Whether two terms that are not identical could be told apart by a variable. This looks only at their tops.
    [[gnu::always_inline]] static bool may_unify(Value left, Value right) {
        left = follow(left);
        right = follow(right);
        if (is_variable(left) || is_variable(right)) {
            return true;
        }
        return !left.is_immediate() && !right.is_immediate() && !(is_known_ground(left) && is_known_ground(right)) &&
               compound_shape(left) == compound_shape(right);
    }

private:
    bool is_open(Value term, Terms& terms) const;

    std::vector<ModeCheck> all_;
    mutable std::uint64_t walks_ = 0;
};

} // namespace chrx
