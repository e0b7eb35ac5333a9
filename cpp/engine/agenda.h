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
#include <memory>
#include <vector>

namespace chrx {

// Where jobs are scheduled: at a static priority, or in a heap. All programs share these.
struct Level {
    Queue* queue;
    Value priority = {};
    Float real = {};                         // what `priority` points at, if it is a float
    std::vector<const Relation*> needs = {}; // a heap's jobs wait while one of these is empty
};

class Agenda {
public:
    Agenda(Store& store, Terms& terms) : store_(store), terms_(terms) {}

    // `priority` is not a handle.
    const Level& level(Value priority);
    const Level& heap(std::vector<const Relation*> needs);
    [[nodiscard]] bool is_in_use() const { return !levels_.empty(); }

    // Carries out the instruction of that name.
    void schedule(const Instruction& instruction, const Value* frame);
    // Its job is to schedule it again, and comes before all others. Its earlier jobs lapse.
    void add_woken(Constraint* constraint);

    // The next job that is still live, if it comes strictly before `bound`, which may be null.
    Job* take(const Job* bound);
    // A new job with this priority would be taken next.
    bool would_take(Value priority, const Job* bound);

private:
    // The newest job of some priority in a heap.
    struct Newest {
        Value priority;
        Job* job;
        const Queue* heap;
        std::uint64_t upheavals; // as counted when it was noted
    };
    static constexpr std::size_t remembered = 2048;

    [[gnu::always_inline]] int compare(Value left, Value right) {
        if (left.is_integer() && right.is_integer()) [[likely]] {
            return static_cast<int>(left.integer() > right.integer()) -
                   static_cast<int>(left.integer() < right.integer());
        }
        return compare_in_general(left, right);
    }
    int compare_in_general(Value left, Value right);
    Job* make_job(std::uint32_t task, Value priority, std::size_t heads);
    void set_rescheduled(Constraint* constraint, std::int64_t time);
    void append(Job* job, Queue& queue);
    bool precedes(const Job& left, const Job& right);
    Queue* next_queue();
    Newest& newest_near(Value priority);
    void forget(const Job* job);
    void push(Job* job, Queue& heap);
    Job* meld(Job* left, Job* right);
    Job* meld_children(Job* root);

    Store& store_;
    Terms& terms_;
    std::deque<Level> levels_; // the first is for woken constraints
    std::vector<std::unique_ptr<Level>> heaps_;
    std::vector<Newest> newest_;
};

} // namespace chrx
