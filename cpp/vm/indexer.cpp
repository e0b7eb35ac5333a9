#include "vm/indexer.h"

#include "vm/variable_order.h"

#include <algorithm>
#include <tuple>

namespace chrx {
namespace {

constexpr std::uint32_t least_additions_between_prunings = 8;

} // namespace

void Indexer::add_symbols(const Program& program) {
    for (const Symbol& symbol : program.symbols) {
        symbols_.resize(std::max<std::size_t>(symbols_.size(), symbol.relation->number + 1));
        symbols_[symbol.relation->number] = &symbol;
    }
}

// Lists the watchers whose constraints are still stored. Programs wake in the order in which they came to a variable,
// so the first watch of each program is kept even if its constraint is gone.
void Indexer::list_oldest_first(const Variable& variable, Watchers& watches) {
    for (auto* watcher = variable.watchers.as<Watcher>(); watcher != nullptr; watcher = watcher->next) {
        watches.push_back({watcher->program, is_live(*watcher) ? watcher->constraint : nullptr});
    }
    std::ranges::reverse(watches);
    boost::container::small_vector<std::uint32_t, 4> programs;
    std::size_t kept = 0;
    for (const Watch watch : watches) {
        const bool is_first = std::ranges::find(programs, watch.program) == programs.end();
        if (is_first) {
            programs.push_back(watch.program);
        }
        if (is_first || watch.constraint != nullptr) {
            watches[kept++] = watch;
        }
    }
    watches.resize(kept);
}

// Makes a key whose parts lie inside the arguments. A variable on the path stands in for the part, which keeps the key
// open. A term of another shape can never match, so any constant will do for it.
Key Indexer::key_inside_arguments(const IndexPlan& plan, const Value* arguments) {
    return key(
        plan,
        [&](std::size_t part) {
            Value term = arguments[plan.positions[part]];
            for (const Descent descent : plan.paths[part]) {
                term = terms_.resolve(term);
                if (const auto shape = compound_shape(term); !shape || shape->functor != descent.functor) {
                    return is_variable(term) ? term : Value::of_integer(0);
                }
                term = terms_.argument(term, descent.position);
            }
            return term;
        },
        arguments);
}

void Indexer::watch_argument(Constraint* constraint, std::size_t position) {
    const Symbol& symbol = symbol_of(constraint);
    if (symbol.has_priorities) {
        symbol.relation->rescheduled(constraint) = Value::of_integer(0);
    }
    if (store_.roots.has_ordered_variables) {
        for (const Value variable :
             VariableOrder(store_, host_, terms_).unwatched_variables(symbol, constraint->arguments())) {
            watched(variable);
        }
    }
    const Watch watch{symbol.program->number, constraint};
    Values variables;
    terms_.add_variables(constraint->arguments()[position], variables);
    for (const Value variable : variables) {
        add_watcher(watched(variable), watch);
        constraint->watching = true;
    }
}

Variable& Indexer::watched(Value variable) {
    variable = terms_.resolve(variable);
    auto* record = object_if<Variable>(variable);
    if (record == nullptr) {
        auto* handle = variable.as<Handle>();
        record = store_.make<Variable>();
        record->handle = variable;
        host_.attach(*handle, store_.name_variable(record));
        store_.assign(handle, handle->forward, Value(record));
    }
    if (!record->is_watched()) {
        store_.assign(record, record->watched_since, Value::of_integer(static_cast<std::int64_t>(store_.tick())));
        record->additions_until_pruning = least_additions_between_prunings;
    }
    return *record;
}

// Removed constraints are pruned from a list once in so many additions. That count is not trailed, so that a loop which
// backtracks to a long list does not pay for pruning it each time.
void Indexer::add_watcher(Variable& variable, Watch watch) {
    auto* list = variable.watchers.as<Watcher>();
    if (list != nullptr && list->constraint == watch.constraint && list->program == watch.program) {
        return;
    }
    // A rule that replaces a constraint leaves it at the front, and the list need not grow.
    if (list != nullptr && list->next != nullptr && list->next->program == list->program && !is_live(*list)) {
        list = list->next;
    } else if (variable.additions_until_pruning-- == 0) {
        Watchers watches;
        list_oldest_first(variable, watches);
        variable.additions_until_pruning =
            least_additions_between_prunings + static_cast<std::uint32_t>(watches.size());
        list = nullptr;
        for (const Watch kept : watches) {
            list = prepend(kept, list);
        }
    }
    store_.assign(&variable, variable.watchers, Value(prepend(watch, list)));
}

Watcher* Indexer::prepend(Watch watch, Watcher* list) {
    auto* watcher = store_.make<Watcher>();
    watcher->wakes_on_both = watch.constraint != nullptr && symbol_of(watch.constraint).wakes_on_both;
    watcher->program = watch.program;
    watcher->constraint = watch.constraint;
    watcher->next = list;
    return watcher;
}

// Constraints wake by program, then by symbol in the order of declaration, and then oldest first.
Watcher* Indexer::in_waking_order(Watchers& watches) {
    boost::container::small_vector<std::uint32_t, 4> programs;
    for (const Watch watch : watches) {
        if (std::ranges::find(programs, watch.program) == programs.end()) {
            programs.push_back(watch.program);
        }
    }
    const auto is_idle = [this](Watch watch) {
        return watch.constraint == nullptr || symbol_of(watch.constraint).program->is_replaced;
    };
    watches.erase(std::remove_if(watches.begin(), watches.end(), is_idle), watches.end());
    const auto turn = [&](Watch watch) {
        return std::tuple(std::ranges::find(programs, watch.program), watch.constraint->relation,
                          watch.constraint->birth);
    };
    if (!std::ranges::is_sorted(watches, {}, turn)) {
        std::ranges::sort(watches, {}, turn);
    }
    Watcher* list = nullptr;
    std::for_each(watches.rbegin(), watches.rend(), [&](Watch watch) {
        if (list == nullptr || list->constraint != watch.constraint) {
            list = prepend(watch, list);
        }
    });
    return list;
}

void Indexer::rekey(Constraint* constraint) {
    const auto& indexes = symbol_of(constraint).indexes;
    for (std::uint32_t number = 0; number < indexes.size(); ++number) {
        if (indexes[number].index->key_of(constraint).is_open()) {
            store_.rekey(constraint, number, key_of_arguments(indexes[number], constraint->arguments()));
        }
    }
}

void Indexer::add_waking_on_both(const Variable& variable, Watchers& watches) {
    const std::size_t first = watches.size();
    for (auto* watcher = variable.watchers.as<Watcher>(); watcher != nullptr; watcher = watcher->next) {
        if (watcher->wakes_on_both && is_live(*watcher)) {
            watches.push_back({watcher->program, watcher->constraint});
        }
    }
    std::reverse(watches.begin() + static_cast<std::ptrdiff_t>(first), watches.end());
}

// Aliasing two watched variables wakes the constraints of the younger: each new match of shared variables has one of
// those in it. Constraints of the older wake as well where a pattern or a guard could tell the difference.
void Indexer::bind(Variable& variable, Value value) {
    last_binding_ = store_.tick();
    const auto* other = object_if<Variable>(value);
    const bool is_aliased = other != nullptr && other->is_watched();
    const bool is_younger = !is_aliased || variable.watched_since.integer() > other->watched_since.integer();
    Watchers own;
    list_oldest_first(variable, own);
    Watchers woken;
    if (is_younger) {
        woken = own;
    } else {
        list_oldest_first(*other, woken);
    }
    if (is_aliased) {
        add_waking_on_both(is_younger ? *other : variable, woken);
    }
    store_.assign(&variable, variable.forward, value);
    if (!is_known_ground(value) && std::ranges::any_of(own, &Watch::constraint)) {
        Values inner;
        terms_.add_variables(value, inner);
        for (const Value contained : inner) {
            Variable& record = watched(contained);
            for (const Watch watch : own) {
                add_watcher(record, watch);
            }
        }
    }
    for (const Watch watch : own) {
        if (watch.constraint != nullptr) {
            rekey(watch.constraint);
        }
    }
    store_.assign(&variable, variable.watchers, Value(in_waking_order(woken)));
    if (agenda_.is_in_use()) {
        schedule_woken(variable.watchers.as<Watcher>());
    }
}

// They go on the agenda now, so that it is complete before any hook or other program can start work on it.
void Indexer::schedule_woken(const Watcher* woken) {
    for (; woken != nullptr; woken = woken->next) {
        if (symbol_of(woken->constraint).has_priorities) {
            agenda_.add_woken(woken->constraint);
        }
    }
}

void Indexer::release_variables_of_removed() {
    Values variables;
    for (Constraint* constraint : removed_) {
        variables.clear();
        for (const std::uint32_t position : symbol_of(constraint).watched) {
            terms_.add_variables(constraint->arguments()[position], variables);
        }
        for (const Value variable : variables) {
            if (auto* record = object_if<Variable>(follow(variable)); record != nullptr && record->is_watched()) {
                release_if_idle(*record);
            }
        }
    }
    removed_.clear();
}

void Indexer::release_if_idle(Variable& variable) {
    Watcher* watcher = first_live(variable.watchers.as<Watcher>());
    if (Value(watcher) != variable.watchers) {
        store_.assign(&variable, variable.watchers, Value(watcher));
    }
    if (watcher == nullptr && variable.handle.is_nothing()) {
        store_.assign(&variable, variable.watched_since, {});
    } else if (watcher == nullptr) {
        store_.assign(&variable, variable.forward, host_.detach(*variable.handle.as<Handle>()));
    }
}

Watcher* Indexer::take_woken(Variable& variable) {
    auto* woken = variable.watchers.as<Watcher>();
    store_.assign(&variable, variable.watchers, {});
    return woken;
}

} // namespace chrx
