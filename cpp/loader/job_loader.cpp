// The part of OccurrenceLoader that deals with the agenda.
#include "loader/occurrence_loader.h"

#include <cmath>

namespace chrx {

// After the arguments, a job's frame has the job itself and then its bound. The bound is the job that was interrupted
// to run this one, if any. An early activation has the same two registers, with nothing for the job.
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

void OccurrenceLoader::older(const PlanNode& step, Context context) {
    const auto [head, other_head] = step.fields<2>();
    Instruction& older = assembler_.emit(Op::older, context.otherwise);
    older.head = scope_.head(head).place;
    older.other_head = scope_.head(other_head).place;
}

void OccurrenceLoader::woken(const PlanNode& /*step*/, Context context) {
    assembler_.emit(Op::may_be_woken, context.otherwise);
}

void OccurrenceLoader::due(const PlanNode& step, Context context) {
    const auto [priority] = step.fields<1>();
    const Level& wanted = level(priority);
    Instruction& due = assembler_.emit(Op::would_run_next, context.otherwise);
    due.job = bound_register(step);
    due.level = &wanted;
}

// The priority is evaluated natively if it can be, and otherwise by the general steps. Both use the same register.
void OccurrenceLoader::priority(const PlanNode& step, Context context) {
    const auto [result, formula, general_steps] = step.fields<3>();
    const Label otherwise = context.otherwise;
    if (general_steps.items().empty()) {
        formulas_.estimate(formula, otherwise);
        scope_.define(result);
        return;
    }
    const Label general = assembler_.label();
    const Label end = assembler_.label();
    const Register place = assembler_.live();
    formulas_.estimate(formula, general);
    assembler_.emit(Op::jump, end);
    assembler_.place(general);
    steps(general_steps, {otherwise, false, false});
    if (assembler_.live() != place + 1) {
        general_steps.refuse("steps with one result");
    }
    scope_.define(result, place);
    assembler_.place(end);
}

// The job holds all the heads so far. Its task is loaded after the symbol's own code.
void OccurrenceLoader::schedule(const PlanNode& step, Context /*context*/) {
    const auto [priority, items] = step.fields<2>();
    if (setting_.mode != Mode::Scheduling) {
        priority.refuse("no scheduling here");
    }
    Task task{&items, {}};
    std::vector<Operand> heads;
    for (const Scope::Head head : scope_.heads()) {
        task.heads.push_back(head.symbol);
        heads.push_back(Operand::in(head.place));
    }
    Register dynamic_priority = 0;
    const Level* wanted = nullptr;
    if (priority.is("dynamic", 2)) {
        const auto [value, needed] = priority.fields<2>();
        dynamic_priority = scope_.in_register(scope_.operand(value));
        wanted = &heap(needed);
    } else {
        wanted = &level(priority);
    }
    Instruction& schedule = assembler_.emit(Op::schedule);
    schedule.level = wanted;
    schedule.priority = dynamic_priority;
    schedule.task = static_cast<std::uint32_t>(linkage_.tasks.size());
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
    Instruction& held = assembler_.emit(Op::job_head, loop.out);
    held.head = loop.head.place;
    held.job = job;
    held.count = loop.head.symbol->arity;
    held.head_number = static_cast<std::uint32_t>(position);
    assembler_.place(loop.top);
}

// The candidates that a job looks at are of any age, so they lie far apart in memory and are seldom in the cache.
void OccurrenceLoader::prefetch(const Loop& loop) {
    if (setting_.mode != Mode::Job || loop.index == nullptr) {
        return;
    }
    Instruction& prefetch = assembler_.emit(Op::prefetch);
    prefetch.head = loop.head.place;
    prefetch.chain = loop.index->chain();
}

void OccurrenceLoader::yield(const PlanNode& step, Context /*context*/) {
    const Label again = assembler_.label();
    const Label end = assembler_.label();
    assembler_.place(again);
    assembler_.emit(Op::run_next_job, end).bound = Operand::in(job_register(step));
    assembler_.emit(Op::jump, again);
    assembler_.place(end);
}

// The callee starts at its early entry. It has no job of its own, and may run only rules that come before its bound.
// That is this job if the job goes on after the call, and otherwise this job's own bound.
void OccurrenceLoader::proceed(const PlanNode& step, Context context) {
    const auto [call, relation] = step.fields<2>();
    const bool is_within = relation.one_of({"beside", "within"}) == 1;
    const Register bound = is_within ? job_register(relation) : bound_register(relation);
    emit_call(call, {Operand(Value()), Operand::in(bound)}, context.is_last);
}

} // namespace chrx
