// The instructions that schedule and run the jobs of programs with priorities.
// The table in code/instruction.h says what each of them does.
#pragma once

#include "vm/interpreter.h"

namespace chrx {

inline const Instruction* Interpreter::schedule(const Instruction* at) {
    agenda().schedule(*at, frame_);
    return at + 1;
}

inline const Instruction* Interpreter::run_next_job(const Instruction* at) {
    const Value bound = at->bound.read(frame_);
    Job* job = agenda().take(bound.as<Job>());
    if (job == nullptr) {
        return at + at->jump;
    }
    frame_ = Stack::push(frame_, at);
    const Symbol& symbol = reactivate(job->heads()[0].as<Constraint>());
    frame_[symbol.arity + 1] = Value(job);
    frame_[symbol.arity + 2] = bound;
    return enter(symbol.entries.tasks[job->task], symbol.arity + 3);
}

inline const Instruction* Interpreter::would_run_next(const Instruction* at) {
    return require(agenda().would_take(at->level->priority, frame_[at->job].as<Job>()), at);
}

inline const Instruction* Interpreter::job_head(const Instruction* at) {
    auto* partner = frame_[at->job].as<Job>()->heads()[at->head_number].as<Constraint>();
    return require(partner->alive && take_partner(at, partner, at->count), at);
}

inline const Instruction* Interpreter::older(const Instruction* at) {
    return require(birth(at->head) < birth(at->other_head), at);
}

inline const Instruction* Interpreter::may_be_woken(const Instruction* at) {
    return require(birth(0) < machine_.indexer_.last_binding(), at);
}

inline const Instruction* Interpreter::hold_jobs(const Instruction* at) {
    return require(machine_.open_batch(), at);
}

inline const Instruction* Interpreter::release_jobs(const Instruction* at) {
    store().roots.is_holding = false;
    return at + 1;
}

} // namespace chrx
