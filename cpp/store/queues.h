// Where the agenda keeps its jobs: a queue for each static priority, and heaps for the dynamic ones. The queues are
// ranked by priority, and a bit for each rank says whether that queue has a job, so the most urgent is found at once.
#pragma once

#include "store/objects.h"

#include <bit>
#include <cstddef>
#include <cstdint>
#include <deque>
#include <vector>

namespace chrx {

struct Queue {
    Job* first = nullptr; // of a heap, the root
    Job* last = nullptr;
    Time trailed = 0;
    std::uint32_t number = 0; // never changes
    std::uint32_t rank = 0;   // its place among those that are not heaps
    bool is_heap = false;
};

class Queues {
public:
    std::deque<Queue>& all() { return queues_; }

    // Counts the times that jobs have left a heap other than from its top, which backtracking and the collector cause.
    // A pointer to a job inside a heap is good only while this number stays the same.
    std::uint64_t disturbances = 0;

    Queue& add_heap() {
        return queues_.emplace_back(Queue{.number = static_cast<std::uint32_t>(queues_.size()), .is_heap = true});
    }

    // A new queue, just before the one that has this rank.
    Queue& insert(std::size_t rank) {
        ranked_.reserve(ranked_.size() + 1);
        occupied_.resize(ranked_.size() / word_bits + 1);
        Queue& added = queues_.emplace_back(Queue{.number = static_cast<std::uint32_t>(queues_.size())});
        ranked_.insert(ranked_.begin() + static_cast<std::ptrdiff_t>(rank), &added);
        for (; rank < ranked_.size(); ++rank) {
            Queue& queue = *ranked_[rank];
            queue.rank = static_cast<std::uint32_t>(rank);
            set(queue, queue.first, queue.last);
        }
        return added;
    }

    void set(Queue& queue, Job* first, Job* last) {
        queue.first = first;
        queue.last = last;
        if (queue.is_heap) {
            return;
        }
        std::uint64_t& word = occupied_[queue.rank / word_bits];
        const std::uint64_t bit = std::uint64_t{1} << (queue.rank % word_bits);
        word = first != nullptr ? word | bit : word & ~bit;
    }

    // The first in rank that has a job.
    Queue* first_occupied() {
        for (std::size_t word = 0; word < occupied_.size(); ++word) {
            if (occupied_[word] != 0) {
                return ranked_[word * word_bits + std::countr_zero(occupied_[word])];
            }
        }
        return nullptr;
    }

private:
    static constexpr std::size_t word_bits = 64;

    std::deque<Queue> queues_;
    std::vector<Queue*> ranked_;
    std::vector<std::uint64_t> occupied_; // a bit for each rank
};

} // namespace chrx
