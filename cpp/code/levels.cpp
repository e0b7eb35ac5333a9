#include "code/levels.h"

#include <algorithm>
#include <utility>

namespace chrx {
namespace {

int rank_of_kind(Value priority) {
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

int Levels::compare_in_general(Value left, Value right) {
    if (rank_of_kind(left) != 1 || rank_of_kind(right) != 1) {
        return rank_of_kind(left) - rank_of_kind(right);
    }
    const auto x = native_number(left);
    const auto y = native_number(right);
    return x && y ? static_cast<int>(*x > *y) - static_cast<int>(*x < *y) : terms_.compare(left, right);
}

const Level& Levels::level(Value priority) {
    if (levels_.empty()) {
        levels_.push_back({&queues_.insert(0), Value(Atom{})});
    }
    std::size_t rank = 0;
    for (const Level& level : levels_) {
        const int order = compare(level.priority, priority);
        if (order == 0) {
            return level;
        }
        rank += order < 0 ? 1 : 0;
    }
    Level& added = levels_.emplace_back(Level{&queues_.insert(rank), priority});
    if (const auto* real = rank_of_kind(priority) == 1 ? object_if<Float>(priority) : nullptr) {
        added.real = *real;
        added.priority = Value(&added.real);
    }
    return added;
}

const Level& Levels::heap(std::vector<const Relation*> needs) {
    const auto found = std::ranges::find(heaps_, needs, &Level::needs);
    if (found != heaps_.end()) {
        return **found;
    }
    return *heaps_.emplace_back(std::make_unique<Level>(Level{&queues_.add_heap(), {}, {}, std::move(needs)}));
}

} // namespace chrx
