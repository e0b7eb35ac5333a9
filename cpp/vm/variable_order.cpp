#include "vm/variable_order.h"

#include <algorithm>

namespace chrx {

Values VariableOrder::unwatched_variables(const Symbol& symbol, const Value* arguments) {
    Values variables;
    for (const std::uint32_t position : symbol.watched) {
        terms_.add_variables(arguments[position], variables);
    }
    variables.erase(std::remove_if(variables.begin(), variables.end(),
                                   [](Value variable) { return prolog_variable(variable) == nullptr; }),
                    variables.end());
    std::ranges::sort(variables, [this](Value x, Value y) { return host_.compare(x, y) < 0; });
    return variables;
}

void VariableOrder::settle(const Symbol& active, const Value* arguments, Value left, Value right) {
    left = terms_.resolve(left);
    right = terms_.resolve(right);
    const auto shape = compound_shape(left);
    if (shape ? shape != compound_shape(right) : !is_variable(left) || !is_variable(right)) {
        return;
    }
    Values compared;
    terms_.add_variables(left, compared);
    terms_.add_variables(right, compared);
    if (compared.size() < 2) {
        return;
    }
    store_.roots.has_ordered_variables = true;
    const auto attributed = std::ranges::count_if(compared, [this](Value one) { return host_.is_attributed(one); });
    if (attributed > 0 && attributed < std::ssize(compared)) {
        for (const Value variable : unwatched_variables(active, arguments)) {
            host_.move_to_top(*variable.as<Handle>());
        }
    }
}

} // namespace chrx
