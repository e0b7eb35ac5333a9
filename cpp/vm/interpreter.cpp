// The dispatch loop, into which all the instructions are inlined.
#include "vm/interpreter.h"

#include "vm/instructions/agenda.h"
#include "vm/instructions/arithmetic.h"
#include "vm/instructions/choices.h"
#include "vm/instructions/control.h"
#include "vm/instructions/guides.h"
#include "vm/instructions/partners.h"
#include "vm/instructions/procedures.h"
#include "vm/instructions/store.h"
#include "vm/instructions/terms.h"

namespace chrx {

inline const Instruction* Interpreter::step_in_place(const Instruction* at) {
    switch (at->op) {
    case Op::next:
        return take_partner(at, following(at), at->count) ? at + at->jump : nullptr;
    case Op::distinct:
        return distinct(at);
    case Op::unfired:
        return unfired(at);
    case Op::visible:
        return visible(at);
    case Op::tally:
        return tally(at);
    case Op::is_translated:
        return --at->goal->heat.countdown >= 0 ? at + at->jump : nullptr;
    case Op::store:
        return head(0) != nullptr ? at + 1 : nullptr;
    case Op::identical:
    case Op::different:
        if (const auto [x, y] = numbers(at); x == y || (x.is_immediate() && y.is_immediate())) {
            return require((x == y) == (at->op == Op::identical), at);
        }
        return nullptr;
    default:
        return nullptr;
    }
}

bool Machine::move_to_next_candidate(Outcome& test) {
    const Instruction* at = test.site + test.site->jump;
    Outcome unused;
    Interpreter interpreter(*this, test.frame, unused);
    for (const Instruction* after = at; after != nullptr && at != test.site;) {
        after = interpreter.step_in_place(at);
        at = after != nullptr ? after : at;
    }
    const bool is_ready = at == test.site && all_varying_inputs(test, [](std::size_t, Value input) {
                              return is_known_to_prolog(follow(input));
                          });
    test.on_failure = is_ready ? nullptr : at;
    return is_ready;
}

// Dispatch is threaded: a jump after each instruction predicts far better than one that they all share.
Outcome Machine::run(const Instruction* start, Value* frame) {
#define CHRX_ADDRESS(name) &&do_##name,
#define CHRX_CASE(name)                                                                                                \
    do_##name : at = interpreter.name(at);                                                                             \
    goto* addresses[static_cast<std::size_t>(at->op)];

    static const void* const addresses[] = {CHRX_INSTRUCTIONS(CHRX_ADDRESS) && do_halt};
    indexer_.forget_removed();
    unifier_.forget_equations();
    bags_.forget_additions();
    Outcome outcome;
    Interpreter interpreter(*this, frame, outcome);
    const Instruction* at = start;
    goto* addresses[static_cast<std::size_t>(at->op)];
    CHRX_INSTRUCTIONS(CHRX_CASE)
do_halt:
    if (outcome.status != Outcome::Status::Failed) {
        indexer_.release_variables();
    }
    return outcome;
}

} // namespace chrx
