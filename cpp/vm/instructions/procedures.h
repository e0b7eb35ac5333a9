// The instructions that lead from rules into procedures, and from procedures to closures, constraints and Prolog.
// The table in code/instruction.h says what each of them does.

#pragma once

#include "vm/interpreter.h"

namespace chrx {

// The same instruction runs again afterwards.
inline const Instruction* Interpreter::ask_to_translate(const Procedure& procedure, const Instruction* at) {
    const Time token = machine_.wait(frame_, at->live, at, at);
    return stop({.status = Outcome::Status::Untranslated, .token = token, .procedure = &procedure});
}

inline const Instruction* Interpreter::is_translated(const Instruction* at) {
    const HostGoal& goal = *at->goal;
    Procedure* procedure = goal.procedure;
    if (procedure == nullptr || procedure->state != Procedure::State::Clauses) {
        procedure = --goal.heat.countdown < 0 ? machine_.hot_procedure(goal) : nullptr;
        if (procedure == nullptr) {
            return at + at->jump;
        }
        if (procedure->state == Procedure::State::Untranslated) {
            return ask_to_translate(*procedure, at);
        }
    }
    goal.entry = procedure->entry;
    machine_.ledger_.enter(*procedure);
    machine_.ledger_.earn(goal.asks_for_inputs ? Ledger::trip / 4 : Ledger::trip);
    return at + 1;
}

inline const Instruction* Interpreter::begin_guard(const Instruction* at) {
    store().roots.unannounced_guard = at;
    return at + 1;
}

inline const Instruction* Interpreter::end_guard(const Instruction* at) {
    chrx::end_guard(store());
    return at + 1;
}

inline const Instruction* Interpreter::apply(const Instruction* at) {
    Value* arguments = frame_ + at->live + 2;
    const Procedure* procedure = machine_.unfold_closure(at, frame_, arguments);
    if (procedure == nullptr || procedure->state == Procedure::State::Undefined) {
        return at + at->jump;
    }
    if (procedure->state == Procedure::State::Untranslated) {
        return ask_to_translate(*procedure, at);
    }
    if (at->is_last) {
        copy(arguments, procedure->arity, frame_ + 1);
    } else {
        frame_ = Stack::push(frame_, at);
    }
    frame_[0] = {};
    return enter(procedure->entry, procedure->arity + 1);
}

inline const Instruction* Interpreter::dispatch(const Instruction* at) {
    const Procedure& procedure = *at->procedure;
    return procedure.entry != at ? procedure.entry : ask_to_translate(procedure, at);
}

inline const Instruction* Interpreter::tell(const Instruction* at) {
    if (at->procedure->state != Procedure::State::Constraint) [[unlikely]] {
        return at->procedure->entry;
    }
    announce_guard(store());
    machine_.ledger_.earn(Ledger::trip);
    return at->procedure->symbol->entries.call;
}

inline const Instruction* Interpreter::prolog_call(const Instruction* at) {
    machine_.ledger_.spend(machine_.choices_.are_open() ? 2 * Ledger::trip : Ledger::trip);
    const bool is_awaited = machine_.stack_.has_callers(frame_);
    return stop({.status = is_awaited ? Outcome::Status::Goal : Outcome::Status::LastGoal,
                 .token = is_awaited ? machine_.wait(frame_, 0, at + 1, at) : 0,
                 .site = at,
                 .frame = frame_,
                 .procedure = at->procedure});
}

} // namespace chrx
