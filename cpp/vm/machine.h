// The machine runs the programs of one Prolog engine.
//
// Each function that gives an Outcome runs instructions until the work is done or Prolog is needed. In the second case
// the frames are frozen into a Suspension, and the outcome has a token by which to resume it. The waiting suspensions
// form a list in the store, newest first. The machine's own stack is thus empty while Prolog runs. The one exception is
// a test, whose frames stay on the stack until suspend() is called.
#pragma once

#include "store/collector.h"
#include "vm/builtins.h"
#include "vm/guards.h"
#include "vm/ledger.h"
#include "vm/meter.h"
#include "vm/outcome.h"
#include "vm/stack.h"
#include "vm/unifier.h"

#include <cstdint>
#include <limits>
#include <memory>
#include <span>
#include <vector>

namespace chrx {

// The term of the instruction `get`, for when it meets a variable. Its arguments also go into their registers.
[[gnu::always_inline]] inline Value build_pattern(Store& store, Terms& terms, const Instruction& get, Value* frame) {
    Structure* structure = terms.make_structure({get.functor, get.count});
    bool is_ground = true;
    for (std::size_t position = 0; position < get.count; ++position) {
        const Operand known = get.operands[position];
        const Value argument = known == Operand() ? Value(store.make_variable()) : follow(known.read(frame));
        frame[get.target + position] = values_after(structure)[position] = argument;
        is_ground = is_ground && is_known_ground(argument);
    }
    structure->is_ground_as_built = is_ground;
    return Value(structure);
}

class Machine {
public:
    // A step is a call or a candidate.
    static constexpr int steps_between_pauses = 8192;

    Machine(Store& store, Host& host)
        : store_(store), host_(host), terms_(store_, host), agenda_(store_, terms_),
          indexer_(store_, host, terms_, agenda_), unifier_(store_, host, terms_, indexer_), choices_(store_, host),
          bags_(store_, terms_, host), builtins_(store_, host, terms_, unifier_, bags_), procedures_(host),
          ledger_(procedures_, host) {}

    Indexer& indexer() { return indexer_; }
    Levels& levels() { return agenda_.levels(); }
    Meter& meter() { return meter_; }
    Procedures& procedures() { return procedures_; }
    Ledger& ledger() { return ledger_; }
    [[nodiscard]] bool has_open_choices() const { return choices_.are_open(); }
    // How many steps it has made.
    [[nodiscard]] std::int64_t steps() const { return steps_ + steps_between_pauses - fuel_; }

    // Lets the time from now on go to the innermost goal that a rule waits for, among those with an earlier token.
    void charge_caller(Time before = std::numeric_limits<Time>::max());

    // The new program replaces an earlier program from the same source.
    Program& add_program(std::unique_ptr<Program> program);
    // A variant that is there already stays, since frames may point into it.
    void add_variant(Program& program, std::size_t number, std::unique_ptr<Code> code);

    void define(Procedure& procedure, std::unique_ptr<Code> code);

    // Frees the replaced programs and the old code that nothing in the store refers to. Call it just after a
    // collection.
    void free_replaced_code(const Collector::Survivors& survivors);
    // The rule that an instruction belongs to, or null if it is in no occurrence.
    [[nodiscard]] const Place* place_of(const Instruction* instruction) const;

    Outcome activate(const Symbol& symbol, std::span<const Value> arguments);
    Outcome call(Procedure& root, std::span<const Value> arguments);

    // These two are explained in choices.h. Each leaves the computation paused, unless the first finds no alternative.
    Outcome backtrack_in(Time group, bool& is_used_up);
    Outcome rewind(Time time);
    // Takes back the open choices, and gives the token of a computation that waits to make them again.
    Time withdraw_choices();

    // These are for a test whose frames are still on the stack. The first freezes them, so that the machine can be
    // entered again. The other two go on after the test has succeeded or failed.
    void suspend(Outcome& test) { test.token = wait(test.frame, test.site->live, test.site + 1, test.site); }
    Outcome pass(const Outcome& test, std::span<const Value> results);
    Outcome fail(const Outcome& test) {
        return run(test.on_failure != nullptr ? test.on_failure : test.site + test.site->jump, test.frame);
    }
    // Runs from the test's failure to the same test on the next candidate, as long as that changes nothing but
    // registers. Its inputs then need nothing new on Prolog's heap, so Prolog may backtrack over all this.
    bool move_to_next_candidate(Outcome& test);

    // The computation that waits with this token, or nothing.
    [[nodiscard]] Suspension* find_waiting(Time token) const;
    // Takes a computation off the list of those that wait, and sets aside any that began later. Nothing if there is
    // no such computation.
    const Suspension* reclaim(Time token);
    Outcome resume(const Suspension& suspension, std::span<const Value> results = {});
    // It goes on at `on_failure`, if there is one, and otherwise where its request says.
    Outcome resume_with_failure(const Suspension& suspension, const Instruction* on_failure = nullptr);

    // Catches up with Prolog's binding of a watched variable, unless a guard may not bind it.
    Binding notice_binding(Variable& variable);
    // Reactivates what that binding concerns.
    Outcome wake(Variable& variable);

    // Jobs are held from the opening of a batch until it is closed. Opening gives false if they are held already.
    bool open_batch() { return !std::exchange(store_.roots.is_holding, true); }
    Outcome close_batch();

private:
    friend class Interpreter;

    void make_room_for(const Code& code);
    Outcome run(const Instruction* start, Value* frame);
    Time wait(Value* frame, std::size_t live, const Instruction* resume, const Instruction* site);
    [[nodiscard]] bool is_concealed(const Constraint* constraint) const {
        const Suspension* waiting = store_.roots.suspended;
        return waiting != nullptr && waiting->guard != nullptr && guards_conceal(store_, constraint);
    }

    // These can raise an error. The machine then waits at that instruction, so that the message can name its rule.
    Value evaluate(const Instruction* at, Value* frame);
    bool test(const Instruction* at, Value* frame);
    Unifier::Result unify(const Instruction* at, Value* frame, Value left, Value right);
    Unifier::Result settle(const Instruction* at, Value* frame);
    Builtins::Verdict run_builtin(const Instruction* at, Value* frame);
    template <class Step> auto attempt(const Instruction* at, Value* frame, Step step);

    // In machine_procedures.cpp. These are the slow cases of the instructions for procedures.
    bool equate(Value left, Value right);
    bool get(const Instruction* at, Value* frame, Value term);
    Procedure* unfold_closure(const Instruction* at, const Value* frame, Value* arguments);
    Procedure* hot_procedure(const HostGoal& goal);

    Store& store_;
    Host& host_;
    Terms terms_;
    Agenda agenda_;
    Indexer indexer_;
    Unifier unifier_;
    Choices choices_;
    Bags bags_;
    Builtins builtins_;
    Procedures procedures_;
    Ledger ledger_;
    Stack stack_;
    Meter meter_;
    std::vector<std::unique_ptr<Program>> programs_;
    int fuel_ = steps_between_pauses;
    std::int64_t steps_ = 0;
};

} // namespace chrx
