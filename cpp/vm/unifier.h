// Unification in rule bodies. The engine binds the variables that Prolog has not seen, and leaves the others to Prolog.
// Where the engine binds a watched variable itself, the result lists the constraints that the caller has to wake.
#pragma once

#include "vm/indexer.h"

#include <cstdint>
#include <optional>

namespace chrx {

class Unifier {
public:
    struct Result {
        Host::Unified verdict;
        Watcher* woken = nullptr;
    };

    Unifier(Store& store, Host& host, Terms& terms, Indexer& indexer)
        : store_(store), host_(host), terms_(terms), indexer_(indexer) {}

    // False if `variable` is not a native variable that nothing watches.
    [[gnu::always_inline]] bool bind_unwatched(Value variable, Value value) {
        auto* record = object_if<Variable>(variable);
        if (record == nullptr || record->is_watched() || variable == value || !may_bind_to(value)) {
            return false;
        }
        store_.assign(record, record->forward, value);
        return true;
    }

    Result unify(Value left, Value right);

private:
    bool may_bind_to(Value value) { return is_known_ground(value) || is_variable(value) || !host_.checks_occurs(); }
    Variable* bindable_watched(Value variable, Value value);
    std::optional<Result> bind_without_hooks(Value variable, Value value);
    std::optional<bool> unify_without_waking(Value left, Value right);

    Store& store_;
    Host& host_;
    Terms& terms_;
    Indexer& indexer_;
};

} // namespace chrx
