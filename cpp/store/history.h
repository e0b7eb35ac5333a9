// The propagation history, which holds the combinations of constraints that propagation rules have fired on. It keeps
// a rule from firing twice on the same constraints. One history serves all the rules of a store.
#pragma once

#include "store/constraint.h"
#include "store/large_memory.h"

#include <cstddef>
#include <cstdint>
#include <span>

namespace chrx {

// Tells apart the histories of all the rules in one store.
enum class HistoryId : std::uint64_t {};

// A chained hash set whose entries lie in the order of their time, so it is its own trail. Many entries are never
// asked for, so they are chained only when one is.
class History {
public:
    using Heads = std::span<Constraint* const>;

    [[nodiscard]] bool contains(HistoryId rule, Heads heads);
    void add(HistoryId rule, Heads heads, Time now);
    void forget_after(Time time);
    // Drops the entries that mention a constraint which the collector did not mark.
    void drop_unmarked();
    // The heads of all the entries from this time on.
    [[nodiscard]] Heads heads_from(Time time) const;

    [[nodiscard]] std::size_t size() const { return entries_.size(); }
    [[nodiscard]] std::size_t bytes() const {
        return entries_.size() * sizeof(Entry) + heads_.size() * sizeof(void*) +
               (links_.size() * 2 + buckets_.size()) * sizeof(std::uint32_t);
    }

private:
    struct Entry {
        Time time;
        std::size_t first_head;
        HistoryId rule;
    };
    struct Link {
        std::uint32_t older; // the chain's next entry, counted from 1
        std::uint32_t hash;
    };

    static std::uint32_t hash(HistoryId rule, Heads heads);
    [[nodiscard]] Heads heads_of(std::size_t entry) const;
    std::uint32_t& bucket(std::uint32_t hash) { return buckets_[hash & (buckets_.size() - 1)]; }
    void chain_new_entries();
    void unchain();

    LargeVector<Entry> entries_;
    LargeVector<Constraint*> heads_;
    LargeVector<Link> links_; // for the first few entries
    LargeVector<std::uint32_t> buckets_ = LargeVector<std::uint32_t>(1);
};

} // namespace chrx
