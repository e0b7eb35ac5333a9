#include "engine/agenda.h"

#include <algorithm>
#include <utility>

namespace chrx {
namespace {

int tier(Value priority) {
    return priority.is_atom() ? 0 : priority.is_nothing() ? 2 : 1;
}

// A long double holds any small integer and any float exactly, wherever it is wider than a double.
std::optional<long double> native_number(Value priority) {
    if (priority.is_integer()) {
        return static_cast<long double>(priority.integer());
    }
    const auto* real = object_if<Float>(priority);
    return real != nullptr ? std::optional<long double>(real->number) : std::nullopt;
}

} // namespace

int Agenda::compare_in_general(Value left, Value right) {
    if (tier(left) != 1 || tier(right) != 1) {
        return tier(left) - tier(right);
    }
    const auto x = native_number(left);
    const auto y = native_number(right);
    return x && y ? static_cast<int>(*x > *y) - static_cast<int>(*x < *y) : terms_.compare(left, right);
}

const Level& Agenda::level(Value priority) {
    if (levels_.empty()) {
        levels_.push_back({Value(Atom{}), &store_.queues().insert(0), {}});
    }
    std::size_t rank = 0;
    for (const Level& level : levels_) {
        const int order = compare(level.priority, priority);
        if (order == 0) {
            return level;
        }
        rank += order < 0 ? 1 : 0;
    }
    Level& added = levels_.emplace_back(Level{priority, &store_.queues().insert(rank), {}});
    if (const auto* real = tier(priority) == 1 ? object_if<Float>(priority) : nullptr) {
        added.real = *real;
        added.priority = Value(&added.real);
    }
    return added;
}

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
    const Level* level = instruction.level;
    Job* job = make_job(static_cast<std::uint32_t>(instruction.y.constant().integer()),
                        level != nullptr ? level->priority : follow(frame[instruction.b]), instruction.count);
    for (std::size_t position = 0; position < instruction.count; ++position) {
        job->heads()[position] = instruction.operands[position].read(frame);
    }
    if (level != nullptr) {
        append(job, *level->queue);
    } else {
        Queue& heap = store_.queues().heap();
        store_.set_queue(heap, meld(heap.first, job), nullptr);
    }
}

void Agenda::add_woken(Constraint* constraint) {
    Job* job = make_job(Job::rescheduling, levels_.front().priority, 1);
    job->heads()[0] = Value(constraint);
    append(job, *levels_.front().queue);
}

inline bool Agenda::precedes(const Job& left, const Job& right) {
    const int order = compare(left.priority, right.priority);
    return order < 0 || (order == 0 && left.birth < right.birth);
}

inline Queue* Agenda::next_queue() {
    Queue* queue = store_.queues().first_occupied();
    Queue& heap = store_.queues().heap();
    return heap.first != nullptr && queue != &heap && precedes(*heap.first, *queue->first) ? &heap : queue;
}

// A job that is taken loses its links, or one that the trail holds would keep every later job alive.
Job* Agenda::take(const Job* bound) {
    while (Queue* queue = next_queue()) {
        Job* job = queue->first;
        if (bound != nullptr && compare(job->priority, bound->priority) >= 0) {
            return nullptr;
        }
        if (queue == &store_.queues().heap()) {
            store_.set_queue(*queue, meld_children(job), nullptr);
        } else {
            store_.set_queue(*queue, job->next.as<Job>(), job == queue->last ? nullptr : queue->last);
            store_.link(job, job->next, nullptr);
        }
        if (is_live(*job)) {
            return job;
        }
    }
    return nullptr;
}

bool Agenda::would_take(Value priority, const Job* bound) {
    const Queue* queue = next_queue();
    return (queue == nullptr || compare(priority, queue->first->priority) < 0) &&
           (bound == nullptr || compare(priority, bound->priority) < 0);
}

// The heap is a pairing heap: a job comes before its `child`, and before all that follow that child by `next`.
// These two are roots, and only `right` is sure to be there.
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

// In pairs from the front, and then the pairs from the back. Many jobs lose a head before they have any children.
Job* Agenda::meld_children(Job* root) {
    Job* pairs = nullptr;
    Job* single = nullptr;
    for (Job *job = root->child.as<Job>(), *next = nullptr; job != nullptr; job = next) {
        next = job->next.as<Job>();
        if (job->child.is_nothing() && !is_live(*job)) {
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
