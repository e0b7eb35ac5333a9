// Collects a program's instructions, hands out registers and resolves labels. A jump may name a label that is placed
// later, so the jumps are filled in by finish(). Instructions may move until then, and nothing may point at one.
#pragma once

#include "code/program.h"
#include "loader/plan.h"

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <utility>
#include <vector>

namespace chrx {

enum class Label : std::size_t {};

class Assembler {
public:
    static constexpr std::size_t most_registers = std::numeric_limits<Register>::max();

    Assembler(Code& code, Floats& floats) : code_(code), floats_(floats) {}

    Code& code() { return code_; }
    [[nodiscard]] std::size_t position() const { return code_.instructions.size(); }

    // The instructions that follow belong to this rule.
    void begin_place(const Symbol& active, std::int64_t rule) { code_.places.push_back({position(), &active, rule}); }

    Value constant(double number) {
        Float& real = floats_[std::bit_cast<std::uint64_t>(number)];
        real.kind = Kind::Float;
        real.number = number;
        return Value(&real);
    }

    // The reference lasts until the next instruction.
    Instruction& emit(Op op) {
        Instruction& instruction = code_.instructions.emplace_back();
        instruction.op = op;
        instruction.live = live_;
        return instruction;
    }

    Instruction& emit(Op op, Label target) {
        jumps_.emplace_back(position(), target);
        return emit(op);
    }

    void set_operands(Instruction& instruction, std::vector<Operand> operands) {
        instruction.count = checked(operands.size());
        instruction.operands = code_.operands.emplace_back(std::move(operands)).data();
    }

    void set_mode_checks(Instruction& instruction, ModeChecks mode_checks) {
        instruction.mode_checks =
            mode_checks.empty() ? nullptr : &code_.mode_checks.emplace_back(std::move(mode_checks));
    }

    Label label() {
        labels_.push_back(0);
        return Label{labels_.size() - 1};
    }
    void place(Label label) { labels_[static_cast<std::size_t>(label)] = position(); }

    // Registers are taken and given back like a stack. The caller emits the code that fills them before control can
    // leave the frame.
    [[nodiscard]] Register live() const { return live_; }
    Register take(std::size_t count = 1) {
        make_room(count);
        return std::exchange(live_, checked(live_ + count));
    }
    void release_from(Register first) { live_ = first; }
    void make_room(std::size_t count) {
        code_.largest_frame = std::max<std::size_t>(code_.largest_frame, checked(live_ + count));
    }

    void finish() {
        for (const auto& [from, label] : jumps_) {
            const auto to = static_cast<std::int32_t>(labels_[static_cast<std::size_t>(label)]);
            code_.instructions[from].jump = to - static_cast<std::int32_t>(from);
        }
    }

    static Register checked(std::size_t count) {
        if (count > most_registers) {
            throw PlanError("a rule has more than 65535 variables and subterms");
        }
        return static_cast<Register>(count);
    }

private:
    Code& code_;
    Floats& floats_;
    std::vector<std::size_t> labels_;
    std::vector<std::pair<std::size_t, Label>> jumps_;
    Register live_ = 0;
};

} // namespace chrx
