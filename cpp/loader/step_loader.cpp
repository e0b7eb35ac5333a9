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

    enum class Owner : std::uint8_t { Rule, Clause, Either };

    std::string_view name;
    std::size_t arity;
    void (OccurrenceLoader::*load)(const PlanNode& step, Context context);
    Effect effect;
    Owner owner = Owner::Rule;
    bool leaves_if_last = false; // as the last step of an activation, it ends the activation itself
};

// The steps `partner` and `only` are not here, since they can stand only at the top of a match. Null if it is no step.
const OccurrenceLoader::StepKind* OccurrenceLoader::kind_of(const PlanNode& step) {
    using Effect = StepKind::Effect;
    using Owner = StepKind::Owner;
    static constexpr auto kinds = std::to_array<StepKind>({
        {"fresh", 1, &OccurrenceLoader::fresh, Effect::Quiet, Owner::Either},
        {"let", 2, &OccurrenceLoader::let, Effect::Quiet, Owner::Either},
        {"literal", 2, &OccurrenceLoader::literal, Effect::Quiet, Owner::Either},
        {"build", 3, &OccurrenceLoader::build, Effect::Quiet, Owner::Either},
        {"unpack", 3, &OccurrenceLoader::unpack, Effect::Quiet, Owner::Either},
        {"evaluate", 2, &OccurrenceLoader::evaluate, Effect::Quiet, Owner::Either},
        {"compare", 1, &OccurrenceLoader::compare, Effect::Quiet, Owner::Either},
        {"identical", 2, &OccurrenceLoader::identical, Effect::Quiet, Owner::Either},
        {"different", 2, &OccurrenceLoader::different, Effect::Quiet, Owner::Either},
        {"order", 3, &OccurrenceLoader::order, Effect::Quiet, Owner::Either},
        {"type", 2, &OccurrenceLoader::type, Effect::Quiet, Owner::Either},
        {"fail", 0, &OccurrenceLoader::fail, Effect::Quiet, Owner::Either},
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
        {"if", 3, &OccurrenceLoader::if_then_else, Effect::Quiet, Owner::Either, true},
        {"test", 4, &OccurrenceLoader::test, Effect::Guard},
        {"sift", 4, &OccurrenceLoader::test, Effect::Guard},
        {"shortcut", 2, &OccurrenceLoader::shortcut, Effect::Guard},
        {"or", 2, &OccurrenceLoader::disjunction, Effect::Body, Owner::Either, true},
        {"call", 2, &OccurrenceLoader::call, Effect::Body, Owner::Rule, true},
        {"proceed", 2, &OccurrenceLoader::proceed, Effect::Body, Owner::Rule, true},
        {"goal", 3, &OccurrenceLoader::goal, Effect::Body},
        {"unify", 2, &OccurrenceLoader::unify, Effect::Body, Owner::Either},
        {"schedule", 2, &OccurrenceLoader::schedule, Effect::Body},
        {"yield", 0, &OccurrenceLoader::yield, Effect::Body},
        {"get", 3, &OccurrenceLoader::get, Effect::Body, Owner::Clause},
        {"equate", 2, &OccurrenceLoader::equate, Effect::Body, Owner::Clause},
        {"settle", 0, &OccurrenceLoader::settle, Effect::Body, Owner::Clause},
        {"try", 3, &OccurrenceLoader::try_else, Effect::Body, Owner::Clause, true},
        {"cut", 1, &OccurrenceLoader::cut, Effect::Body, Owner::Clause},
        {"mark", 1, &OccurrenceLoader::mark, Effect::Body, Owner::Clause},
        {"release", 1, &OccurrenceLoader::release, Effect::Body, Owner::Clause},
        {"give_up", 1, &OccurrenceLoader::release, Effect::Body, Owner::Clause},
        {"invoke", 3, &OccurrenceLoader::invoke, Effect::Body, Owner::Clause, true},
        {"in_prolog", 3, &OccurrenceLoader::invoke, Effect::Body, Owner::Clause, true},
        {"apply", 4, &OccurrenceLoader::apply, Effect::Body, Owner::Clause, true},
        {"builtin", 4, &OccurrenceLoader::builtin, Effect::Body, Owner::Clause},
        {"blame", 1, &OccurrenceLoader::blame, Effect::Quiet, Owner::Clause},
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
        keep_for_choices();
        assembler_.emit(Op::leave);
    }
}

// True if the step has ended the activation itself.
bool OccurrenceLoader::step(const PlanNode& step, Context context) {
    const StepKind* kind = kind_of(step);
    const auto other = linkage_.program != nullptr ? StepKind::Owner::Clause : StepKind::Owner::Rule;
    if (kind == nullptr || kind->owner == other || (kind->effect == StepKind::Effect::Body && !context.in_body)) {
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

// What a branch defines is gone after it. So a choice that it has made must keep the frame as it is.
void OccurrenceLoader::branches(const PlanNode& first, Label second_label, const PlanNode& second, Register live,
                                Context context) {
    const Label end = assembler_.label();
    const std::vector<Register> choices = choices_;
    const auto branch = [&](const PlanNode& list) {
        steps(list, context);
        if (!context.is_last && !choices_.empty() && choices_.back() >= live) {
            assembler_.emit(Op::keep);
        }
        scope_.release_from(live);
        choices_ = choices;
        std::erase_if(choices_, [live](Register choice) { return choice >= live; });
    };
    branch(first);
    if (!context.is_last) {
        assembler_.emit(Op::jump, end);
    }
    assembler_.place(second_label);
    branch(second);
    assembler_.place(end);
}

} // namespace chrx
