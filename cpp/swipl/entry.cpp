#include "swipl/entry.h"

#include "swipl/calls.h"
#include "swipl/reports.h"
#include "swipl/requests.h"

namespace chrx {
namespace {

using Status = Outcome::Status;

// Deeper tests go through the trampoline, which needs no C stack.
constexpr int most_nested_tests = 4;

// Prolog hears of the engine's steps in lots of this size.
constexpr std::int64_t steps_counted_together = 1 << 16;

} // namespace

void Entry::put_first_state(term_t state) {
    const References parts(2);
    BacktrackDetector::put_first_epoch(parts[BacktrackDetector::position_in_state - 1]);
    HandleTable::put_empty(parts[HandleTable::position_in_state - 1]);
    check(PL_cons_functor_v(state, functor_named("state", 2), parts[0]));
}

Entry::Entry(Runtime& runtime, term_t state, Collecting collecting)
    : runtime_(runtime), busy_(runtime.is_busy), state_(state), workspace_(runtime.bridge, state),
      steps_counted_(runtime.machine.steps()) {
    runtime_.suspend_test();
    runtime_.check_translations();
    begin();
    if (collecting == Collecting::IfDue) {
        collect_if_due();
    }
}

void Entry::collect_if_due() {
    if (!runtime_.collection_policy.run_if_due()) {
        raise_store_overflow();
    }
}

// An inference limit has to stop rules too.
void Entry::count_steps(std::int64_t least) {
    static const Builtin count_as_inferences("count_as_inferences", 1, "chrx_inferences");
    const std::int64_t steps = runtime_.machine.steps();
    if (steps - steps_counted_ >= least) {
        const References count(1);
        check(PL_put_int64(count[0], steps - std::exchange(steps_counted_, steps)) &&
              count_as_inferences.call(count[0]));
    }
}

void Entry::begin() {
    ++runtime_.entries;
    const auto [epoch, mark] = workspace_.scratch();
    const StateNumber state_number = runtime_.backtracking.advance(state_, epoch, mark);
    Store& store = runtime_.store;
    if (const Time group = std::exchange(runtime_.unconfirmed_group, 0); group != 0) [[unlikely]] {
        store.go_back_to(state_number);
        if (!store.trail().from(group).empty()) {
            runtime_.withdrawn[group] = runtime_.machine.withdraw_choices();
        }
    }
    store.begin(state_number);
}

// Makes an open call, which calls.h describes.
template <class Call> bool Entry::let_prolog_run(Call call) {
    const std::uint64_t entries = runtime_.entries;
    runtime_.is_busy = false;
    const bool succeeded = call();
    runtime_.is_busy = true;
    runtime_.bridge.note_that_prolog_ran();
    runtime_.check_translations();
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
    check(let_prolog_run(handle_signals));
    count_steps(steps_counted_together);
    collect_if_due();
    return runtime_.machine.resume(reclaim(outcome.token));
}

Values Entry::take_arguments(term_t term, std::size_t first, std::size_t count) const {
    Values values;
    const term_t argument = PL_new_term_ref();
    for (std::size_t position = first; position < first + count; ++position) {
        check(argument != 0 && (PL_get_arg(position + 1, term, argument) || PL_type_error("compound", term)));
        values.push_back(workspace_.take(argument));
    }
    return values;
}

Outcome Entry::backtrack_in(Time group, bool& is_used_up) {
    const Outcome outcome = runtime_.machine.backtrack_in(group, is_used_up);
    if (outcome.status == Status::Failed) {
        return outcome;
    }
    if (is_used_up) {
        runtime_.collection_policy.drop_slots_if_due();
    }
    collect_if_due();
    return runtime_.machine.resume(reclaim(outcome.token));
}

// A test keeps no choice point, so it can be called from here. Its frames are frozen only if the engine is entered.
Outcome Entry::try_goal(const Outcome& outcome) {
    Outcome test = outcome;
    const HostGoal& goal = *test.site->goal;
    if (std::exchange(tested_key_, goal.program->key) != goal.program->key) {
        tested_goals_ = PL_pred(static_cast<functor_t>(goal.program->goals),
                                PL_new_module(static_cast<atom_t>(goal.program->module)));
    }
    Values results;
    bool passed = false;
    {
        const RunningTest running(runtime_.test, test, state_);
        const term_t wrapped = PL_new_term_refs(test.site->count + goal.results + 1);
        const term_t arguments = wrapped + 1;
        check(wrapped != 0);
        put_operands(workspace_, test, arguments);
        test.varying_inputs = varying_inputs_of(*test.site);
        check(all_varying_inputs(test,
                                 [&](std::size_t position, Value) { return PL_put_variable(arguments + position); }));
        check(PL_cons_functor_v(wrapped, static_cast<functor_t>(goal.functor), arguments));
        passed = let_prolog_run([&] { return call_openly(tested_goals_, wrapped); });
        for (std::size_t result = 0; passed && result < goal.results; ++result) {
            results.push_back(workspace_.take(arguments + test.site->count + result));
        }
        PL_reset_term_refs(wrapped);
    }
    Machine& machine = runtime_.machine;
    if (test.token == 0) {
        return passed ? machine.pass(test, {results.data(), results.size()}) : machine.fail(test);
    }
    return passed ? machine.resume(reclaim(test.token), {results.data(), results.size()})
                  : machine.resume_with_failure(reclaim(test.token), test.on_failure);
}

// Prolog must not run while a choice is open. So a pause then goes by way of the trampoline.
bool Entry::finish(Outcome outcome, term_t next) {
    while (!runtime_.machine.has_open_choices()) {
        if (outcome.status == Status::Paused) {
            outcome = pause(outcome);
        } else if (outcome.status == Status::Test &&
                   (runtime_.test == nullptr || runtime_.test->depth() < most_nested_tests)) {
            outcome = try_goal(outcome);
        } else {
            break;
        }
    }
    if (const std::optional<Time> change = runtime_.bridge.first_noted_change()) {
        outcome = runtime_.machine.rewind(*change);
    }
    if (outcome.status == Status::Paused) {
        count_steps(Machine::steps_between_pauses / 2);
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
    make_request(runtime_, workspace_, outcome, next);
    return true;
}

} // namespace chrx
