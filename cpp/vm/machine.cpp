#include "vm/machine.h"

#include "code/shared_loops.h"

#include <algorithm>

namespace chrx {

// Runs a step that may raise an error. If it does, a frame is left waiting, from which the message gets the rule. That
// frame is never resumed. It has only the active constraint and its arguments, as the other registers may be unset.
template <class Step> auto Machine::attempt(const Instruction* at, Value* frame, Step step) {
    try {
        return step();
    } catch (...) {
        const Place* place = place_of(at);
        wait(frame, place != nullptr ? place->active->arity + 1 : 0, at, at);
        throw;
    }
}

Value Machine::evaluate(const Instruction* at, Value* frame) {
    return attempt(at, frame, [&] { return terms_.evaluate(at->formula->expression, frame); });
}

bool Machine::test(const Instruction* at, Value* frame) {
    return attempt(at, frame, [&] { return terms_.test(at->formula->comparison, at->formula->expression, frame); });
}

Unifier::Result Machine::unify(const Instruction* at, Value* frame, Value left, Value right) {
    return attempt(at, frame, [&] {
        const bool unifies = unifier_.equate(left, right);
        return unifies && !unifier_.is_settled() ? unifier_.settle() : Unifier::Result{unifies};
    });
}

Unifier::Result Machine::settle(const Instruction* at, Value* frame) {
    return attempt(at, frame, [&] { return unifier_.settle(); });
}

Builtins::Verdict Machine::run_builtin(const Instruction* at, Value* frame) {
    return attempt(at, frame, [&] {
        return ledger_.pay_for([&] {
            Values arguments;
            for (const Operand operand : std::span(at->operands, at->count)) {
                arguments.push_back(terms_.resolve(operand.read(frame)));
            }
            return builtins_.run(*at->call, {arguments.data(), arguments.size()});
        });
    });
}

Outcome Machine::activate(const Symbol& symbol, std::span<const Value> arguments) {
    Value* frame = stack_.start(nullptr);
    frame[0] = {};
    std::ranges::copy(arguments, frame + 1);
    return run(symbol.entries.call, frame);
}

// Failing has the stand-in undo the other entry, and try again.
Outcome Machine::backtrack_in(Time group, bool& is_used_up) {
    if (choices_.is_covered(group)) {
        return {Outcome::Status::Failed};
    }
    const Choice choice = choices_.backtrack_in(group, is_used_up);
    if (choice.alternative == nullptr) {
        return {Outcome::Status::Failed};
    }
    return {Outcome::Status::Paused, wait(stack_.thaw(*choice.frame), choice.frame->size, choice.alternative, nullptr)};
}

Outcome Machine::rewind(Time time) {
    const Checkpoint& checkpoint = choices_.rewind(time);
    const Choice& choice = checkpoint.choice;
    bags_.take_back_since(checkpoint.time);
    return {Outcome::Status::Paused, wait(stack_.thaw(*choice.frame), choice.frame->size, choice.branch, nullptr)};
}

Time Machine::withdraw_choices() {
    const Time group = store_.trail().newest().choice.group;
    const Choice first = choices_.rewind(group + 1).choice;
    bags_.take_back_since(group);
    store_.trail().drop_undone();
    return wait(stack_.thaw(*first.frame), first.frame->size, std::prev(first.branch), nullptr);
}

Outcome Machine::pass(const Outcome& test, std::span<const Value> results) {
    std::ranges::copy(results, test.frame + test.site->live);
    return run(test.site + 1, test.frame);
}

Time Machine::wait(Value* frame, std::size_t live, const Instruction* resume, const Instruction* site) {
    announce_guard(store_);
    auto* suspension = store_.make<Suspension>();
    suspension->birth = store_.tick();
    suspension->site = site;
    suspension->root = ledger_.root();
    suspension->frame = stack_.freeze(store_, frame, live, resume);
    suspension->outer = store_.roots.suspended;
    suspension->guard = suspension->outer != nullptr ? suspension->outer->guard : nullptr;
    if (site != nullptr && site->op == Op::test && (site->goal->binding != Binding::Allowed || site->goal->conceals)) {
        suspension->guard = suspension;
    }
    store_.roots.suspended = suspension;
    return suspension->birth;
}

Suspension* Machine::find_waiting(Time token) const {
    Suspension* suspension = store_.roots.suspended;
    while (suspension != nullptr && suspension->birth > token) {
        suspension = suspension->outer;
    }
    return suspension != nullptr && suspension->birth == token ? suspension : nullptr;
}

const Suspension* Machine::reclaim(Time token) {
    Suspension*& newest = store_.roots.suspended;
    if (newest == nullptr || newest->birth != token) {
        const Suspension* overtaken = store_.take_back(token);
        if (overtaken != nullptr || find_waiting(token) == nullptr) {
            return overtaken;
        }
        for (; newest->birth != token; newest = newest->outer) {
            store_.set_aside(newest);
        }
    }
    return std::exchange(newest, newest->outer);
}

Outcome Machine::resume(const Suspension& suspension, std::span<const Value> results) {
    ledger_.return_to(suspension.root);
    Frame& frame = *suspension.frame;
    Value* registers = stack_.thaw(frame);
    std::ranges::copy(results, registers + frame.size);
    return run(frame.resume, registers);
}

Outcome Machine::resume_with_failure(const Suspension& suspension, const Instruction* on_failure) {
    return run(on_failure != nullptr ? on_failure : suspension.site + suspension.site->jump,
               stack_.thaw(*suspension.frame));
}

// Binding a copy of the variable reports it too, as copies have the same attribute. The original is then unchanged.
Binding Machine::notice_binding(Variable& variable) {
    if (!variable.forward.is_nothing()) {
        return Binding::Allowed;
    }
    const Value value = host_.take_again(*variable.handle.as<Handle>());
    if (value == Value(&variable)) {
        return Binding::Allowed;
    }
    const Binding verdict = guards_verdict(store_, variable);
    if (verdict == Binding::Allowed) {
        indexer_.bind(variable, value);
    }
    return verdict;
}

Outcome Machine::wake(Variable& variable) {
    Value* frame = stack_.start(nullptr);
    frame[0] = Value(indexer_.take_woken(variable));
    return run(waking_loop(), frame);
}

void Machine::charge_caller(Time before) {
    const Suspension* caller = store_.roots.suspended;
    while (caller != nullptr && caller->birth >= before) {
        caller = caller->outer;
    }
    const Instruction* site = caller != nullptr ? caller->site : nullptr;
    const bool is_goal = site != nullptr && (site->op == Op::goal || site->op == Op::last_goal || site->op == Op::test);
    meter_.charge(is_goal ? site->goal->time : nullptr);
}

Outcome Machine::close_batch() {
    store_.roots.is_holding = false;
    return agenda_.is_in_use() ? run(agenda_loop(), stack_.start(nullptr)) : Outcome();
}

} // namespace chrx
