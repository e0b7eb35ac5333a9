// The part of OccurrenceLoader that makes the loops over partners.
#include "loader/occurrence_loader.h"

namespace chrx {
namespace {

Chain chain_of(const Index* index) {
    return index != nullptr ? index->chain() : Chain();
}

} // namespace

// It opens a loop for each partner. In a guide, every candidate counts against the `turn`.
void OccurrenceLoader::match(const PlanNode& list, Label otherwise, const Turn* turn) {
    const std::size_t outer_loops = loops_.size();
    for (const PlanNode& next : list.items()) {
        if (next.is("partner", 3)) {
            partner(next.arguments, otherwise);
            otherwise = loops_.back().next;
            if (turn != nullptr) {
                emit_guided(Op::earn, turn->guided, turn->candidate, turn->over).b = turn->left;
            }
        } else if (next.is("only", 0) && loops_.size() > outer_loops) {
            loops_.back().is_done = true;
            otherwise = loops_.back().out;
        } else {
            step(next, {otherwise, false, false});
        }
    }
}

void OccurrenceLoader::partner(std::span<const PlanNode> fields, Label otherwise) {
    const Symbol& wanted = symbol(fields[0]);
    Loop loop{assembler_.label(), assembler_.label(), otherwise, {assembler_.live(), &wanted}, nullptr};
    if (fields[1].is("if", 3)) {
        choose_lookup(fields[1].arguments, loop);
    } else if (fields[1].is("guided", 5) || fields[1].is("guided", 2)) {
        guided_lookup(fields[1], loop);
    } else if (fields[1].is("held", 0)) {
        held_partner(fields[1], loop);
    } else {
        loop.index = lookup(fields[1], wanted, otherwise);
        assembler_.place(loop.top);
        prefetch(loop);
    }
    for (const Scope::Head earlier : scope_.heads()) {
        if (earlier.symbol == &wanted) {
            Instruction& distinct = assembler_.emit(Op::distinct, loop.next);
            distinct.a = loop.head.place;
            distinct.b = earlier.place;
        }
    }
    scope_.define_head(wanted, fields[2]);
    loops_.push_back(loop);
}

// Puts the first candidate in the next free registers.
const Index* OccurrenceLoader::lookup(const PlanNode& node, const Symbol& wanted, Label otherwise) {
    const Register place = assembler_.live();
    const bool is_older = node.is("older", 1);
    const PlanNode& source = is_older ? node.arguments[0] : node;
    const Index* index = nullptr;
    assembler_.make_room(1 + wanted.arity);
    if (source.is("all", 0)) {
        Instruction& scan = assembler_.emit(Op::scan, otherwise);
        scan.a = place;
        scan.symbol = &wanted;
    } else {
        const auto fields = source.fields("index", 2);
        const IndexPlan& plan =
            wanted.indexes[fields[0].integer(1, static_cast<std::int64_t>(wanted.indexes.size())) - 1];
        if (fields[1].items().size() != plan.positions.size()) {
            fields[1].refuse("a key for each position of the index");
        }
        Instruction& probe = assembler_.emit(Op::probe, otherwise);
        probe.a = place;
        assembler_.set_operands(probe, scope_.operands(fields[1]));
        IndexPlan& own = assembler_.code().probes.emplace_back(plan);
        own.promises = scope_.promises({probe.operands, probe.count});
        probe.index = &own;
        index = plan.index;
    }
    if (is_older) {
        Instruction& skip = assembler_.emit(Op::skip_newer, otherwise);
        skip.a = place;
        skip.b = setting_.mode == Mode::Job ? job_register(node) : 0;
        skip.count = wanted.arity;
        skip.chain = chain_of(index);
    }
    return index;
}

// The first lookup finds its keys above the condition's registers, so its candidate has to move down.
void OccurrenceLoader::choose_lookup(std::span<const PlanNode> fields, Loop& loop) {
    const Symbol& wanted = *loop.head.symbol;
    const Label second = assembler_.label();
    loop.choice = scope_.copy(Operand(Value::of_integer(1)));
    loop.head.place = assembler_.live();

    steps(fields[0], {second, false, false});
    loop.index = lookup(fields[1], wanted, loop.out);
    Instruction& adopt = assembler_.emit(Op::adopt, loop.out);
    adopt.a = loop.head.place;
    adopt.b = assembler_.live();
    adopt.count = wanted.arity;
    assembler_.emit(Op::jump, loop.top);

    assembler_.place(second);
    scope_.release_from(*loop.choice);
    scope_.copy(Operand(Value::of_integer(0)));
    loop.second_index = lookup(fields[2], wanted, loop.out);
    assembler_.place(loop.top);
}

// Control comes here from inside the innermost loop, and leaves at the end.
void OccurrenceLoader::close_loops(std::size_t kept) {
    for (; loops_.size() > kept; loops_.pop_back()) {
        const Loop& loop = loops_.back();
        const Label end = assembler_.label();
        if (loop.is_done) {
            assembler_.emit(Op::jump, loop.out);
        }
        assembler_.place(loop.next);
        if (loop.choice) {
            const Label second = assembler_.label();
            Instruction& test = assembler_.emit(Op::identical, second);
            test.b = *loop.choice;
            test.y = Operand(Value::of_integer(1));
            assembler_.set_promises(test, {});
            emit_next(loop, loop.index);
            assembler_.emit(Op::jump, end);
            assembler_.place(second);
        }
        emit_next(loop, loop.choice ? loop.second_index : loop.index);
        assembler_.place(end);
    }
}

void OccurrenceLoader::emit_next(const Loop& loop, const Index* index) {
    Instruction& next = assembler_.emit(Op::next, loop.top);
    next.a = loop.head.place;
    next.count = loop.head.symbol->arity;
    next.live = static_cast<Register>(next.a + 1 + next.count);
    next.chain = chain_of(index);
    next.source = index;
}

} // namespace chrx
