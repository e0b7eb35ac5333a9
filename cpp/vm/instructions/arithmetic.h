// The instructions that calculate and compare numbers.
// The table in code/instruction.h says what each of them does.
#pragma once

#include "vm/interpreter.h"

#include <utility>

namespace chrx {

inline std::pair<Value, Value> Interpreter::numbers(const Instruction* at) {
    const Value x = frame_[at->left];
    const Value y = at->right.read(frame_);
    if (x.is_integer() && y.is_integer()) [[likely]] {
        return {x, y};
    }
    return {follow(x), follow(y)};
}

// If the result is not a small integer, the formula's last instruction evaluates the whole formula.
inline const Instruction* Interpreter::calculate(Function function, const Instruction* at) {
    const auto [x, y] = numbers(at);
    std::int64_t result = 0;
    if (x.is_integer() && y.is_integer() && chrx::apply(function, x.integer(), y.integer(), result)) [[likely]] {
        return set(at, Value::of_integer(result));
    }
    const Instruction* last = at + at->count;
    return last->formula->is_comparison ? compare(last) : evaluate(last);
}

inline const Instruction* Interpreter::relate(Comparison comparison, const Instruction* at) {
    const auto [x, y] = numbers(at);
    if (x.is_integer() && y.is_integer()) [[likely]] {
        return require(holds(comparison, x.integer(), y.integer()), at);
    }
    return compare(at);
}

inline const Instruction* Interpreter::add(const Instruction* at) {
    return calculate(Function::Add, at);
}

inline const Instruction* Interpreter::subtract(const Instruction* at) {
    return calculate(Function::Subtract, at);
}

inline const Instruction* Interpreter::multiply(const Instruction* at) {
    return calculate(Function::Multiply, at);
}

inline const Instruction* Interpreter::modulo(const Instruction* at) {
    return calculate(Function::Modulo, at);
}

inline const Instruction* Interpreter::function(const Instruction* at) {
    return calculate(at->function, at);
}

// A big integer takes room on Prolog's heap, which only a pause can give back. So it brings the next pause nearer.
inline const Instruction* Interpreter::evaluate(const Instruction* at) {
    const Value result = machine_.evaluate(at, frame_);
    if (object_if<Handle>(result) != nullptr) {
        fuel_ -= big_integer_fuel;
        machine_.steps_ -= big_integer_fuel;
    }
    set(at, result);
    return fuel_ >= 0 ? at + 1 : pause(at->target + 1, at + 1);
}

inline const Instruction* Interpreter::estimate(const Instruction* at) {
    frame_[at->target] = terms().estimate(at->formula->expression, frame_);
    return require(!frame_[at->target].is_nothing(), at);
}

inline const Instruction* Interpreter::less(const Instruction* at) {
    return relate(Comparison::Less, at);
}

inline const Instruction* Interpreter::less_or_equal(const Instruction* at) {
    return relate(Comparison::LessOrEqual, at);
}

inline const Instruction* Interpreter::greater(const Instruction* at) {
    return relate(Comparison::Greater, at);
}

inline const Instruction* Interpreter::greater_or_equal(const Instruction* at) {
    return relate(Comparison::GreaterOrEqual, at);
}

inline const Instruction* Interpreter::equal(const Instruction* at) {
    return relate(Comparison::Equal, at);
}

inline const Instruction* Interpreter::not_equal(const Instruction* at) {
    return relate(Comparison::NotEqual, at);
}

inline const Instruction* Interpreter::compare(const Instruction* at) {
    return require(machine_.test(at, frame_), at);
}

} // namespace chrx
