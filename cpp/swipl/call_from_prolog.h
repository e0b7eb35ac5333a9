// Keeps the heat of a constraint or a predicate that Prolog calls, and notes when Prolog should hear of it.
//
// The first report asks for the callers to be taken over. If the calls go on, and the engine spends more time on
// carrying terms than Prolog would on all its steps, the next report asks for the opposite.

#pragma once

#include "swipl/runtime.h"

namespace chrx {

class CallFromProlog {
public:
    CallFromProlog(Runtime& runtime, Heat& heat, Atom module, Functor functor)
        : runtime_(runtime), heat_(heat), work_(runtime.bridge.work), steps_(runtime.machine.steps()) {
        if (--heat.countdown < 0 && runtime.machine.procedures().is_hot(heat)) {
            const bool is_crossing = std::exchange(heat.excess_work, 0) > 0;
            runtime.hot = {module, functor, std::exchange(heat.was_reported, true) && is_crossing && heat.interval > 0};
        }
    }
    CallFromProlog(const CallFromProlog&) = delete;
    CallFromProlog& operator=(const CallFromProlog&) = delete;

    // The work counts as heat too, since taking over the caller might save it.
    ~CallFromProlog() {
        constexpr std::int64_t price_of_a_step_in_prolog = 3;
        const std::int64_t work = runtime_.bridge.work - work_;
        heat_.countdown -= work / Ledger::trip;
        heat_.excess_work += work - price_of_a_step_in_prolog * (runtime_.machine.steps() - steps_);
    }

private:
    Runtime& runtime_;
    Heat& heat_;
    std::int64_t work_;
    std::int64_t steps_;
};

} // namespace chrx
