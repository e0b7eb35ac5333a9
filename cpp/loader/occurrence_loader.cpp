#include "loader/occurrence_loader.h"

namespace chrx {

void OccurrenceLoader::load(const Symbol& active, const PlanNode& occurrence, std::optional<Label> after_firing) {
    const auto [rule, arguments, match_steps, removals, body] = occurrence.fields<5>("occurrence");
    const Label done = assembler_.label();
    assembler_.begin_place(active, rule.integer(Value::min_integer, Value::max_integer));
    define_active(active, arguments);
    match(match_steps, done);
    conceals_ = false;
    is_in_body_ = true;

    std::vector<bool> removed(scope_.heads().size());
    for (const PlanNode& item : removals.items()) {
        const bool is_reused = item.is("reuse", 1);
        const PlanNode& head = is_reused ? item.field("reuse") : item;
        const auto [place, of_head] = scope_.head(head);
        Instruction& remove = assembler_.emit(is_reused ? Op::remove_for_reuse : Op::remove);
        remove.head = place;
        remove.symbol = of_head;
        removed[head.field("h").value.integer()] = true;
    }
    const bool leaves = removed[0] && setting_.may_leave;
    if (!removed[0]) {
        renew_credits();
    }
    steps(body, {setting_.failure, true, leaves});
    if (!leaves) {
        continue_after_body(removed);
    }
    if (!leaves && loops_.empty() && after_firing) {
        assembler_.emit(Op::jump, *after_firing);
    }
    close_loops(0);
    assembler_.place(done);
    assembler_.begin_place(active, 0);
}

void OccurrenceLoader::load_condition(const Symbol& active, const PlanNode& arguments, const PlanNode& tests,
                                      Label otherwise) {
    assembler_.begin_place(active, 0);
    define_active(active, arguments);
    steps(tests, {otherwise, false, false});
}

// The search goes on in the outermost loop whose head is gone, or else in the innermost.
void OccurrenceLoader::continue_after_body(const std::vector<bool>& removed) {
    for (std::size_t head = 0; head < removed.size(); ++head) {
        const Label next = head == 0 ? setting_.exit : loops_[head - 1].resume();
        if (head > 0 && head + 1 == removed.size()) {
            return;
        }
        if (removed[head]) {
            assembler_.emit(Op::jump, next);
            return;
        }
        if (may_remove_heads_) {
            assembler_.emit(Op::alive, next).head = scope_.heads()[head].place;
        }
    }
}

const Symbol& OccurrenceLoader::symbol(const PlanNode& indicator) {
    const auto [name, arity] = indicator.fields<2>("/");
    const auto found =
        linkage_.symbols.find(linkage_.functor(name.atom(), arity.integer(0, Assembler::most_registers)));
    if (found == linkage_.symbols.end()) {
        name.refuse("a symbol of the plan");
    }
    return *found->second;
}

} // namespace chrx
