#include "vm/activations.h"

namespace chrx {

// A caller's frame resumes just after its call. A computation that only paused is between two rules.
void visit_activations(const Machine& machine, const Store& store, const std::function<bool(Activation)>& visit) {
    for (const Suspension* waiting = store.roots.suspended; waiting != nullptr; waiting = waiting->outer) {
        for (Frame* frame = waiting->frame; frame != nullptr; frame = frame->caller) {
            const Place* place = machine.place_of(frame == waiting->frame ? waiting->site : frame->resume - 1);
            if (place != nullptr && place->rule > 0 && !visit({place, frame->registers().data() + 1})) {
                return;
            }
        }
    }
}

} // namespace chrx
