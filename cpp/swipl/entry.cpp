#include "swipl/entry.h"

#include "swipl/calls.h"
#include "swipl/reports.h"
#include "swipl/stress.h"

#include <algorithm>

namespace chrx {
namespace {

using Status = Outcome::Status;

// Deeper tests go through the trampoline, which needs no C stack.
constexpr int most_nested_tests = 4;

// Prolog hears of the engine's steps in lots of this size.
constexpr std::int64_t steps_counted_together = 1 << 16;

// Its arguments are the token and the ticket, or for a last goal the program and the frame, and then the goal, if any.
functor_t request_functor(Status status, bool is_timed) {
    static const functor_t hooks = functor_named("hooks", 2);
    static const functor_t choice = functor_named("choice", 2);
    static const functor_t goal = functor_named("goal", 3);
    static const functor_t timed = functor_named("timed", 3);
    static const functor_t test = functor_named("test", 3);
    static const functor_t last = functor_named("last", 3);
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

// Binds `next` to the request Name(Later), and gives Later.
term_t ask_first(const char* name, term_t next) {
    const term_t later = PL_new_term_ref();
    check(later != 0 && PL_unify_functor(next, functor_named(name, 1)) && PL_get_arg(1, next, later));
    return later;
}

} // namespace

void Entry::put_first_state(term_t state) {
    const References parts(2);
    BacktrackDetector::put_first_epoch(parts[BacktrackDetector::position_in_state - 1]);
    HandleTable::put_empty(parts[HandleTable::position_in_state - 1]);
    check(PL_cons_functor_v(state, functor_named("state", 2), parts[0]));
}

Entry::Entry(Runtime& runtime, term_t state)
    : runtime_(runtime), busy_(runtime.is_busy), state_(state), workspace_(runtime.bridge, state) {
    runtime_.suspend_test();
    begin();
    collect_if_due();
}

void Entry::collect_if_due() {
    if (!runtime_.collection_policy.run_if_due()) {
        raise_store_overflow();
    }
}

// An inference limit has to stop rules too. The steps before the first pause may be those of an earlier call.
void Entry::count_steps() {
    static const Builtin count_as_inferences("count_as_inferences", 1, "chrx_inferences");
    const std::int64_t steps = runtime_.machine.steps();
    const std::int64_t uncounted = steps - steps_counted_.value_or(steps);
    if (uncounted >= steps_counted_together) {
        const References count(1);
        check(PL_put_int64(count[0], uncounted) && count_as_inferences.call(count[0]));
    }
    if (!steps_counted_ || uncounted >= steps_counted_together) {
        steps_counted_ = steps;
    }
}

void Entry::begin() {
    ++runtime_.entries;
    const auto [epoch, mark] = workspace_.scratch();
    runtime_.store.begin(runtime_.backtracking.advance(state_, epoch, mark));
}

// Makes an open call, which calls.h describes.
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
    check(let_prolog_run(handle_signals));
    count_steps();
    collect_if_due();
    return runtime_.machine.resume(reclaim(outcome.token));
}

// Tries the left branch of a disjunction before Prolog is asked for a choice point. In a search, most branches fail
// before they need Prolog, and then no choice point is needed. Any other branch is undone, and is run again behind a
// choice point. The credit measures whether the trials pay, and when it is used up only one branch in `sampling` is
// tried. There are no trials in a profiled run, which would count the work twice.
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
        const Undoing undoing(runtime_.bridge, state_);
        runtime_.store.begin_trial();
        has_failed = runtime_.machine.resume(reclaim(choice.token)).status == Status::Failed;
        runtime_.store.undo_trial();
    }
    stress();
    credit = std::min(std::max(credit, 0) + (has_failed ? gain : 0), most_credit);
    return has_failed;
}

// A test keeps no choice point, so it can be called from here. Its frames are frozen only if the engine is entered.
// The deepest test is not batched. Otherwise a test that the trampoline runs inside it would be given its candidates.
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
        put_operands(arguments, test);
        test.varying_inputs = running.depth() < most_nested_tests ? varying_inputs_of(*test.site) : 0;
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

bool Entry::finish(Outcome outcome, term_t next) {
    for (;;) {
        if (outcome.status == Status::Paused) {
            outcome = pause(outcome);
        } else if (outcome.status == Status::Test &&
                   (runtime_.test == nullptr || runtime_.test->depth() < most_nested_tests)) {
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
    if (runtime_.collection_policy.is_freeing_terms()) {
        next = ask_first("tidy", next);
    }
    if (std::exchange(runtime_.bridge.has_met_copy, false)) {
        next = ask_first("copied", next);
    }
    if (outcome.status != Status::Finished) {
        const References request(1);
        put_request(request[0], outcome);
        check(PL_unify(next, request[0]));
    }
    return true;
}

void Entry::put_request(term_t request, const Outcome& outcome) {
    const References parts(3);
    if (outcome.status == Status::LastGoal) {
        const HostGoal& goal = *outcome.site->goal;
        check(PL_put_atom(parts[0], static_cast<atom_t>(goal.program->key)));
        runtime_.last_goals.put_frame(parts[1], goal);
    } else {
        runtime_.store.roots.suspended->has_ticket = true;
        check(PL_put_int64(parts[0], static_cast<std::int64_t>(outcome.token)));
        runtime_.tickets.put(parts[1], outcome.token);
    }
    if (outcome.status != Status::Hooks && outcome.status != Status::Choice) {
        put_goal(parts[2], outcome);
    }
    check(PL_cons_functor_v(request, request_functor(outcome.status, runtime_.machine.meter().is_on()), parts[0]));
}

void Entry::put_operands(term_t first, const Outcome& outcome) {
    for (std::size_t position = 0; position < outcome.site->count; ++position) {
        workspace_.put(first + position, outcome.site->operands[position].read(outcome.frame));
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
