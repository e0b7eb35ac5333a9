#include "store/store.h"

#include <algorithm>

namespace chrx {
namespace {

void move_to_key(Index& index, Constraint* constraint, Key key) {
    index.erase(constraint);
    index.key_of(constraint) = key;
    index.insert_by_age(constraint);
}

void forget_constraints_after(Time time, Relation& relation) {
    while (relation.newest != nullptr && relation.newest->birth > time) {
        relation.erase(relation.newest);
    }
    relation.growth_trailed = 0;
}

} // namespace

// The lowest free number comes first, so a program's relations are numbered in the order of its symbols.
Relation& Store::add_relation(std::uint32_t arity, std::size_t index_count, bool has_woken_jobs) {
    if (!dropped_relations_.empty()) {
        const std::uint32_t number = dropped_relations_.extract(dropped_relations_.begin()).value();
        return *relations_[number] = Relation(number, arity, index_count, has_woken_jobs);
    }
    const auto number = static_cast<std::uint32_t>(relations_.size());
    return *relations_.emplace_back(std::make_unique<Relation>(number, arity, index_count, has_woken_jobs));
}

void Store::drop_relation(Relation& relation) {
    dropped_relations_.insert(relation.number);
    relation = Relation(relation.number, 0, 0, false);
}

void Store::list_as_changed(Object* object) {
    changed_old_.push_back(object);
    object->marked = true;
}

void Store::set_aside(Suspension* suspension) {
    aside_.emplace(suspension->birth, suspension);
    last_listed_ = clock_;
    assign(suspension, suspension->is_aside, Value::of_integer(1));
}

Suspension* Store::take_back(Time token) {
    const auto found = aside_.find(token);
    if (found == aside_.end() || found->second->is_aside.is_nothing()) {
        return nullptr;
    }
    assign(found->second, found->second->is_aside, {});
    return found->second;
}

void Store::rekey(Constraint* constraint, std::uint32_t index_number, Key key) {
    Index& index = relation_of(constraint).indexes[index_number];
    const Key old_key = index.key_of(constraint);
    if (key == old_key) {
        return;
    }
    index.reserve(key);
    if (trail_.covers(constraint->birth)) {
        trail_.record({constraint, {}, index_number, old_key, Change::Type::Rekeyed});
    }
    move_to_key(index, constraint, key);
}

Time Store::name_variable(Variable* variable) {
    named_.push_back({last_listed_ = tick(), variable});
    return named_.back().name;
}

Variable* Store::variable_named(Time name) const {
    const auto found = std::ranges::lower_bound(named_, name, {}, &NamedVariable::name);
    return found != named_.end() && found->name == name ? found->variable : nullptr;
}

std::size_t Store::bytes_retained() const {
    std::size_t bytes = heap_.bytes_surviving() + trail_.bytes() + history_.bytes();
    for (const auto& relation : relations_) {
        for (const Index& index : relation->indexes) {
            bytes += index.bytes();
        }
    }
    return bytes + named_.size() * sizeof(NamedVariable);
}

// Young constraints go first. They lie at the front of every list, so the old ones then find their lists as they left
// them, and the indexes never hold more keys than they once did.
void Store::undo_changes(const Checkpoint& checkpoint) {
    const auto changes = trail_.changes().subspan(checkpoint.first_change);
    for (const Change& change : changes) {
        if (change.type == Change::Type::Grown) {
            forget_constraints_after(checkpoint.time, *relations_[change.detail]);
        }
    }
    std::for_each(changes.rbegin(), changes.rend(), [&](const Change& change) {
        if (!change.is_younger_than(checkpoint.time)) {
            undo(change);
        }
    });
    trail_.forget_newest_changes();
}

void Store::forget_listed_after(Time time) {
    history_.forget_after(time);
    while (!named_.empty() && named_.back().name > time) {
        named_.pop_back();
    }
    if (!aside_.empty()) {
        aside_.erase(aside_.upper_bound(time), aside_.end());
    }
    last_listed_ = time;
}

void Store::undo(const Change& change) {
    const auto constraint = [&change] { return static_cast<Constraint*>(change.object); };
    switch (change.type) {
    case Change::Type::Assigned:
        reinterpret_cast<Value*>(change.object)[change.detail] = change.old;
        break;
    case Change::Type::Removed:
        relation_of(constraint()).reinsert(constraint());
        break;
    case Change::Type::Rekeyed:
        move_to_key(relation_of(constraint()).indexes[change.detail], constraint(), change.old_key);
        break;
    case Change::Type::Requeued:
        queues_.set(queues_.all()[change.detail], static_cast<Job*>(change.object), change.old.as<Job>());
        queues_.all()[change.detail].trailed = 0;
        break;
    case Change::Type::Grown:
        break;
    }
}

} // namespace chrx
