// The part of OccurrenceLoader that makes a guided loop. guidance.h says how the loop and its guides take turns.
#include "loader/occurrence_loader.h"

#include <algorithm>

namespace chrx {
namespace {

// The allowance for each step of the longest guide, so that one turn is enough where keys are nearly unique.
constexpr std::int64_t first_allowance_per_step = 4;
// What guided(Lookup, Guide) leaves unsaid.
constexpr std::int64_t default_credit = 2;

std::int64_t longest(std::span<const PlanNode> lists) {
    std::size_t most = 1;
    for (const PlanNode& list : lists) {
        most = std::max(most, list.items().size());
    }
    return static_cast<std::int64_t>(most);
}

} // namespace

void OccurrenceLoader::guided_lookup(const PlanNode& source, Loop& loop) {
    const std::span<const PlanNode> fields = source.arguments;
    const bool is_short = source.is("guided", 2);
    const std::span<const PlanNode> needs = is_short ? fields.first(0) : fields[2].items();
    const std::span<const PlanNode> guides = is_short ? fields.last(1) : fields[3].items();
    const Symbol& wanted = *loop.head.symbol;
    GuidedLoop& guided = assembler_.code().guided_loops.emplace_back();
    loop.guided = &guided;
    guided.first_credit = is_short ? default_credit : fields[1].integer(0, UINT32_MAX);
    guided.first_allowance = first_allowance_per_step * std::max(longest(needs), longest(guides));
    guided.keeps_answers = !is_short && fields[4].one_of({"mutable", "stable"}) == 1;

    assembler_.take(GuidanceRegisters::registers);
    guided.index = loop.index = lookup(fields[0], wanted, loop.out);
    guided.chain = loop.index != nullptr ? loop.index->chain() : Chain();
    loop.head.place = assembler_.take(1 + wanted.arity);
    emit_guided(Op::open_guidance, guided, loop.head.place);

    const Label candidate = assembler_.label();
    assembler_.place(loop.top);
    emit_guided(Op::steer, guided, loop.head.place, candidate).count = wanted.arity;
    assembler_.emit(Op::jump, loop.out);
    for (const PlanNode& list : needs) {
        need(list, guided, loop);
    }
    for (const PlanNode& list : guides) {
        guide(list, guided, loop, candidate);
    }
    emit_guided(Op::postpone, guided, loop.head.place);
    scope_.release_from(loop.head.place);
    assembler_.place(candidate);
    prefetch(loop);
}

void OccurrenceLoader::reward_loops() {
    for (const Loop& loop : loops_) {
        if (loop.guided != nullptr && loop.guided->first_credit > 0) {
            emit_guided(Op::reward, *loop.guided, loop.head.place);
        }
    }
}

OccurrenceLoader::Turn OccurrenceLoader::begin_turn(const GuidedLoop& guided, const Loop& loop) {
    const auto allowance =
        static_cast<Register>(loop.head.place - GuidanceRegisters::registers + GuidanceRegisters::allowance);
    return {guided, loop.head.place, scope_.copy(Operand::in(allowance)), assembler_.label()};
}

// If this join has no match, then no candidate of the loop leads to a firing.
void OccurrenceLoader::need(const PlanNode& list, const GuidedLoop& guided, const Loop& loop) {
    const std::size_t outer_loops = loops_.size();
    const Turn turn = begin_turn(guided, loop);
    match(list, loop.out, &turn);
    assembler_.emit(Op::jump, turn.over);
    close_loops(outer_loops);
    assembler_.emit(Op::jump, loop.out);
    assembler_.place(turn.over);
    scope_.release_from(turn.left);
}

// If the guide gets to its end, the loop goes on at `candidate` with the newest answer.
void OccurrenceLoader::guide(const PlanNode& list, GuidedLoop& guided, const Loop& loop, Label candidate) {
    const Symbol& wanted = *loop.head.symbol;
    const std::size_t outer_loops = loops_.size();
    const Label finished = assembler_.label();
    assembler_.emit(Op::load).a =
        static_cast<Register>(loop.head.place - GuidanceRegisters::registers + GuidanceRegisters::answers);
    const Turn turn = begin_turn(guided, loop);
    const Register newest = scope_.copy(Operand(Value()));
    match(list, finished, &turn);
    if (loops_.size() == outer_loops || loops_.back().head.symbol != &wanted) {
        list.refuse("a join that ends in the partner's symbol");
    }
    for (std::size_t link = outer_loops; link + 1 < loops_.size(); ++link) {
        guided.links.push_back(loops_[link].head.symbol->relation);
    }
    Instruction& collect = emit_guided(Op::collect, guided, loop.head.place);
    collect.b = loops_.back().head.place;
    collect.y = Operand::in(newest);
    close_loops(outer_loops);

    assembler_.place(finished);
    emit_guided(Op::sort_answers, guided, loop.head.place);
    Instruction& adopt = assembler_.emit(Op::adopt, loop.out);
    adopt.a = loop.head.place;
    adopt.b = newest;
    adopt.count = wanted.arity;
    assembler_.emit(Op::jump, candidate);
    assembler_.place(turn.over);
    scope_.release_from(turn.left);
}

Instruction& OccurrenceLoader::emit_guided(Op op, const GuidedLoop& guided, Register candidate,
                                           std::optional<Label> target) {
    Instruction& instruction = target ? assembler_.emit(op, *target) : assembler_.emit(op);
    instruction.a = candidate;
    instruction.guided = &guided;
    return instruction;
}

} // namespace chrx
