// Unification in bodies and in the heads of clauses.
//
// Prolog makes all the bindings of one unification before it wakes anything, and the head of a clause counts as one.
// So there are two stages. Equating binds the plain variables, and puts off each equation for a variable that has
// constraints or attributes. Settling then solves those equations. The engine does that by itself if all their
// variables are its own concern, and lists the constraints to be woken. Otherwise Prolog solves them, and runs the
// hooks.

#pragma once

#include "vm/indexer.h"

#include <cstdint>
#include <optional>
#include <vector>

namespace chrx {

class Unifier {
public:
    struct Result {
        bool may_succeed;
        Watcher* woken = nullptr;
        Value for_prolog = {}; // a list cell whose two arguments Prolog still has to unify
    };

    Unifier(Store& store, Host& host, Terms& terms, Indexer& indexer)
        : store_(store), host_(host), terms_(terms), indexer_(indexer) {}

    // Takes values that have been followed. False unless `variable` is a native variable that nothing watches. Of two
    // such variables the younger is bound, as in Prolog.
    [[gnu::always_inline]] bool bind_unwatched(Value variable, Value value) {
        auto* record = object_if<Variable>(variable);
        if (record == nullptr || record->is_watched() || variable == value || !may_bind_to(value)) {
            return false;
        }
        if (auto* other = object_if<Variable>(value);
            other != nullptr && !other->is_watched() && other->birth > record->birth) {
            store_.assign(other, other->forward, variable);
        } else {
            store_.assign(record, record->forward, value);
        }
        return true;
    }

    // The cases of equate() that need no walk and no help. False if this is none of them.
    [[gnu::always_inline]] bool equate_quickly(Value left, Value right) {
        left = follow(left);
        right = follow(right);
        return left == right || bind_unwatched(left, right) || bind_unwatched(right, left);
    }

    // False if the terms do not unify. The caller then backtracks.
    bool equate(Value left, Value right);

    [[nodiscard]] bool is_settled() const { return put_off_.empty(); }
    Result settle();
    void forget_equations() { put_off_.clear(); }

private:
    struct Equation {
        Value left;
        Value right;
    };

    bool may_bind_to(Value value) { return !host_.checks_occurs() || is_known_ground(value) || is_variable(value); }
    bool equate_in_depth(Value left, Value right);
    bool equate_variable(Value variable, Value value);
    Value without_idle_record(Value term);
    bool is_bound_first(const Variable& left, const Variable& right);
    std::optional<Binding> verdict_of_engine();
    Result settle_in_engine();
    Result settle_in_prolog();

    Store& store_;
    Host& host_;
    Terms& terms_;
    Indexer& indexer_;
    std::vector<Equation> put_off_;
};

} // namespace chrx
