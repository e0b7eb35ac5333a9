// Checks one occurrence of a plan and lowers it to instructions: nested loops over the partners, around the body.
#pragma once

#include "code/levels.h"
#include "loader/formula_loader.h"

#include <cstddef>
#include <cstdint>
#include <map>
#include <optional>
#include <span>
#include <vector>

namespace chrx {

// What a job does, and the symbols of the heads that it holds.
struct Task {
    const PlanNode* items;
    std::vector<const Symbol*> heads;
};

// What all the occurrences of a plan share.
struct Linkage {
    Assembler& assembler;
    const FunctorMaker& functor;
    std::map<Functor, const Symbol*> symbols;
    const Program& program;
    Levels& levels;
    std::vector<Task> tasks; // of the symbol that is being loaded
};

// What an activation is doing. The last three are for symbols with priorities.
enum class Mode : std::uint8_t { Plain, Scheduling, Early, Job };

// Where an occurrence stands.
struct Setting {
    Label failure;  // makes Prolog backtrack
    Label exit;     // ends the activation
    bool may_leave; // without going to `exit`
    Mode mode;
    std::span<const Symbol* const> heads = {}; // of the job

    [[nodiscard]] bool has_bound() const { return mode == Mode::Early || mode == Mode::Job; }
};

class OccurrenceLoader {
public:
    OccurrenceLoader(Linkage& linkage, Setting setting)
        : linkage_(linkage), assembler_(linkage.assembler), scope_(assembler_),
          formulas_(assembler_, scope_, linkage.functor), setting_(setting) {}

    // If it has no partner, the activation goes on at `after_firing` once it has fired.
    void load(const Symbol& active, const PlanNode& occurrence, std::optional<Label> after_firing);
    void load_condition(const Symbol& active, const PlanNode& arguments, const PlanNode& tests, Label otherwise);

private:
    // Where a step stands.
    struct Context {
        Label otherwise;
        bool in_body; // it may have effects
        bool is_last; // the activation ends after it
    };

    struct Loop {
        Label top;
        Label next;
        Label out;
        Scope::Head head;
        const Index* index; // none for a scan
        // A lookup that is chosen at run time follows `index` if the register holds 1, and otherwise `second_index`.
        std::optional<Register> choice = std::nullopt;
        const Index* second_index = nullptr;
        const GuidedLoop* guided = nullptr;
        bool is_done = false; // no later candidate can match

        [[nodiscard]] Label resume() const { return is_done ? out : next; }
    };

    // The turn of one guide. It ends at `over` when the count in register `left` runs out.
    struct Turn {
        const GuidedLoop& guided;
        Register candidate;
        Register left;
        Label over;
    };

    // In partner_loader.cpp.
    void match(const PlanNode& list, Label otherwise, const Turn* turn = nullptr);
    void partner(std::span<const PlanNode> fields, Label otherwise);
    const Index* lookup(const PlanNode& node, const Symbol& wanted, Label otherwise);
    void choose_lookup(std::span<const PlanNode> fields, Loop& loop);
    void close_loops(std::size_t kept);
    void emit_next(const Loop& loop, const Index* index);

    // In guide_loader.cpp.
    void guided_lookup(const PlanNode& source, Loop& loop);
    void reward_loops();
    Turn begin_turn(const GuidedLoop& guided, const Loop& loop);
    void need(const PlanNode& list, const GuidedLoop& guided, const Loop& loop);
    void guide(const PlanNode& list, GuidedLoop& guided, const Loop& loop, Label candidate);
    Instruction& emit_guided(Op op, const GuidedLoop& guided, Register candidate, std::optional<Label> target = {});

    // In job_loader.cpp.
    void define_active(const Symbol& active, const PlanNode& arguments);
    [[nodiscard]] Register job_register(const PlanNode& user) const;
    [[nodiscard]] Register bound_register(const PlanNode& user) const;
    const Level& level(const PlanNode& priority);
    const Level& heap(const PlanNode& needed);
    bool agenda_test(const PlanNode& step, Label otherwise);
    void priority(std::span<const PlanNode> fields, Label otherwise);
    void schedule(std::span<const PlanNode> fields);
    void held_partner(const PlanNode& source, Loop& loop);
    void prefetch(const Loop& loop);
    void yield(const PlanNode& step);
    void proceed(std::span<const PlanNode> fields, bool is_last);

    void continue_after_body(const std::vector<bool>& removed);

    void steps(const PlanNode& list, Context context);
    bool step(const PlanNode& step, Context context);
    bool term_step(const PlanNode& step, Label otherwise);
    bool test_step(const PlanNode& step, Label otherwise);
    bool store_step(const PlanNode& step, Label otherwise);
    bool counting_step(const PlanNode& step);
    void branches(const PlanNode& first, Label second_label, const PlanNode& second, Register live, Context context);
    void unpack(std::span<const PlanNode> fields, Label otherwise);
    void sameness(Op op, std::span<const PlanNode> fields, Label otherwise);
    void set_promises(Instruction& test, std::span<const Operand> operands);
    Instruction& binary(Op op, const PlanNode& left, const PlanNode& right, Label otherwise);
    void integers(std::span<const PlanNode> fields, Label otherwise);
    void history(Op op, std::span<const PlanNode> fields, Label otherwise);
    void call(std::span<const PlanNode> fields, const std::vector<Operand>& if_early, bool is_last);
    void shortcut(std::span<const PlanNode> fields, Label otherwise);
    void host_goal(Op op, const PlanNode& step, Label otherwise);
    const Symbol& symbol(const PlanNode& indicator);

    Linkage& linkage_;
    Assembler& assembler_;
    Scope scope_;
    FormulaLoader formulas_;
    Setting setting_;
    std::vector<Loop> loops_;
    Counter* time_ = nullptr;
    bool is_in_body_ = false;
    bool conceals_ = false;         // the tests from here to the end of the match conceal the active constraint
    bool may_remove_heads_ = false; // other rules can fire between one match and the next
};

} // namespace chrx
