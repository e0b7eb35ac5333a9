#include "loader/occurrence_loader.h"

#include <algorithm>

namespace chrx {

void OccurrenceLoader::load(const Symbol& active, const PlanNode& occurrence, std::optional<Label> after_firing) {
    const auto fields = occurrence.fields("occurrence", 5);
    const Label done = assembler_.label();
    assembler_.begin_place(active, fields[0].integer(Value::min_integer, Value::max_integer));
    define_active(active, fields[1]);
    match(fields[2], done);
    conceals_ = false;
    is_in_body_ = true;

    std::vector<bool> removed(scope_.heads().size());
    for (const PlanNode& item : fields[3].items()) {
        const bool is_reused = item.is("reuse", 1);
        const PlanNode& head = is_reused ? item.arguments[0] : item;
        const auto [place, of_head] = scope_.head(head);
        Instruction& remove = assembler_.emit(is_reused ? Op::retire : Op::remove);
        remove.a = place;
        remove.symbol = of_head;
        removed[head.arguments[0].value.integer()] = true;
    }
    const bool leaves = removed[0] && setting_.may_leave;
    if (!removed[0]) {
        reward_loops();
    }
    steps(fields[4], {setting_.failure, true, leaves});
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
            assembler_.emit(Op::alive, next).a = scope_.heads()[head].place;
        }
    }
}

void OccurrenceLoader::steps(const PlanNode& list, Context context) {
    const auto items = list.items();
    bool has_left = false;
    for (const PlanNode& next : items) {
        has_left = step(next, {context.otherwise, context.in_body, context.is_last && &next == &items.back()});
    }
    if (context.is_last && !has_left) {
        assembler_.emit(Op::leave);
    }
}

// True if the step has ended the activation itself.
bool OccurrenceLoader::step(const PlanNode& step, Context context) {
    const std::span<const PlanNode> fields = step.arguments;
    if (term_step(step, context.otherwise) || test_step(step, context.otherwise) ||
        store_step(step, context.otherwise) || agenda_test(step, context.otherwise) || counting_step(step)) {
        return false;
    }
    const Register live = assembler_.live();
    if (step.is("if", 3)) {
        const Label second = assembler_.label();
        steps(fields[0], {second, false, false});
        branches(fields[1], second, fields[2], live, context);
        return context.is_last;
    }
    may_remove_heads_ = true;
    if (step.is("test", 4) || step.is("sift", 4)) {
        host_goal(Op::test, step, context.otherwise);
        return false;
    }
    if (step.is("shortcut", 2)) {
        shortcut(fields, context.otherwise);
        return false;
    }
    if (!context.in_body) {
        step.refuse("a step of a match");
    }
    if (step.is("or", 2)) {
        const Label second = assembler_.label();
        assembler_.emit(Op::choice, second);
        branches(fields[0], second, fields[1], live, context);
        return context.is_last;
    }
    if (step.is("call", 2)) {
        call(fields, {}, context.is_last);
        return context.is_last;
    }
    if (step.is("proceed", 2)) {
        proceed(fields, context.is_last);
        return context.is_last;
    }
    if (step.is("goal", 3)) {
        host_goal(context.is_last ? Op::last_goal : Op::goal, step, setting_.failure);
    } else if (step.is("unify", 2)) {
        binary(Op::unify, fields[0], fields[1], setting_.failure);
    } else if (step.is("schedule", 2)) {
        schedule(fields);
    } else if (step.is("yield", 0)) {
        yield(step);
    } else {
        step.refuse("a step");
    }
    return false;
}

// Steps that give variables their values.
bool OccurrenceLoader::term_step(const PlanNode& step, Label otherwise) {
    const std::span<const PlanNode> fields = step.arguments;
    if (step.is("fresh", 1)) {
        assembler_.emit(Op::fresh).a = scope_.define(fields[0]);
    } else if (step.is("let", 2)) {
        const Operand original = scope_.operand(fields[1]);
        const Register copy = scope_.copy(original);
        scope_.define(fields[0], copy);
        scope_.note_parts(original, copy);
    } else if (step.is("literal", 2)) {
        Instruction& literal = assembler_.emit(Op::literal);
        literal.literal = std::bit_cast<Literal>(assembler_.code().literals.emplace_back(fields[1].literal).get());
        literal.a = scope_.define(fields[0]);
    } else if (step.is("build", 3)) {
        if (fields[2].items().empty()) {
            fields[2].refuse("some arguments");
        }
        Instruction& build = assembler_.emit(Op::build);
        assembler_.set_operands(build, scope_.operands(fields[2]));
        build.functor = linkage_.functor(fields[1].atom(), build.count);
        build.a = scope_.define(fields[0]);
        scope_.note_built(build.a, {build.operands, build.count});
    } else if (step.is("unpack", 3)) {
        unpack(fields, otherwise);
    } else if (step.is("evaluate", 2)) {
        formulas_.evaluation(fields[0], fields[1]);
    } else {
        return false;
    }
    return true;
}

