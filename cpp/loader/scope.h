// The variables and heads that a point in a plan can refer to. A reference to anything else is refused, which is why
// the interpreter need not check its registers.
#pragma once

#include "loader/assembler.h"

#include <cstdint>
#include <utility>
#include <vector>

#include <boost/container/flat_map.hpp>

namespace chrx {

class Scope {
public:
    struct Head {
        Register place;
        const Symbol* symbol;
    };

    explicit Scope(Assembler& assembler) : assembler_(assembler) {}

    // `variable` is v(N), or the atom `unused`.
    void define(const PlanNode& variable, Register place) {
        if (!variable.is("unused", 0)) {
            variables_[number(variable, "v")] = place;
        }
    }
    Register define(const PlanNode& variable) {
        const Register place = assembler_.take();
        define(variable, place);
        return place;
    }
    // Puts them in consecutive new registers.
    void define_all(std::span<const PlanNode> variables) {
        for (const PlanNode& variable : variables) {
            define(variable);
        }
    }

    // Heads are h(0), which is the active one, h(1), and so on.
    void define_head(const Symbol& symbol, const PlanNode& arguments) {
        if (arguments.items().size() != symbol.arity) {
            arguments.refuse("a variable for each argument");
        }
        heads_.push_back({assembler_.take(), &symbol});
        define_all(arguments.items());
        for (const std::uint32_t position : symbol.declared_ground) {
            const auto place = static_cast<Register>(heads_.back().place + 1 + position);
            mode_checks_[place].add({{{place, &symbol, position}}});
        }
    }

    // The checks for those of the operands that come from arguments with mode `+`.
    [[nodiscard]] ModeChecks mode_checks(std::span<const Operand> operands) const {
        ModeChecks all;
        for (const Operand operand : operands) {
            if (const auto found = mode_checks_.find(operand.place());
                operand.is_register() && found != mode_checks_.end()) {
                all.add(found->second.all());
            }
        }
        return all;
    }
    void note_built(Register whole, std::span<const Operand> parts) {
        ModeChecks all = mode_checks(parts);
        mode_checks_[whole] = std::move(all);
    }
    // The registers from `first` on hold parts or a copy of `whole`, so they are ground if it is declared to be.
    void note_parts(Operand whole, Register first) {
        const ModeChecks own = mode_checks({{whole}});
        if (own.empty() || own.all().front().place != whole.place()) {
            return;
        }
        for (ModeCheck part = own.all().front(); first < assembler_.live(); ++first) {
            part.place = first;
            mode_checks_[first].add({{part}});
        }
    }

    [[nodiscard]] std::span<const Head> heads() const { return heads_; }
    [[nodiscard]] Head head(const PlanNode& head) const {
        const auto last = static_cast<std::int64_t>(heads_.size()) - 1;
        return heads_[head.field("h").integer(0, last)];
    }

    Operand operand(const PlanNode& node) {
        if (node.type == PlanNode::Type::Immediate) {
            return Operand(node.value);
        }
        if (node.type == PlanNode::Type::Float) {
            return Operand(assembler_.constant(node.real));
        }
        const auto found = variables_.find(number(node, "v"));
        if (found == variables_.end()) {
            node.refuse("a variable that has a value here");
        }
        return Operand::in(found->second);
    }

    std::vector<Operand> operands(const PlanNode& list) {
        std::vector<Operand> all;
        for (const PlanNode& item : list.items()) {
            all.push_back(operand(item));
        }
        return all;
    }

    Register in_register(Operand operand) { return operand.is_register() ? operand.place() : copy(operand); }

    Register copy(Operand operand) {
        Instruction& load = assembler_.emit(Op::load);
        load.value = operand;
        load.target = assembler_.take();
        return load.target;
    }

    // Forgets the variables and heads in these registers.
    void release_from(Register first) {
        std::erase_if(heads_, [first](Head head) { return head.place >= first; });
        auto kept = variables_.extract_sequence();
        kept.erase(std::remove_if(kept.begin(), kept.end(), [first](const auto& pair) { return pair.second >= first; }),
                   kept.end());
        variables_.adopt_sequence(boost::container::ordered_unique_range, std::move(kept));
        mode_checks_.erase(mode_checks_.lower_bound(first), mode_checks_.end());
        assembler_.release_from(first);
    }

private:
    static std::int64_t number(const PlanNode& node, std::string_view name) {
        return node.field(name).integer(0, Value::max_integer);
    }

    Assembler& assembler_;
    boost::container::flat_map<std::int64_t, Register> variables_;
    std::vector<Head> heads_;
    boost::container::flat_map<Register, ModeChecks> mode_checks_;
};

} // namespace chrx
