// The engine's own stack of activations. A frame starts with its caller's call instruction, right after the caller's
// live registers. When control goes to Prolog, or the stack is full, its frames are frozen onto the heap; they come
// back one at a time.
#pragma once

#include "code/instruction.h"
#include "store/store.h"

#include <algorithm>
#include <bit>
#include <cstddef>
#include <vector>

namespace chrx {

class Stack {
public:
    // Makes room for frames of this size. The stack must be empty, because it may move.
    void fit(std::size_t frame_size);

    // Starts afresh above these frozen frames, and gives the first frame.
    Value* start(Frame* frozen) {
        frozen_ = frozen;
        set_caller(&words_[1], bottom());
        return &words_[1];
    }

    static const Instruction* caller(const Value* frame) { return std::bit_cast<const Instruction*>(frame[-1]); }
    static Value* push(Value* frame, const Instruction* call) {
        set_caller(frame + call->live + 1, call);
        return frame + call->live + 1;
    }
    static Value* pop(Value* frame) { return frame - caller(frame)->live - 1; }

    // A frame beyond this may be filled, but must be frozen before it calls another.
    [[nodiscard]] const Value* limit() const { return limit_; }
    [[nodiscard]] bool has_callers(const Value* frame) const { return caller(frame) != bottom() || frozen_ != nullptr; }
    [[nodiscard]] Frame* frozen() const { return frozen_; }

    // Freezes this frame and all its callers. The open choices that had one of them get the frozen frame.
    Frame* freeze(Store& store, Value* frame, std::size_t live, const Instruction* resume) const;
    Value* thaw(Frame& frozen) {
        Value* frame = start(frozen.caller);
        std::ranges::copy(frozen.registers(), frame);
        return frame;
    }

private:
    static const Instruction* bottom();
    static void set_caller(Value* frame, const Instruction* call) { frame[-1] = std::bit_cast<Value>(call); }

    std::vector<Value> words_;
    const Value* limit_ = nullptr;
    Frame* frozen_ = nullptr;
};

} // namespace chrx
