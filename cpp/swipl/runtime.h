// A Runtime is everything that chrx keeps for one Prolog engine. Each thread has at least one engine, and runtimes
// share nothing, so running rules takes no lock.
#pragma once

#include "loader/loader.h"
#include "swipl/collection_policy.h"
#include "swipl/last_goals.h"
#include "swipl/plan_reader.h"
#include "vm/machine.h"

#include <cstdint>
#include <utility>

#include <boost/container/flat_map.hpp>

namespace chrx {

// A guard or a condition that Prolog is trying for the engine. It is the innermost one until the end of the scope.
class RunningTest {
public:
    RunningTest(const RunningTest*& innermost, Outcome& outcome, term_t state)
        : innermost_(innermost), outer_(std::exchange(innermost, this)), outcome_(outcome), state_(state),
          depth_(outer_ != nullptr ? outer_->depth_ + 1 : 1) {}
    RunningTest(const RunningTest&) = delete;
    RunningTest& operator=(const RunningTest&) = delete;
    ~RunningTest() { innermost_ = outer_; }

    [[nodiscard]] Outcome& outcome() const { return outcome_; }
    [[nodiscard]] bool is_suspended() const { return outcome_.token != 0; }
    [[nodiscard]] term_t state() const { return state_; }
    [[nodiscard]] int depth() const { return depth_; }

private:
    const RunningTest*& innermost_;
    const RunningTest* outer_;
    Outcome& outcome_;
    term_t state_;
    int depth_;
};

inline Functor make_functor(Atom name, std::size_t arity) {
    return Functor{PL_new_functor(static_cast<atom_t>(name), arity)};
}

struct Runtime {
    // The calling engine's. It is made on first use, and lives until that engine ends.
    static Runtime& current();
    static void end_with_their_engines();

    Program& load(term_t plan);
    void add_variant(Program& program, std::size_t number, term_t plan);
    // Nothing if this engine has not loaded it.
    Program* find(atom_t key) {
        const auto found = programs.find(key);
        return found != programs.end() ? found->second : nullptr;
    }

    // Frees the machine's stack, if Prolog is trying a goal for a test that still has its frames there.
    void suspend_test() {
        if (test != nullptr && !test->is_suspended()) {
            machine.suspend(test->outcome());
        }
    }

    PlanReader reader;
    Store store;
    Bridge bridge{store};
    Machine machine{store, bridge};
    Loader loader{store, machine.levels(), make_functor};
    BacktrackDetector backtracking;
    Tickets tickets;
    LastGoals last_goals;
    CollectionPolicy collection_policy{store, machine, bridge, backtracking, tickets};
    boost::container::flat_map<atom_t, Program*> programs; // except those that have been replaced
    std::uint64_t entries = 0;
    const RunningTest* test = nullptr;
    int trial_credit = 1; // how many more alternatives are worth trying without a choice point
    bool is_busy = false;
};

} // namespace chrx
