// The agenda holds the jobs of the programs with priorities. A job stands for trying the rules of one priority on one
// stored constraint. Jobs are taken by priority, and among equals in the order in which they came.
//
// A job is live while all its heads are stored and its constraint has not been woken since. A job that is no longer
// live stays where it is, and is dropped when its turn comes. All changes are trailed.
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

    // Carries out the instruction `schedule`.
    void schedule(const Instruction& instruction, const Value* frame);
    // Gives a woken constraint one job, which comes before all others and will schedule its rules again. The
    // constraint's earlier jobs are no longer live.
    void add_woken(Constraint* constraint);

    // The next job that is still live, if it comes strictly before `bound`, which may be null.
    Job* take(const Job* bound);
    // True if a new job with this priority would be the next that take() gives.
    bool would_take(Value priority, const Job* bound);

private:
    // The newest job of some priority in a heap.
    struct Newest {
        Value priority;
        Job* job;
        const Queue* heap;
        std::uint64_t disturbances; // as counted when it was noted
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
