#include "vm/unifier.h"

#include "vm/guards.h"

#include <algorithm>
#include <utility>

namespace chrx {

// A variable whose constraints have all been removed has to behave as a plain one.
Value Unifier::without_idle_record(Value term) {
    if (auto* record = object_if<Variable>(term); record != nullptr && record->is_watched()) {
        indexer_.release_if_idle(*record);
    }
    return follow(term);
}

// Takes resolved values, of which the first is a variable. A native one goes to Prolog only for the occurs check.
bool Unifier::equate_variable(Value variable, Value value) {
    variable = without_idle_record(variable);
    value = without_idle_record(value);
    if (equate_quickly(variable, value)) {
        return true;
    }
    for (const auto& [one, other] : {std::pair(variable, value), std::pair(value, variable)}) {
        const auto* record = object_if<Variable>(one);
        const bool may_be_plain = record != nullptr ? !record->is_watched() : is_variable(one);
        if (const auto is_bound = may_be_plain ? host_.bind_plain(one, other) : std::nullopt) {
            if (auto* handle = follow(one).as<Term>(); *is_bound && !is_variable(follow(other))) {
                store_.assign(handle, handle->forward, other);
            }
            return *is_bound;
        }
    }
    put_off_.push_back({variable, value});
    return true;
}

// Most compounds that meet have arguments which need no walk. The walk passes quickly over those that are done.
bool Unifier::equate(Value left, Value right) {
    left = follow(left);
    right = follow(right);
    Structure* x = native_compound(left);
    Structure* y = native_compound(right);
    if (x == nullptr || y == nullptr) {
        const bool is_one_compound = x != nullptr || y != nullptr;
        return !(is_one_compound && (left.is_immediate() || right.is_immediate())) && equate_in_depth(left, right);
    }
    const auto are_done = [this](Value one, Value other) { return equate_quickly(one, other); };
    return x->functor == y->functor &&
           (std::ranges::equal(x->arguments(), y->arguments(), are_done) || equate_in_depth(left, right));
}

// Prolog is much faster at unifying two terms of its own, so the walk gives up early on those.
bool Unifier::equate_in_depth(Value left, Value right) {
    constexpr int steps_for_two_handles = native_walk_limit / 8;
    Values pairs{right, left};
    for (int steps = 0; !pairs.empty(); ++steps) {
        const Value x = terms_.resolve(pairs.back());
        pairs.pop_back();
        const Value y = terms_.resolve(pairs.back());
        pairs.pop_back();
        if (equate_quickly(x, y)) {
            continue;
        }
        if (is_variable(x) || is_variable(y)) {
            if (!(is_variable(x) ? equate_variable(x, y) : equate_variable(y, x))) {
                return false;
            }
            continue;
        }
        const auto shape = compound_shape(x);
        if (shape != compound_shape(y) || (!shape && !terms_.identical(x, y))) {
            return false;
        }
        const bool are_prologs = shape && is_known_to_prolog(x) && is_known_to_prolog(y);
        if (!shape || (are_prologs && terms_.identical(x, y))) {
            continue;
        }
        if (are_prologs && is_known_ground(x) && is_known_ground(y)) {
            return false;
        }
        if (steps += are_prologs ? steps_for_two_handles : 0; steps >= native_walk_limit) {
            put_off_.push_back({x, y});
            continue;
        }
        for (std::size_t position = shape->arity; position-- > 0;) {
            pairs.push_back(terms_.argument(y, position));
            pairs.push_back(terms_.argument(x, position));
        }
    }
    return true;
}

// Of two attributed variables Prolog binds the younger. One that it has not seen yet would be that.
bool Unifier::is_bound_first(const Variable& left, const Variable& right) {
    if (left.handle.is_nothing() != right.handle.is_nothing()) {
        return left.handle.is_nothing();
    }
    return left.handle.is_nothing() ? left.watched_since.integer() > right.watched_since.integer()
                                    : host_.compare(Value(&left), Value(&right)) > 0;
}

// No answer if Prolog has to solve the equations. Otherwise each now has the variable to be bound on its left.
std::optional<Binding> Unifier::verdict_of_engine() {
    constexpr std::size_t most_equations = 64;
    if (put_off_.size() > most_equations) {
        return std::nullopt;
    }
    Binding verdict = Binding::Allowed;
    for (auto equation = put_off_.begin(); equation != put_off_.end(); ++equation) {
        const auto* record = object_if<Variable>(follow(equation->left));
        Value value = terms_.resolve(equation->right);
        if (record == nullptr || !record->is_watched() || prolog_variable(value) != nullptr || !may_bind_to(value)) {
            return std::nullopt;
        }
        if (const auto* other = object_if<Variable>(value); other != nullptr && is_bound_first(*other, *record)) {
            value = Value(std::exchange(record, other));
        }
        *equation = {Value(record), value};
        const bool is_repeated =
            std::ranges::find(put_off_.begin(), equation, Value(record), &Equation::left) != equation;
        if (is_repeated || (!record->handle.is_nothing() && !host_.is_alone(*record->handle.as<Handle>()))) {
            return std::nullopt;
        }
        verdict = verdict == Binding::Allowed ? guards_verdict(store_, *record) : verdict;
    }
    return verdict != Binding::Raises ? std::optional(verdict) : std::nullopt;
}

Unifier::Result Unifier::settle_in_engine() {
    for (const auto [variable, value] : put_off_) {
        auto& record = *variable.as<Variable>();
        if (follow(value) == variable) {
            continue;
        }
        if (!record.handle.is_nothing() && !host_.bind_alone(*record.handle.as<Handle>(), value)) {
            return {false};
        }
        store_.assign(&record, record.forward, follow(value));
    }
    Watcher* woken = nullptr;
    Watcher** end = &woken;
    for (const auto [variable, value] : put_off_) {
        if (auto& record = *variable.as<Variable>(); !record.forward.is_nothing()) {
            indexer_.bind(record, terms_.resolve(record.forward));
            while (*end != nullptr) {
                end = &(*end)->next;
            }
            *end = indexer_.take_woken(record);
        }
    }
    return {true, woken};
}

Unifier::Result Unifier::settle_in_prolog() {
    Equation all = put_off_.back();
    std::for_each(put_off_.rbegin() + 1, put_off_.rend(), [&](Equation equation) {
        all = {terms_.make_cell(equation.left, all.left), terms_.make_cell(equation.right, all.right)};
    });
    return {true, nullptr, terms_.make_cell(all.left, all.right)};
}

Unifier::Result Unifier::settle() {
    announce_guard(store_);
    const std::optional<Binding> verdict = verdict_of_engine();
    const Result result = !verdict                      ? settle_in_prolog()
                          : verdict == Binding::Allowed ? settle_in_engine()
                                                        : Result{false};
    put_off_.clear();
    return result;
}

} // namespace chrx
