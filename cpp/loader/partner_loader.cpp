// The part of OccurrenceLoader that makes the loops over partners.
#include "loader/occurrence_loader.h"

namespace chrx {
namespace {

Chain chain_of(const Index* index) {
    return index != nullptr ? index->chain() : Chain();
}

} // namespace

// Loads the steps of a match, and opens a loop for each partner among them. The caller closes the loops. If the match
// is a guide, each candidate that it looks at counts against its `turn`.
void OccurrenceLoader::match(const PlanNode& list, Label otherwise, const Turn* turn) {
    const std::size_t outer_loops = loops_.size();
    for (const PlanNode& next : list.items()) {
        if (next.is("partner", 3)) {
            partner(next, otherwise);
            otherwise = loops_.back().next;
            if (turn != nullptr) {
                emit_guided(Op::count_guide_step, turn->guided, turn->candidate, turn->over).steps_left =
                    turn->steps_left;
            }
        } else if (next.is("only", 0) && loops_.size() > outer_loops) {
            loops_.back().is_done = true;
            otherwise = loops_.back().out;
        } else {
            step(next, {otherwise, false, false});
        }
    }
}

void OccurrenceLoader::partner(const PlanNode& step, Label otherwise) {
    const auto [indicator, source, arguments] = step.fields<3>();
    const Symbol& wanted = symbol(indicator);
    Loop loop{assembler_.label(), assembler_.label(), otherwise, {assembler_.live(), &wanted}, nullptr};
    if (source.is("if", 3)) {
        choose_lookup(source, loop);
    } else if (source.is("guided", 5) || source.is("guided", 2)) {
        guided_lookup(source, loop);
    } else if (source.is("held", 0)) {
        held_partner(source, loop);
    } else {
        loop.index = lookup(source, wanted, otherwise);
        assembler_.place(loop.top);
        prefetch(loop);
    }
    for (const Scope::Head earlier : scope_.heads()) {
        if (earlier.symbol == &wanted) {
            Instruction& distinct = assembler_.emit(Op::distinct, loop.next);
            distinct.head = loop.head.place;
            distinct.other_head = earlier.place;
        }
    }
    scope_.define_head(wanted, arguments);
    loops_.push_back(loop);
}

// Puts the first candidate in the next free registers.
const Index* OccurrenceLoader::lookup(const PlanNode& node, const Symbol& wanted, Label otherwise) {
    const Register place = assembler_.live();
    const bool is_older = node.is("older", 1);
    const PlanNode& source = is_older ? node.field("older") : node;
    const Index* index = nullptr;
    assembler_.make_room(1 + wanted.arity);
    if (source.is("all", 0)) {
        Instruction& scan = assembler_.emit(Op::scan, otherwise);
        scan.head = place;
        scan.symbol = &wanted;
    } else {
        const auto [number, keys] = source.fields<2>("index");
        const IndexPlan& plan = wanted.indexes[number.integer(1, static_cast<std::int64_t>(wanted.indexes.size())) - 1];
        if (keys.items().size() != plan.positions.size()) {
            keys.refuse("a key for each position of the index");
        }
        Instruction& probe = assembler_.emit(Op::probe, otherwise);
        probe.head = place;
        assembler_.set_operands(probe, scope_.operands(keys));
        IndexPlan& own = assembler_.code().probes.emplace_back(plan);
        own.mode_checks = scope_.mode_checks({probe.operands, probe.count});
        probe.index = &own;
        index = plan.index;
    }
    if (is_older) {
        Instruction& skip = assembler_.emit(Op::skip_newer, otherwise);
        skip.head = place;
        skip.age_limit = setting_.mode == Mode::Job ? job_register(node) : 0;
        skip.count = wanted.arity;
        skip.chain = chain_of(index);
    }
    return index;
}

// Loads a source that chooses between two lookups at run time. The first may take its keys from the registers of the
// condition, so it puts its candidate above those, and the candidate is then moved down to where the loop expects it.
void OccurrenceLoader::choose_lookup(const PlanNode& source, Loop& loop) {
    const auto [condition, first_lookup, second_lookup] = source.fields<3>();
    const Symbol& wanted = *loop.head.symbol;
    const Label second = assembler_.label();
    loop.choice = scope_.copy(Operand(Value::of_integer(1)));
    loop.head.place = assembler_.live();

    steps(condition, {second, false, false});
    loop.index = lookup(first_lookup, wanted, loop.out);
    Instruction& take = assembler_.emit(Op::take_head, loop.out);
    take.head = loop.head.place;
    take.other_head = assembler_.live();
    take.count = wanted.arity;
    assembler_.emit(Op::jump, loop.top);

    assembler_.place(second);
    scope_.release_from(*loop.choice);
    scope_.copy(Operand(Value::of_integer(0)));
    loop.second_index = lookup(second_lookup, wanted, loop.out);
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
            test.left = *loop.choice;
            test.right = Operand(Value::of_integer(1));
            assembler_.set_mode_checks(test, {});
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
    next.head = loop.head.place;
    next.count = loop.head.symbol->arity;
    next.live = static_cast<Register>(next.head + 1 + next.count);
    next.chain = chain_of(index);
    next.followed_index = index;
}

} // namespace chrx
