// The part of Terms that compares in the standard order of terms. It gives Prolog single atoms and numbers to compare,
// but a native compound only as a last resort, since the compound would then stay on Prolog's heap.

#include "terms/terms.h"

#include <algorithm>

namespace chrx {
namespace {

template <class T> int order_of(T left, T right) {
    return static_cast<int>(left > right) - static_cast<int>(left < right);
}

// Variables come first, and compounds last.
int rank(Value term) {
    return is_variable(term) ? 0 : compound_shape(term) ? 2 : 1;
}

} // namespace

// Prolog orders variables by their places on its heap. So native ones go there for the comparison, the older first.
// Backtracking may take them off again. Code that does this often is better left to Prolog, which the price sees to.
int Terms::compare_variables(Value left, Value right) {
    constexpr std::int64_t price = 500;
    if (!is_known_to_prolog(left) || !is_known_to_prolog(right)) {
        host_.work += price;
    }
    return left.as<Term>()->birth < right.as<Term>()->birth ? host_.compare(left, right) : -host_.compare(right, left);
}

// No answer for two compounds of one shape, unless both are Prolog's.
std::optional<int> Terms::compare_tops(Value left, Value right) {
    if (left == right) {
        return 0;
    }
    if (left.is_integer() && right.is_integer()) {
        return order_of(left.integer(), right.integer());
    }
    if (rank(left) != rank(right)) {
        return order_of(rank(left), rank(right));
    }
    if (is_variable(left)) {
        return compare_variables(left, right);
    }
    const auto x = compound_shape(left);
    const auto y = compound_shape(right);
    if (!x || !y || (is_known_to_prolog(left) && is_known_to_prolog(right))) {
        return host_.compare(left, right);
    }
    if (x->arity != y->arity) {
        return order_of(x->arity, y->arity);
    }
    if (x->functor != y->functor) {
        return host_.compare(Value(host_.name(x->functor)), Value(host_.name(y->functor)));
    }
    return std::nullopt;
}

int Terms::compare(Value left, Value right) {
    Values pairs;
    Value x = left;
    Value y = right;
    for (int steps = 0; steps < native_walk_limit; ++steps) {
        x = resolve(x);
        y = resolve(y);
        const std::optional<int> order = compare_tops(x, y);
        if (!order) {
            for (std::size_t position = x.as<Term>()->arity; position-- > 0;) {
                pairs.push_back(argument(y, position));
                pairs.push_back(argument(x, position));
            }
        } else if (*order != 0 || pairs.empty()) {
            return *order;
        }
        x = pairs.back();
        pairs.pop_back();
        y = pairs.back();
        pairs.pop_back();
    }
    return host_.compare(left, right);
}

} // namespace chrx
