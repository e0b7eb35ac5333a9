// Finds out how far Prolog has backtracked, and how far it still can.
//
// The states of the store are numbered by the entries from Prolog that led to them. The first argument of the state
// term is an epoch, epoch(Blob, Base, Mark1, ..., MarkN). Each entry binds the next mark, and backtracking unbinds it
// again. So Base plus the number of bound marks is the number of the state that Prolog is in.
//
// A full epoch is replaced by setarg/3. Its blob is a lifeline: once Prolog's collectors have released it, no choice
// point can lead back into that epoch, and the trail can forget its states.
#pragma once

#include "store/trail.h"
#include "swipl/lifelines.h"

#include <cstddef>

namespace chrx {

class BacktrackDetector {
public:
    static constexpr std::size_t position_in_state = 1;

    static void put_first_epoch(term_t epoch);

    // Gives the number of the state that Prolog is in, and binds the next mark. `epoch` and `mark` are for its own use.
    StateNumber advance(term_t state, term_t epoch, term_t mark);

    [[nodiscard]] bool is_restorable(StateNumber state_number) const;
    // Starts a new epoch early, so that Prolog can release the present one. Call this only during an entry.
    void end_epoch();
    Lifelines& lifelines() { return epochs_; }

private:
    void catch_up(term_t epoch, term_t mark);
    void start_epoch(term_t epoch);
    void bind_mark(term_t epoch, term_t mark);

    term_t state_ = 0;
    StateNumber base_ = 0;
    std::size_t bound_ = 0;
    Lifelines epochs_; // one for each epoch except the first, which has no blob
};

} // namespace chrx
