// Checks one occurrence of a plan and lowers it to instructions. The code is a nest of loops, one for each partner,
// around the rule's body. For the occurrence of a(X) in `a(X), b(X, Y) ==> c(Y)` it is roughly this:
//
//           probe       the newest b/2 with the key X, else go to done
//     top:  identical   its first argument and X, else go to next
//           call        c(Y)
//           alive       a(X), else end the activation
//     next: next        the next older b/2, and go to top
//     done:
//
// Each kind of step is loaded by a function of its own. The table in step_loader.cpp lists them, and a step that is not
// in the table is refused. The clause of a predicate is loaded like a body, by the same functions.
#pragma once

#include "code/levels.h"
#include "code/procedures.h"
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
    const Program* program; // null for the clauses of a predicate
    Levels& levels;
    Procedures& procedures;
    bool may_translate;      // the engine may take over the host goals
    std::vector<Task> tasks; // of the symbol that is being loaded
};

// What an activation is doing. All but the first are for symbols with priorities.
enum class Mode : std::uint8_t {
    Plain,      // it tries the occurrences in their order
    Scheduling, // it has been called or woken, and adds its jobs to the agenda
    Early,      // it is a body's last call, and tries the occurrences whose jobs would be next without making the jobs
    Job,        // it runs one job
};

// What an occurrence has to know of the code around it.
struct Setting {
    Label failure;  // makes Prolog backtrack
    Label exit;     // ends the activation
    bool may_leave; // the activation may end without going to `exit`, as nothing is to be done there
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

    // Starts with the instruction next_clause, unless the clause is the only one of its predicate.
    void load_clause(const PlanNode& clause, Register arity, std::optional<Register> number);

private:
    // What a step has to know of the code around it.
    struct Context {
        Label otherwise; // where control goes if the step fails
        bool in_body;    // it may have effects
        bool is_last;    // the activation ends after it
    };

    // A loop over the candidates for one partner.
    struct Loop {
        Label top;  // matches the candidate
        Label next; // moves on to the next candidate
        Label out;  // where control goes if there is no candidate at all
        Scope::Head head;
        const Index* index; // none for a scan
        // A lookup that is chosen at run time follows `index` if the register holds 1, and otherwise `second_index`.
        std::optional<Register> choice = std::nullopt;
        const Index* second_index = nullptr;
        const GuidedLoop* guided = nullptr;
        bool is_done = false; // no later candidate can match

        [[nodiscard]] Label resume() const { return is_done ? out : next; }
    };

    // The turn of one guide. It ends at `over` when the count in register `steps_left` runs out.
    struct Turn {
        const GuidedLoop& guided;
        Register candidate;
        Register steps_left;
        Label over;
    };

    // In partner_loader.cpp.
    void match(const PlanNode& list, Label otherwise, const Turn* turn = nullptr);
    void partner(const PlanNode& step, Label otherwise);
    const Index* lookup(const PlanNode& node, const Symbol& wanted, Label otherwise);
    void choose_lookup(const PlanNode& source, Loop& loop);
    void close_loops(std::size_t kept);
    void emit_next(const Loop& loop, const Index* index);

    // In guide_loader.cpp.
    void guided_lookup(const PlanNode& source, Loop& loop);
    void renew_credits();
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
    void held_partner(const PlanNode& source, Loop& loop);
    void prefetch(const Loop& loop);
    void older(const PlanNode& step, Context context);
    void woken(const PlanNode& step, Context context);
    void due(const PlanNode& step, Context context);
    void priority(const PlanNode& step, Context context);
    void schedule(const PlanNode& step, Context context);
    void yield(const PlanNode& step, Context context);
    void proceed(const PlanNode& step, Context context);

    // In step_loader.cpp.
    struct StepKind;
    static const StepKind* kind_of(const PlanNode& step);
    void steps(const PlanNode& list, Context context);
    bool step(const PlanNode& step, Context context);
    void fail(const PlanNode& step, Context context);
    void if_then_else(const PlanNode& step, Context context);
    void branches(const PlanNode& first, Label second_label, const PlanNode& second, Register live, Context context);

