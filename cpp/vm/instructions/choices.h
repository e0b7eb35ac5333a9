// The instructions that make choices, cut them and backtrack to them, and those that pick the clauses of a predicate.
// The table in code/instruction.h says what each of them does.

#pragma once

#include "vm/interpreter.h"

namespace chrx {

// Backtracking would undo a release of variables, so the pending ones are made first. A profiled run hands all its
// choices over at once, because rewinding would count some work twice.
inline const Instruction* Interpreter::open_choice(const Instruction* at, const Instruction* alternative) {
    machine_.indexer_.release_variables();
    const bool is_eager = (*at->eagerness > 0 || machine_.meter_.is_on()) && !machine_.choices_.are_open();
    const Time name = store().open_choice(alternative, at + 1, frame_);
    frame_[at->target] = Value::of_integer(static_cast<std::int64_t>(name));
    if (!is_eager) [[likely]] {
        return at + 1;
    }
    *at->eagerness -= *at->eagerness > 0 ? 1 : 0;
    return hand_over(at->live, at + 1);
}

inline const Instruction* Interpreter::choose(const Instruction* at) {
    return open_choice(at, at->jump != 0 ? at + at->jump : nullptr);
}

inline const Instruction* Interpreter::keep(const Instruction* at) {
    return store().trail().newest().choice.registers == frame_ ? freeze_callers(at->live, at + 1) : at + 1;
}

inline const Instruction* Interpreter::fail(const Instruction* /*at*/) {
    const Instruction* alternative = machine_.choices_.backtrack(machine_.stack_, frame_);
    if (alternative == nullptr) {
        return stop({Outcome::Status::Failed});
    }
    machine_.indexer_.forget_removed();
    machine_.unifier_.forget_equations();
    return alternative;
}

inline const Instruction* Interpreter::ask_to_cut(std::optional<Cut> cut, const Instruction* at) {
    if (!cut) {
        return at + 1;
    }
    machine_.ledger_.spend(Ledger::trip);
    return stop({.status = Outcome::Status::Cut, .token = machine_.wait(frame_, at->live, at + 1, at), .cut = *cut});
}

inline const Instruction* Interpreter::cut(const Instruction* at) {
    const auto choice = static_cast<Time>(frame_[at->choice].integer());
    return machine_.choices_.cut(choice) ? at + 1 : ask_to_cut(machine_.choices_.cut_handed_over(choice), at);
}

inline const Instruction* Interpreter::release(const Instruction* at) {
    return ask_to_cut(machine_.choices_.release(static_cast<Time>(frame_[at->choice].integer()), at->gives_up), at);
}

// `at` is the instruction next_clause, and `next` the number of the clause to try after its own.
inline const Instruction* Interpreter::start_clause(const Instruction* at, std::size_t next) {
    const std::int32_t* starts = at->clauses->starts.data();
    if (next != ClauseIndex::none) {
        return open_choice(at, at + (starts[next] - starts[at->count]));
    }
    return at->has_cut ? open_choice(at, nullptr) : set(at, Value::of_integer(0));
}

inline const Instruction* Interpreter::first_clause(const Instruction* at) {
    machine_.ledger_.earn(1);
    const auto [first, second] = at->clauses->find(0, frame_, terms());
    return first != ClauseIndex::none ? start_clause(at + at->clauses->starts[first], second) : &failure;
}

inline const Instruction* Interpreter::next_clause(const Instruction* at) {
    const bool is_last = at->count + 1U == at->clauses->starts.size();
    return start_clause(at, is_last ? ClauseIndex::none : at->clauses->find(at->count, frame_, terms()).second);
}

} // namespace chrx
