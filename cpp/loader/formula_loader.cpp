#include "loader/formula_loader.h"

#include <algorithm>
#include <array>

namespace chrx {
namespace {

// In the order of Comparison.
constexpr std::array<std::string_view, 6> comparison_names{"<", "=<", ">", ">=", "=:=", "=\\="};
constexpr std::array comparison_ops{Op::less,  Op::less_or_equal, Op::greater, Op::greater_or_equal,
                                    Op::equal, Op::not_equal};

Op op_for(Function function) {
    switch (function) {
    case Function::Add:
        return Op::add;
    case Function::Subtract:
        return Op::subtract;
    case Function::Multiply:
        return Op::multiply;
    case Function::Modulo:
        return Op::modulo;
    default:
        return Op::function;
    }
}

bool suits_integers(const Expression& expression) {
    if (expression.arguments.empty()) {
        return expression.leaf.is_register() || expression.leaf.constant().is_integer();
    }
    return expression.function != Function::Other && expression.function != Function::Divide &&
           std::ranges::all_of(expression.arguments, suits_integers);
}

} // namespace

Expression FormulaLoader::read(const PlanNode& node) {
    Expression expression;
    if (node.type != PlanNode::Type::Compound || node.is("v", 1)) {
        expression.leaf = scope_.operand(node);
        return expression;
    }
    expression.function = function_named(node.name, node.arguments.size());
    expression.functor = functor_(node.value.atom(), node.arguments.size());
    for (const PlanNode& argument : node.arguments) {
        expression.arguments.push_back(read(argument));
    }
    return expression;
}

Instruction& FormulaLoader::emit_binary(Op op, const Expression& expression, const Label* otherwise) {
    const Register first_temporary = assembler_.live();
    const Register left = scope_.in_register(calculate(expression.arguments.front()));
    const Operand right = expression.arguments.size() > 1 ? calculate(expression.arguments.back()) : Operand::in(left);
    assembler_.release_from(first_temporary);
    Instruction& instruction = otherwise != nullptr ? assembler_.emit(op, *otherwise) : assembler_.emit(op);
    instruction.left = left;
    instruction.right = right;
    return instruction;
}

// The result of a function is in the next register.
Operand FormulaLoader::calculate(const Expression& expression) {
    if (expression.arguments.empty()) {
        return expression.leaf;
    }
    Instruction& instruction = emit_binary(op_for(expression.function), expression, nullptr);
    instruction.function = expression.function;
    instruction.target = assembler_.take();
    return Operand::in(instruction.target);
}

void FormulaLoader::close(std::size_t first, Formula formula) {
    Code& code = assembler_.code();
    formula.expression.culprit = std::exchange(culprit_, {});
    code.instructions.back().formula = &code.formulas.emplace_back(std::move(formula));
    for (std::size_t position = first; position < code.instructions.size(); ++position) {
        code.instructions[position].count = Assembler::checked(code.instructions.size() - 1 - position);
    }
}

void FormulaLoader::evaluation(const PlanNode& result, const PlanNode& expression) {
    const std::size_t first = assembler_.position();
    const Register place = assembler_.live();
    Formula formula{read(expression), false, {}};
    if (!formula.expression.arguments.empty() && suits_integers(formula.expression)) {
        calculate(formula.expression);
    } else {
        assembler_.emit(Op::evaluate).target = assembler_.take();
    }
    scope_.define(result, place);
    close(first, std::move(formula));
}

void FormulaLoader::estimate(const PlanNode& expression, Label otherwise) {
    const std::size_t first = assembler_.position();
    assembler_.make_room(1);
    assembler_.emit(Op::estimate, otherwise).target = assembler_.live();
    close(first, {read(expression), false, {}});
}

void FormulaLoader::comparison(const PlanNode& comparison, Label otherwise) {
    const auto* name = std::ranges::find_if(comparison_names, [&](auto wanted) { return comparison.is(wanted, 2); });
    if (name == comparison_names.end()) {
        comparison.refuse("an arithmetic comparison");
    }
    const auto number = static_cast<std::size_t>(name - comparison_names.begin());
    const std::size_t first = assembler_.position();
    Formula formula{read(comparison), true, static_cast<Comparison>(number)};
    if (std::ranges::all_of(formula.expression.arguments, suits_integers)) {
        emit_binary(comparison_ops.at(number), formula.expression, &otherwise);
    } else {
        assembler_.emit(Op::compare, otherwise);
    }
    close(first, std::move(formula));
}

} // namespace chrx
