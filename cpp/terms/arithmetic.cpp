#include "terms/arithmetic.h"

#include <array>
#include <cmath>

namespace chrx {
namespace {

struct Spelling {
    std::string_view name;
    std::size_t arity;
    Function function;
};

constexpr auto spellings = std::to_array<Spelling>({
    {"+", 2, Function::Add},
    {"-", 2, Function::Subtract},
    {"*", 2, Function::Multiply},
    {"/", 2, Function::Divide},
    {"//", 2, Function::Quotient},
    {"div", 2, Function::FloorQuotient},
    {"mod", 2, Function::Modulo},
    {"rem", 2, Function::Remainder},
    {"min", 2, Function::Minimum},
    {"max", 2, Function::Maximum},
    {"/\\", 2, Function::And},
    {"\\/", 2, Function::Or},
    {"xor", 2, Function::Xor},
    {"<<", 2, Function::ShiftLeft},
    {">>", 2, Function::ShiftRight},
    {"-", 1, Function::Negate},
    {"abs", 1, Function::Absolute},
    {"sign", 1, Function::Sign},
});

// Nothing for an integer that a double would round, or a float that is subnormal or not finite.
std::optional<double> exact_double(Number number) {
    constexpr std::int64_t limit = std::int64_t{1} << 53;
    if (const auto* integer = std::get_if<std::int64_t>(&number)) {
        return std::abs(*integer) <= limit ? std::optional(static_cast<double>(*integer)) : std::nullopt;
    }
    const double real = *std::get_if<double>(&number);
    return std::isnormal(real) || real == 0 ? std::optional(real) : std::nullopt;
}

// Flags decide what overflow, underflow and undefined results do, so only ordinary results count.
std::optional<Number> apply_to_floats(Function function, double x, double y) {
    const auto ordinary = [](double result, bool zero_is_exact) {
        return std::isnormal(result) || (result == 0 && zero_is_exact) ? std::optional<Number>(result) : std::nullopt;
    };
    switch (function) {
    case Function::Add:
        return ordinary(x + y, true);
    case Function::Subtract:
        return ordinary(x - y, true);
    case Function::Multiply:
        return ordinary(x * y, x == 0 || y == 0);
    case Function::Divide:
        return y == 0 ? std::nullopt : ordinary(x / y, x == 0);
    case Function::Negate:
        return ordinary(-x, false);
    case Function::Absolute:
        return ordinary(std::fabs(x), false);
    default:
        return std::nullopt;
    }
}

} // namespace

Function function_named(std::string_view name, std::size_t arity) {
    const auto* found = std::ranges::find_if(
        spellings, [&](const Spelling& spelling) { return spelling.name == name && spelling.arity == arity; });
    return found != spellings.end() ? found->function : Function::Other;
}

std::optional<Number> apply(Function function, Number x, Number y) {
    const auto* left = std::get_if<std::int64_t>(&x);
    const auto* right = std::get_if<std::int64_t>(&y);
    if (left != nullptr && right != nullptr) {
        std::int64_t result = 0;
        return apply(function, *left, *right, result) ? std::optional<Number>(result) : std::nullopt;
    }
    const auto real_x = exact_double(x);
    const auto real_y = exact_double(y);
    return real_x && real_y ? apply_to_floats(function, *real_x, *real_y) : std::nullopt;
}

std::optional<bool> compare(Comparison comparison, Number left, Number right) {
    const auto* x = std::get_if<std::int64_t>(&left);
    const auto* y = std::get_if<std::int64_t>(&right);
    if (x != nullptr && y != nullptr) {
        return holds(comparison, *x, *y);
    }
    const auto real_x = exact_double(left);
    const auto real_y = exact_double(right);
    return real_x && real_y ? std::optional(holds(comparison, *real_x, *real_y)) : std::nullopt;
}

} // namespace chrx
