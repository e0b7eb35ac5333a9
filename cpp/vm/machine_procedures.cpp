// The part of Machine that enters procedures, and has the slow cases of their instructions.

#include "vm/machine.h"

namespace chrx {

// Prolog has made a trip for this call, but a shorter one than for a constraint.
Outcome Machine::call(Procedure& root, std::span<const Value> arguments) {
    ledger_.enter(root);
    ledger_.spend(Ledger::trip / 2);
    stack_.fit(root.arity + 1);
    Value* frame = stack_.start(nullptr);
    frame[0] = {};
    std::ranges::copy(arguments, frame + 1);
    return run(&root.dispatch, frame);
}

// Null unless the engine is to take the goal over, and its procedure has to be translated first.
Procedure* Machine::hot_procedure(const HostGoal& goal) {
    const bool has_lost = goal.procedure != nullptr && goal.procedure->has_lost;
    if (!procedures_.is_hot(goal.heat, has_lost ? Procedures::Patience::Growing : Procedures::Patience::Fixed)) {
        return nullptr;
    }
    if (goal.procedure == nullptr) {
        goal.procedure = &procedures_.find(goal.program->module, goal.functor, goal.arity, goal.program->goals);
    }
    if (has_lost) {
        procedures_.forget(*goal.procedure);
    }
    return goal.procedure->entry != goal.procedure->prolog_entry ? goal.procedure : nullptr;
}

bool Machine::equate(Value left, Value right) {
    return ledger_.pay_for([&] { return unifier_.equate(left, right); });
}

bool Machine::get(const Instruction* at, Value* frame, Value term) {
    return ledger_.pay_for([&] {
        const Shape shape{at->functor, at->count};
        term = terms_.resolve(term);
        if (is_variable(term)) {
            return unifier_.equate(term, build_pattern(store_, terms_, *at, frame));
        }
        if (compound_shape(term) != shape) {
            return false;
        }
        Value* arguments = frame + at->target;
        if (Structure* structure = native_compound(term)) {
            std::ranges::copy(structure->arguments(), arguments);
        } else {
            terms_.read_arguments(*term.as<Handle>(), at->unused, arguments);
        }
        for (std::size_t position = 0; position < shape.arity; ++position) {
            const Operand known = at->operands[position];
            if (known != Operand() && !unifier_.equate(arguments[position], known.read(frame))) {
                return false;
            }
        }
        return true;
    });
}

// The operands are a module, a closure and more arguments. Null if the closure is not one that the engine can call.
Procedure* Machine::unfold_closure(const Instruction* at, const Value* frame, Value* arguments) {
    constexpr int most_qualifiers = 8;
    return ledger_.pay_for([&]() -> Procedure* {
        Value module = at->operands[0].read(frame);
        Value closure = terms_.resolve(at->operands[1].read(frame));
        for (int depth = 0; module.is_atom() && compound_shape(closure) == Shape{host_.words.qualified, 2}; ++depth) {
            module = depth < most_qualifiers ? terms_.resolve(terms_.argument(closure, 0)) : Value::of_integer(0);
            closure = terms_.resolve(terms_.argument(closure, 1));
        }
        const auto shape = compound_shape(closure);
        const std::size_t own = shape ? shape->arity : 0;
        const auto extra = static_cast<Register>(at->count - 2);
        if (!module.is_atom() || (own == 0 && !closure.is_atom()) || own + extra > Procedure::widest_unforeseen) {
            return nullptr;
        }
        for (std::size_t position = 0; position < own; ++position) {
            arguments[position] = terms_.argument(closure, position);
        }
        for (std::size_t position = 0; position < extra; ++position) {
            arguments[own + position] = at->operands[2 + position].read(frame);
        }
        return &procedures_.find_extended(module.atom(), closure, extra);
    });
}

} // namespace chrx
