#include "swipl/enumeration.h"

#include <algorithm>

namespace chrx {

void put_constraint(const Workspace& workspace, term_t term, const Symbol& symbol, const Value* values) {
    const References arguments(symbol.arity + 1);
    for (std::size_t position = 0; position < symbol.arity; ++position) {
        workspace.put(arguments[position], values[position]);
    }
    check(PL_cons_functor_v(term, static_cast<functor_t>(symbol.functor), arguments[0]));
}

// A pattern unifies, so an index serves only if neither the pattern's key nor any stored one has a variable.
Enumeration::Enumeration(Runtime& runtime, const Workspace& workspace, const Symbol& symbol, term_t pattern)
    : symbol_(symbol) {
    const References argument(1);
    Values arguments;
    for (std::size_t position = 1; position <= symbol.arity; ++position) {
        const bool is_bound = PL_get_arg(position, pattern, argument[0]) && !PL_is_variable(argument[0]);
        arguments.push_back(is_bound ? workspace.take(argument[0]) : Value());
        immediates_.push_back(arguments.back().is_immediate() ? arguments.back() : Value());
    }
    std::size_t longest_key = 0;
    for (const IndexPlan& plan : symbol.indexes) {
        const auto is_unbound = [&](std::uint32_t position) { return arguments[position].is_nothing(); };
        if (plan.positions.size() <= longest_key || plan.index->has_open_keys() ||
            std::ranges::any_of(plan.positions, is_unbound)) {
            continue;
        }
        if (const Key key = runtime.machine.indexer().key_of_arguments(plan, arguments.data()); !key.is_open()) {
            longest_key = plan.positions.size();
            index_ = plan.index;
            chain_ = index_->chain();
            key_ = key;
        }
    }
    move_to(runtime, first());
}

Constraint* Enumeration::first() const {
    return index_ != nullptr ? index_->newest(key_) : symbol_.relation->newest;
}

// The collector does not know of this object, so after a collection the place is looked up by age.
void Enumeration::restore(Runtime& runtime) {
    if (collections_ != runtime.collection_policy.collections()) {
        Constraint* candidate = first();
        while (candidate != nullptr && candidate->birth > next_birth_) {
            candidate = chain_.next_alive(candidate);
        }
        move_to(runtime, candidate);
    }
}

bool Enumeration::may_match(Constraint* constraint) const {
    return std::ranges::equal(
        immediates_, std::span(constraint->arguments(), symbol_.arity),
        [](Value wanted, Value found) { return wanted.is_nothing() || !found.is_immediate() || wanted == found; });
}

void Enumeration::move_to(Runtime& runtime, Constraint* candidate) {
    while (candidate != nullptr && !may_match(candidate)) {
        candidate = chain_.next_alive(candidate);
    }
    next_ = candidate;
    next_birth_ = candidate != nullptr ? candidate->birth : 0;
    collections_ = runtime.collection_policy.collections();
}

void Enumeration::put_next(Runtime& runtime, const Workspace& workspace, term_t constraint) {
    put_constraint(workspace, constraint, symbol_, next_->arguments());
    move_to(runtime, chain_.next_alive(next_));
}

} // namespace chrx
