// Finding out how far Prolog has backtracked, and how far it still can.
//
// The state term's first argument is epoch(Blob, Base, Mark1, ..., MarkN). Each entry binds the next mark to its stamp,
// and backtracking unbinds it, so Base plus the number of bound marks names the state that Prolog is in. A full epoch
// is replaced by setarg/3. Once Prolog's collectors release its blob, no choice point can lead back into it.
#pragma once

#include "store/trail.h"
#include "swipl/lifelines.h"

#include <cstddef>

namespace chrx {

class BacktrackDetector {
public:
    static constexpr std::size_t position_in_state = 1;

    static void put_first_epoch(term_t epoch);

    // Gives the stamp that Prolog is at, and moves it on to the next. The two references are scratch.
    Stamp advance(term_t state, term_t epoch, term_t mark);

    [[nodiscard]] bool is_restorable(Stamp stamp) const;
    // Only during an entry. The entries before it can then be released.
    void end_epoch();
    Lifelines& lifelines() { return epochs_; }

private:
    void catch_up(term_t epoch, term_t mark);
    void start_epoch(term_t epoch);
    void bind_mark(term_t epoch, term_t mark);

    term_t state_ = 0;
    Stamp base_ = 0;
    std::size_t bound_ = 0;
    Lifelines epochs_; // but for the first
};

} // namespace chrx
