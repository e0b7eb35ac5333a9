#include "vm/stack.h"

#include <array>

namespace chrx {
namespace {

constexpr std::size_t working_words = 4096;

// The first frame's caller, and where that frame returns to.
const std::array<Instruction, 2> underflow = [] {
    std::array<Instruction, 2> code;
    code[1].op = Op::underflow;
    return code;
}();

} // namespace

const Instruction* Stack::bottom() {
    return underflow.data();
}

void Stack::fit(std::size_t frame_size) {
    words_.resize(std::max(words_.size(), working_words + 2 * (frame_size + 2)));
    limit_ = &words_[working_words];
}

Frame* Stack::freeze(Store& store, Value* frame, std::size_t live, const Instruction* resume) const {
    Frame* newest = nullptr;
    Frame** link = &newest;
    Checkpoint* checkpoint = &store.trail().newest();
    for (;;) {
        auto* frozen = store.make<Frame>(live);
        frozen->size = static_cast<std::uint32_t>(live);
        frozen->resume = resume;
        std::copy_n(frame, live, frozen->registers().begin());
        for (; checkpoint->choice.registers == frame; --checkpoint) {
            checkpoint->choice.registers = nullptr;
            checkpoint->choice.frame = frozen;
        }
        *link = frozen;
        link = &frozen->caller;
        const Instruction* call = caller(frame);
        if (call == bottom()) {
            *link = frozen_;
            return newest;
        }
        frame = pop(frame);
        live = call->live;
        resume = call + 1;
    }
}

} // namespace chrx
