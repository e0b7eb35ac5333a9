// What the engine does for the foreign predicates that are written with SWI-Prolog's C++ interface. Those are compiled
// as C++17, so this header includes none of the engine's, and the results are plain data.
//
// `state` is the term that Prolog keeps for each engine, and a function that takes it first catches up with
// backtracking. `key` names a program, and `symbol` is the number of one of its symbols, counted from 1. These two are
// passed as terms so that an error can show them. Any of the functions may unwind with a Prolog exception.
#pragma once

#include "swipl/prolog.h"

#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

namespace chrx::services {

// A variant is other code for a program that has been loaded. use_variant() gives false if there is no such variant.
void load_plan(term_t plan);
void add_variant(term_t key, std::size_t number, term_t plan);
bool use_variant(term_t key, std::size_t number);

// The identifiers of a symbol's stored constraints, newest first.
std::vector<std::uint64_t> identifiers(term_t state, term_t key, term_t symbol);

struct Census {
    std::size_t stored;
    std::size_t peak; // since the meter was started
};
Census census(term_t state, term_t key, term_t symbol);

// The bytes that the store takes after a garbage collection.
std::size_t native_memory(term_t state);

// Starting the meter resets all counters and peaks. Stopping it gives the nanoseconds that went to no counter.
void start_meter(term_t state);
std::uint64_t stop_meter();
void charge_before(term_t state, std::uint64_t token);

// The counters of all the variants of a program, as two lists of equal length.
struct Counters {
    std::vector<std::uint64_t> numbers;
    std::vector<std::uint64_t> counts;
};
Counters counters(term_t key);

struct Rule {
    atom_t key;
    std::int64_t number;
};
// The innermost rule that waits for Prolog or has raised an error. Its active constraint is put in `active`.
std::optional<Rule> rule_in_progress(term_t state, term_t active);
// The rule that has most recently left the engine with its last goal.
std::optional<Rule> latest_last_goal();

// Either the activations that are in rule `number` of a program, or the stored constraints of its symbol `number`.
struct Count {
    atom_t key;
    std::int64_t number;
    std::size_t count;
};
// These two are for use inside an Entry.
std::vector<Count> activations_by_rule();
std::vector<Count> constraints_by_symbol();

} // namespace chrx::services
