#include "code/shared_loops.h"

#include <array>

namespace chrx {

const Instruction* waking_loop() {
    static const auto code = [] {
        std::array<Instruction, 2> loop;
        loop[0].op = Op::wake;
        loop[0].live = 1;
        loop[1].op = Op::jump;
        loop[1].jump = -1;
        return loop;
    }();
    return code.data();
}

const Instruction* const& agenda_loop() {
    static const auto code = [] {
        std::array<Instruction, 5> loop;
        loop[0].op = Op::hold_jobs;
        loop[0].jump = 4;
        loop[1].op = Op::run_next_job;
        loop[1].jump = 2;
        loop[2].op = Op::jump;
        loop[2].jump = -1;
        loop[3].op = Op::release_jobs;
        loop[4].op = Op::leave;
        return loop;
    }();
    static const Instruction* const entry = code.data();
    return entry;
}

} // namespace chrx
