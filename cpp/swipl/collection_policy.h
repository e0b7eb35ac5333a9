// Decides when to collect garbage, and enforces flag stack_limit on native memory. There are four kinds of collection.
//
// - The young records are collected when enough has been allocated since the last time.
// - The whole native heap is collected instead while it is small, and when it has doubled.
// - The trail may have grown large, or many computations may be waiting. Prolog's collectors are then run first, so
//   that the lifelines show which states and computations Prolog can still come back to.
// - Prolog's heap may have doubled. Dead handles are then dropped from the handle table, as they may hold large terms.
#pragma once

#include "swipl/backtrack_detector.h"
#include "swipl/bridge.h"
#include "vm/machine.h"

#include <cstddef>
#include <cstdint>

namespace chrx {

class CollectionPolicy {
public:
    CollectionPolicy(Store& store, Machine& machine, Bridge& bridge, BacktrackDetector& backtracking, Tickets& tickets)
        : store_(store), machine_(machine), bridge_(bridge), backtracking_(backtracking), tickets_(tickets) {}

    // Call this only while the machine's stack is empty. False if what lives takes more memory than the limit.
    [[nodiscard]] bool run_if_due() {
        if (is_freeing_terms() || bridge_.table().ever_added() > next_heap_check_) {
            free_terms();
        }
        return bytes_to_examine() <= collection_threshold_ || collect_within_limit();
    }

    // Call this when a group of choices is used up. A search can go on for ever from one group to the next, and only
    // here would Prolog's backtracking not bring the dead slots of the handle table back.
    void drop_slots_if_due() {
        if (bridge_.table().size() > slots_threshold_) {
            collect(false, true);
            slots_threshold_ = 2 * bridge_.table().size() + least_slots;
        }
    }

    // Brings the next collection nearer, for garbage that is not on the native heap.
    void count_garbage(std::size_t bytes) {
        collection_threshold_ -= std::min(bytes, collection_threshold_);
        whole_threshold_ -= std::min(bytes, whole_threshold_);
    }

    // True if slots of the handle table have been dropped, and one more entry is needed to free their terms.
    [[nodiscard]] bool is_freeing_terms() const { return has_dropped_slots_; }

    // Frees what it can now, and gives the bytes that remain.
    std::size_t collect_fully();

    [[nodiscard]] std::size_t collections() const { return collections_; }

private:
#ifdef CHRX_STRESS
    static constexpr std::size_t least_allowance = 1024;
#else
    static constexpr std::size_t least_allowance = std::size_t{1} << 20U;
#endif
    static constexpr std::size_t least_slots = least_allowance / sizeof(Value);

    [[nodiscard]] std::size_t bytes_to_examine() const {
        return store_.bytes_to_examine() + bridge_.atoms().bytes();
    }
    [[nodiscard]] std::size_t bytes_retained() const {
        return store_.bytes_retained() + bridge_.atoms().bytes();
    }
    void free_terms();
    bool prolog_heap_has_grown();
    bool collect_within_limit();
    Collector::Future future();
    void release_lifelines();
    void collect(bool asks_prolog, bool drop_handles);

    Store& store_;
    Machine& machine_;
    Bridge& bridge_;
    BacktrackDetector& backtracking_;
    Tickets& tickets_;
    bool has_dropped_slots_ = false;
    std::size_t collection_threshold_ = least_allowance;
    std::size_t release_limit_ = 2 * least_allowance; // past this, it is worth asking Prolog what it can go back to
    std::size_t slots_threshold_ = least_slots;
    std::size_t next_heap_check_ = 0;
    std::size_t heap_check_interval_ = 0;
    std::size_t least_prolog_heap_ = 0; // since terms were last freed
    std::size_t last_prolog_heap_ = 0;
    std::size_t retained_ = 0;        // by the last collection of the whole heap
    std::size_t whole_threshold_ = 0; // the next one is due when this much is retained
    std::size_t past_ = 0;            // about this much of that is held by the trail alone, or may have been abandoned
    std::size_t collections_ = 0;
};

} // namespace chrx
