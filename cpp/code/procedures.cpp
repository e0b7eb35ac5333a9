#include "code/procedures.h"

#include <algorithm>

namespace chrx {

Procedure::Procedure(Atom module, Functor functor, Register arity, Functor wrapper)
    : module(module), functor(functor), arity(arity), wrapper(wrapper) {
    dispatch.op = Op::dispatch;
    tell.op = Op::tell;
    in_prolog[0].op = Op::prolog_call;
    in_prolog[1].op = Op::leave;
    for (Instruction* instruction : {&dispatch, &tell, in_prolog.data()}) {
        instruction->procedure = this;
    }
    dispatch.live = arity + 1;
}

Procedure& Procedures::find(Atom module, Functor functor, Register arity, Functor wrapper) {
    const Name name{Value(module).bits(), key_of(functor), key_of(wrapper)};
    return all_.try_emplace(name, module, functor, arity, wrapper).first->second;
}

// A functor keeps its name from being collected, so an atom that is a key here is never used for another text.
Procedure& Procedures::find_extended(Atom module, Value closure, Register extra) {
    const auto shape = compound_shape(closure);
    Procedure*& known = extended_[{Value(module).bits(), shape ? key_of(shape->functor) : closure.bits(), extra}];
    if (known == nullptr) {
        const auto arity = static_cast<Register>((shape ? shape->arity : 0) + extra);
        known = &find(module, host_.functor(shape ? host_.name(shape->functor) : closure.atom(), arity), arity);
    }
    return *known;
}

void Procedures::set(Procedure& procedure, Procedure::State state, const Instruction* entry) {
    if (procedure.code != nullptr) {
        old_code_.push_back(std::move(procedure.code));
    }
    procedure.state = state;
    procedure.entry = entry;
    procedure.has_lost = false;
    has_translated_ = has_translated_ || state != Procedure::State::Untranslated;
}

void Procedures::define(Procedure& procedure, std::unique_ptr<Code> code) {
    set(procedure, Procedure::State::Clauses, code->instructions.data());
    procedure.code = std::move(code);
    procedure.balance = 0;
}

void Procedures::link(Procedure& procedure, const Symbol& symbol) {
    set(procedure, Procedure::State::Constraint, &procedure.tell);
    procedure.symbol = &symbol;
}

void Procedures::leave_to_prolog(Procedure& procedure, bool is_defined) {
    set(procedure, is_defined ? Procedure::State::InProlog : Procedure::State::Undefined, procedure.prolog_entry);
}

void Procedures::forget(Procedure& procedure) {
    set(procedure, Procedure::State::Untranslated, &procedure.dispatch);
}

void Procedures::forget_all() {
    for (auto& [name, procedure] : all_) {
        forget(procedure);
    }
    has_translated_ = false;
}

void Procedures::free_old_code(const std::vector<const Instruction*>& resumed) {
    if (old_code_.empty()) {
        return;
    }
    std::vector<const Instruction*> in_use = resumed;
    std::ranges::sort(in_use);
    std::erase_if(old_code_, [&](const std::unique_ptr<Code>& code) {
        const auto found = std::ranges::lower_bound(in_use, code->instructions.data());
        return found == in_use.end() || !code->contains(*found);
    });
}

// An inference takes about half as long as a trip. So the translator gets a quarter of the time that the trips take.
void Procedures::pay_for_translator(std::int64_t inferences) {
    if (host_.translating() == Translating::WhenHot) {
        trips_ -= 2 * inferences;
    }
}

// A short run must not start the translator. Once it is loaded, the first credit pays for a few dozen predicates.
bool Procedures::is_hot(Heat& heat, Patience patience) {
    constexpr std::int64_t trips_of_a_long_run = 8000;
    constexpr std::int64_t first_credit = 250000;
    constexpr std::int64_t trips_of_a_hot_place = 500;
    const std::int64_t longest_interval = patience == Patience::Growing ? std::int64_t{1} << 40U : 4000;
    if (const Translating when = host_.translating(); when != Translating::WhenHot) {
        heat.countdown = 0;
        return when == Translating::AtOnce;
    }
    trips_ += heat.interval > 0 ? heat.interval - heat.countdown : 0;
    if (trips_ >= trips_of_a_long_run && !std::exchange(is_long_run_, true)) {
        trips_ += first_credit;
    }
    const bool is_hot = heat.interval > 0 && is_long_run_ && trips_ > 0;
    heat.interval =
        is_hot ? std::min(4 * heat.interval, longest_interval) : std::max(heat.interval, trips_of_a_hot_place);
    heat.countdown = heat.interval;
    return is_hot;
}

} // namespace chrx
