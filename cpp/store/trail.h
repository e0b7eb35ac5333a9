// The trail is the record of the changes that backtracking may have to undo.
//
// Prolog does not tell foreign code when it backtracks. So each entry from Prolog opens a checkpoint, and the next
// entry finds out which state Prolog is in and undoes the checkpoints after that state. Changes are undone newest
// first.
//
// Each choice point of the engine's own has a checkpoint too. Those that lie above the newest entry's checkpoint are
// open, and the engine backtracks to them by itself. When it returns to Prolog they become a group, for which one
// choice point of Prolog's stands in. vm/choices.h says more.
#pragma once

#include "store/relation.h"

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <span>

namespace chrx {

// A state of the store is known by the number of entries from Prolog that led to it.
using StateNumber = std::uint64_t;

// The parts of the state that each checkpoint saves whole.
struct Roots {
    Suspension* suspended = nullptr;
    std::size_t handles = 0;                        // slots in use in the handle table
    const Instruction* unannounced_guard = nullptr; // see vm/guards.h
    bool is_holding = false;            // the agenda is being worked on, or a batch is open, so new jobs only wait
    bool has_ordered_variables = false; // a rule has compared unbound variables in the standard order
};

struct Change {
    enum class Type : std::uint8_t {
        Assigned, // the field `detail` words into `object` held `old`
        Removed,  // the constraint `object` was stored
        Rekeyed,  // the constraint `object` had `old_key` in its index number `detail`
        Grown,    // relation number `detail` may have constraints newer than the checkpoint
        Requeued, // queue number `detail` ran from `object` to `old`
    };

    Object* object;
    Value old;
    std::uint32_t detail;
    Key old_key;
    Type type;

    [[nodiscard]] bool is_younger_than(Time time) const { return object != nullptr && object->birth > time; }
};

// A choice point of the engine's own. The time of its checkpoint names it.
struct Choice {
    const Instruction* alternative = nullptr; // where backtracking goes on; null if it only marks how far a cut reaches
    const Instruction* branch = nullptr;      // where the present branch began; null once the choice has been cut
    Value* registers = nullptr;               // its frame, while that is on the machine's stack
    Frame* frame = nullptr;                   // its frame, once that has been frozen
    Time group = 0;                           // the name of the oldest choice in its group; 0 if this is no choice
};

struct Checkpoint {
    StateNumber state_number; // the state that it restores
    Time time;                // what is born after it is simply forgotten
    std::size_t first_change;
    Roots roots;
    Choice choice;

    [[nodiscard]] bool is_choice() const { return choice.group != 0; }
};

class Trail {
public:
    // The caller fills in the state number, and the choice if there is one.
    [[gnu::always_inline]] Checkpoint& open(Time time, const Roots& roots) {
        make_room(checkpoints_);
        Checkpoint& checkpoint = checkpoints_.emplace_back();
        checkpoint.time = boundary_ = time;
        checkpoint.first_change = changes_.size();
        checkpoint.roots = roots;
        return checkpoint;
    }

    // These two need an entry to have begun.
    [[nodiscard]] Checkpoint& newest() { return checkpoints_.back(); }
    [[nodiscard]] bool has_open_choice() const { return checkpoints_.back().is_choice(); }

    // The checkpoint of this choice, and all newer ones. Empty if there is no such choice.
    [[nodiscard]] std::span<Checkpoint> from(Time choice);

    // Whether a change to something of this age has to be recorded.
    [[nodiscard]] bool covers(Time birth) const { return birth <= boundary_; }
    void record(const Change& change) {
        make_room(changes_);
        changes_.push_back(change);
    }

    // The newest checkpoint, if it has to be undone to reach `state_number`.
    [[nodiscard]] const Checkpoint* newest_from(StateNumber state_number) const {
        return !checkpoints_.empty() && checkpoints_.back().state_number >= state_number ? &checkpoints_.back()
                                                                                         : nullptr;
    }
    // The changes since the newest checkpoint have been undone.
    void forget_newest_changes() {
        changes_.resize(checkpoints_.back().first_change);
        unseen_from_ = std::min(unseen_from_, changes_.size());
    }

    // Drops the newest checkpoint, which has no changes.
    [[gnu::always_inline]] void drop_undone() {
        checkpoints_.pop_back();
        boundary_ = checkpoints_.empty() ? 0 : checkpoints_.back().time;
    }

    // The changes since the newest checkpoint now belong to the one before. Some may be to records that are younger
    // than that one. They are skipped when it is undone.
    [[gnu::always_inline]] void drop_newest() {
        const std::size_t first = checkpoints_.back().first_change;
        drop_undone();
        while (changes_.size() > first && changes_.back().is_younger_than(boundary_)) {
            changes_.pop_back();
            unseen_from_ = std::min(unseen_from_, changes_.size());
        }
    }

    // Merges each checkpoint that can no longer be restored into the one before, and drops the changes that the
    // remaining ones do not need.
    void tidy(const std::function<bool(StateNumber)>& is_restorable);

    // The collector has seen the changes before this position.
    [[nodiscard]] std::size_t unseen_from() const { return unseen_from_; }
    void note_all_seen() { unseen_from_ = changes_.size(); }

    [[nodiscard]] std::span<const Change> changes() const { return changes_; }
    [[nodiscard]] std::span<const Checkpoint> checkpoints() const { return checkpoints_; }
    [[nodiscard]] std::span<Checkpoint> checkpoints() { return checkpoints_; }
    [[nodiscard]] std::size_t bytes() const {
        return changes_.size() * sizeof(Change) + checkpoints_.size() * sizeof(Checkpoint);
    }

private:
    LargeVector<Change> changes_;
    LargeVector<Checkpoint> checkpoints_;
    Time boundary_ = 0;
    std::size_t unseen_from_ = 0;
};

} // namespace chrx
