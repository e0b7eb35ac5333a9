// The part of OccurrenceLoader that loads the steps which build, take apart, compare and unify terms.
#include "loader/occurrence_loader.h"

#include <algorithm>
#include <bit>

namespace chrx {

void OccurrenceLoader::fresh(const PlanNode& step, Context /*context*/) {
    const auto [result] = step.fields<1>();
    assembler_.emit(Op::fresh).target = scope_.define(result);
}

void OccurrenceLoader::let(const PlanNode& step, Context /*context*/) {
    const auto [result, value] = step.fields<2>();
    const Operand original = scope_.operand(value);
    const Register copy = scope_.copy(original);
    scope_.define(result, copy);
    scope_.note_parts(original, copy);
}

void OccurrenceLoader::literal(const PlanNode& step, Context /*context*/) {
    const auto [result, term] = step.fields<2>();
    Instruction& literal = assembler_.emit(Op::literal);
    literal.literal = std::bit_cast<Literal>(assembler_.code().literals.emplace_back(term.literal).get());
    literal.target = scope_.define(result);
}

void OccurrenceLoader::build(const PlanNode& step, Context /*context*/) {
    const auto [result, name, arguments] = step.fields<3>();
    if (arguments.items().empty()) {
        arguments.refuse("some arguments");
    }
    Instruction& build = assembler_.emit(Op::build);
    assembler_.set_operands(build, scope_.operands(arguments));
    build.functor = linkage_.functor(name.atom(), build.count);
    build.target = scope_.define(result);
    scope_.note_built(build.target, {build.operands, build.count});
}

void OccurrenceLoader::unpack(const PlanNode& step, Context context) {
    constexpr std::size_t mask_bits = 60;
    const auto [compound, name, variables] = step.fields<3>();
    const auto& arguments = variables.items();
    std::int64_t unused = 0;
    for (std::size_t position = 0; position < std::min(arguments.size(), mask_bits); ++position) {
        unused |= arguments[position].is("unused", 0) ? std::int64_t{1} << position : 0;
    }
    const Register term = scope_.in_register(scope_.operand(compound));
    Instruction& unpack = assembler_.emit(Op::unpack, context.otherwise);
    unpack.target = assembler_.live();
    unpack.term = term;
    unpack.unused = unused;
    unpack.count = Assembler::checked(arguments.size());
    unpack.functor = linkage_.functor(name.atom(), arguments.size());
    scope_.define_all(arguments);
    scope_.note_parts(Operand::in(term), unpack.target);
    set_mode_checks(unpack, {{Operand::in(term)}});
}

void OccurrenceLoader::evaluate(const PlanNode& step, Context /*context*/) {
    const auto [result, formula] = step.fields<2>();
    formulas_.evaluation(result, formula);
}

void OccurrenceLoader::compare(const PlanNode& step, Context context) {
    const auto [comparison] = step.fields<1>();
    formulas_.comparison(comparison, context.otherwise);
}

void OccurrenceLoader::identical(const PlanNode& step, Context context) {
    emit_identity_test(Op::identical, step, context.otherwise);
}

void OccurrenceLoader::different(const PlanNode& step, Context context) {
    emit_identity_test(Op::different, step, context.otherwise);
}

void OccurrenceLoader::order(const PlanNode& step, Context context) {
    const auto [relation, left, right] = step.fields<3>();
    const auto comparison = static_cast<Comparison>(relation.one_of({"@<", "@=<", "@>", "@>="}));
    Instruction& order = emit_binary(Op::order, left, right, context.otherwise);
    order.comparison = comparison;
    order.symbol = scope_.heads().empty() ? nullptr : scope_.heads()[0].symbol;
}

void OccurrenceLoader::type(const PlanNode& step, Context context) {
    const auto [name, tested] = step.fields<2>();
    const auto type = static_cast<TypeTest>(name.one_of(
        {"var", "nonvar", "atom", "number", "atomic", "compound", "callable", "integer", "float", "ground"}));
    const Register term = scope_.in_register(scope_.operand(tested));
    Instruction& test = assembler_.emit(Op::type, context.otherwise);
    test.term = term;
    test.type = type;
}

void OccurrenceLoader::unify(const PlanNode& step, Context /*context*/) {
    const auto [left, right] = step.fields<2>();
    emit_binary(Op::unify, left, right, setting_.failure);
}

void OccurrenceLoader::emit_identity_test(Op op, const PlanNode& step, Label otherwise) {
    const auto [left, right] = step.fields<2>();
    Instruction& test = emit_binary(op, left, right, otherwise);
    set_mode_checks(test, {{Operand::in(test.left), test.right}});
}

Instruction& OccurrenceLoader::emit_binary(Op op, const PlanNode& left, const PlanNode& right, Label otherwise) {
    const Register place = scope_.in_register(scope_.operand(left));
    Instruction& instruction = assembler_.emit(op, otherwise);
    instruction.left = place;
    instruction.right = scope_.operand(right);
    return instruction;
}

// A test in a body means the same whatever the modes are, so it checks none.
void OccurrenceLoader::set_mode_checks(Instruction& test, std::span<const Operand> operands) {
    assembler_.set_mode_checks(test, is_in_body_ ? ModeChecks() : scope_.mode_checks(operands));
}

} // namespace chrx
