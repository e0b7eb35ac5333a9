// A plan as the loader reads it: a Prolog term, copied out of Prolog. docs/plan.md gives its grammar.
//
// The loader names the fields of a term as it takes them, and the names follow the grammar:
//
//     const auto [result, name, arguments] = step.fields<3>("build");
//
// Nothing is known about a plan's shape beforehand, so every accessor checks what it reads. This header is also
// compiled as C++17, for swipl/plan_reader.cpp.
#pragma once

#include "store/value.h"

#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <stdexcept>
#include <string>
#include <string_view>
#include <tuple>
#include <utility>
#include <vector>

namespace chrx {

constexpr std::int64_t plan_version = 1;

class PlanError : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

using FunctorMaker = std::function<Functor(Atom, std::size_t)>;

template <class Elements, std::size_t... positions>
auto tie_elements(const Elements& elements, std::index_sequence<positions...> /*all*/) {
    return std::tie(elements[positions]...);
}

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

    // The arguments of the compound wanted/arity, to be given names by a structured binding.
    template <std::size_t arity> [[nodiscard]] auto fields(std::string_view wanted) const {
        require(wanted, arity);
        return tie_elements(arguments, std::make_index_sequence<arity>());
    }
    // The same, for a compound whose name the caller has checked.
    template <std::size_t arity> [[nodiscard]] auto fields() const { return fields<arity>(name); }
    // The argument of the compound wanted/1.
    [[nodiscard]] const PlanNode& field(std::string_view wanted) const { return std::get<0>(fields<1>(wanted)); }

    // The elements of a list.
    [[nodiscard]] const std::vector<PlanNode>& items() const;
    [[nodiscard]] Atom atom() const;
    [[nodiscard]] std::int64_t integer(std::int64_t least, std::int64_t most) const;
    // The position of this atom among the names.
    [[nodiscard]] std::size_t one_of(std::initializer_list<std::string_view> names) const;

    [[noreturn]] void refuse(std::string_view expected) const;

private:
    void require(std::string_view wanted, std::size_t arity) const;
};

} // namespace chrx
