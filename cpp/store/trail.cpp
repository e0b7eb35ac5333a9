#include "store/trail.h"

#include <algorithm>
#include <new>
#include <unordered_map>
#include <utility>

namespace chrx {
namespace {

// Finds the changes that an earlier one in the same segment makes redundant.
class Repeats {
public:
    // Without memory it cannot tell, and keeping a change is always safe.
    bool is_repeat(const Change& change, Time segment) noexcept {
        try {
            return note(change, segment);
        } catch (const std::bad_alloc&) {
            return false;
        }
    }

private:
    bool note(const Change& change, Time segment) {
        if (change.type == Change::Type::Grown || change.type == Change::Type::Requeued) {
            std::vector<Time>& noted = change.type == Change::Type::Grown ? relations_ : queues_;
            if (change.detail >= noted.size()) {
                noted.resize(change.detail + 1);
            }
            return std::exchange(noted[change.detail], segment + 1) == segment + 1;
        }
        // Most fields are set once, from nothing. Not looking those up leaves at most two changes for a field, unless
        // it is a job's link.
        if (change.type == Change::Type::Assigned && (!change.old.is_nothing() || change.object->kind == Kind::Job)) {
            const Value* field = reinterpret_cast<const Value*>(change.object) + change.detail;
            return std::exchange(fields_[field], segment + 1) == segment + 1;
        }
        return false;
    }

    std::vector<Time> relations_;
    std::vector<Time> queues_;
    std::unordered_map<const Value*, Time> fields_;
};

} // namespace

std::span<Checkpoint> Trail::from(Time choice) {
    const auto found = std::ranges::lower_bound(checkpoints_, choice, {}, &Checkpoint::time);
    const bool is_there = found != checkpoints_.end() && found->time == choice && found->is_choice();
    return {is_there ? found : checkpoints_.end(), checkpoints_.end()};
}

// The stand-in of a group of choices restores the state in which the next entry began.
void Trail::tidy(const std::function<bool(StateNumber)>& is_restorable) {
    std::size_t kept_checkpoints = 0;
    std::size_t kept_changes = 0;
    std::size_t next_entry = 0;
    Repeats repeats;
    for (std::size_t number = 0; number < checkpoints_.size(); ++number) {
        const Checkpoint checkpoint = checkpoints_[number];
        const bool is_last = number + 1 == checkpoints_.size();
        const std::size_t end = is_last ? changes_.size() : checkpoints_[number + 1].first_change;
        while (next_entry < checkpoints_.size() && (next_entry < number || checkpoints_[next_entry].is_choice())) {
            ++next_entry;
        }
        if (number == 0 || next_entry == checkpoints_.size() || is_restorable(checkpoints_[next_entry].state_number)) {
            checkpoints_[kept_checkpoints] = checkpoint;
            checkpoints_[kept_checkpoints++].first_change = kept_changes;
        }
        const Time segment = checkpoints_[kept_checkpoints - 1].time;
        for (std::size_t next = checkpoint.first_change; next < end; ++next) {
            const Change change = changes_[next];
            if (!change.is_younger_than(segment) && !repeats.is_repeat(change, segment)) {
                changes_[kept_changes++] = change;
            }
        }
    }
    changes_.resize(kept_changes);
    checkpoints_.resize(kept_checkpoints);
    boundary_ = checkpoints_.empty() ? 0 : checkpoints_.back().time;
}

} // namespace chrx
