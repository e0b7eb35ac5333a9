// The machine runs the programs of one Prolog engine.
//
// Each function that gives an Outcome runs instructions until the work is done or Prolog is needed. In the second case
// the frames are frozen into a Suspension, and the outcome has a token by which to resume it. The waiting suspensions
// form a list in the store, newest first. The machine's own stack is thus empty while Prolog runs. The one exception is
// a test, whose frames stay on the stack until suspend() is called.
#pragma once

#include "store/collector.h"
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

class Machine {
public:
    // A step is a call or a candidate.
    static constexpr int steps_between_pauses = 8192;

    Machine(Store& store, Host& host)
        : store_(store), host_(host), terms_(store_, host), agenda_(store_, terms_),
          indexer_(store_, host, terms_, agenda_), unifier_(store_, host, terms_, indexer_) {}

    Indexer& indexer() { return indexer_; }
    Levels& levels() { return agenda_.levels(); }
    Meter& meter() { return meter_; }
    // How many steps it had made at its last pause.
    [[nodiscard]] std::int64_t steps() const { return steps_; }
    // Lets the time from now on go to the innermost goal that a rule waits for, among those with an earlier token.
    void charge_caller(Time before = std::numeric_limits<Time>::max());

    // The new program replaces an earlier program from the same source.
    Program& add_program(std::unique_ptr<Program> program);
    // A variant that is there already stays, since frames may point into it.
    void add_variant(Program& program, std::size_t number, std::unique_ptr<Code> code);

    // Frees the replaced programs that nothing in the store refers to. Call it just after a collection.
    void free_replaced_programs(const Collector::Survivors& survivors);
    // The rule that an instruction belongs to, or null if it is in no occurrence.
    [[nodiscard]] const Place* place_of(const Instruction* instruction) const;

    Outcome activate(const Symbol& symbol, std::span<const Value> arguments);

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
        return waiting != nullptr && waiting->guard != nullptr && guards_conceal(constraint);
    }
    [[nodiscard]] bool guards_conceal(const Constraint* constraint) const;

    // These can raise an error. The machine then waits at that instruction, so that the message can name its rule.
    Value evaluate(const Instruction* at, Value* frame);
    bool test(const Instruction* at, Value* frame);
    Unifier::Result unify(const Instruction* at, Value* frame, Value left, Value right);
    template <class Step> auto attempt(const Instruction* at, Value* frame, Step step);

    bool guards_admit(const Symbol& symbol, const Value* arguments);
    [[nodiscard]] Binding guards_verdict(const Variable& variable) const;

    Store& store_;
    Host& host_;
    Terms terms_;
    Agenda agenda_;
    Indexer indexer_;
    Unifier unifier_;
    Stack stack_;
    Meter meter_;
    std::vector<std::unique_ptr<Program>> programs_;
    int fuel_ = 0;
    std::int64_t steps_ = 0;
};

} // namespace chrx