bool OccurrenceLoader::test_step(const PlanNode& step, Label otherwise) {
    const std::span<const PlanNode> fields = step.arguments;
    if (step.is("identical", 2)) {
        sameness(Op::identical, fields, otherwise);
    } else if (step.is("different", 2)) {
        sameness(Op::different, fields, otherwise);
    } else if (step.is("order", 3)) {
        const auto comparison = static_cast<Comparison>(fields[0].one_of({"@<", "@=<", "@>", "@>="}));
        Instruction& order = binary(Op::order, fields[1], fields[2], otherwise);
        order.comparison = comparison;
        order.symbol = scope_.heads()[0].symbol;
    } else if (step.is("type", 2)) {
        const auto type = static_cast<TypeTest>(fields[0].one_of(
            {"var", "nonvar", "atom", "number", "atomic", "compound", "callable", "integer", "float", "ground"}));
        binary(Op::type, fields[1], fields[1], otherwise).type = type;
    } else if (step.is("compare", 1)) {
        formulas_.comparison(fields[0], otherwise);
    } else if (step.is("fail", 0)) {
        assembler_.emit(Op::jump, otherwise);
    } else {
        return false;
    }
    return true;
}

bool OccurrenceLoader::store_step(const PlanNode& step, Label otherwise) {
    if (step.is("store", 0)) {
        assembler_.emit(Op::store).symbol = scope_.heads()[0].symbol;
    } else if (step.is("admit", 0)) {
        assembler_.emit(Op::admit, otherwise).symbol = scope_.heads()[0].symbol;
    } else if (step.is("conceal", 0)) {
        conceals_ = true;
    } else if (step.is("visible", 1)) {
        const Register place = scope_.head(step.arguments[0]).place;
        if (place == 0) {
            step.arguments[0].refuse("a partner");
        }
        assembler_.emit(Op::visible, otherwise).a = place;
    } else if (step.is("describe", 2)) {
        const auto [place, of_head] = scope_.head(step.arguments[0]);
        Instruction& describe = assembler_.emit(Op::describe);
        describe.b = place;
        describe.symbol = of_head;
        describe.a = assembler_.live();
        if (step.arguments[1].items().size() != 2) {
            step.arguments[1].refuse("two variables");
        }
        scope_.define_all(step.arguments[1].items());
    } else if (step.is("note", 1)) {
        scope_.operands(step.arguments[0]);
    } else if (step.is("integers", 2)) {
        integers(step.arguments, otherwise);
    } else if (step.is("unfired", 3)) {
        history(Op::unfired, step.arguments, otherwise);
    } else if (step.is("fired", 3)) {
        history(Op::fired, step.arguments, otherwise);
    } else {
        return false;
    }
    return true;
}

bool OccurrenceLoader::counting_step(const PlanNode& step) {
    const bool is_charge = step.is("charge", 1);
    if (!is_charge && !step.is("tally", 1)) {
        return false;
    }
    Counter* counter = &assembler_.code().counters[step.arguments[0].integer(0, INT64_MAX)];
    assembler_.emit(is_charge ? Op::charge : Op::tally).counter = counter;
    time_ = is_charge ? counter : time_;
    return true;
}

// What a branch defines is gone after it.
void OccurrenceLoader::branches(const PlanNode& first, Label second_label, const PlanNode& second, Register live,
                                Context context) {
    const Label end = assembler_.label();
    steps(first, context);
    if (!context.is_last) {
        assembler_.emit(Op::jump, end);
    }
    scope_.release_from(live);
    assembler_.place(second_label);
    steps(second, context);
    scope_.release_from(live);
    assembler_.place(end);
}

void OccurrenceLoader::unpack(std::span<const PlanNode> fields, Label otherwise) {
    constexpr std::size_t mask_bits = 60;
    const auto arguments = fields[2].items();
    std::int64_t unused = 0;
    for (std::size_t position = 0; position < std::min(arguments.size(), mask_bits); ++position) {
        unused |= arguments[position].is("unused", 0) ? std::int64_t{1} << position : 0;
    }
    const Register term = scope_.in_register(scope_.operand(fields[0]));
    Instruction& unpack = assembler_.emit(Op::unpack, otherwise);
    unpack.a = assembler_.live();
    unpack.b = term;
    unpack.y = Operand(Value::of_integer(unused));
    unpack.count = Assembler::checked(arguments.size());
    unpack.functor = linkage_.functor(fields[1].atom(), arguments.size());
    scope_.define_all(arguments);
    scope_.note_parts(Operand::in(term), unpack.a);
    set_promises(unpack, {{Operand::in(term)}});
}

void OccurrenceLoader::sameness(Op op, std::span<const PlanNode> fields, Label otherwise) {
    Instruction& test = binary(op, fields[0], fields[1], otherwise);
    set_promises(test, {{Operand::in(test.b), test.y}});
}

