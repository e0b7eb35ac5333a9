// The part of OccurrenceLoader that loads a clause, and the steps that only clauses have.

#include "loader/occurrence_loader.h"

#include <algorithm>

namespace chrx {
namespace {

BuiltinCall::Native native_builtin(const PlanNode& name, std::size_t count) {
#define CHRX_MATCH(function, text, arity)                                                                              \
    if (name.is(text, 0) && count == (arity)) {                                                                        \
        return BuiltinCall::Native::function;                                                                          \
    }
    CHRX_BUILTINS(CHRX_MATCH)
#undef CHRX_MATCH
    return BuiltinCall::Native::none;
}

} // namespace

// The variable for the clause's choice is `unused` unless the clause has a cut.
void OccurrenceLoader::load_clause(const PlanNode& clause, Register arity, std::optional<Register> number) {
    const auto [arguments, choice, body] = clause.fields<3>("clause");
    if (arguments.items().size() != arity) {
        arguments.refuse("a variable for each argument");
    }
    assembler_.release_from(0);
    assembler_.take();
    scope_.define_all(arguments.items());
    const bool has_cut = !choice.is("unused", 0);
    if (number) {
        Instruction& start = emit_choice(Op::next_clause, scope_.define(choice), std::nullopt);
        start.clauses = &assembler_.code().clauses;
        start.count = *number;
        start.has_cut = has_cut;
    } else if (has_cut) {
        emit_choice(Op::choose, scope_.define(choice), std::nullopt);
    }
    if (number && *number + 1U == assembler_.code().clauses.starts.size() && !has_cut) {
        choices_.clear();
    }
    is_in_body_ = true;
    steps(body, {setting_.failure, true, true});
}

// Each argument is new(V), for a variable that gets its value here, or else an operand.
void OccurrenceLoader::get(const PlanNode& step, Context /*context*/) {
    constexpr std::size_t mask_bits = 60;
    const auto [compound, name, argument_list] = step.fields<3>();
    const auto& arguments = argument_list.items();
    if (arguments.empty()) {
        argument_list.refuse("some arguments");
    }
    const Register term = scope_.in_register(scope_.operand(compound));
    const Register target = assembler_.live();
    std::vector<Operand> operands;
    std::int64_t unused = 0;
    for (const PlanNode& argument : arguments) {
        const bool is_new = argument.is("new", 1);
        const bool is_unused = is_new && argument.field("new").is("unused", 0);
        unused |= is_unused && operands.size() < mask_bits ? std::int64_t{1} << operands.size() : 0;
        operands.push_back(is_new ? Operand() : scope_.operand(argument));
        is_new ? scope_.define(argument.field("new")) : assembler_.take();
    }
    Instruction& get = assembler_.emit(Op::get);
    get.term = term;
    get.target = target;
    get.unused = unused;
    get.has_known = std::ranges::any_of(operands, [](Operand operand) { return operand != Operand(); });
    assembler_.set_operands(get, std::move(operands));
    get.functor = linkage_.functor(name.atom(), get.count);
}

void OccurrenceLoader::equate(const PlanNode& step, Context /*context*/) {
    const auto [left, right] = step.fields<2>();
    emit_binary(Op::equate, left, right, setting_.failure);
}

void OccurrenceLoader::settle(const PlanNode& /*step*/, Context /*context*/) {
    assembler_.emit(Op::settle);
}

// The step `in_prolog` is the same, but has Prolog run the predicate even if the engine could.
void OccurrenceLoader::invoke(const PlanNode& step, Context context) {
    const auto [module, name, arguments] = step.fields<3>();
    std::vector<Operand> operands = scope_.operands(arguments);
    const Register arity = Assembler::checked(operands.size());
    Procedure& callee = linkage_.procedures.find(module.atom(), linkage_.functor(name.atom(), arity), arity);
    emit_activation(step.is("invoke", 3) ? &callee.entry : &callee.prolog_entry, std::move(operands), context.is_last);
}

// The general steps are for a closure that the engine cannot call.
void OccurrenceLoader::apply(const PlanNode& step, Context context) {
    const auto [module, closure, arguments, general_steps] = step.fields<4>();
    std::vector<Operand> operands = scope_.operands(arguments);
    operands.insert(operands.begin(), {Operand(Value(module.atom())), scope_.operand(closure)});
    const Label general = assembler_.label();
    const Label end = assembler_.label();
    const Register live = assembler_.live();
    if (context.is_last) {
        keep_for_choices();
    }
    assembler_.make_room(Procedure::widest_unforeseen + 2);
    Instruction& apply = assembler_.emit(Op::apply, general);
    apply.is_last = context.is_last;
    assembler_.set_operands(apply, std::move(operands));
    assembler_.emit(Op::jump, end);
    assembler_.place(general);
    steps(general_steps, context);
    scope_.release_from(live);
    assembler_.place(end);
}

// The general steps are for a call that is undecided.
void OccurrenceLoader::builtin(const PlanNode& step, Context context) {
    const auto [name, modes, arguments, general_steps] = step.fields<4>();
    const std::size_t arity = arguments.items().size();
    BuiltinCall& call = assembler_.code().builtin_calls.emplace_back();
    call.native = native_builtin(name, arity);
    call.functor = linkage_.functor(name.atom(), arity);
    for (const PlanNode& mode : modes.items()) {
        call.modes.push_back(static_cast<BuiltinCall::Mode>(mode.one_of({"any", "ground", "either"})));
    }
    if (!call.modes.empty() && call.modes.size() != arity) {
        modes.refuse("a mode for each argument, or none");
    }
    const Label end = assembler_.label();
    const Register live = assembler_.live();
    Instruction& builtin = assembler_.emit(Op::builtin, end);
    builtin.call = &call;
    assembler_.set_operands(builtin, scope_.operands(arguments));
    steps(general_steps, {context.otherwise, true, false});
    scope_.release_from(live);
    assembler_.place(end);
    assembler_.emit(Op::settle);
}

void OccurrenceLoader::blame(const PlanNode& step, Context /*context*/) {
    const auto [unused, predicate] = step.field("blame").fields<2>("literal");
    formulas_.blame(std::bit_cast<Literal>(assembler_.code().literals.emplace_back(predicate.literal).get()));
}

} // namespace chrx
