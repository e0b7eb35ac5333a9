// Copies a native term, with new variables in place of its own.
//
// It gives up on a term that only Prolog can copy properly: one with a part on Prolog's heap that it cannot share, one
// with a watched variable whose attribute has to be copied, and one that is huge or deep.

#pragma once

#include "terms/terms.h"

namespace chrx {

class Copier {
public:
    enum class Like : std::uint8_t {
        CopyTerm,    // the copy shares the ground parts of the original
        CopyTermNat, // the same, and a watched variable is copied as a plain one
        Findall,     // the copy shares nothing, so it outlasts backtracking
    };

    Copier(Store& store, Terms& terms, Like like) : store_(store), terms_(terms), like_(like), start_(store.tick()) {}
    Copier(const Copier&) = delete;
    Copier& operator=(const Copier&) = delete;

    ~Copier() {
        for (const Value original : originals_) {
            original.as<Term>()->forward = {};
        }
    }

    // Nothing if it gives up.
    Value copy(Value term) { return copy(term, 0); }

private:
    Value copy(Value term, int depth);
    Value copy_leaf(Value leaf);

    Store& store_;
    Terms& terms_;
    Like like_;
    Time start_;
    Values originals_; // these stand for their copies until the copier ends, which keeps sharing and cycles
    int nodes_left_ = 10 * native_walk_limit;
};

} // namespace chrx
