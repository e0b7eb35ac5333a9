// The part of OccurrenceLoader that loads the steps about stored constraints and histories, and those for the tools.
#include "loader/occurrence_loader.h"

#include <algorithm>

namespace chrx {

void OccurrenceLoader::store(const PlanNode& /*step*/, Context /*context*/) {
    assembler_.emit(Op::store).symbol = scope_.heads()[0].symbol;
}

void OccurrenceLoader::admit(const PlanNode& /*step*/, Context context) {
    assembler_.emit(Op::admit, context.otherwise).symbol = scope_.heads()[0].symbol;
}

void OccurrenceLoader::conceal(const PlanNode& /*step*/, Context /*context*/) {
    conceals_ = true;
}

void OccurrenceLoader::visible(const PlanNode& step, Context context) {
    const auto [head] = step.fields<1>();
    const Register place = scope_.head(head).place;
    if (place == 0) {
        head.refuse("a partner");
    }
    assembler_.emit(Op::visible, context.otherwise).head = place;
}

void OccurrenceLoader::integers(const PlanNode& step, Context context) {
    const auto [indicator, argument] = step.fields<2>();
    const Symbol& wanted = symbol(indicator);
    const auto position = static_cast<std::uint32_t>(argument.integer(1, wanted.arity) - 1);
    std::vector<std::uint32_t>& numeric = wanted.relation->numeric;
    if (std::ranges::find(numeric, position) == numeric.end()) {
        numeric.push_back(position);
    }
    assembler_.emit(Op::all_integers, context.otherwise).symbol = &wanted;
}

void OccurrenceLoader::unfired(const PlanNode& step, Context context) {
    emit_history(Op::unfired, step, context.otherwise);
}

void OccurrenceLoader::fired(const PlanNode& step, Context context) {
    emit_history(Op::note_fired, step, context.otherwise);
}

void OccurrenceLoader::emit_history(Op op, const PlanNode& step, Label otherwise) {
    const auto [history, head_list, when] = step.fields<3>();
    if (when.is("if_traced", 0)) {
        return;
    }
    const auto number = static_cast<std::uint32_t>(history.integer(0, UINT32_MAX));
    std::vector<Operand> heads;
    for (const PlanNode& head : head_list.items()) {
        heads.push_back(Operand::in(scope_.head(head).place));
    }
    Instruction& instruction = assembler_.emit(op, otherwise);
    instruction.history = HistoryId{(std::uint64_t{linkage_.program->number} << 32U) | number};
    instruction.always = when.one_of({"if_watching", "always"}) == 1;
    assembler_.set_operands(instruction, std::move(heads));
}

void OccurrenceLoader::describe(const PlanNode& step, Context /*context*/) {
    const auto [head, results] = step.fields<2>();
    const auto [place, of_head] = scope_.head(head);
    Instruction& describe = assembler_.emit(Op::describe);
    describe.other_head = place;
    describe.symbol = of_head;
    describe.target = assembler_.live();
    if (results.items().size() != 2) {
        results.refuse("two variables");
    }
    scope_.define_all(results.items());
}

// A note needs no instruction, but its operands are checked like any others.
void OccurrenceLoader::note(const PlanNode& step, Context /*context*/) {
    const auto [operands] = step.fields<1>();
    scope_.operands(operands);
}

void OccurrenceLoader::tally(const PlanNode& step, Context /*context*/) {
    assembler_.emit(Op::tally).counter = counter(step.field("tally"));
}

void OccurrenceLoader::charge(const PlanNode& step, Context /*context*/) {
    time_ = counter(step.field("charge"));
    assembler_.emit(Op::charge).counter = time_;
}

Counter* OccurrenceLoader::counter(const PlanNode& number) {
    return &assembler_.code().counters[number.integer(0, INT64_MAX)];
}

} // namespace chrx
