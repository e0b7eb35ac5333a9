// The part of OccurrenceLoader that loads the steps which make and cut choices.
//
// A new choice points at its frame on the machine's stack, which costs nothing. The frame has to be frozen before it is
// left, or before its registers get other values. So the loader follows which choices may still be there, and emits the
// instruction `keep` at those places.

#include "loader/occurrence_loader.h"

#include <algorithm>

namespace chrx {

// The register `name` has been taken.
Instruction& OccurrenceLoader::emit_choice(Op op, Register name, std::optional<Label> alternative) {
    Instruction& choice = alternative ? assembler_.emit(op, *alternative) : assembler_.emit(op);
    choice.target = name;
    choice.eagerness = &assembler_.code().eagerness.emplace_back();
    choices_.insert(std::ranges::lower_bound(choices_, name), name);
    return choice;
}

void OccurrenceLoader::keep_for_choices() {
    if (!choices_.empty()) {
        assembler_.emit(Op::keep);
    }
}

// The choice holds the frame anyway, so the first branch gains nothing by a last call. Without one, a branch that fails
// freezes nothing.
void OccurrenceLoader::disjunction(const PlanNode& step, Context context) {
    const auto [first, second] = step.fields<2>();
    const Register live = assembler_.live();
    const std::vector<Register> choices = choices_;
    const Label alternative = assembler_.label();
    const Label end = assembler_.label();
    emit_choice(Op::choose, assembler_.take(), alternative);
    steps(first, {context.otherwise, true, false});
    assembler_.emit(Op::keep);
    scope_.release_from(live);
    choices_ = choices;
    context.is_last ? assembler_.emit(Op::leave) : assembler_.emit(Op::jump, end);
    assembler_.place(alternative);
    steps(second, context);
    scope_.release_from(live);
    choices_ = choices;
    assembler_.place(end);
}

void OccurrenceLoader::try_else(const PlanNode& step, Context context) {
    const auto [name, first, second] = step.fields<3>();
    const Register live = assembler_.live();
    const Label alternative = assembler_.label();
    emit_choice(Op::choose, scope_.define(name), alternative);
    branches(first, alternative, second, live, context);
}

Register OccurrenceLoader::choice_register(const PlanNode& variable) {
    const Operand operand = scope_.operand(variable);
    if (!operand.is_register() || !std::ranges::binary_search(choices_, operand.place())) {
        variable.refuse("a choice that may still be there");
    }
    return operand.place();
}

void OccurrenceLoader::cut(const PlanNode& step, Context /*context*/) {
    const Register name = choice_register(step.field("cut"));
    assembler_.emit(Op::cut).choice = name;
    choices_.erase(std::ranges::lower_bound(choices_, name), choices_.end());
}

// A cut that another may follow. It leaves a new choice of the same name, which has no alternative. Its name does
// not tell which registers it needs, so its frame is kept at once.
void OccurrenceLoader::mark(const PlanNode& step, Context /*context*/) {
    const Register name = choice_register(step.field("mark"));
    assembler_.emit(Op::cut).choice = name;
    choices_.erase(std::ranges::lower_bound(choices_, name), choices_.end());
    emit_choice(Op::choose, name, std::nullopt);
    assembler_.emit(Op::keep);
}

void OccurrenceLoader::release(const PlanNode& step, Context /*context*/) {
    const auto [variable] = step.fields<1>();
    const Register name = choice_register(variable);
    Instruction& release = assembler_.emit(Op::release);
    release.choice = name;
    release.gives_up = step.is("give_up", 1);
}

} // namespace chrx
