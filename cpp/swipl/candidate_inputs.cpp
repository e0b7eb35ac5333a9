#include "swipl/candidate_inputs.h"

#include "swipl/definition.h"
#include "swipl/entry.h"

namespace chrx {
namespace {

bool bind_inputs(const Workspace& workspace, const Outcome& test, term_t goal) {
    return all_varying_inputs(
        test, [&](std::size_t position, Value input) { return workspace.unify_argument(position + 1, goal, input); });
}

// The engine was entered before the guard had its inputs, by a signal handler for instance. They are in its frozen
// frame.
bool bind_frozen_inputs(Runtime& runtime, term_t goal) {
    const Entry entry(runtime, runtime.test->state());
    Outcome test = runtime.test->outcome();
    const Suspension* suspension = runtime.machine.find_waiting(test.token);
    check(suspension != nullptr);
    test.frame = suspension->frame->registers().data();
    return bind_inputs(entry.workspace(), test, goal);
}

// A guard during which the engine has been entered gets no more candidates.
bool give_candidate(Runtime& runtime, term_t goal, bool is_first) {
    const RunningTest& running = *runtime.test;
    Outcome& test = running.outcome();
    if (test.on_failure != nullptr) {
        return false;
    }
    if (running.is_suspended()) {
        return is_first && bind_frozen_inputs(runtime, goal);
    }
    return (is_first || runtime.machine.move_to_next_candidate(test)) &&
           bind_inputs(Workspace(runtime.bridge, running.state()), test, goal);
}

} // namespace

// A guard that is not batched has its inputs already, so the predicate just succeeds.
foreign_t candidate_inputs(term_t goal, int /*arity*/, control_t control) {
    const int event = PL_foreign_control(control);
    if (event == PL_PRUNED) {
        return TRUE;
    }
    const bool is_first = event == PL_FIRST_CALL;
    Runtime* runtime = nullptr;
    bool is_batched = false;
    const bool succeeded = guarded([&] {
        runtime = is_first ? &Runtime::current() : static_cast<Runtime*>(PL_foreign_context_address(control));
        is_batched = runtime->test != nullptr && runtime->test->outcome().varying_inputs != 0 &&
                     (!is_first || runtime->test->starts_clause());
        return is_batched ? give_candidate(*runtime, goal, is_first) : is_first;
    });
    if (succeeded && is_batched) {
        return _PL_retry_address(runtime);
    }
    return succeeded ? TRUE : FALSE;
}

} // namespace chrx
