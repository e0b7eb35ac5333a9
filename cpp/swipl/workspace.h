// The term references that the bridge works with, and the only way to get at its terms.
//
// Prolog's collector follows every term reference of every foreign frame. If a reference is given a term that is then
// undone, while the reference lives on, the collector reads freed memory. That happens when a reference is written
// after a newer choice point or frame was made. So a reference is written only while its own frame is the newest:
//
// - each foreign predicate makes a workspace of its own, and never uses that of a call further out;
// - bridge_choices.cpp, the only code that undoes a frame, makes new references inside that frame.
#pragma once

#include "swipl/bridge.h"

namespace chrx {

class Workspace {
public:
    Workspace(Bridge& bridge, term_t state) : bridge_(bridge), outer_(bridge.references_) {
        const term_t first = PL_new_term_refs(Bridge::reference_count);
        check(first != 0);
        bridge_.use({state, first});
        bridge_.note_that_prolog_ran();
    }
    Workspace(const Workspace&) = delete;
    Workspace& operator=(const Workspace&) = delete;

    // Only an exception leaves notes behind.
    ~Workspace() {
        while (!bridge_.notes_.empty()) {
            bridge_.end_notes(PL_close_foreign_frame);
        }
        bridge_.use(outer_);
    }

    // Take a term from Prolog, and give one to it. Neither copies a term that is already on Prolog's heap.
    [[nodiscard]] Value take(term_t term) const { return bridge_.take(term); }
    void put(term_t term, Value value) const { bridge_.put(term, value); }

    [[nodiscard]] bool unify_argument(std::size_t position, term_t term, Value value) const {
        bridge_.put(bridge_.right_, value);
        return PL_unify_arg(position, term, bridge_.right_);
    }

    // The value of the engine's attribute on the term, if it has one.
    [[nodiscard]] std::optional<Time> name_on(term_t term) const { return bridge_.name_on(term); }

    // Two references for the caller, which keep their terms until the bridge is next used.
    [[nodiscard]] std::pair<term_t, term_t> scratch() const { return {bridge_.left_, bridge_.right_}; }

private:
    Bridge& bridge_;
    Bridge::Scratch outer_;
};

} // namespace chrx
