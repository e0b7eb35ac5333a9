#include "loader/plan.h"

#include <algorithm>

namespace chrx {

void PlanNode::require(std::string_view wanted, std::size_t arity) const {
    if (!is(wanted, arity)) {
        refuse(std::string(wanted) + "/" + std::to_string(arity));
    }
}

const std::vector<PlanNode>& PlanNode::items() const {
    if (type != Type::List && !is("[]", 0)) {
        refuse("a list");
    }
    return arguments;
}

Atom PlanNode::atom() const {
    if (type != Type::Immediate || !value.is_atom()) {
        refuse("an atom");
    }
    return value.atom();
}

std::int64_t PlanNode::integer(std::int64_t least, std::int64_t most) const {
    if (!value.is_integer() || value.integer() < least || value.integer() > most) {
        refuse("an integer from " + std::to_string(least) + " to " + std::to_string(most));
    }
    return value.integer();
}

std::size_t PlanNode::one_of(std::initializer_list<std::string_view> names) const {
    const auto* found = std::ranges::find_if(names, [this](std::string_view wanted) { return is(wanted, 0); });
    if (found == names.end()) {
        std::string expected = "one of";
        for (const std::string_view wanted : names) {
            expected.append(" ").append(wanted);
        }
        refuse(expected);
    }
    return static_cast<std::size_t>(found - names.begin());
}

void PlanNode::refuse(std::string_view expected) const {
    std::string found = name;
    if (type == Type::Compound) {
        found += "/" + std::to_string(arguments.size());
    } else if (value.is_integer()) {
        found = std::to_string(value.integer());
    } else if (type != Type::Immediate) {
        found = type == Type::List ? "a list" : "a constant";
    }
    throw PlanError("expected " + std::string(expected) + ", found " + found);
}

} // namespace chrx
