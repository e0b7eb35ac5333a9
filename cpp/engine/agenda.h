// The jobs of the programs with priorities. They are taken by priority, and among equals in the order in which they
// came.
//
// A priority is a number, an atom for one that comes before all numbers, or nothing for one that comes after them.
#pragma once

#include "engine/instruction.h"
#include "engine/terms.h"

#include <cstddef>
#include <cstdint>
#include <deque>

namespace chrx {

// A static priority. All programs share it.
struct Level {
    Value priority;
    Queue* queue;
    Float real; // what `priority` points at, if it is a float
};

class Agenda {
public:
    Agenda(Store& store, Terms& terms) : store_(store), terms_(terms) {}

    // `priority` is not a handle.
    const Level& level(Value priority);
    [[nodiscard]] bool is_in_use() const { return !levels_.empty(); }

    // Carries out the instruction of that name.
    void schedule(const Instruction& instruction, const Value* frame);
    // Its job is to schedule it again, and comes before all others.
    void add_woken(Constraint* constraint);

    // The next job whose heads are all alive, if it comes strictly before `bound`, which may be null.
    Job* take(const Job* bound);
    // A new job with this priority would be taken next.
    bool would_take(Value priority, const Job* bound);

private:
    [[gnu::always_inline]] int compare(Value left, Value right) {
        if (left.is_integer() && right.is_integer()) [[likely]] {
            return static_cast<int>(left.integer() > right.integer()) -
                   static_cast<int>(left.integer() < right.integer());
        }
        return compare_in_general(left, right);
    }
    int compare_in_general(Value left, Value right);
    Job* make_job(std::uint32_t task, Value priority, std::size_t heads);
    void append(Job* job, Queue& queue);
    bool precedes(const Job& left, const Job& right);
    Queue* next_queue();
    Job* meld(Job* left, Job* right);
    Job* meld_children(Job* root);

    Store& store_;
    Terms& terms_;
    std::deque<Level> levels_; // the first is for woken constraints
};

} // namespace chrx
