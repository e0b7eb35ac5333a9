// The levels of the agenda, which are the places where a job can wait. Each static priority has a level with a queue.
// Jobs with dynamic priorities wait in levels that are heaps. The loader asks for the levels that a plan needs, and its
// instructions point at them, so a level never moves or goes away. All programs of one engine share the levels.
//
// A priority is a number, an atom for one that comes before all numbers, or nothing for one that comes after them.
#pragma once

#include "terms/terms.h"

#include <deque>
#include <memory>
#include <vector>

namespace chrx {

struct Level {
    Queue* queue;
    Value priority = {};
    Float real = {};                         // what `priority` points at, if it is a float
    std::vector<const Relation*> needs = {}; // a heap's jobs wait while one of these is empty
};

class Levels {
public:
    Levels(Queues& queues, Terms& terms) : queues_(queues), terms_(terms) {}

    // These two make the level if it is not there yet. `priority` is not a handle.
    const Level& level(Value priority);
    const Level& heap(std::vector<const Relation*> needs);

    // Whether a program with priorities has been loaded.
    [[nodiscard]] bool is_in_use() const { return !levels_.empty(); }
    // The level that comes before all others. It is there once the levels are in use.
    [[nodiscard]] const Level& for_woken() const { return levels_.front(); }
    [[nodiscard]] const std::vector<std::unique_ptr<Level>>& heaps() const { return heaps_; }

    // Compares two priorities. The result is negative if `left` is the more urgent.
    [[gnu::always_inline]] int compare(Value left, Value right) {
        if (left.is_integer() && right.is_integer()) [[likely]] {
            return static_cast<int>(left.integer() > right.integer()) -
                   static_cast<int>(left.integer() < right.integer());
        }
        return compare_in_general(left, right);
    }

private:
    int compare_in_general(Value left, Value right);

    Queues& queues_;
    Terms& terms_;
    std::deque<Level> levels_;
    std::vector<std::unique_ptr<Level>> heaps_;
};

} // namespace chrx
