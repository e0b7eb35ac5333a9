#include "terms/arithmetic.h"

#include <limits>

#include <gtest/gtest.h>

namespace chrx {
namespace {

constexpr std::int64_t most = Value::max_integer;
constexpr std::int64_t least = Value::min_integer;

std::optional<Number> integers(const char* name, std::int64_t x, std::int64_t y) {
    return apply(function_named(name, 2), Number(x), Number(y));
}

std::optional<Number> floats(const char* name, double x, double y) {
    return apply(function_named(name, 2), Number(x), Number(y));
}

Number integer(std::int64_t number) {
    return number;
}

TEST(Arithmetic, DivisionsRoundEachTheirOwnWay) {
    EXPECT_EQ(integers("//", -7, 2), integer(-3));
    EXPECT_EQ(integers("div", -7, 2), integer(-4));
    EXPECT_EQ(integers("rem", -7, 2), integer(-1));
    EXPECT_EQ(integers("mod", -7, 2), integer(1));
    EXPECT_EQ(integers("mod", 7, -2), integer(-1));
    EXPECT_EQ(integers("div", -8, 2), integer(-4));
}

TEST(Arithmetic, OverflowIsLeftToProlog) {
    EXPECT_EQ(integers("+", most - 1, 1), integer(most));
    EXPECT_EQ(integers("+", most, 1), std::nullopt);
    EXPECT_EQ(integers("-", least, 1), std::nullopt);
    EXPECT_EQ(integers("*", most, most), std::nullopt);
    EXPECT_EQ(integers("//", least, -1), std::nullopt);
    EXPECT_EQ(integers("<<", 1, 62), std::nullopt);
    EXPECT_EQ(apply(Function::Absolute, Number(least), Number(least)), std::nullopt);
}

TEST(Arithmetic, WhatFlagsDecideIsLeftToProlog) {
    EXPECT_EQ(integers("/", 6, 3), std::nullopt);
    EXPECT_EQ(integers("mod", 1, 0), std::nullopt);
    EXPECT_EQ(floats("/", 1, 0), std::nullopt);
    EXPECT_EQ(floats("*", 1e308, 10), std::nullopt);
    EXPECT_EQ(floats("*", 1e-308, 1e-308), std::nullopt);
    EXPECT_EQ(floats("/", 1, 4), Number(0.25));
}

TEST(Arithmetic, MixedComparisonIsExactOrLeftToProlog) {
    EXPECT_EQ(compare(Comparison::Equal, integer(1), 1.0), true);
    EXPECT_EQ(compare(Comparison::Less, integer(2), 1.5), false);
    EXPECT_EQ(compare(Comparison::Equal, integer((std::int64_t{1} << 53) + 1), 9007199254740992.0), std::nullopt);
    EXPECT_EQ(compare(Comparison::NotEqual, 1.0, std::numeric_limits<double>::quiet_NaN()), std::nullopt);
}

} // namespace
} // namespace chrx
