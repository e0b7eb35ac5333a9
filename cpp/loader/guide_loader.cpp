// The part of OccurrenceLoader that makes a guided loop. vm/guidance.h says how the loop and its guides take turns.
#include "loader/occurrence_loader.h"

#include <algorithm>

namespace chrx {
namespace {

// The allowance for each step of the longest guide, so that one turn is enough where keys are nearly unique.
constexpr std::int64_t first_allowance_per_step = 4;
// The credit of the short form, guided(Lookup, Guide).
constexpr std::int64_t default_credit = 2;

std::int64_t longest(std::span<const PlanNode> lists) {
    std::size_t most = 1;
    for (const PlanNode& list : lists) {
        most = std::max(most, list.items().size());
    }
    return static_cast<std::int64_t>(most);
}

struct GuidedSource {
    const PlanNode& lookup;
    std::int64_t credit;
    std::span<const PlanNode> needs;
    std::span<const PlanNode> guides;
    bool is_stable;
};

GuidedSource read_guided(const PlanNode& source) {
    if (source.is("guided", 2)) {
        const auto [lookup, guide] = source.fields<2>();
        return {lookup, default_credit, {}, {&guide, 1}, false};
    }
    const auto [lookup, credit, needs, guides, stability] = source.fields<5>();
    return {lookup, credit.integer(0, UINT32_MAX), needs.items(), guides.items(),
            stability.one_of({"mutable", "stable"}) == 1};
}

} // namespace

void OccurrenceLoader::guided_lookup(const PlanNode& source, Loop& loop) {
    const GuidedSource parts = read_guided(source);
    const Symbol& wanted = *loop.head.symbol;
    GuidedLoop& guided = assembler_.code().guided_loops.emplace_back();
    loop.guided = &guided;
    guided.first_credit = parts.credit;
    guided.first_allowance = first_allowance_per_step * std::max(longest(parts.needs), longest(parts.guides));
    guided.keeps_answers = parts.is_stable;

    assembler_.take(GuidanceRegisters::registers);
    guided.index = loop.index = lookup(parts.lookup, wanted, loop.out);
    guided.chain = loop.index != nullptr ? loop.index->chain() : Chain();
    loop.head.place = assembler_.take(1 + wanted.arity);
    emit_guided(Op::open_guidance, guided, loop.head.place);

    const Label candidate = assembler_.label();
    assembler_.place(loop.top);
    emit_guided(Op::choose_candidate, guided, loop.head.place, candidate).count = wanted.arity;
    assembler_.emit(Op::jump, loop.out);
    for (const PlanNode& list : parts.needs) {
        need(list, guided, loop);
    }
    for (const PlanNode& list : parts.guides) {
        guide(list, guided, loop, candidate);
    }
    emit_guided(Op::postpone_guides, guided, loop.head.place);
    scope_.release_from(loop.head.place);
    assembler_.place(candidate);
    prefetch(loop);
}

void OccurrenceLoader::renew_credits() {
    for (const Loop& loop : loops_) {
        if (loop.guided != nullptr && loop.guided->first_credit > 0) {
            emit_guided(Op::renew_credit, *loop.guided, loop.head.place);
        }
    }
}

OccurrenceLoader::Turn OccurrenceLoader::begin_turn(const GuidedLoop& guided, const Loop& loop) {
    const auto allowance =
        static_cast<Register>(loop.head.place - GuidanceRegisters::registers + GuidanceRegisters::allowance);
    return {guided, loop.head.place, scope_.copy(Operand::in(allowance)), assembler_.label()};
}

// A need is a join that every firing depends on. If it has no match, the loop ends at once.
void OccurrenceLoader::need(const PlanNode& list, const GuidedLoop& guided, const Loop& loop) {
    const std::size_t outer_loops = loops_.size();
    const Turn turn = begin_turn(guided, loop);
    match(list, loop.out, &turn);
    assembler_.emit(Op::jump, turn.over);
    close_loops(outer_loops);
    assembler_.emit(Op::jump, loop.out);
    assembler_.place(turn.over);
    scope_.release_from(turn.steps_left);
}

// If the guide gets to its end, the loop goes on at `candidate` with the newest answer.
void OccurrenceLoader::guide(const PlanNode& list, GuidedLoop& guided, const Loop& loop, Label candidate) {
    const Symbol& wanted = *loop.head.symbol;
    const std::size_t outer_loops = loops_.size();
    const Label finished = assembler_.label();
    assembler_.emit(Op::load).target =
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
    Instruction& collect = emit_guided(Op::collect_answer, guided, loop.head.place);
    collect.other_head = loops_.back().head.place;
    collect.newest = newest;
    close_loops(outer_loops);

    assembler_.place(finished);
    emit_guided(Op::sort_answers, guided, loop.head.place);
    Instruction& take = assembler_.emit(Op::take_head, loop.out);
    take.head = loop.head.place;
    take.other_head = newest;
    take.count = wanted.arity;
    assembler_.emit(Op::jump, candidate);
    assembler_.place(turn.over);
    scope_.release_from(turn.steps_left);
}

Instruction& OccurrenceLoader::emit_guided(Op op, const GuidedLoop& guided, Register candidate,
                                           std::optional<Label> target) {
    Instruction& instruction = target ? assembler_.emit(op, *target) : assembler_.emit(op);
    instruction.head = candidate;
    instruction.guided = &guided;
    return instruction;
}

} // namespace chrx
