// The state of the dispatch loop, and what its instructions share.
//
// Each instruction is a member function that does its work and returns the instruction to run next. They are defined
// in vm/instructions/, and all are inlined into the loop in interpreter.cpp, so that `frame_` and `fuel_` can stay in
// the processor's registers. One call of a member function that is not inlined would put an end to that.
//
// Each call and each candidate uses one unit of fuel. When the fuel runs out the machine pauses, which gives Prolog a
// chance to handle signals and the collector a chance to run.
#pragma once

#include "vm/guidance.h"
#include "vm/machine.h"

#include <cstddef>
#include <limits>
#include <utility>

namespace chrx {

#define CHRX_DECLARATION(name) [[gnu::always_inline]] inline const Instruction* name(const Instruction* at);

class Interpreter {
public:
    Interpreter(Machine& machine, Value* frame, Outcome& outcome)
        : machine_(machine), frame_(frame), fuel_(machine.fuel_), outcome_(outcome) {}

    CHRX_INSTRUCTIONS(CHRX_DECLARATION)

    // Runs one instruction, unless it might change something other than a register or a counter. It then returns null.
    [[gnu::always_inline]] inline const Instruction* step_in_place(const Instruction* at);

private:
    using Heads = boost::container::small_vector<Constraint*, 8>;

    static constexpr int steps_between_pauses = Machine::steps_between_pauses;
    static constexpr int big_integer_fuel = steps_between_pauses / 32;
    static inline const Instruction halt{};
    static inline const Instruction failure{Op::fail};

    // In instructions/terms.h.
    [[gnu::always_inline]] inline bool are_identical(const Instruction* at);
    [[gnu::always_inline]] inline void check_if_unbound(const Instruction* at, Value term);
    [[gnu::always_inline]] inline const Instruction* go_on_after(Unifier::Result result, const Instruction* at);
    [[gnu::always_inline]] inline bool equate(Value left, Value right);

    // In instructions/choices.h.
    [[gnu::always_inline]] inline const Instruction* open_choice(const Instruction* at, const Instruction* alternative);
    [[gnu::always_inline]] inline const Instruction* start_clause(const Instruction* at, std::size_t next);
    [[gnu::always_inline]] inline const Instruction* ask_to_cut(std::optional<Cut> cut, const Instruction* at);

    // In instructions/procedures.h.
    [[gnu::always_inline]] inline const Instruction* ask_to_translate(const Procedure& procedure,
                                                                      const Instruction* at);

    // In instructions/arithmetic.h.
    [[gnu::always_inline]] inline std::pair<Value, Value> numbers(const Instruction* at);
    [[gnu::always_inline]] inline const Instruction* calculate(Function function, const Instruction* at);
    [[gnu::always_inline]] inline const Instruction* relate(Comparison comparison, const Instruction* at);

    // In instructions/partners.h.
    [[gnu::always_inline]] inline Constraint* following(const Instruction* at);

    // In instructions/guides.h.
    [[gnu::always_inline]] inline Guidance guidance(const Instruction* at);

    // In instructions/store.h.
    static Heads heads_of(const Instruction* at, const Value* frame);
    static bool needs_history(const Instruction* at, const Heads& heads);
    static bool is_unfired(Machine& machine, const Instruction* at, const Value* frame);

    Store& store() { return machine_.store_; }
    Terms& terms() { return machine_.terms_; }
    Agenda& agenda() { return machine_.agenda_; }
    Constraint* head(Register place) { return frame_[place].as<Constraint>(); }
    Time birth(Register place) {
        return head(place) != nullptr ? head(place)->birth : std::numeric_limits<Time>::max();
    }

    // Makes a stored constraint the active one of the present frame.
    [[gnu::always_inline]] const Symbol& reactivate(Constraint* constraint) {
        const Symbol& symbol = machine_.indexer_.symbol_of(constraint);
        frame_[0] = Value(constraint);
        copy(constraint->arguments(), symbol.arity, frame_ + 1);
        return symbol;
    }

    [[gnu::always_inline]] const Instruction* set(const Instruction* at, Value value) {
        frame_[at->target] = value;
        return at + 1;
    }

    // The `else` of the instruction table.
    [[gnu::always_inline]] static const Instruction* require(bool condition, const Instruction* at) {
        return condition ? at + 1 : at + at->jump;
    }

    // Most counts are small, and for those this beats a loop, and by far a call to memmove.
    template <class Action> [[gnu::always_inline]] static void repeat(std::size_t count, Action action) {
#pragma GCC unroll 4
        for (std::size_t position = 0; position < 4; ++position) {
            if (position == count) {
                return;
            }
            action(position);
        }
        for (std::size_t position = 4; position < count; ++position) {
            action(position);
        }
    }

    [[gnu::always_inline]] static void copy(const Value* from, std::size_t count, Value* to) {
        repeat(
            count, [=](std::size_t position) __attribute__((always_inline)) { to[position] = from[position]; });
    }

    [[gnu::always_inline]] void read_operands(const Instruction* at, Value* to) {
        repeat(
            at->count, [ to, operands = at->operands, frame = frame_ ](std::size_t position)
                           __attribute__((always_inline)) { to[position] = operands[position].read(frame); });
    }

    // Puts the partner and its arguments in the registers from `head` on. False if there is no partner.
    [[gnu::always_inline]] bool take_partner(const Instruction* at, Constraint* partner, std::size_t arity) {
        if (partner != nullptr) {
            frame_[at->head] = Value(partner);
            copy(partner->arguments(), arity, frame_ + at->head + 1);
        }
        return partner != nullptr;
    }

    // Goes to the code of an activation. It makes room if the stack is full, and pauses if the fuel has run out.
    [[gnu::always_inline]] const Instruction* enter(const Instruction* entry, std::size_t live) {
        if (--fuel_ >= 0 && frame_ < machine_.stack_.limit()) [[likely]] {
            return entry;
        }
        return fuel_ >= 0 ? freeze_callers(live, entry) : pause(live, entry);
    }

    [[gnu::always_inline]] const Instruction* freeze_callers(std::size_t live, const Instruction* resume) {
        frame_ = machine_.stack_.thaw(*machine_.stack_.freeze(store(), frame_, live, resume));
        return resume;
    }

    [[gnu::always_inline]] const Instruction* pause(std::size_t live, const Instruction* resume) {
        machine_.steps_ += steps_between_pauses - std::exchange(fuel_, steps_between_pauses);
        return hand_over(live, resume);
    }

    // Lets Prolog have the open choices, and then goes on.
    [[gnu::always_inline]] const Instruction* hand_over(std::size_t live, const Instruction* resume) {
        return stop({Outcome::Status::Paused, machine_.wait(frame_, live, resume, nullptr)});
    }

    [[gnu::always_inline]] const Instruction* suspend(Outcome::Status status, const Instruction* at) {
        return stop({status, machine_.wait(frame_, at->live, at + 1, at), at, frame_});
    }

    [[gnu::always_inline]] const Instruction* stop(Outcome outcome) {
        outcome_ = outcome;
        machine_.fuel_ = fuel_;
        return &halt;
    }

    Machine& machine_;
    Value* frame_;
    int fuel_;
    Outcome& outcome_;
};

#undef CHRX_DECLARATION

} // namespace chrx
