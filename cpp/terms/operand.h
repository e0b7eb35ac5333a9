// An operand says where an instruction or an arithmetic expression finds a value: in a register of the present frame,
// or in the operand itself. It takes one word.
#pragma once

#include "store/value.h"

#include <cstdint>

namespace chrx {

// A place in the current activation's frame.
using Register = std::uint16_t;

// A register or a constant. Registers use the one pattern of low bits that no value has.
class Operand {
public:
    constexpr Operand() = default;
    explicit constexpr Operand(Value constant) : word_(constant) {}
    static constexpr Operand in(Register place) { return Operand(Value::of_bits((std::uint64_t{place} << 3U) | 4U)); }

    [[nodiscard]] constexpr bool is_register() const { return (word_.bits() & 7U) == 4; }
    [[nodiscard]] constexpr Register place() const { return static_cast<Register>(word_.bits() >> 3U); }
    [[nodiscard]] constexpr Value constant() const { return word_; }
    [[gnu::always_inline]] [[nodiscard]] Value read(const Value* frame) const {
        const std::uint64_t offset = word_.bits() - 4;
        if (offset % sizeof(Value) == 0) [[likely]] {
            return frame[offset / sizeof(Value)];
        }
        return word_;
    }

    constexpr bool operator==(const Operand&) const = default;

private:
    Value word_;
};

} // namespace chrx
