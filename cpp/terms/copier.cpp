#include "terms/copier.h"

namespace chrx {

Value Copier::copy_leaf(Value leaf) {
    if (const auto* real = object_if<Float>(leaf)) {
        return terms_.make_float(real->number);
    }
    auto* variable = object_if<Variable>(leaf);
    if (variable == nullptr || (variable->is_watched() && like_ != Like::CopyTermNat)) {
        return leaf.is_immediate() ? leaf : Value();
    }
    if (variable->birth > start_) {
        return leaf;
    }
    originals_.push_back(leaf);
    return variable->forward = Value(store_.make_variable());
}

// It loops over last arguments, so a long list is not deep.
Value Copier::copy(Value term, int depth) {
    constexpr int deepest = 200;
    Value whole;
    for (Value* place = &whole; --nodes_left_ >= 0 && depth < deepest;) {
        term = terms_.resolve(term);
        auto* original = object_if<Structure>(term);
        const bool is_copy = original != nullptr && original->birth >= start_;
        const bool is_shared = is_copy || (like_ != Like::Findall && is_known_ground(term));
        if (is_shared || original == nullptr) {
            *place = is_shared ? term : copy_leaf(term);
            return place->is_nothing() ? Value() : whole;
        }
        Structure* structure = terms_.make_structure({original->functor, original->arity});
        structure->is_ground_as_built = original->is_ground_as_built;
        originals_.push_back(term);
        *place = original->forward = Value(structure);
        for (std::size_t position = 0; position + 1 < original->arity; ++position) {
            structure->arguments()[position] = copy(original->arguments()[position], depth + 1);
            if (structure->arguments()[position].is_nothing()) {
                return {};
            }
        }
        place = &structure->arguments().back();
        term = original->arguments().back();
    }
    return {};
}

} // namespace chrx
