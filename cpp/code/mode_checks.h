// Noticing a broken mode. Mode `+` mode_checks a ground argument, and library(chr) then matches it by unification. So
// for p(f(_)) it fires a rule for p(f(a)), which chrx does not. The user has to hear of that.
//
// Checking each call would walk every argument. But a variable can only change an answer where a match fails or a key
// is open, and there the engine has just looked at the term. So only those places check, and only what was
// declared_ground.
#pragma once

#include "terms/operand.h"
#include "terms/terms.h"

#include <cstdint>
#include <span>
#include <vector>

namespace chrx {

struct Symbol;

// The value in this place is that argument of a constraint of the symbol, or a part of it.
struct ModeCheck {
    Register place;
    const Symbol* symbol;
    std::uint32_t position; // counted from 0
};

// The mode_checks that one test or one key rests on.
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
