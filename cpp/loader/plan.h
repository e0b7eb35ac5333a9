// A plan as the loader reads it: a Prolog term, copied out of Prolog. docs/plan.md gives its grammar.
#pragma once

#include "terms/host.h"

#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <span>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

namespace chrx {

constexpr std::int64_t plan_version = 1;

class PlanError : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

using FunctorMaker = std::function<Functor(Atom, std::size_t)>;

// The accessors throw PlanError if the node is something else.
struct PlanNode {
    enum class Type : std::uint8_t { Immediate, Float, Literal, Compound, List };

    Type type = Type::Immediate;
    std::string name; // of an atom or a compound
    Value value;      // an immediate, or a compound's name
    double real = 0;
    std::shared_ptr<void> literal; // the host's record of it, whose address is the Literal
    std::vector<PlanNode> arguments;

    [[nodiscard]] bool is(std::string_view wanted, std::size_t arity) const {
        return (type == Type::Compound || value.is_atom()) && name == wanted && arguments.size() == arity;
    }
    [[nodiscard]] std::span<const PlanNode> fields(std::string_view wanted, std::size_t arity) const;
    [[nodiscard]] std::span<const PlanNode> items() const;
    [[nodiscard]] Atom atom() const;
    [[nodiscard]] std::int64_t integer(std::int64_t least, std::int64_t most) const;
    // The position of this atom among the names.
    [[nodiscard]] std::size_t one_of(std::initializer_list<std::string_view> names) const;

    [[noreturn]] void refuse(std::string_view expected) const;
};

} // namespace chrx
