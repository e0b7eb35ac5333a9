// What the machine returns when it stops. It never runs a goal of Prolog itself. It stops instead, and the outcome
// tells its caller what to do and how to go on afterwards.
#pragma once

#include "code/instruction.h"
#include "vm/choices.h"

#include <bit>
#include <cstddef>
#include <cstdint>
#include <limits>

namespace chrx {

struct Outcome {
    enum class Status : std::uint8_t {
        Finished,
        Failed,
        Paused,       // resume it after seeing to signals, memory and open choices
        Unify,        // unify the two sides of `equation`, which may run hooks, and resume it
        Cut,          // Prolog has to cut, and then resume it
        Untranslated, // Prolog has to say what `procedure` is, and then resume it
        Goal,         // run the goal and resume it
        Test,         // try the goal, and go on either way; its frames are still on the stack, until suspend()
        LastGoal,     // run the goal; nothing is left to resume
    };

    Status status = Status::Finished;
    Time token = 0;                    // names the suspension that waits, if there is one
    const Instruction* site = nullptr; // has the goal, and its operands in `frame`
    Value* frame = nullptr;
    const Instruction* on_failure = nullptr; // where a batched test goes on if it fails, if that is not its `jump`
    const Procedure* procedure = nullptr;
    Value equation = {};
    Cut cut = {};
    std::uint64_t varying_inputs = 0; // of a batched test: a bit for each input that comes from the candidate
};

// A batched test tries a guard on one candidate after another within a single call into Prolog. A test can be batched
// if its clause asks for its inputs, and if its failure goes straight to the next candidate. This gives a bit for each
// input that differs from one candidate to the next, or 0 if the test cannot be batched.
inline std::uint64_t varying_inputs_of(const Instruction& test) {
    const Instruction& next = *(&test + test.jump);
    std::uint64_t bits = 0;
    if (test.goal->asks_for_inputs && next.op == Op::next && test.count <= std::numeric_limits<std::uint64_t>::digits) {
        for (std::size_t position = 0; position < test.count; ++position) {
            const Operand operand = test.operands[position];
            bits |= operand.is_register() && operand.place() >= next.head ? std::uint64_t{1} << position : 0;
        }
    }
    return bits;
}

// True if predicate(position, value) holds for each of those inputs.
template <class Predicate>
[[gnu::always_inline]] inline bool all_varying_inputs(const Outcome& test, Predicate predicate) {
    for (std::uint64_t bits = test.varying_inputs; bits != 0; bits &= bits - 1) {
        const auto position = static_cast<std::size_t>(std::countr_zero(bits));
        if (!predicate(position, test.site->operands[position].read(test.frame))) {
            return false;
        }
    }
    return true;
}

} // namespace chrx
