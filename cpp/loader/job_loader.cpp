// The part of OccurrenceLoader that deals with the agenda.
#include "loader/occurrence_loader.h"

#include <cmath>

namespace chrx {

// A job's frame has the job and its bound after the arguments. In an early activation there is no job.
void OccurrenceLoader::define_active(const Symbol& active, const PlanNode& arguments) {
    assembler_.release_from(0);
    scope_.define_head(active, arguments);
    if (setting_.has_bound()) {
        assembler_.take(2);
    }
}

Register OccurrenceLoader::job_register(const PlanNode& user) const {
    if (setting_.mode != Mode::Job) {
        user.refuse("something that needs no job");
    }
    return static_cast<Register>(scope_.heads()[0].symbol->arity + 1);
}

Register OccurrenceLoader::bound_register(const PlanNode& user) const {
    if (!setting_.has_bound()) {
        user.refuse("something that needs no agenda");
    }
    return static_cast<Register>(scope_.heads()[0].symbol->arity + 2);
}

const Level& OccurrenceLoader::level(const PlanNode& priority) {
    if (priority.is("last", 0)) {
        return linkage_.levels.level({});
    }
    const Operand operand = scope_.operand(priority);
    if (operand.is_register() || operand.constant().is_atom() || std::isnan(priority.real)) {
        priority.refuse("a static priority");
    }
    return linkage_.levels.level(operand.constant());
}

const Level& OccurrenceLoader::heap(const PlanNode& needed) {
    std::vector<const Relation*> needs;
    for (const PlanNode& indicator : needed.items()) {
        needs.push_back(symbol(indicator).relation);
    }
    return linkage_.levels.heap(std::move(needs));
}

bool OccurrenceLoader::agenda_test(const PlanNode& step, Label otherwise) {
    const std::span<const PlanNode> fields = step.arguments;
    if (step.is("senior", 2)) {
        Instruction& senior = assembler_.emit(Op::senior, otherwise);
        senior.a = scope_.head(fields[0]).place;
        senior.b = scope_.head(fields[1]).place;
    } else if (step.is("woken", 0)) {
        assembler_.emit(Op::woken, otherwise);
    } else if (step.is("due", 1)) {
        const Level& wanted = level(fields[0]);
        Instruction& due = assembler_.emit(Op::due, otherwise);
        due.b = bound_register(step);
        due.level = &wanted;
    } else if (step.is("priority", 3)) {
        priority(fields, otherwise);
    } else {
        return false;
    }
    return true;
}

// The general steps leave their result where the estimate would have.
void OccurrenceLoader::priority(std::span<const PlanNode> fields, Label otherwise) {
    if (fields[2].items().empty()) {
        formulas_.estimate(fields[1], otherwise);
        scope_.define(fields[0]);
        return;
    }
    const Label general = assembler_.label();
    const Label end = assembler_.label();
    const Register place = assembler_.live();
    formulas_.estimate(fields[1], general);
    assembler_.emit(Op::jump, end);
    assembler_.place(general);
    steps(fields[2], {otherwise, false, false});
    if (assembler_.live() != place + 1) {
        fields[2].refuse("steps with one result");
    }
    scope_.define(fields[0], place);
    assembler_.place(end);
}

// The job holds all the heads so far. Its task is loaded after the symbol's own code.
void OccurrenceLoader::schedule(std::span<const PlanNode> fields) {
    if (setting_.mode != Mode::Scheduling) {
        fields[0].refuse("no scheduling here");
    }
    Task task{&fields[1], {}};
    std::vector<Operand> heads;
    for (const Scope::Head head : scope_.heads()) {
        task.heads.push_back(head.symbol);
        heads.push_back(Operand::in(head.place));
    }
    const bool is_dynamic = fields[0].is("dynamic", 2);
    const Register priority = is_dynamic ? scope_.in_register(scope_.operand(fields[0].arguments[0])) : 0;
    const Level& wanted = is_dynamic ? heap(fields[0].arguments[1]) : level(fields[0]);
    Instruction& schedule = assembler_.emit(Op::schedule);
    schedule.level = &wanted;
    schedule.b = priority;
    schedule.y = Operand(Value::of_integer(static_cast<std::int64_t>(linkage_.tasks.size())));
    assembler_.set_operands(schedule, std::move(heads));
    linkage_.tasks.push_back(std::move(task));
}

void OccurrenceLoader::held_partner(const PlanNode& source, Loop& loop) {
    const std::size_t position = scope_.heads().size();
    const Register job = job_register(source);
    if (position >= setting_.heads.size() || setting_.heads[position] != loop.head.symbol) {
        source.refuse("a head that the job holds");
    }
    assembler_.make_room(1 + loop.head.symbol->arity);
    Instruction& recall = assembler_.emit(Op::recall, loop.out);
    recall.a = loop.head.place;
    recall.b = job;
    recall.count = loop.head.symbol->arity;
    recall.y = Operand(Value::of_integer(static_cast<std::int64_t>(position)));
    assembler_.place(loop.top);
}

// A job's partners are of any age, and so far apart in memory.
void OccurrenceLoader::prefetch(const Loop& loop) {
    if (setting_.mode != Mode::Job || loop.index == nullptr) {
        return;
    }
    Instruction& prefetch = assembler_.emit(Op::prefetch);
    prefetch.a = loop.head.place;
    prefetch.chain = loop.index->chain();
}

void OccurrenceLoader::yield(const PlanNode& step) {
    const Label again = assembler_.label();
    const Label end = assembler_.label();
    assembler_.place(again);
    assembler_.emit(Op::dispatch, end).y = Operand::in(job_register(step));
    assembler_.emit(Op::jump, again);
    assembler_.place(end);
}

// The callee gets no job, and a bound.
void OccurrenceLoader::proceed(std::span<const PlanNode> fields, bool is_last) {
    const bool is_within = fields[1].one_of({"beside", "within"}) == 1;
    const Register bound = is_within ? job_register(fields[1]) : bound_register(fields[1]);
    call(fields[0].fields("call", 2), {Operand(Value()), Operand::in(bound)}, is_last);
}

} // namespace chrx
