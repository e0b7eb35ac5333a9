// The instructions that store and remove constraints, and keep the propagation history.
// The table in code/instruction.h says what each of them does.
#pragma once

#include "vm/interpreter.h"

#include <algorithm>
#include <span>

namespace chrx {

inline Interpreter::Heads Interpreter::heads_of(const Instruction* at, const Value* frame) {
    Heads heads;
    for (const Operand& operand : std::span(at->operands, at->count)) {
        heads.push_back(operand.read(frame).as<Constraint>());
    }
    return heads;
}

// Constraints that watch nothing are never woken, so for them the order of their identifiers is history enough.
inline bool Interpreter::needs_history(const Instruction* at, const Heads& heads) {
    return std::ranges::find(heads, nullptr) == heads.end() &&
           (at->always || std::ranges::any_of(heads, [](const Constraint* head) { return head->watching; }));
}

// A combination is first tried while its newest head is active, and only a binding can cause it to be tried again. So
// unless there has been a binding since that head was stored, it is unfired just if the active head is the newest.
inline bool Interpreter::is_unfired(Machine& machine, const Instruction* at, const Value* frame) {
    const Heads heads = heads_of(at, frame);
    const auto* active = frame[0].as<Constraint>();
    if (std::ranges::find(heads, nullptr) != heads.end() || (active == nullptr && !at->always)) {
        return true;
    }
    Time newest = 0;
    for (const Constraint* other : heads) {
        newest = std::max(newest, other->birth);
    }
    if (at->always || (machine.indexer_.last_binding() > newest && needs_history(at, heads))) {
        return !machine.store_.has_fired(at->history, {heads.data(), heads.size()});
    }
    return active->birth >= newest;
}

inline const Instruction* Interpreter::store(const Instruction* at) {
    if (frame_[0].is_nothing()) {
        frame_[0] = Value(machine_.indexer_.store(*at->symbol, frame_ + 1));
    }
    return at + 1;
}

inline const Instruction* Interpreter::remove(const Instruction* at) {
    if (Constraint* constraint = head(at->head); constraint != nullptr && constraint->alive) {
        machine_.indexer_.remove(*at->symbol, constraint);
    }
    return at + 1;
}

inline const Instruction* Interpreter::remove_for_reuse(const Instruction* at) {
    if (Constraint* constraint = head(at->head); constraint != nullptr && constraint->alive) {
        machine_.indexer_.remove(*at->symbol, constraint);
        store().offer_for_reuse(*at->symbol->relation, constraint);
    }
    return at + 1;
}

inline const Instruction* Interpreter::alive(const Instruction* at) {
    return require(head(at->head) == nullptr || head(at->head)->alive, at);
}

inline const Instruction* Interpreter::visible(const Instruction* at) {
    return require(!machine_.is_concealed(head(at->head)), at);
}

inline const Instruction* Interpreter::admit(const Instruction* at) {
    const Suspension* waiting = store().roots.suspended;
    return require(
        waiting == nullptr || waiting->guard == nullptr || guards_admit(store(), terms(), *at->symbol, frame_ + 1), at);
}

inline const Instruction* Interpreter::unfired(const Instruction* at) {
    return require(is_unfired(machine_, at, frame_), at);
}

inline const Instruction* Interpreter::note_fired(const Instruction* at) {
    if (const Heads heads = heads_of(at, frame_); needs_history(at, heads)) {
        store().note_fired(at->history, {heads.data(), heads.size()});
    }
    return at + 1;
}

inline const Instruction* Interpreter::describe(const Instruction* at) {
    const Symbol& symbol = *at->symbol;
    frame_[at->target] = Value(symbol.name);
    if (symbol.arity > 0) {
        Structure* structure = terms().make_structure({symbol.functor, symbol.arity});
        copy(frame_ + at->other_head + 1, symbol.arity, structure->arguments().data());
        frame_[at->target] = Value(structure);
    }
    frame_[at->target + 1] =
        Value::of_integer(head(at->other_head) != nullptr ? static_cast<std::int64_t>(head(at->other_head)->birth) : 0);
    return at + 1;
}

} // namespace chrx
