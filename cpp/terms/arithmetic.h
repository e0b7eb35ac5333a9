// The part of is/2 whose results depend on no Prolog flag. Whatever gets no result here is left to Prolog, errors
// included.
#pragma once

#include "terms/operand.h"

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>
#include <variant>
#include <vector>

namespace chrx {

enum class Function : std::uint8_t {
    Add,
    Subtract,
    Multiply,
    Divide,
    Quotient,
    FloorQuotient,
    Modulo,
    Remainder,
    Minimum,
    Maximum,
    And,
    Or,
    Xor,
    ShiftLeft,
    ShiftRight,
    Negate,
    Absolute,
    Sign,
    Other,
};

enum class Comparison : std::uint8_t { Less, LessOrEqual, Greater, GreaterOrEqual, Equal, NotEqual };

Function function_named(std::string_view name, std::size_t arity);

// A term of the plan that has no native form, such as a string.
enum class Literal : std::uintptr_t {};

// A leaf if it has no arguments.
struct Expression {
    Operand leaf;
    Function function = Function::Other;
    Functor functor{};
    std::vector<Expression> arguments;
    Literal culprit{}; // the predicate that its errors name, if that is not the builtin
};

template <class T> constexpr bool holds(Comparison comparison, T left, T right) {
    switch (comparison) {
    case Comparison::Less:
        return left < right;
    case Comparison::LessOrEqual:
        return left <= right;
    case Comparison::Greater:
        return left > right;
    case Comparison::GreaterOrEqual:
        return left >= right;
    case Comparison::Equal:
        return left == right;
    default:
        return left != right;
    }
}

// Operands and result are in the range of Value's integers, which leaves a bit to spare. A function of one argument
// ignores `y`.
[[gnu::always_inline]] inline bool apply(Function function, std::int64_t x, std::int64_t y, std::int64_t& result) {
    constexpr std::int64_t longest_shift = 62;
    switch (function) {
    case Function::Add:
        result = x + y;
        break;
    case Function::Subtract:
        result = x - y;
        break;
    case Function::Multiply:
        return !__builtin_mul_overflow(x, y, &result) && Value::fits(result);
    case Function::Quotient:
    case Function::FloorQuotient:
        if (y == 0) {
            return false;
        }
        result = x / y - (function == Function::FloorQuotient && x % y != 0 && (x ^ y) < 0 ? 1 : 0);
        break;
    case Function::Modulo:
    case Function::Remainder:
        if (y == 0) {
            return false;
        }
        result = x % y;
        result += function == Function::Modulo && result != 0 && (x ^ y) < 0 ? y : 0;
        return true;
    case Function::Minimum:
        result = std::min(x, y);
        return true;
    case Function::Maximum:
        result = std::max(x, y);
        return true;
    case Function::And:
        result = x & y;
        return true;
    case Function::Or:
        result = x | y;
        return true;
    case Function::Xor:
        result = x ^ y;
        return true;
    case Function::ShiftLeft:
        return y >= 0 && y <= longest_shift && !__builtin_mul_overflow(x, std::int64_t{1} << y, &result) &&
               Value::fits(result);
    case Function::ShiftRight:
        if (y < 0 || y > longest_shift) {
            return false;
        }
        result = x >> y;
        return true;
    case Function::Negate:
        result = -x;
        break;
    case Function::Absolute:
        result = x < 0 ? -x : x;
        break;
    case Function::Sign:
        result = std::clamp<std::int64_t>(x, -1, 1);
        return true;
    default:
        return false;
    }
    return Value::fits(result);
}

using Number = std::variant<std::int64_t, double>;

std::optional<Number> apply(Function function, Number x, Number y);
std::optional<bool> compare(Comparison comparison, Number left, Number right);

} // namespace chrx
