// Everything that chrx keeps for one Prolog engine.
#pragma once

#include "engine/machine.h"
#include "swipl/housekeeping.h"
#include "swipl/plan_reader.h"

#include <cstdint>
#include <utility>

#include <boost/container/flat_map.hpp>

namespace chrx {

struct Runtime {
    // The calling engine's. It is made on first use, and lives until that engine ends.
    static Runtime& current();
    static void end_with_their_engines();

    Program& load(term_t plan);
    void add_variant(Program& program, std::size_t number, term_t plan);
    // Nothing if this engine has not loaded it.
    Program* find(atom_t key) {
        const auto found = programs.find(key);
        return found != programs.end() && !found->second->is_replaced ? found->second : nullptr;
    }

    // Frees the machine's stack, if Prolog is trying a goal for a test that still has its frames there.
    void suspend_test() {
        if (test != nullptr) {
            machine.suspend(*std::exchange(test, nullptr));
        }
    }

    PlanReader reader;
    Store store;
    Bridge bridge{store};
    Machine machine{store, bridge};
    Stamps stamps;
    Housekeeping housekeeping{store, bridge, stamps};
    boost::container::flat_map<atom_t, Program*> programs;
    std::uint64_t entries = 0;
    Outcome* test = nullptr;
    int tests_in_progress = 0;
    int trial_credit = 1; // how many more alternatives are worth trying without a choice point
    bool is_busy = false;
};

} // namespace chrx
