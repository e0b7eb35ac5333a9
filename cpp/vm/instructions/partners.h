// The instructions that find the candidates for a partner.
// The table in code/instruction.h says what each of them does.
#pragma once

#include "vm/interpreter.h"

namespace chrx {

// The candidate after the one in `head`, which a rule may have removed in the meantime.
inline Constraint* Interpreter::following(const Instruction* at) {
    Constraint* last = head(at->head);
    if (last->alive) [[likely]] {
        return at->chain.link(last).older;
    }
    return at->followed_index != nullptr ? at->followed_index->next_after_removed(last) : at->chain.next_alive(last);
}

inline const Instruction* Interpreter::scan(const Instruction* at) {
    return require(take_partner(at, at->symbol->relation->newest, at->symbol->arity), at);
}

inline const Instruction* Interpreter::probe(const Instruction* at) {
    const Key key = machine_.indexer_.key(
        *at->index, [at, frame = frame_](std::size_t part) { return at->operands[part].read(frame); }, frame_);
    return require(take_partner(at, at->index->index->newest(key), at->index->arity), at);
}

inline const Instruction* Interpreter::next(const Instruction* at) {
    if (!take_partner(at, following(at), at->count)) {
        return at + 1;
    }
    return --fuel_ >= 0 ? at + at->jump : pause(at->live, at + at->jump);
}

inline const Instruction* Interpreter::skip_newer(const Instruction* at) {
    const auto* limit = frame_[at->age_limit].as<Object>();
    if (limit == nullptr || head(at->head)->birth < limit->birth) {
        return at + 1;
    }
    return require(take_partner(at, at->chain.first_before(head(at->head), limit->birth), at->count), at);
}

inline const Instruction* Interpreter::take_head(const Instruction* at) {
    return require(take_partner(at, head(at->other_head), at->count), at);
}

inline const Instruction* Interpreter::prefetch(const Instruction* at) {
    at->chain.prefetch_older(head(at->head));
    return at + 1;
}

inline const Instruction* Interpreter::distinct(const Instruction* at) {
    return require(frame_[at->head] != frame_[at->other_head], at);
}

inline const Instruction* Interpreter::all_integers(const Instruction* at) {
    return require(at->symbol->relation->non_integers == 0, at);
}

} // namespace chrx
