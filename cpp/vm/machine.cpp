#include "vm/machine.h"

#include "code/shared_loops.h"

#include <algorithm>

namespace chrx {
namespace {

Suspension* guard_around(const Suspension* inner) {
    return inner != nullptr ? inner->guard : nullptr;
}

} // namespace

void Machine::make_room_for(const Code& code) {
    stack_.fit(code.largest_frame);
    agenda_.fit_levels();
}

void Machine::add_variant(Program& program, std::size_t number, std::unique_ptr<Code> code) {
    make_room_for(*code);
    program.variants.emplace(number, std::move(code));
}

Program& Machine::add_program(std::unique_ptr<Program> program) {
    make_room_for(*program->variants.at(0));
    for (const auto& earlier : programs_) {
        earlier->is_replaced |= earlier->source == program->source && earlier->module == program->module;
    }
    programs_.push_back(std::move(program));
    indexer_.add_symbols(*programs_.back());
    return *programs_.back();
}

// The meter may point at a program's counter.
void Machine::free_replaced_programs(const Collector::Survivors& survivors) {
    const auto has_frames = [&](const auto& variant) {
        return std::ranges::any_of(survivors.code, [&](const Instruction* at) { return variant.second->contains(at); });
    };
    const auto has_constraints = [&](const Symbol& symbol) { return survivors.relations[symbol.relation->number]; };
    std::erase_if(programs_, [&](const std::unique_ptr<Program>& program) {
        if (!program->is_replaced || meter_.is_on() || std::ranges::any_of(program->symbols, has_constraints) ||
            std::ranges::any_of(program->variants, has_frames)) {
            return false;
        }
        for (const Symbol& symbol : program->symbols) {
            store_.drop_relation(*symbol.relation);
        }
        return true;
    });
}

const Place* Machine::place_of(const Instruction* instruction) const {
    for (const auto& program : programs_) {
        for (const auto& [number, code] : program->variants) {
            if (code->contains(instruction)) {
                const auto position = static_cast<std::size_t>(instruction - code->instructions.data());
                const auto after = std::ranges::upper_bound(code->places, position, {}, &Place::position);
                return after != code->places.begin() ? &*std::prev(after) : nullptr;
            }
        }
    }
    return nullptr;
}

// Only the active constraint and its arguments are sure to be in their registers. Nothing resumes the frame.
template <class Step> auto Machine::attempt(const Instruction* at, Value* frame, Step step) {
    try {
        return step();
    } catch (...) {
        if (const Place* place = place_of(at)) {
            wait(frame, place->active->arity + 1, at, at);
        }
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
    return attempt(at, frame, [&] { return unifier_.unify(left, right); });
}

Outcome Machine::activate(const Symbol& symbol, std::span<const Value> arguments) {
    Value* frame = stack_.start(nullptr);
    frame[0] = {};
    std::ranges::copy(arguments, frame + 1);
    return run(symbol.entries.call, frame);
}

Outcome Machine::pass(const Outcome& test, std::span<const Value> results) {
    std::ranges::copy(results, test.frame + test.site->live);
    return run(test.site + 1, test.frame);
}

Time Machine::wait(Value* frame, std::size_t live, const Instruction* resume, const Instruction* site) {
    auto* suspension = store_.make<Suspension>();
    suspension->birth = store_.tick();
    suspension->site = site;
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
    Frame& frame = *suspension.frame;
    Value* registers = stack_.thaw(frame);
    std::ranges::copy(results, registers + frame.size);
    return run(frame.resume, registers);
}

Outcome Machine::resume_with_failure(const Suspension& suspension, const Instruction* on_failure) {
    return run(on_failure != nullptr ? on_failure : suspension.site + suspension.site->jump,
               stack_.thaw(*suspension.frame));
}

// A head variable is one that a head of the guard's rule watches. Those heads are the constraints in its frame.
Binding Machine::guards_verdict(const Variable& variable) const {
    const auto since = static_cast<Time>(variable.watched_since.integer());
    for (const Suspension* guard = guard_around(store_.roots.suspended); guard != nullptr && guard->birth > since;
         guard = guard_around(guard->outer)) {
        const auto registers = guard->frame->registers();
        for (auto* watcher = variable.watchers.as<Watcher>(); watcher != nullptr; watcher = watcher->next) {
            if (guard->site->goal->binding != Binding::Allowed && watcher->constraint != nullptr &&
                std::ranges::find(registers, Value(watcher->constraint)) != registers.end()) {
                return guard->site->goal->binding;
            }
        }
    }
    return Binding::Allowed;
}

bool Machine::guards_conceal(const Constraint* constraint) const {
    for (const Suspension* guard = guard_around(store_.roots.suspended);
         guard != nullptr && guard->birth > constraint->birth; guard = guard_around(guard->outer)) {
        if (guard->site->goal->conceals && guard->frame->registers()[0] == Value(constraint)) {
            return true;
        }
    }
    return false;
}

// Putting a constraint on a head variable tells as much as binding it does.
bool Machine::guards_admit(const Symbol& symbol, const Value* arguments) {
    Values variables;
    for (const std::uint32_t position : symbol.watched) {
        terms_.add_variables(arguments[position], variables);
    }
    return std::ranges::all_of(variables, [this](Value variable) {
        const auto* record = object_if<Variable>(variable);
        return record == nullptr || guards_verdict(*record) == Binding::Allowed;
    });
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
    const Binding verdict = guards_verdict(variable);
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
