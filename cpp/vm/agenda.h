// The jobs of the programs with priorities. They are taken by priority, and among equals in the order in which they
// came.
//
// A priority is a number, an atom for one that comes before all numbers, or nothing for one that comes after them.
#pragma once

#include "code/instruction.h"
#include "code/levels.h"

#include <cstddef>
#include <cstdint>
#include <vector>

namespace chrx {

class Agenda {
public:
    Agenda(Store& store, Terms& terms) : store_(store), levels_(store.queues(), terms) {}

    Levels& levels() { return levels_; }
    [[nodiscard]] bool is_in_use() const { return levels_.is_in_use(); }
    // Call this after levels have been added, and before jobs are scheduled at them.
    void fit_levels() { newest_.resize(levels_.heaps().empty() ? 0 : remembered); }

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
    Levels levels_;
    std::vector<Newest> newest_;
};

} // namespace chrx
