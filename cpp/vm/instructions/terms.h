// The instructions that build, take apart, compare and unify terms.
// The table in code/instruction.h says what each of them does.
#pragma once

#include "code/shared_loops.h"
#include "terms/list_search.h"
#include "vm/interpreter.h"
#include "vm/variable_order.h"

#include <tuple>

namespace chrx {

inline bool Interpreter::are_identical(const Instruction* at) {
    const Value left = follow(frame_[at->left]);
    const Value right = follow(at->right.read(frame_));
    if (left == right || (right.is_immediate() && !is_variable(left))) [[likely]] {
        return left == right;
    }
    if (terms().identical(left, right)) {
        return true;
    }
    if (at->mode_checks != nullptr && ModeChecks::may_unify(left, right)) {
        at->mode_checks->check(frame_, terms(), machine_.host_);
    }
    return false;
}

inline void Interpreter::check_if_unbound(const Instruction* at, Value term) {
    if (at->mode_checks != nullptr && is_variable(term)) [[unlikely]] {
        at->mode_checks->check(frame_, terms(), machine_.host_);
    }
}

inline const Instruction* Interpreter::load(const Instruction* at) {
    return set(at, at->value.read(frame_));
}

inline const Instruction* Interpreter::fresh(const Instruction* at) {
    return set(at, Value(store().make_variable()));
}

inline const Instruction* Interpreter::literal(const Instruction* at) {
    return set(at, machine_.host_.instantiate(at->literal));
}

inline const Instruction* Interpreter::build(const Instruction* at) {
    Structure* structure = terms().make_structure({at->functor, at->count});
    Value* argument = values_after(structure);
    bool is_ground = true;
    for (const Operand operand : std::span(at->operands, at->count)) {
        *argument = follow(operand.read(frame_));
        is_ground = is_ground && is_known_ground(*argument);
        ++argument;
    }
    structure->is_ground_as_built = is_ground;
    return set(at, Value(structure));
}

inline const Instruction* Interpreter::unpack(const Instruction* at) {
    const Value term = terms().resolve(frame_[at->term]);
    if (Structure* structure = native_compound(term); structure != nullptr && structure->functor == at->functor) {
        copy(values_after(structure), at->count, frame_ + at->target);
        return at + 1;
    }
    if (compound_shape(term) != Shape{at->functor, at->count}) {
        check_if_unbound(at, term);
        return at + at->jump;
    }
    terms().read_arguments(*term.as<Handle>(), at->unused, frame_ + at->target);
    return at + 1;
}

inline const Instruction* Interpreter::identical(const Instruction* at) {
    return require(are_identical(at), at);
}

inline const Instruction* Interpreter::different(const Instruction* at) {
    return require(!are_identical(at), at);
}

inline const Instruction* Interpreter::type(const Instruction* at) {
    return require(terms().has_type(frame_[at->term], at->type), at);
}

inline const Instruction* Interpreter::order(const Instruction* at) {
    if (at->symbol == nullptr) {
        const auto compare = [&terms = terms(), x = frame_[at->left], y = at->right.read(frame_)] {
            return terms.compare(x, y);
        };
        return require(holds(at->comparison, machine_.ledger_.pay_for(compare), 0), at);
    }
    VariableOrder order(store(), machine_.host_, terms());
    return require(
        holds(at->comparison, order.compare(*at->symbol, frame_ + 1, frame_[at->left], at->right.read(frame_)), 0), at);
}

inline const Instruction* Interpreter::select(const Instruction* at) {
    const Value term = terms().resolve(frame_[at->term]);
    const auto shape = compound_shape(term);
    const auto found = at->cases->find(shape ? key_of(shape->functor) : term.is_immediate() ? term.bits() : 0);
    if (found != at->cases->end()) {
        return jump(at + 1 + found->second);
    }
    check_if_unbound(at, term);
    return jump(at);
}

inline const Instruction* Interpreter::search(const Instruction* at) {
    const auto [element, list, nil] = std::tie(at->operands[0], at->operands[1], at->operands[2]);
    const ListSearch search(terms(), machine_.host_, at->functor, nil.constant());
    Value* rest = at->gives_rest ? frame_ + at->live : nullptr;
    const auto found = search.find(element.read(frame_), list.read(frame_), rest);
    return !found ? at + 1 : *found ? at + at->skip : at + at->jump;
}

inline const Instruction* Interpreter::go_on_after(Unifier::Result result, const Instruction* at) {
    if (!result.may_succeed) {
        return &failure;
    }
    if (!result.for_prolog.is_nothing()) {
        const Time token = machine_.wait(frame_, at->live, at + 1, at);
        return stop({.status = Outcome::Status::Unify, .token = token, .equation = result.for_prolog});
    }
    if (result.woken == nullptr) {
        return at + 1;
    }
    frame_ = Stack::push(frame_, at);
    frame_[0] = Value(result.woken);
    return enter(waking_loop(), 1);
}

inline const Instruction* Interpreter::unify(const Instruction* at) {
    const Value left = frame_[at->left];
    const Value right = at->right.read(frame_);
    return machine_.unifier_.equate_quickly(left, right) ? at + 1
                                                         : go_on_after(machine_.unify(at, frame_, left, right), at);
}

inline bool Interpreter::equate(Value left, Value right) {
    left = follow(left);
    right = follow(right);
    if (left.is_immediate() && right.is_immediate()) {
        return left == right;
    }
    return machine_.unifier_.equate_quickly(left, right) || machine_.equate(left, right);
}

inline const Instruction* Interpreter::equate(const Instruction* at) {
    return equate(frame_[at->left], at->right.read(frame_)) ? at + 1 : &failure;
}

// An operand that is nothing stands for a new variable.
inline const Instruction* Interpreter::get(const Instruction* at) {
    const Value term = follow(frame_[at->term]);
    if (Structure* structure = native_compound(term)) [[likely]] {
        if (structure->functor != at->functor) {
            return &failure;
        }
        copy(values_after(structure), at->count, frame_ + at->target);
        for (std::size_t position = 0; at->has_known && position < at->count; ++position) {
            if (const Operand known = at->operands[position];
                known != Operand() && !equate(values_after(structure)[position], known.read(frame_))) {
                return &failure;
            }
        }
        return at + 1;
    }
    if (auto* variable = object_if<Variable>(term);
        variable != nullptr && !variable->is_watched() && !machine_.host_.checks_occurs()) {
        store().assign(variable, variable->forward, build_pattern(store(), terms(), *at, frame_));
        return at + 1;
    }
    return !term.is_immediate() && machine_.get(at, frame_, term) ? at + 1 : &failure;
}

inline const Instruction* Interpreter::settle(const Instruction* at) {
    return machine_.unifier_.is_settled() ? at + 1 : go_on_after(machine_.settle(at, frame_), at);
}

inline const Instruction* Interpreter::builtin(const Instruction* at) {
    const Builtins::Verdict verdict = machine_.run_builtin(at, frame_);
    return !verdict ? at + 1 : *verdict ? at + at->jump : &failure;
}

} // namespace chrx
