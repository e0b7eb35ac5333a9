// Lowers arithmetic. For `Z is X * Y + 1` it emits `multiply` and `add`, which are fast and handle small integers only.
// The last instruction also gets the whole formula, which is evaluated the general way if one of them cannot go on.
#pragma once

#include "loader/scope.h"

namespace chrx {

class FormulaLoader {
public:
    FormulaLoader(Assembler& assembler, Scope& scope, const FunctorMaker& functor)
        : assembler_(assembler), scope_(scope), functor_(functor) {}

    void evaluation(const PlanNode& result, const PlanNode& expression);
    // Its result is in the next register, which it does not take.
    void estimate(const PlanNode& expression, Label otherwise);
    void comparison(const PlanNode& comparison, Label otherwise);

    // The errors of the next formula name this predicate, as they do where Prolog has compiled the arithmetic.
    void blame(Literal predicate) { culprit_ = predicate; }

private:
    Expression read(const PlanNode& node);
    Operand calculate(const Expression& expression);
    Instruction& emit_binary(Op op, const Expression& expression, const Label* otherwise);
    void close(std::size_t first, Formula formula);

    Assembler& assembler_;
    Scope& scope_;
    const FunctorMaker& functor_;
    Literal culprit_{};
};

} // namespace chrx
