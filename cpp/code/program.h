// A program is a plan that has been loaded. It has a Symbol for each declared constraint, and Code for their rules.
//
// Instructions point straight at symbols, indexes and one another, so nothing here moves once the loader has finished.
// A program is tied to the relations of one store, and so belongs to one Prolog engine.
#pragma once

#include "code/builtin_call.h"
#include "code/clause_index.h"
#include "code/guided_loop.h"
#include "code/instruction.h"
#include "code/mode_checks.h"

#include <cstddef>
#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <vector>

#include <boost/container/stable_vector.hpp>

namespace chrx {

// One step into a compound that has this functor.
struct Descent {
    Functor functor;
    std::uint32_t position;
};

// How the key for one index is made from a constraint's arguments.
struct IndexPlan {
    std::vector<std::uint32_t> positions;    // counted from 0
    std::vector<std::vector<Descent>> paths; // from each of those arguments to its key; none if all are whole
    bool is_array;
    Index* index;
    Register arity;
    ModeChecks mode_checks = {}; // their places are argument positions, or registers in the copy for a probe
};

// Where the code of a symbol starts.
struct Entries {
    const Instruction* call = nullptr;
    const Instruction* wake = nullptr;
    const Instruction* early = nullptr; // a call that may run the first occurrences before they are scheduled
    const Instruction* const* tasks = nullptr;
};

// A declared constraint, such as leq/2.
struct Symbol {
    Entries entries;
    Relation* relation = nullptr;
    const Program* program = nullptr;
    Functor functor{};
    Atom name{};
    Register arity = 0;
    // When two watched variables are aliased, this symbol wakes for the older one too.
    bool wakes_on_both = false;
    bool has_priorities = false;
    mutable Heat heat;                          // of the calls from Prolog
    mutable bool has_broken_mode = false;       // and that has been reported
    std::vector<std::uint32_t> watched;         // the arguments in which a binding wakes the constraint
    std::vector<std::uint32_t> declared_ground; // the arguments that have mode +
    std::vector<IndexPlan> indexes;
};

// The instructions from `position` on belong to this rule. Its number is 0 or less if the compiler wrote them.
struct Place {
    std::size_t position;
    const Symbol* active;
    std::int64_t rule;
};

// The floats of all plans, by their bits. Terms point at them, and may outlive a program.
using Floats = std::map<std::uint64_t, Float>;

// The instructions of one variant of a program or of one procedure, and all that they point at.
struct Code {
    std::vector<Instruction> instructions;
    std::vector<Entries> entries; // for each symbol
    std::size_t largest_frame = 0;
    std::vector<std::vector<const Symbol*>> task_heads; // the same in every variant, since jobs outlast a switch

    std::vector<Place> places; // in the order of their positions

    // What the instructions point at.
    boost::container::stable_vector<std::vector<Operand>> operands;
    boost::container::stable_vector<Formula> formulas;
    boost::container::stable_vector<HostGoal> host_goals;
    std::vector<std::shared_ptr<void>> literals;
    boost::container::stable_vector<Cases> cases;
    boost::container::stable_vector<BuiltinCall> builtin_calls;
    boost::container::stable_vector<Counter> eagerness;
    ClauseIndex clauses;
    boost::container::stable_vector<ModeChecks> mode_checks;
    boost::container::stable_vector<IndexPlan> probes;
    boost::container::stable_vector<GuidedLoop> guided_loops;
    boost::container::stable_vector<std::vector<const Instruction*>> tasks;
    std::map<std::int64_t, Counter> counters; // backtracking leaves them alone

    [[nodiscard]] bool contains(const Instruction* instruction) const {
        return !std::less<>()(instruction, instructions.data()) &&
               std::less<>()(instruction, instructions.data() + instructions.size());
    }
};

struct Program {
    Atom key{};
    Atom module{};
    Atom source{};
    Functor goals{}; // the predicate that has a clause for each host goal
    std::uint32_t number = 0;
    bool is_replaced = false; // its source was loaded again, so its constraints no longer wake
    bool is_observed = false; // a tool's variant is in use
    std::vector<Symbol> symbols;
    // The plan's own code is number 0. Others, such as the tracer's, work on the same store.
    std::map<std::size_t, std::unique_ptr<Code>> variants;

    // A rough estimate of the memory that it takes.
    [[nodiscard]] std::size_t bytes() const {
        return 4096 + 2 * variants.at(0)->instructions.size() * sizeof(Instruction);
    }

    void use_variant(std::size_t variant) {
        is_observed = variant != 0;
        for (std::size_t symbol = 0; symbol < symbols.size(); ++symbol) {
            symbols[symbol].entries = variants.at(variant)->entries[symbol];
        }
    }
};

} // namespace chrx
