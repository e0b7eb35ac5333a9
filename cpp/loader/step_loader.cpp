// The part of OccurrenceLoader that has the table of steps, and loads lists of steps and the steps that branch.
#include "loader/occurrence_loader.h"

#include <algorithm>
#include <array>

namespace chrx {

struct OccurrenceLoader::StepKind {
    enum class Effect : std::uint8_t {
        Quiet, // no other rule can fire during it
        Guard, // it runs Prolog, so other rules may fire and remove heads
        Body,  // the same is assumed, and it may stand only in a body
    };

    std::string_view name;
    std::size_t arity;
    void (OccurrenceLoader::*load)(const PlanNode& step, Context context);
    Effect effect;
    bool leaves_if_last = false; // as the last step of an activation, it ends the activation itself
};

// The steps `partner` and `only` are not here, since they can stand only at the top of a match. Null if it is no step.
const OccurrenceLoader::StepKind* OccurrenceLoader::kind_of(const PlanNode& step) {
    using Effect = StepKind::Effect;
    static constexpr auto kinds = std::to_array<StepKind>({
        {"fresh", 1, &OccurrenceLoader::fresh, Effect::Quiet},
        {"let", 2, &OccurrenceLoader::let, Effect::Quiet},
        {"literal", 2, &OccurrenceLoader::literal, Effect::Quiet},
        {"build", 3, &OccurrenceLoader::build, Effect::Quiet},
        {"unpack", 3, &OccurrenceLoader::unpack, Effect::Quiet},
        {"evaluate", 2, &OccurrenceLoader::evaluate, Effect::Quiet},
        {"compare", 1, &OccurrenceLoader::compare, Effect::Quiet},
        {"identical", 2, &OccurrenceLoader::identical, Effect::Quiet},
        {"different", 2, &OccurrenceLoader::different, Effect::Quiet},
        {"order", 3, &OccurrenceLoader::order, Effect::Quiet},
        {"type", 2, &OccurrenceLoader::type, Effect::Quiet},
        {"fail", 0, &OccurrenceLoader::fail, Effect::Quiet},
        {"store", 0, &OccurrenceLoader::store, Effect::Quiet},
        {"admit", 0, &OccurrenceLoader::admit, Effect::Quiet},
        {"conceal", 0, &OccurrenceLoader::conceal, Effect::Quiet},
        {"visible", 1, &OccurrenceLoader::visible, Effect::Quiet},
        {"describe", 2, &OccurrenceLoader::describe, Effect::Quiet},
        {"note", 1, &OccurrenceLoader::note, Effect::Quiet},
        {"integers", 2, &OccurrenceLoader::integers, Effect::Quiet},
        {"unfired", 3, &OccurrenceLoader::unfired, Effect::Quiet},
        {"fired", 3, &OccurrenceLoader::fired, Effect::Quiet},
        {"tally", 1, &OccurrenceLoader::tally, Effect::Quiet},
        {"charge", 1, &OccurrenceLoader::charge, Effect::Quiet},
        {"senior", 2, &OccurrenceLoader::older, Effect::Quiet},
        {"woken", 0, &OccurrenceLoader::woken, Effect::Quiet},
        {"due", 1, &OccurrenceLoader::due, Effect::Quiet},
        {"priority", 3, &OccurrenceLoader::priority, Effect::Quiet},
        {"if", 3, &OccurrenceLoader::if_then_else, Effect::Quiet, true},
        {"test", 4, &OccurrenceLoader::test, Effect::Guard},
        {"sift", 4, &OccurrenceLoader::test, Effect::Guard},
        {"shortcut", 2, &OccurrenceLoader::shortcut, Effect::Guard},
        {"or", 2, &OccurrenceLoader::disjunction, Effect::Body, true},
        {"call", 2, &OccurrenceLoader::call, Effect::Body, true},
        {"proceed", 2, &OccurrenceLoader::proceed, Effect::Body, true},
        {"goal", 3, &OccurrenceLoader::goal, Effect::Body},
        {"unify", 2, &OccurrenceLoader::unify, Effect::Body},
        {"schedule", 2, &OccurrenceLoader::schedule, Effect::Body},
        {"yield", 0, &OccurrenceLoader::yield, Effect::Body},
    });
    const auto* found =
        std::ranges::find_if(kinds, [&](const StepKind& kind) { return step.is(kind.name, kind.arity); });
    return found != kinds.end() ? found : nullptr;
}

void OccurrenceLoader::steps(const PlanNode& list, Context context) {
    const auto& items = list.items();
    bool has_left = false;
    for (const PlanNode& next : items) {
        has_left = step(next, {context.otherwise, context.in_body, context.is_last && &next == &items.back()});
    }
    if (context.is_last && !has_left) {
        assembler_.emit(Op::leave);
    }
}

// True if the step has ended the activation itself.
bool OccurrenceLoader::step(const PlanNode& step, Context context) {
    const StepKind* kind = kind_of(step);
    if (kind == nullptr || (kind->effect == StepKind::Effect::Body && !context.in_body)) {
        step.refuse(context.in_body ? "a step" : "a step of a match");
    }
    may_remove_heads_ = may_remove_heads_ || kind->effect != StepKind::Effect::Quiet;
    (this->*kind->load)(step, context);
    return context.is_last && kind->leaves_if_last;
}

void OccurrenceLoader::fail(const PlanNode& /*step*/, Context context) {
    assembler_.emit(Op::jump, context.otherwise);
}

void OccurrenceLoader::if_then_else(const PlanNode& step, Context context) {
    const auto [condition, then_steps, else_steps] = step.fields<3>();
    const Register live = assembler_.live();
    const Label otherwise = assembler_.label();
    steps(condition, {otherwise, false, false});
    branches(then_steps, otherwise, else_steps, live, context);
}

void OccurrenceLoader::disjunction(const PlanNode& step, Context context) {
    const auto [first, second] = step.fields<2>();
    const Label on_backtracking = assembler_.label();
    assembler_.emit(Op::choice, on_backtracking);
    branches(first, on_backtracking, second, assembler_.live(), context);
}

// What a branch defines is gone after it.
void OccurrenceLoader::branches(const PlanNode& first, Label second_label, const PlanNode& second, Register live,
                                Context context) {
    const Label end = assembler_.label();
    steps(first, context);
    if (!context.is_last) {
        assembler_.emit(Op::jump, end);
    }
    scope_.release_from(live);
    assembler_.place(second_label);
    steps(second, context);
    scope_.release_from(live);
    assembler_.place(end);
}

} // namespace chrx
