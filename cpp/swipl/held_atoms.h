// Keeps Prolog's atom collector away from the atoms that native records hold. An atom is registered once, when it first
// comes into the engine, and is unregistered when a collection of the native heap finds that nothing holds it.
#pragma once

#include "store/value.h"
#include "swipl/prolog.h"

#include <array>
#include <cstddef>
#include <unordered_map>
#include <utility>
#include <vector>

namespace chrx {

class HeldAtoms {
public:
    HeldAtoms() = default;
    HeldAtoms(const HeldAtoms&) = delete;
    HeldAtoms& operator=(const HeldAtoms&) = delete;
    ~HeldAtoms() { keep_only({}); }

    Value hold(atom_t atom) {
        if (recent(atom) != atom && held_.emplace(atom, false).second) {
            PL_register_atom(atom);
        }
        recent(atom) = atom;
        return Value(Atom{atom});
    }

    void keep_only(const std::vector<Atom>& atoms) {
        for (const Atom atom : atoms) {
            if (const auto found = held_.find(static_cast<atom_t>(atom)); found != held_.end()) {
                found->second = true;
            }
        }
        for (auto next = held_.begin(); next != held_.end();) {
            if (std::exchange(next->second, false)) {
                ++next;
            } else {
                PL_unregister_atom(next->first);
                next = held_.erase(next);
            }
        }
        recent_.fill(0);
    }

    // A guess that includes the atoms themselves.
    [[nodiscard]] std::size_t bytes() const { return held_.size() * 128; }

private:
    atom_t& recent(atom_t atom) { return recent_[atom % recent_.size()]; }

    std::unordered_map<atom_t, bool> held_; // true while keep_only() finds it in use
    std::array<atom_t, 251> recent_{};
};

} // namespace chrx
