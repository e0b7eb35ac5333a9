// The Prolog terms that native records refer to.
//
// The state term's second argument is table(Chunk1, ...), and each chunk is a compound of slots. Slots are filled in
// order, by unification, so backtracking empties them again. Dead slots are dropped by making a new table.
#pragma once

#include "store/store.h"
#include "swipl/prolog.h"

#include <cstddef>
#include <vector>

namespace chrx {

class HandleTable {
public:
    static constexpr std::size_t position_in_state = 2;
    static constexpr std::size_t references = 3;

    explicit HandleTable(Store& store) : store_(store) {}

    static void put_empty(term_t table);

    // Starts to use these references, and forgets what the earlier ones held.
    void open(term_t state, term_t first_reference) {
        state_ = state;
        table_ = first_reference;
        chunk_ = first_reference + 1;
        scratch_ = first_reference + 2;
        chunk_number_ = none;
        has_table_ = false;
    }

    Handle& add(term_t term, Handle::Shape shape);
    void get(const Handle& handle, term_t term) {
        get_slot(static_cast<std::size_t>(handle.slot.integer()), term);
        check(handle.shape != Handle::Shape::Variable || PL_get_arg(1, term, term));
    }

    void keep_only(std::vector<Handle*> handles);

    [[nodiscard]] std::size_t size() const { return store_.roots.handles; }
    [[nodiscard]] std::size_t ever_added() const { return added_; }

private:
    static constexpr std::size_t chunk_slots = 256;
    static constexpr std::size_t none = SIZE_MAX;

    void get_slot(std::size_t slot, term_t term) {
        if (slot / chunk_slots != chunk_number_) {
            select_chunk(slot / chunk_slots);
        }
        check(PL_get_arg(slot % chunk_slots + 1, chunk_, term));
    }
    Value fill_slot(term_t term);
    void select_chunk(std::size_t number);
    void grow(std::size_t chunks);

    Store& store_;
    term_t state_ = 0;
    term_t table_ = 0;
    term_t chunk_ = 0;
    term_t scratch_ = 0;
    std::size_t chunk_number_ = none;
    bool has_table_ = false;
    std::size_t added_ = 0;
};

} // namespace chrx
