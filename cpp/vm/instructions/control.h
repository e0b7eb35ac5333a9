// The instructions that call and leave activations, hand control to Prolog, and count for the profiler.
// The table in code/instruction.h says what each of them does.
#pragma once

#include "vm/interpreter.h"

namespace chrx {

inline const Instruction* Interpreter::call(const Instruction* at) {
    read_operands(at, frame_ + at->live + 2);
    frame_ = Stack::push(frame_, at);
    frame_[0] = {};
    return enter(*at->entry, at->count + 1);
}

// The loader has seen to it that no operand is overwritten before it is read.
inline const Instruction* Interpreter::tail_call(const Instruction* at) {
    read_operands(at, frame_ + 1);
    frame_[0] = {};
    return enter(*at->entry, at->count + 1);
}

inline const Instruction* Interpreter::wake(const Instruction* at) {
    const auto* watcher = frame_[0].as<Watcher>();
    while (watcher != nullptr && (!is_live(*watcher) || machine_.is_concealed(watcher->constraint))) {
        watcher = watcher->next;
    }
    if (watcher == nullptr) {
        return leave(at);
    }
    if (watcher->next != nullptr) {
        frame_[0] = Value(watcher->next);
        frame_ = Stack::push(frame_, at);
    }
    const Symbol& symbol = reactivate(watcher->constraint);
    return enter(symbol.entries.wake, symbol.arity + 1);
}

inline const Instruction* Interpreter::goal(const Instruction* at) {
    return suspend(Outcome::Status::Goal, at);
}

// In a profiled run the outermost goal comes back too, so that the meter hears when it has ended.
inline const Instruction* Interpreter::last_goal(const Instruction* at) {
    const bool is_awaited =
        machine_.stack_.has_callers(frame_) || (machine_.meter_.is_on() && store().roots.suspended == nullptr);
    return is_awaited ? goal(at) : stop({Outcome::Status::LastGoal, 0, at, frame_});
}

inline const Instruction* Interpreter::test(const Instruction* at) {
    return machine_.choices_.are_open() ? hand_over(at->live, at) : stop({Outcome::Status::Test, 0, at, frame_});
}

inline const Instruction* Interpreter::jump(const Instruction* at) {
    return at + at->jump;
}

inline const Instruction* Interpreter::leave(const Instruction* /*at*/) {
    const Instruction* call = Stack::caller(frame_);
    frame_ = Stack::pop(frame_);
    return call + 1;
}

inline const Instruction* Interpreter::underflow(const Instruction* /*at*/) {
    Frame* frozen = machine_.stack_.frozen();
    if (frozen == nullptr) {
        return stop({Outcome::Status::Finished});
    }
    frame_ = machine_.stack_.thaw(*frozen);
    return frozen->resume;
}

inline const Instruction* Interpreter::tally(const Instruction* at) {
    ++*at->counter;
    return at + 1;
}

inline const Instruction* Interpreter::charge(const Instruction* at) {
    machine_.meter_.charge(at->counter);
    return at + 1;
}

} // namespace chrx
