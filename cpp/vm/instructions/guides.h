// The instructions that let a loop and its guides take turns, as vm/guidance.h describes.
// The table in code/instruction.h says what each of them does.
#pragma once

#include "vm/interpreter.h"

namespace chrx {

inline Guidance Interpreter::guidance(const Instruction* at) {
    return {*at->guided, frame_ + at->head};
}

inline const Instruction* Interpreter::open_guidance(const Instruction* at) {
    guidance(at).open();
    return at + 1;
}

inline const Instruction* Interpreter::choose_candidate(const Instruction* at) {
    Guidance loop = guidance(at);
    if (loop.knows_all_answers(machine_.indexer_.last_binding())) {
        return require(!take_partner(at, loop.next_answer(), at->count), at);
    }
    if (loop.tries_without_guides()) {
        return at + at->jump;
    }
    loop.begin_asking(store());
    return at + 2;
}

inline const Instruction* Interpreter::count_guide_step(const Instruction* at) {
    guidance(at).add_credit();
    frame_[at->steps_left] = Value::of_integer(frame_[at->steps_left].integer() - 1);
    return require(frame_[at->steps_left].integer() >= 0, at);
}

inline const Instruction* Interpreter::collect_answer(const Instruction* at) {
    guidance(at).collect_answer(store(), head(at->other_head), frame_[at->newest]);
    return at + 1;
}

inline const Instruction* Interpreter::sort_answers(const Instruction* at) {
    if (guidance(at).has_answers()) {
        guidance(at).sort_answers(store());
    }
    return at + 1;
}

inline const Instruction* Interpreter::postpone_guides(const Instruction* at) {
    guidance(at).postpone_guides();
    return at + 1;
}

inline const Instruction* Interpreter::renew_credit(const Instruction* at) {
    guidance(at).renew_credit();
    return at + 1;
}

} // namespace chrx
