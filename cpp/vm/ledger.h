// Whether running predicates in the engine pays.
//
// It saves a trip between Prolog and the engine for each host goal that it takes over, and for each constraint that a
// predicate calls. It costs a trip for each goal that a predicate hands back, and more where a predicate works on terms
// that lie on Prolog's heap. Which of these weighs more shows only when the program runs.
//
// So the ledger keeps a balance for each root. A root is where Prolog would otherwise start to run: a host goal of a
// rule, or a predicate that Prolog calls. Everything is booked to the root that was entered last. A root whose balance
// falls too low is left to Prolog again. The unit is about the time of one call in the engine.

#pragma once

#include "code/procedures.h"

#include <algorithm>

namespace chrx {

class Ledger {
public:
    static constexpr std::int64_t trip = 25;

    Ledger(Procedures& procedures, Host& host) : procedures_(procedures), host_(host) {}

    // The other functions need a root to have been entered.
    void enter(Procedure& root) { root_ = &root; }

    // A computation that has waited for Prolog goes on with the root that it had, if any.
    [[nodiscard]] Procedure* root() const { return root_; }
    void return_to(Procedure* root) { root_ = root != nullptr ? root : root_; }

    void earn(std::int64_t amount) { root_->balance += amount; }

    void spend(std::int64_t amount) {
        root_->balance = std::min(root_->balance, most_savings) - amount;
        if (root_->balance < -most_debt) [[unlikely]] {
            give_up();
        }
    }

    // Runs a step, and spends what the host has had to do for it.
    template <class Step> auto pay_for(Step step) {
        const std::int64_t before = host_.work;
        const auto result = step();
        if (host_.work != before) {
            spend(host_.work - before);
        }
        return result;
    }

    void give_up() {
        if (root_->state == Procedure::State::Clauses && host_.translating() != Translating::AtOnce) {
            procedures_.leave_to_prolog(*root_);
            root_->has_lost = true;
        }
        root_->balance = 0;
    }

private:
    // A new root may need a while to get its terms into the engine, and an old one must not live on its past for long.
    static constexpr std::int64_t most_debt = 2000 * trip;
    static constexpr std::int64_t most_savings = 20000 * trip;

    Procedures& procedures_;
    Host& host_;
    Procedure* root_ = nullptr;
};

} // namespace chrx