// A test in a body means the same whatever the modes are.
void OccurrenceLoader::set_promises(Instruction& test, std::span<const Operand> operands) {
    assembler_.set_promises(test, is_in_body_ ? ModeChecks() : scope_.promises(operands));
}

Instruction& OccurrenceLoader::binary(Op op, const PlanNode& left, const PlanNode& right, Label otherwise) {
    const Register x = scope_.in_register(scope_.operand(left));
    Instruction& instruction = assembler_.emit(op, otherwise);
    instruction.b = x;
    instruction.y = scope_.operand(right);
    return instruction;
}

void OccurrenceLoader::integers(std::span<const PlanNode> fields, Label otherwise) {
    const Symbol& wanted = symbol(fields[0]);
    const auto position = static_cast<std::uint32_t>(fields[1].integer(1, wanted.arity) - 1);
    std::vector<std::uint32_t>& numeric = wanted.relation->numeric;
    if (std::ranges::find(numeric, position) == numeric.end()) {
        numeric.push_back(position);
    }
    assembler_.emit(Op::integers, otherwise).symbol = &wanted;
}

void OccurrenceLoader::history(Op op, std::span<const PlanNode> fields, Label otherwise) {
    if (fields[2].is("if_traced", 0)) {
        return;
    }
    const auto number = static_cast<std::uint32_t>(fields[0].integer(0, UINT32_MAX));
    std::vector<Operand> heads;
    for (const PlanNode& head : fields[1].items()) {
        heads.push_back(Operand::in(scope_.head(head).place));
    }
    Instruction& instruction = assembler_.emit(op, otherwise);
    instruction.history = HistoryId{(std::uint64_t{linkage_.program.number} << 32U) | number};
    instruction.always = fields[2].one_of({"if_watching", "always"}) == 1;
    assembler_.set_operands(instruction, std::move(heads));
}

void OccurrenceLoader::call(std::span<const PlanNode> fields, const std::vector<Operand>& if_early, bool is_last) {
    const Symbol& callee = symbol(fields[0]);
    std::vector<Operand> operands = scope_.operands(fields[1]);
    if (operands.size() != callee.arity) {
        fields[1].refuse("an operand for each argument");
    }
    const bool is_early = callee.has_priorities && !if_early.empty();
    if (is_early) {
        operands.insert(operands.end(), if_early.begin(), if_early.end());
    }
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
    instruction.entry = is_early ? &callee.entries.early : &callee.entries.call;
    assembler_.set_operands(instruction, std::move(operands));
}

// The search leaves its result where the general steps leave theirs.
void OccurrenceLoader::shortcut(std::span<const PlanNode> fields, Label otherwise) {
    if (fields[0].items().size() != 1) {
        fields[0].refuse("one search");
    }
    const PlanNode& quick = fields[0].items().front();
    const bool gives_rest = quick.is("without", 4);
    const auto parts = quick.fields(gives_rest ? "without" : "among", 4);
    const std::size_t start = assembler_.position();
    const Register live = assembler_.live();
    Instruction& search = assembler_.emit(Op::search, otherwise);
    search.gives_rest = gives_rest;
    search.functor = linkage_.functor(parts[3].atom(), 2);
    assembler_.set_operands(search,
                            {scope_.operand(parts[0]), scope_.operand(parts[1]), Operand(Value(parts[2].atom()))});
    for (const PlanNode& general : fields[1].items()) {
        if (!general.is("store", 0) && !general.is("test", 4)) {
            general.refuse("store, or a test");
        }
        step(general, {otherwise, false, false});
    }
    if (assembler_.live() != live + (gives_rest ? 1 : 0)) {
        fields[1].refuse("as many results as the search has");
    }
    assembler_.code().instructions[start].b = Assembler::checked(assembler_.position() - start);
}

void OccurrenceLoader::host_goal(Op op, const PlanNode& step, Label otherwise) {
    const std::span<const PlanNode> fields = step.arguments;
    const auto binding =
        op == Op::test ? static_cast<Binding>(fields[3].one_of({"allowed", "fails", "raises"})) : Binding::Allowed;
    const auto results = fields[2].items();
    Instruction& instruction = assembler_.emit(op, otherwise);
    assembler_.set_operands(instruction, scope_.operands(fields[1]));
    const Functor functor = linkage_.functor(fields[0].atom(), instruction.count + results.size());
    instruction.goal = &assembler_.code().host_goals.emplace_back(
        HostGoal{&linkage_.program, assembler_.code().places.back().rule, functor, Assembler::checked(results.size()),
                 binding, step.is("sift", 4), conceals_, time_});
    scope_.define_all(results);
}

const Symbol& OccurrenceLoader::symbol(const PlanNode& indicator) {
    const auto fields = indicator.fields("/", 2);
    const auto found =
        linkage_.symbols.find(linkage_.functor(fields[0].atom(), fields[1].integer(0, Assembler::most_registers)));
    if (found == linkage_.symbols.end()) {
        fields[0].refuse("a symbol of the plan");
    }
    return *found->second;
}

} // namespace chrx
