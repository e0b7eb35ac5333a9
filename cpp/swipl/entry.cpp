#include "swipl/entry.h"

#include <algorithm>

namespace chrx {
namespace {

using Status = Outcome::Status;

// Deeper tests go through the trampoline, which needs no C stack.
constexpr int most_nested_tests = 4;

// Its arguments are the token, if the machine waits, and the goal, if there is one.
functor_t request_functor(Status status, bool is_timed) {
    static const functor_t hooks = functor_named("hooks", 1);
    static const functor_t choice = functor_named("choice", 1);
    static const functor_t goal = functor_named("goal", 2);
    static const functor_t timed = functor_named("timed", 2);
    static const functor_t test = functor_named("test", 2);
    static const functor_t last = functor_named("last", 1);
    switch (status) {
    case Status::Hooks:
        return hooks;
    case Status::Choice:
        return choice;
    case Status::Goal:
        return is_timed ? timed : goal;
    case Status::Test:
        return test;
    default:
        return last;
    }
}

} // namespace

void Entry::put_first_state(term_t state) {
    const References parts(2);
    Stamps::put_first_epoch(parts[Stamps::position_in_state - 1]);
    HandleTable::put_empty(parts[HandleTable::position_in_state - 1]);
    check(PL_cons_functor_v(state, functor_named("state", 2), parts[0]));
}

Entry::Entry(Runtime& runtime, term_t state)
    : runtime_(runtime), busy_(runtime.is_busy), state_(state), references_(PL_new_term_refs(Bridge::references)) {
    check(references_ != 0);
    runtime_.suspend_test();
    begin();
    runtime_.housekeeping.run_if_due();
}

void Entry::begin() {
    ++runtime_.entries;
    runtime_.store.begin(runtime_.stamps.advance(state_, references_, references_ + 1));
    runtime_.bridge.open(state_, references_);
}

// What Prolog runs may itself call constraints.
template <class Call> bool Entry::let_prolog_run(Call call) {
    const std::uint64_t entries = runtime_.entries;
    runtime_.is_busy = false;
    const bool succeeded = call();
    runtime_.is_busy = true;
    if (succeeds(succeeded); runtime_.entries != entries) {
        begin();
    }
    return succeeded;
}

const Suspension& Entry::reclaim(Time token) {
    const Suspension* suspension = runtime_.machine.reclaim(token);
    check(suspension != nullptr);
    return *suspension;
}

Outcome Entry::pause(const Outcome& outcome) {
    check(let_prolog_run([] { return PL_handle_signals() >= 0; }));
    runtime_.housekeeping.run_if_due();
    return runtime_.machine.resume(reclaim(outcome.token));
}

// In a search, most alternatives fail before they need Prolog, and then need no choice point. Any other is undone, to
// be run again behind one. Where that waste outweighs the gain, only a few are tried. The profiler would count it
// twice.
bool Entry::fails_at_once(const Outcome& choice) {
    constexpr int gain = 3;
    constexpr int most_credit = 32;
    constexpr int sampling = 16;
    int& credit = runtime_.trial_credit;
    if (runtime_.machine.meter().is_on() || (--credit < 0 && credit > -sampling)) {
        return false;
    }
    bool has_failed = false;
    {
        const Undoing undoing;
        runtime_.store.begin_trial();
        has_failed = runtime_.machine.resume(reclaim(choice.token)).status == Status::Failed;
        runtime_.store.undo_trial();
        runtime_.bridge.open(state_, references_);
    }
    credit = std::min(std::max(credit, 0) + (has_failed ? gain : 0), most_credit);
    return has_failed;
}

// A test keeps no choice point, so it can be called from here. Its frames are frozen only if it calls back.
Outcome Entry::try_goal(Outcome test) {
    const HostGoal& goal = *test.site->goal;
    if (std::exchange(tested_program_, goal.program) != goal.program) {
        tested_goals_ = PL_pred(static_cast<functor_t>(goal.program->goals),
                                PL_new_module(static_cast<atom_t>(goal.program->module)));
    }
    Values results;
    bool passed = false;
    {
        const References arguments(test.site->count + goal.results + 1);
        put_operands(arguments[1], test);
        test.own_inputs = own_inputs_if_sifting(*test.site);
        check(all_own_inputs(test,
                             [&](std::size_t position, Value) { return PL_put_variable(arguments[1 + position]); }));
        check(PL_cons_functor_v(arguments[0], static_cast<functor_t>(goal.functor), arguments[1]));
        passed = let_prolog_run([&] {
            runtime_.test = &test;
            ++runtime_.tests_in_progress;
            const bool succeeded = PL_call_predicate(nullptr, PL_Q_PASS_EXCEPTION, tested_goals_, arguments[0]);
            --runtime_.tests_in_progress;
            runtime_.test = nullptr;
            return succeeded;
        });
        for (std::size_t result = 0; passed && result < goal.results; ++result) {
            results.push_back(runtime_.bridge.take(arguments[1 + test.site->count + result]));
        }
    }
    Machine& machine = runtime_.machine;
    if (test.token == 0) {
        return passed ? machine.pass(test, {results.data(), results.size()}) : machine.fail(test);
    }
    return passed ? machine.resume(reclaim(test.token), {results.data(), results.size()})
                  : machine.resume_with_failure(reclaim(test.token));
}

bool Entry::finish(Outcome outcome, term_t next) {
    for (;;) {
        if (outcome.status == Status::Paused) {
            outcome = pause(outcome);
        } else if (outcome.status == Status::Test && runtime_.tests_in_progress < most_nested_tests) {
            outcome = try_goal(outcome);
        } else if (outcome.status == Status::Choice && fails_at_once(outcome)) {
            outcome = runtime_.machine.resume_with_failure(reclaim(outcome.token));
        } else {
            break;
        }
    }
    if (outcome.status == Status::Test) {
        runtime_.machine.suspend(outcome);
    }
    if (runtime_.machine.meter().is_on() && (outcome.status == Status::Finished || outcome.status == Status::Failed)) {
        runtime_.machine.charge_caller();
    }
    if (outcome.status == Status::Failed) {
        return false;
    }
    if (runtime_.housekeeping.is_freeing_terms()) {
        static const functor_t tidy = functor_named("tidy", 1);
        const term_t inner = PL_new_term_ref();
        if (!succeeds(inner != 0 && PL_unify_functor(next, tidy) && PL_get_arg(1, next, inner))) {
            return false;
        }
        next = inner;
    }
    if (outcome.status == Status::Finished) {
        return true;
    }
    const References parts(2);
    check(PL_put_int64(parts[0], static_cast<std::int64_t>(outcome.token)));
    if (outcome.status != Status::Hooks && outcome.status != Status::Choice) {
        put_goal(parts[outcome.status == Status::LastGoal ? 0 : 1], outcome);
    }
    check(PL_cons_functor_v(parts[0], request_functor(outcome.status, runtime_.machine.meter().is_on()), parts[0]));
    return succeeds(PL_unify(next, parts[0]));
}

void Entry::put_operands(term_t first, const Outcome& outcome) {
    for (std::size_t position = 0; position < outcome.site->count; ++position) {
        runtime_.bridge.put(first + position, outcome.site->operands[position].read(outcome.frame));
    }
}

// Module:Key(Name(Operands..., Results...))
void Entry::put_goal(term_t goal, const Outcome& outcome) {
    static const functor_t colon = functor_named(":", 2);
    const Instruction& site = *outcome.site;
    const Program& program = *site.goal->program;
    const References arguments(site.count + site.goal->results + 2);
    put_operands(arguments[2], outcome);
    check(PL_put_atom(arguments[0], static_cast<atom_t>(program.module)) &&
          PL_cons_functor_v(arguments[1], static_cast<functor_t>(site.goal->functor), arguments[2]) &&
          PL_cons_functor_v(arguments[1], static_cast<functor_t>(program.goals), arguments[1]) &&
          PL_cons_functor_v(goal, colon, arguments[0]));
}

} // namespace chrx
