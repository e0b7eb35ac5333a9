// A Runtime is everything that chrx keeps for one Prolog engine. Each thread has at least one engine, and runtimes
// share nothing, so running rules takes no lock.
#pragma once

#include "loader/loader.h"
#include "swipl/collection_policy.h"
#include "swipl/last_goals.h"
#include "swipl/plan_reader.h"
#include "vm/machine.h"

#include <atomic>
#include <cstdint>
#include <optional>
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

    // True the first time. Any later clause that asks for inputs belongs to a test inside this one.
    bool starts_clause() const { return !std::exchange(has_started_, true); }

private:
    const RunningTest*& innermost_;
    const RunningTest* outer_;
    Outcome& outcome_;
    term_t state_;
    int depth_;
    mutable bool has_started_ = false;
};

// A predicate that Prolog has called very often. The loops around it may be worth taking over.
struct HotPredicate {
    Atom module;
    Functor functor;
    bool is_crossing; // taking over has not helped, and its calls mostly carry terms
};

struct Runtime {
    // The calling engine's. It is made on first use, and lives until that engine ends.
    static Runtime& current();
    static void end_with_their_engines();

    Program& load(term_t plan);
    void add_variant(Program& program, std::size_t number, term_t plan);
    void define(Procedure& procedure, term_t plan);

    // Call this when a program has come or gone, or has changed its variant.
    void note_observers();

    // Tells all engines that what they have translated may be out of date. Any thread may call it.
    static void note_change_of_code() { ++changes_of_code; }

    // Forgets the translations if they are out of date, or if they are no longer wanted.
    void check_translations() {
        const std::uint64_t changes = changes_of_code.load();
        const bool has_changed = std::exchange(changes_seen, changes) != changes;
        if (machine.procedures().has_translated()) {
            const Translating now = bridge.translating();
            if (std::exchange(translating_seen, now) != now || has_changed) {
                machine.procedures().forget_all();
            }
        }
    }

    // Whether so many of Prolog's terms have had to be read again that a watch for mutations is worth its price.
    bool wants_mutation_watch() {
        constexpr std::int64_t readings_of_a_trip = 4;
        std::int64_t& repeats = store.readings.repeats;
        rereading.countdown -= repeats / readings_of_a_trip;
        const bool is_due = repeats >= readings_of_a_trip && rereading.countdown < 0;
        repeats %= readings_of_a_trip;
        return is_due && Bridge::mutation_watch == 0 &&
               machine.procedures().is_hot(rereading, Procedures::Patience::Growing);
    }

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
    Loader loader{store, machine.levels(), machine.procedures(),
                  [this](Atom name, std::size_t arity) { return bridge.functor(name, arity); }};
    BacktrackDetector backtracking;
    Tickets tickets;
    LastGoals last_goals;
    CollectionPolicy collection_policy{store, machine, bridge, backtracking, tickets};
    boost::container::flat_map<atom_t, Program*> programs; // except those that have been replaced
    std::uint64_t entries = 0;
    const RunningTest* test = nullptr;
    Time unconfirmed_group = 0;                       // whose stand-in has been asked for, but may not be there yet
    boost::container::flat_map<Time, Time> withdrawn; // for each such group, the token that makes it again
    std::optional<HotPredicate> hot;                  // that Prolog has yet to hear of
    Heat rereading;
    static inline std::atomic<std::uint64_t> changes_of_code = 0;
    std::uint64_t changes_seen = 0;
    Translating translating_seen = Translating::WhenHot;
    bool is_busy = false;
};

} // namespace chrx
