// A store with one relation, table(Number), that has one index. The tests choose the keys.
#pragma once

#include "store/collector.h"

#include <cstdint>
#include <vector>

namespace chrx {

using Numbers = std::vector<std::int64_t>;

inline Key hashed(std::uint64_t number, bool open = false) {
    return Key::of_hash(number << 34U, open);
}

struct Table {
    Table() { store.begin(0); }

    Constraint* insert(std::int64_t number, Key key) {
        Constraint* constraint = store.make_constraint(relation);
        constraint->arguments()[0] = Value::of_integer(number);
        index.key_of(constraint) = key;
        store.insert(relation, constraint);
        return constraint;
    }

    void remove(Constraint* constraint) { store.remove(relation, constraint); }

    static Numbers walk(Constraint* constraint, Chain chain) {
        Numbers numbers;
        for (; constraint != nullptr; constraint = chain.next_alive(constraint)) {
            numbers.push_back(constraint->arguments()[0].integer());
        }
        return numbers;
    }
    Numbers all() const { return walk(relation.newest, Chain()); }
    Numbers under(Key key) const { return walk(index.newest(key), index.chain()); }

    Collector::Survivors collect(bool restorable = true) {
        return Collector::collect(store, {[restorable](StateNumber) { return restorable; }, {}});
    }

    Store store;
    Relation& relation = store.add_relation(1, 1);
    Index& index = relation.indexes[0];
};

} // namespace chrx