    // In choice_step_loader.cpp.
    void disjunction(const PlanNode& step, Context context);
    void try_else(const PlanNode& step, Context context);
    void cut(const PlanNode& step, Context context);
    void mark(const PlanNode& step, Context context);
    void release(const PlanNode& step, Context context);
    Instruction& emit_choice(Op op, Register name, std::optional<Label> alternative);
    Register choice_register(const PlanNode& variable);
    void keep_for_choices();

    // In clause_step_loader.cpp.
    void get(const PlanNode& step, Context context);
    void equate(const PlanNode& step, Context context);
    void settle(const PlanNode& step, Context context);
    void invoke(const PlanNode& step, Context context);
    void apply(const PlanNode& step, Context context);
    void builtin(const PlanNode& step, Context context);
    void blame(const PlanNode& step, Context context);

    // In term_step_loader.cpp.
    void fresh(const PlanNode& step, Context context);
    void let(const PlanNode& step, Context context);
    void literal(const PlanNode& step, Context context);
    void build(const PlanNode& step, Context context);
    void unpack(const PlanNode& step, Context context);
    void evaluate(const PlanNode& step, Context context);
    void compare(const PlanNode& step, Context context);
    void identical(const PlanNode& step, Context context);
    void different(const PlanNode& step, Context context);
    void order(const PlanNode& step, Context context);
    void type(const PlanNode& step, Context context);
    void unify(const PlanNode& step, Context context);
    void emit_identity_test(Op op, const PlanNode& step, Label otherwise);
    Instruction& emit_binary(Op op, const PlanNode& left, const PlanNode& right, Label otherwise);
    void set_mode_checks(Instruction& test, std::span<const Operand> operands);

    // In store_step_loader.cpp.
    void store(const PlanNode& step, Context context);
    void admit(const PlanNode& step, Context context);
    void conceal(const PlanNode& step, Context context);
    void visible(const PlanNode& step, Context context);
    void integers(const PlanNode& step, Context context);
    void unfired(const PlanNode& step, Context context);
    void fired(const PlanNode& step, Context context);
    void describe(const PlanNode& step, Context context);
    void note(const PlanNode& step, Context context);
    void tally(const PlanNode& step, Context context);
    void charge(const PlanNode& step, Context context);
    void emit_history(Op op, const PlanNode& step, Label otherwise);
    Counter* counter(const PlanNode& number);

    // In call_step_loader.cpp.
    void call(const PlanNode& step, Context context);
    void goal(const PlanNode& step, Context context);
    void test(const PlanNode& step, Context context);
    void shortcut(const PlanNode& step, Context context);
    void emit_call(const PlanNode& call, const std::vector<Operand>& if_early, bool is_last);
    void emit_activation(const Instruction* const* entry, std::vector<Operand> operands, bool is_last);
    HostGoal& add_host_goal(const PlanNode& name, const PlanNode& inputs, const PlanNode& results);
    void emit_host_goal(Op op, const HostGoal& goal, const PlanNode& inputs, const PlanNode& results, Label otherwise);
    void emit_translated(Op op, const HostGoal& goal, std::vector<Operand> operands, Label otherwise, Label end);

    // In occurrence_loader.cpp.
    void continue_after_body(const std::vector<bool>& removed);
    const Symbol& symbol(const PlanNode& indicator);

    Linkage& linkage_;
    Assembler& assembler_;
    Scope scope_;
    FormulaLoader formulas_;
    Setting setting_;
    std::vector<Loop> loops_;
    std::vector<Register> choices_; // name the choices that may need this frame, oldest first
    Counter* time_ = nullptr;       // what the latest `charge` step named
    bool is_in_body_ = false;
    bool conceals_ = false;         // the tests from here to the end of the match conceal the active constraint
    bool may_remove_heads_ = false; // other rules can fire between one match and the next
};

} // namespace chrx
