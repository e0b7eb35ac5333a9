// The part of OccurrenceLoader that loads the steps which call a constraint or a goal of Prolog.
#include "loader/occurrence_loader.h"

namespace chrx {

void OccurrenceLoader::call(const PlanNode& step, Context context) {
    emit_call(step, {}, context.is_last);
}

// If there are operands in `if_early`, a callee with priorities gets them too, and starts at its early entry.
void OccurrenceLoader::emit_call(const PlanNode& call, const std::vector<Operand>& if_early, bool is_last) {
    const auto [indicator, arguments] = call.fields<2>("call");
    const Symbol& callee = symbol(indicator);
    std::vector<Operand> operands = scope_.operands(arguments);
    if (operands.size() != callee.arity) {
        arguments.refuse("an operand for each argument");
    }
    const bool is_early = callee.has_priorities && !if_early.empty();
    if (is_early) {
        operands.insert(operands.end(), if_early.begin(), if_early.end());
    }
    emit_activation(is_early ? &callee.entries.early : &callee.entries.call, std::move(operands), is_last);
}

void OccurrenceLoader::emit_activation(const Instruction* const* entry, std::vector<Operand> operands, bool is_last) {
    if (is_last) {
        keep_for_choices();
    }
    assembler_.make_room(operands.size() + 2);
    // A tail call writes its nth operand to register n, so what that would destroy is first copied beyond them all.
    if (is_last && assembler_.live() <= operands.size()) {
        assembler_.take(operands.size() + 1 - assembler_.live());
    }
    for (std::size_t position = 0; is_last && position < operands.size(); ++position) {
        const Operand operand = operands[position];
        if (operand.is_register() && operand.place() <= position && operands[operand.place() - 1] != operand) {
            operands[position] = Operand::in(scope_.copy(operand));
        }
    }
    Instruction& instruction = assembler_.emit(is_last ? Op::tail_call : Op::call);
    instruction.entry = entry;
    assembler_.set_operands(instruction, std::move(operands));
}

void OccurrenceLoader::goal(const PlanNode& step, Context context) {
    const auto [name, inputs, results] = step.fields<3>();
    emit_host_goal(context.is_last ? Op::last_goal : Op::goal, add_host_goal(name, inputs, results), inputs, results,
                   setting_.failure);
}

// The step `sift` is a test whose clause asks for the inputs of one candidate after another.
void OccurrenceLoader::test(const PlanNode& step, Context context) {
    const auto [name, inputs, results, on_binding] = step.fields<4>();
    HostGoal& goal = add_host_goal(name, inputs, results);
    goal.binding = static_cast<Binding>(on_binding.one_of({"allowed", "fails", "raises"}));
    goal.asks_for_inputs = step.is("sift", 4);
    emit_host_goal(Op::test, goal, inputs, results, context.otherwise);
}

HostGoal& OccurrenceLoader::add_host_goal(const PlanNode& name, const PlanNode& inputs, const PlanNode& results) {
    const Register arity = Assembler::checked(inputs.items().size() + results.items().size());
    return assembler_.code().host_goals.emplace_back(HostGoal{
        .program = linkage_.program,
        .rule = assembler_.code().places.back().rule,
        .functor = linkage_.functor(name.atom(), arity),
        .arity = arity,
        .results = Assembler::checked(results.items().size()),
        .binding = Binding::Allowed,
        .asks_for_inputs = false,
        .conceals = conceals_,
        .time = time_,
    });
}

// There are two ways to run the goal, and both leave its results in the same registers.
void OccurrenceLoader::emit_host_goal(Op op, const HostGoal& goal, const PlanNode& inputs, const PlanNode& results,
                                      Label otherwise) {
    const Label end = assembler_.label();
    if (linkage_.may_translate) {
        const Label in_prolog = assembler_.label();
        const Register live = assembler_.live();
        assembler_.emit(Op::is_translated, in_prolog).goal = &goal;
        emit_translated(op, goal, scope_.operands(inputs), otherwise, end);
        scope_.release_from(live);
        assembler_.place(in_prolog);
    }
    Instruction& instruction = assembler_.emit(op, otherwise);
    assembler_.set_operands(instruction, scope_.operands(inputs));
    instruction.goal = &goal;
    scope_.define_all(results.items());
    assembler_.place(end);
}

// Calls the goal's procedure, with new variables for its results.
void OccurrenceLoader::emit_translated(Op op, const HostGoal& goal, std::vector<Operand> operands, Label otherwise,
                                       Label end) {
    for (Register result = 0; result < goal.results; ++result) {
        operands.push_back(Operand::in(assembler_.emit(Op::fresh).target = assembler_.take()));
    }
    const bool is_guard = op == Op::test && (goal.binding != Binding::Allowed || goal.conceals);
    const Register choice = assembler_.live();
    if (op == Op::test) {
        emit_choice(Op::choose, assembler_.take(), otherwise);
    }
    if (is_guard) {
        assembler_.emit(Op::begin_guard).goal = &goal;
    }
    emit_activation(&goal.entry, std::move(operands), op == Op::last_goal);
    if (is_guard) {
        assembler_.emit(Op::end_guard);
    }
    if (op == Op::test) {
        assembler_.emit(Op::cut).choice = choice;
        choices_.pop_back();
    }
    assembler_.emit(Op::jump, end);
}

// A shortcut searches a list natively, and has general steps for the cases that only Prolog can decide. The search
// leaves its result in the register where the general steps leave theirs.
void OccurrenceLoader::shortcut(const PlanNode& step, Context context) {
    const auto [searches, general_steps] = step.fields<2>();
    if (searches.items().size() != 1) {
        searches.refuse("one search");
    }
    const PlanNode& quick = searches.items().front();
    const bool gives_rest = quick.is("without", 4);
    const auto [element, list, nil, cell] = quick.fields<4>(gives_rest ? "without" : "among");
    const std::size_t start = assembler_.position();
    const Register live = assembler_.live();
    Instruction& search = assembler_.emit(Op::search, context.otherwise);
    search.gives_rest = gives_rest;
    search.functor = linkage_.functor(cell.atom(), 2);
    assembler_.set_operands(search, {scope_.operand(element), scope_.operand(list), Operand(Value(nil.atom()))});
    for (const PlanNode& general : general_steps.items()) {
        if (!general.is("store", 0) && !general.is("test", 4) && !general.is("tally", 1)) {
            general.refuse("store, a test or a tally");
        }
        this->step(general, {context.otherwise, false, false});
    }
    if (assembler_.live() != live + (gives_rest ? 1 : 0)) {
        general_steps.refuse("as many results as the search has");
    }
    assembler_.code().instructions[start].skip = Assembler::checked(assembler_.position() - start);
}

} // namespace chrx
