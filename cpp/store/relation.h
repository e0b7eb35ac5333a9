// A relation holds the stored constraints of one symbol, in a list from the newest to the oldest, and in its indexes.
// Its functions record nothing on the trail, so everything but Store should change it through Store.
#pragma once

#include "store/index.h"

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <vector>

namespace chrx {

struct Relation {
    Relation(std::uint32_t number, std::uint32_t arity, std::size_t index_count, bool has_woken_jobs)
        : number(number), arity(arity), record_bytes(sizeof(Constraint) + arity * sizeof(Value)) {
        for (std::size_t index = 0; index < index_count; ++index) {
            indexes.emplace_back(Chain(record_bytes));
            record_bytes += sizeof(IndexLink);
        }
        record_bytes += has_woken_jobs ? sizeof(Value) : 0;
    }

    // Only with `has_woken_jobs`: an integer time, before which the constraint's jobs are out of date.
    [[nodiscard]] Value& rescheduled(Constraint* constraint) const {
        return reinterpret_cast<Value*>(constraint)[record_bytes / sizeof(Value) - 1];
    }

    // The constraint's keys are set.
    void insert(Constraint* constraint) {
        for (Index& index : indexes) {
            index.reserve(index.key_of(constraint));
        }
        for (Index& index : indexes) {
            index.insert_newest(constraint);
        }
        Chain().insert(newest, constraint, newest);
        peak = std::max(peak, ++size);
        constraint->alive = true;
        non_integers += constraint->non_integer ? 1 : 0;
    }

    void erase(Constraint* constraint) {
        for (Index& index : indexes) {
            index.erase(constraint);
        }
        Chain().erase(newest, constraint);
        --size;
        constraint->alive = false;
        non_integers -= constraint->non_integer ? 1 : 0;
    }

    // Undoes erase(), once everything later has been undone.
    void reinsert(Constraint* constraint) {
        for (Index& index : indexes) {
            index.reinsert(constraint);
        }
        Chain().insert(newest, constraint, constraint->all.older);
        ++size;
        constraint->alive = true;
        non_integers += constraint->non_integer ? 1 : 0;
    }

    Constraint* newest = nullptr;
    Constraint* spare = nullptr; // a removed record for the next constraint to take
    std::vector<Index> indexes;
    // Arguments that are looked up by =:=. An index cannot do that while one of them holds, say, 1.0 for 1.
    std::vector<std::uint32_t> numeric;
    std::size_t non_integers = 0;
    std::size_t size = 0;
    std::size_t peak = 0; // since the profiler last reset it
    Time growth_trailed = 0;
    std::uint32_t number;
    std::uint32_t arity;
    std::size_t record_bytes;
};

} // namespace chrx
