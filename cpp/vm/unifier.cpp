#include "vm/unifier.h"

#include <utility>

namespace chrx {

// A Prolog variable may have other solvers' attributes, so aliasing with one is Prolog's to do.
Variable* Unifier::bindable_watched(Value variable, Value value) {
    auto* record = object_if<Variable>(variable);
    const bool is_native = record != nullptr && record->is_watched() && record->handle.is_nothing();
    return is_native && prolog_variable(value) == nullptr && may_bind_to(value) ? record : nullptr;
}

// No answer if Prolog has to finish the job. The bindings made until then are among those that it would make.
std::optional<bool> Unifier::unify_without_waking(Value left, Value right) {
    Values pairs{right, left};
    for (int steps = 0; !pairs.empty(); ++steps) {
        const Value x = terms_.resolve(pairs.back());
        pairs.pop_back();
        const Value y = terms_.resolve(pairs.back());
        pairs.pop_back();
        if (x == y || bind_unwatched(x, y) || bind_unwatched(y, x)) {
            continue;
        }
        if (is_variable(x) || is_variable(y) || steps >= native_walk_limit) {
            return std::nullopt;
        }
        const auto shape = compound_shape(x);
        if (shape != compound_shape(y) || (!shape && !terms_.identical(x, y))) {
            return false;
        }
        if (shape && object_if<Handle>(x) != nullptr && object_if<Handle>(y) != nullptr) {
            return std::nullopt;
        }
        for (std::size_t position = shape ? shape->arity : 0; position-- > 0;) {
            pairs.push_back(terms_.argument(y, position));
            pairs.push_back(terms_.argument(x, position));
        }
    }
    return true;
}

// Binds a variable that Prolog has seen, without the unify hook, which spares two trips between Prolog and the engine.
// Inside a guard this is not done, because there the hook has to judge the binding.
std::optional<Unifier::Result> Unifier::bind_without_hooks(Value variable, Value value) {
    auto* record = object_if<Variable>(variable);
    const Suspension* waiting = store_.roots.suspended;
    if (record == nullptr || record->handle.is_nothing() || prolog_variable(value) != nullptr ||
        (waiting != nullptr && waiting->guard != nullptr)) {
        return std::nullopt;
    }
    const auto is_bound = host_.bind_alone(*record->handle.as<Handle>(), value);
    if (is_bound != true) {
        return is_bound ? std::optional(Result{Host::Unified::No}) : std::nullopt;
    }
    indexer_.bind(*record, follow(value));
    return Result{Host::Unified::Yes, indexer_.take_woken(*record)};
}

Unifier::Result Unifier::unify(Value left, Value right) {
    left = terms_.resolve(left);
    right = terms_.resolve(right);
    if (left == right || bind_unwatched(left, right) || bind_unwatched(right, left)) {
        return {Host::Unified::Yes};
    }
    for (const auto& [variable, value] : {std::pair(left, right), std::pair(right, left)}) {
        if (Variable* record = bindable_watched(variable, value)) {
            indexer_.bind(*record, value);
            return {Host::Unified::Yes, indexer_.take_woken(*record)};
        }
    }
    const bool has_variable = is_variable(left) || is_variable(right);
    if (const auto verdict = has_variable ? std::nullopt : unify_without_waking(left, right)) {
        return {*verdict ? Host::Unified::Yes : Host::Unified::No};
    }
    indexer_.release_variables();
    for (const auto& [variable, value] : {std::pair(left, right), std::pair(right, left)}) {
        if (const auto result = bind_without_hooks(follow(variable), follow(value))) {
            return *result;
        }
    }
    return {host_.unify(left, right)};
}

} // namespace chrx
