// The indexer stores a constraint where rules and bindings will find it: under its key in each index of its symbol, and
// on the list of watchers of each variable in its watched arguments.
//
// Its invariant is that keys and watchers agree with all the bindings that the engine knows of. So a watched variable
// is bound only through bind(), which moves its constraints to their new keys and variables, and lists those to be
// woken.
#pragma once

#include "code/program.h"
#include "vm/agenda.h"

#include <cstddef>
#include <vector>

namespace chrx {

class Indexer {
public:
    Indexer(Store& store, Host& host, Terms& terms, Agenda& agenda)
        : store_(store), host_(host), terms_(terms), agenda_(agenda) {}

    void add_symbols(const Program& program);
    [[nodiscard]] const Symbol& symbol_of(const Constraint* constraint) const {
        return *symbols_[constraint->relation];
    }

    // `value_of(n)` is the nth part of the key. The mode checks are made on `places`, unless that is null.
    template <class ValueOf>
    [[gnu::always_inline]] Key key(const IndexPlan& plan, ValueOf value_of, const Value* places = nullptr) {
        if (plan.is_array) {
            const Value value = terms_.resolve(value_of(0));
            if (value.is_integer() && value.integer() >= 0 && value.integer() < Key::positions) {
                return Key::of_position(value.integer());
            }
        }
        std::uint64_t hash = 0;
        bool open = false;
        for (std::size_t part = 0; part < plan.positions.size(); ++part) {
            const Value value = value_of(part);
            hash = mix(hash, (value.is_immediate() ? value : terms_.hash(value, open)).bits());
        }
        if (open && places != nullptr && !plan.mode_checks.empty()) [[unlikely]] {
            plan.mode_checks.check(places, terms_, host_);
        }
        return Key::of_hash(hash, open);
    }

    Key key_of_arguments(const IndexPlan& plan, const Value* arguments) {
        if (!plan.paths.empty()) {
            return key_inside_arguments(plan, arguments);
        }
        return key(
            plan, [&](std::size_t part) { return arguments[plan.positions[part]]; }, arguments);
    }

    Constraint* store(const Symbol& symbol, const Value* arguments) {
        Constraint* constraint = store_.make_constraint(*symbol.relation);
        for (std::size_t position = 0; position < symbol.arity; ++position) {
            constraint->arguments()[position] = follow(arguments[position]);
        }
        for (const std::uint32_t position : symbol.watched) {
            if (!is_known_ground(constraint->arguments()[position])) {
                watch_argument(constraint, position);
            }
        }
        for (const std::uint32_t position : symbol.relation->numeric) {
            constraint->non_integer |= !terms_.resolve(constraint->arguments()[position]).is_integer();
        }
        for (const IndexPlan& plan : symbol.indexes) {
            plan.index->key_of(constraint) = key_of_arguments(plan, constraint->arguments());
        }
        store_.insert(*symbol.relation, constraint);
        return constraint;
    }

    void remove(const Symbol& symbol, Constraint* constraint) {
        store_.remove(*symbol.relation, constraint);
        if (constraint->watching && store_.has_named_variables()) {
            removed_.push_back(constraint);
        }
    }

    // A variable whose last constraint is gone must look plain to Prolog. That waits until Prolog is about to look,
    // since a rule that removes a constraint so often adds another on the same variables. A variable that Prolog has
    // not seen is dealt with when it is bound, or when it goes to Prolog.
    void release_variables() {
        if (!removed_.empty()) {
            release_variables_of_removed();
        }
    }
    // Makes a watched variable plain, if none of its constraints is still stored.
    void release_if_idle(Variable& variable);

    void forget_removed() { removed_.clear(); }

    // Binds a watched variable to a resolved value. Its constraints move to their new keys and variables.
    void bind(Variable& variable, Value value);
    [[nodiscard]] Time last_binding() const { return last_binding_; }
    // The constraints that the binding wakes, in order. They are handed out once.
    Watcher* take_woken(Variable& variable);

private:
    struct Watch {
        std::uint32_t program;
        Constraint* constraint; // nothing if it only marks the program's turn
    };
    using Watchers = boost::container::small_vector<Watch, 16>;

    static void list_oldest_first(const Variable& variable, Watchers& watches);
    Key key_inside_arguments(const IndexPlan& plan, const Value* arguments);
    static void add_waking_on_both(const Variable& variable, Watchers& watches);
    void watch_argument(Constraint* constraint, std::size_t position);
    Variable& watched(Value variable);
    void add_watcher(Variable& variable, Watch watch);
    Watcher* prepend(Watch watch, Watcher* list);
    Watcher* in_waking_order(Watchers& watches);
    void schedule_woken(const Watcher* woken);
    void rekey(Constraint* constraint);
    void release_variables_of_removed();

    Store& store_;
    Host& host_;
    Terms& terms_;
    Agenda& agenda_;
    std::vector<const Symbol*> symbols_; // by the number of their relation
    std::vector<Constraint*> removed_;
    Time last_binding_ = 0; // backtracking leaves it too late, which is safe
};

} // namespace chrx
