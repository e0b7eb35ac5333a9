// One machine word for any Prolog value. Small integers and atoms are stored in the word itself, and are called
// immediates. Any other value points at a record on the native heap, which is the engine's heap and not Prolog's.
#pragma once

#include <cstdint>

namespace chrx {

struct Object;

// Prolog's own handles for an atom and for a name with an arity.
enum class Atom : std::uintptr_t {};
enum class Functor : std::uintptr_t {};

// A small integer (low bit 1), an atom (low bits 010), a heap object (low bits 000), or nothing (all zero).
// An integer that fits is always stored here, so two immediates are identical only if their bits are.
class Value {
public:
    static constexpr std::int64_t max_integer = INT64_MAX / 2;
    static constexpr std::int64_t min_integer = INT64_MIN / 2;

    constexpr Value() = default;
    explicit Value(const Object* object) : bits_(reinterpret_cast<std::uintptr_t>(object)) {}
    explicit constexpr Value(Atom atom) : bits_((static_cast<std::uint64_t>(atom) << 3U) | 2U) {}

    static constexpr bool fits(std::int64_t number) { return number >= min_integer && number <= max_integer; }
    static constexpr Value of_integer(std::int64_t number) {
        return of_bits((static_cast<std::uint64_t>(number) << 1U) | 1U);
    }
    static constexpr Value of_bits(std::uint64_t bits) {
        Value value;
        value.bits_ = bits;
        return value;
    }

    [[nodiscard]] constexpr bool is_nothing() const { return bits_ == 0; }
    [[nodiscard]] constexpr bool is_integer() const { return (bits_ & 1U) != 0; }
    [[nodiscard]] constexpr bool is_atom() const { return (bits_ & 3U) == 2; }
    [[nodiscard]] constexpr bool is_immediate() const { return (bits_ & 3U) != 0; }

    [[nodiscard]] constexpr std::uint64_t bits() const { return bits_; }
    [[nodiscard]] constexpr std::int64_t integer() const { return static_cast<std::int64_t>(bits_) >> 1; }
    [[nodiscard]] constexpr Atom atom() const { return static_cast<Atom>(bits_ >> 3U); }

    // NOLINTNEXTLINE(performance-no-int-to-ptr): a tagged word is just that
    template <class T> [[nodiscard]] T* as() const { return static_cast<T*>(reinterpret_cast<Object*>(bits_)); }

    // These are spelled out because this header is also compiled as C++17.
    constexpr bool operator==(const Value& other) const { return bits_ == other.bits_; }
    constexpr bool operator!=(const Value& other) const { return bits_ != other.bits_; }

private:
    std::uint64_t bits_ = 0;
};

static_assert(sizeof(void*) == sizeof(Value), "chrx needs a 64-bit machine");

} // namespace chrx
