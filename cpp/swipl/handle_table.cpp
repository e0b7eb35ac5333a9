#include "swipl/handle_table.h"

#include "swipl/calls.h"

#include <algorithm>

namespace chrx {
namespace {

functor_t table_functor(std::size_t chunks) {
    return functor_named("table", chunks);
}

functor_t chunk_functor(std::size_t slots) {
    static const functor_t functor = functor_named("chunk", slots);
    return functor;
}

} // namespace

void HandleTable::put_empty(term_t table) {
    const References chunk(1);
    check(PL_put_functor(chunk[0], chunk_functor(chunk_slots)) && PL_cons_functor_v(table, table_functor(1), chunk[0]));
}

// A variable is boxed. Unifying it with the slot could move it there, and so change its place in the standard order.
Handle& HandleTable::add(term_t term, Handle::Shape shape) {
    static const functor_t box = functor_named("box", 1);
    if (shape == Handle::Shape::Variable) {
        check(PL_cons_functor_v(scratch_, box, term));
        term = scratch_;
    }
    auto* handle = store_.make<Handle>();
    handle->shape = shape;
    handle->slot = fill_slot(term);
    ++added_;
    return *handle;
}

Value HandleTable::fill_slot(term_t term) {
    const std::size_t slot = store_.roots.handles;
    if (slot / chunk_slots != chunk_number_) {
        select_chunk(slot / chunk_slots);
    }
    check(PL_unify_arg(slot % chunk_slots + 1, chunk_, term));
    ++store_.roots.handles;
    return Value::of_integer(static_cast<std::int64_t>(slot));
}

void HandleTable::select_chunk(std::size_t number) {
    if (!has_table_) {
        check(PL_get_arg(position_in_state, state_, table_));
        has_table_ = true;
    }
    if (!PL_get_arg(number + 1, table_, chunk_)) {
        grow(number);
        check(PL_get_arg(number + 1, table_, chunk_));
    }
    check(PL_unify_compound(chunk_, chunk_functor(chunk_slots)));
    chunk_number_ = number;
}

void HandleTable::grow(std::size_t chunks) {
    const References larger(1);
    check(chunks > 0 && PL_put_functor(larger[0], table_functor(2 * chunks)));
    for (std::size_t position = 1; position <= chunks; ++position) {
        check(PL_get_arg(position, table_, chunk_) && PL_unify_arg(position, larger[0], chunk_));
    }
    set_argument(position_in_state, state_, larger[0]);
    check(PL_put_term(table_, larger[0]));
}

void HandleTable::keep_only(std::vector<Handle*> handles) {
    std::ranges::sort(handles, {}, [](const Handle* handle) { return handle->slot.integer(); });
    const References spare(references + 2);
    const term_t old_state = spare[references];
    const term_t term = spare[references + 1];
    check(PL_get_arg(position_in_state, state_, term) &&
          PL_cons_functor(old_state, functor_named("state", position_in_state), term, term));
    HandleTable old(store_);
    old.open(old_state, spare[0]);

    put_empty(term);
    set_argument(position_in_state, state_, term);
    open(state_, table_);
    store_.roots.handles = 0;
    for (Handle* handle : handles) {
        old.get_slot(static_cast<std::size_t>(handle->slot.integer()), term);
        if (const Value slot = fill_slot(term); slot != handle->slot) {
            store_.assign(handle, handle->slot, slot);
        }
    }
}

} // namespace chrx
