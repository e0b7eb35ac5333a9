#include "vm/agenda.h"

#include <algorithm>
#include <utility>

namespace chrx {
namespace {

// Later than any time: the constraint has been woken, and waits to be scheduled again.
constexpr std::int64_t soon = std::int64_t{1} << 61U;

} // namespace

inline Job* Agenda::make_job(std::uint32_t task, Value priority, std::size_t heads) {
    auto* job = store_.make<Job>(heads);
    job->birth = store_.tick();
    job->size = static_cast<std::uint16_t>(heads);
    job->task = task;
    job->priority = priority;
    return job;
}

inline void Agenda::append(Job* job, Queue& queue) {
    if (queue.last != nullptr) {
        store_.link(queue.last, queue.last->next, job);
    }
    store_.set_queue(queue, queue.last != nullptr ? queue.first : job, job);
}

void Agenda::schedule(const Instruction& instruction, const Value* frame) {
    Queue& queue = *instruction.level->queue;
    Job* job =
        make_job(instruction.task, queue.is_heap ? follow(frame[instruction.priority]) : instruction.level->priority,
                 instruction.count);
    for (std::size_t position = 0; position < instruction.count; ++position) {
        job->heads()[position] = instruction.operands[position].read(frame);
    }
    if (queue.is_heap) {
        push(job, queue);
    } else {
        append(job, queue);
    }
}

void Agenda::set_rescheduled(Constraint* constraint, std::int64_t time) {
    store_.assign(constraint, store_.relation_of(constraint).rescheduled(constraint), Value::of_integer(time));
}

void Agenda::add_woken(Constraint* constraint) {
    if (store_.relation_of(constraint).rescheduled(constraint).integer() == soon) {
        return;
    }
    set_rescheduled(constraint, soon);
    Job* job = make_job(Job::rescheduling, levels_.for_woken().priority, 1);
    job->heads()[0] = Value(constraint);
    append(job, *levels_.for_woken().queue);
}

inline bool Agenda::precedes(const Job& left, const Job& right) {
    const int order = levels_.compare(left.priority, right.priority);
    return order < 0 || (order == 0 && left.birth < right.birth);
}

inline Queue* Agenda::next_queue() {
    Queue* queue = store_.queues().first_occupied();
    for (const auto& heap : levels_.heaps()) {
        const Job* root = heap->queue->first;
        if (root != nullptr && (queue == nullptr || precedes(*root, *queue->first)) &&
            std::ranges::all_of(heap->needs, &Relation::newest)) {
            queue = heap->queue;
        }
    }
    return queue;
}

// A job that is taken loses its links, or one that the trail holds would keep every later job alive.
Job* Agenda::take(const Job* bound) {
    while (Queue* queue = next_queue()) {
        Job* job = queue->first;
        if (bound != nullptr && levels_.compare(job->priority, bound->priority) >= 0) {
            return nullptr;
        }
        if (queue->is_heap) {
            store_.set_queue(*queue, meld_children(job), nullptr);
            forget(job);
        } else {
            store_.set_queue(*queue, job->next.as<Job>(), job == queue->last ? nullptr : queue->last);
            store_.link(job, job->next, nullptr);
        }
        if (store_.is_live(*job)) {
            if (job->task == Job::rescheduling) {
                set_rescheduled(job->heads()[0].as<Constraint>(), static_cast<std::int64_t>(store_.tick()));
            }
            return job;
        }
    }
    return nullptr;
}

bool Agenda::would_take(Value priority, const Job* bound) {
    const Queue* queue = next_queue();
    return (queue == nullptr || levels_.compare(priority, queue->first->priority) < 0) &&
           (bound == nullptr || levels_.compare(priority, bound->priority) < 0);
}

inline Agenda::Newest& Agenda::newest_near(Value priority) {
    return newest_[(priority.bits() >> 1U) % remembered];
}

// The job has left its heap, so push() must not hang another below it.
inline void Agenda::forget(const Job* job) {
    if (Newest& newest = newest_near(job->priority); newest.job == job) {
        newest = {};
    }
}

// The heap is a pairing heap: a job comes before its `child`, and before all that follow that child by `next`. Jobs of
// one priority tend to be many. Hung one below the other, they come out again with next to no comparisons.
void Agenda::push(Job* job, Queue& heap) {
    const std::uint64_t disturbances = store_.queues().disturbances;
    Newest& newest = newest_near(job->priority);
    if (newest.heap == &heap && newest.priority == job->priority && newest.disturbances == disturbances) {
        meld(newest.job, job);
    } else {
        store_.set_queue(heap, meld(heap.first, job), nullptr);
    }
    newest = {job->priority, job, &heap, disturbances};
}

// Joins two heaps and gives the new root. `left` may be null. The job that comes later must be a root.
inline Job* Agenda::meld(Job* left, Job* right) {
    if (left == nullptr) {
        return right;
    }
    if (precedes(*right, *left)) {
        std::swap(left, right);
    }
    store_.link(right, right->next, left->child.as<Job>());
    store_.link(left, left->child, right);
    return left;
}

// Joins the children of a root that has been taken: in pairs from the front, and then the pairs from the back. Many
// jobs lose a head before they have any children, and those are dropped on the way.
Job* Agenda::meld_children(Job* root) {
    Job* pairs = nullptr;
    Job* single = nullptr;
    for (Job *job = root->child.as<Job>(), *next = nullptr; job != nullptr; job = next) {
        next = job->next.as<Job>();
        if (job->child.is_nothing() && !store_.is_live(*job)) {
            forget(job);
            continue;
        }
        if (single == nullptr) {
            single = job;
        } else {
            Job* pair = meld(std::exchange(single, nullptr), job);
            store_.link(pair, pair->next, std::exchange(pairs, pair));
        }
    }
    while (pairs != nullptr) {
        single = meld(single, std::exchange(pairs, pairs->next.as<Job>()));
    }
    if (single != nullptr) {
        store_.link(single, single->next, nullptr);
    }
    store_.link(root, root->child, nullptr);
    return single;
}

} // namespace chrx
