// The part of Bridge that lets the engine's choices undo changes to Prolog's terms.
//
// Prolog takes the notes itself, in a foreign frame, and discarding the frame undoes them. Most choices never change a
// term of Prolog's, so a frame is opened only for the first change after a choice. New terms and new slots of the
// handle table need none: after backtracking they are merely garbage.

#include "swipl/bridge.h"

namespace chrx {

// The frame gets references of its own, for the reason that workspace.h gives.
void Bridge::begin_notes() {
    constexpr std::int64_t price = 4;
    work += price;
    notes_.reserve(notes_.size() + 1 > notes_.capacity() ? 2 * notes_.size() + 1 : 0);
    const fid_t frame = PL_open_foreign_frame();
    check(frame != 0);
    noting_since_ = store_.tick();
    notes_.push_back({noting_since_, frame, store_.roots.handles, references_});
    const term_t first = PL_new_term_refs(reference_count);
    check(first != 0);
    use({references_.state, first});
}

void Bridge::end_notes(void (*end_frame)(fid_t)) {
    end_frame(notes_.back().frame);
    use(notes_.back().outer);
    notes_.pop_back();
    noting_since_ = notes_.empty() ? 0 : notes_.back().since;
}

void Bridge::undo_noted(Time choice) {
    while (noting_since_ > choice) {
        store_.roots.handles = notes_.back().handles;
        end_notes(PL_discard_foreign_frame);
    }
    ++moment_;
    store_.readings.forget_after(choice);
}

// The newest choice needs only the first frame that was opened after it.
void Bridge::merge_noted() {
    Trail& trail = store_.trail();
    while (!notes_.empty() &&
           (!trail.has_open_choice() || (notes_.size() > 1 && notes_[notes_.size() - 2].since > trail.newest().time))) {
        end_notes(PL_close_foreign_frame);
    }
}

} // namespace chrx
