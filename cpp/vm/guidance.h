// How a loop over partners takes turns with its guides.
//
// A guide is a cheaper join that ends in the loop's symbol. The constraints that it finds are its answers, and no other
// candidate of the loop can lead to a firing. So the loop may leap from one answer to the next, in its usual order.
//
// Only the data can tell whether the loop or a guide is faster, so they take turns, which two numbers govern:
//
// - The credit is how many candidates the loop may try one by one before it asks the guides.
// - The allowance is how many candidates each guide may look at in its turn. Each of them adds one to the credit.
//
// If no guide gets to its end, the allowance grows, and the loop goes on alone. If one does, the loop follows its
// answers for as long as no new constraint and no binding can have added to them. After that it uses up its credit
// before it asks again. A firing renews the first credit, so a loop whose candidates mostly fire never asks.
#pragma once

#include "code/guided_loop.h"
#include "store/store.h"

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

namespace chrx {

// A view of the registers just below the one that has the loop's candidate.
class Guidance : GuidanceRegisters {
public:
    Guidance(const GuidedLoop& loop, Value* candidate) : loop_(loop), at_(candidate - registers) {}

    void open() {
        set(credit, loop_.first_credit);
        set(allowance, loop_.first_allowance);
        at_[asked] = {};
        at_[answers] = {};
    }

    [[nodiscard]] bool knows_all_answers(Time last_binding) const {
        if (at_[asked].is_nothing() || !loop_.keeps_answers) {
            return false;
        }
        const auto time = static_cast<Time>(get(asked));
        return last_binding < time && std::ranges::none_of(loop_.links, [time](const Relation* link) {
                   return link->newest != nullptr && link->newest->birth > time;
               });
    }

    // The newest answer that is still stored and is no newer than the loop's candidate.
    Constraint* next_answer() {
        auto* answer = at_[answers].as<Watcher>();
        while (answer != nullptr && (!is_live(*answer) || answer->constraint->birth > candidate()->birth)) {
            answer = answer->next;
        }
        at_[answers] = Value(answer);
        return answer != nullptr ? answer->constraint : nullptr;
    }

    // True if the loop is to try its candidate without asking the guides, which uses one credit. The last candidate is
    // always tried, since asking could save nothing.
    bool tries_without_guides() {
        at_[asked] = {};
        if (get(credit) > 0) [[likely]] {
            set(credit, get(credit) - 1);
            return true;
        }
        return loop_.chain.link(candidate()).older == nullptr;
    }

    void begin_asking(Store& store) { set(asked, static_cast<std::int64_t>(store.tick())); }
    void add_credit() { set(credit, get(credit) + 1); }
    void renew_credit() { set(credit, std::max(get(credit), loop_.first_credit)); }

    // The newest answer stays out of the list, so a guide with one answer allocates nothing. A guide may find the
    // symbol by other keys than the loop does, and an answer from another chain would lead the loop astray.
    void collect_answer(Store& store, Constraint* answer, Value& newest) {
        if (answer->birth > candidate()->birth || Value(answer) == newest ||
            (loop_.index != nullptr && loop_.index->key_of(answer) != loop_.index->key_of(candidate()))) {
            return;
        }
        if (auto* other = newest.as<Constraint>(); other == nullptr || other->birth < answer->birth) {
            newest = Value(answer);
            answer = other;
        }
        if (answer != nullptr && loop_.keeps_answers) {
            auto* cell = store.make<Watcher>();
            cell->constraint = answer;
            cell->next = at_[answers].as<Watcher>();
            at_[answers] = Value(cell);
        }
    }

    // Sorts the answers newest first, without repeats. The list is made anew, since a frozen frame may share the old.
    [[gnu::noinline]] void sort_answers(Store& store) {
        std::vector<Constraint*> all;
        for (auto* answer = at_[answers].as<Watcher>(); answer != nullptr; answer = answer->next) {
            if (is_live(*answer)) {
                all.push_back(answer->constraint);
            }
        }
        std::ranges::sort(all, {}, &Constraint::birth);
        all.erase(std::unique(all.begin(), all.end()), all.end());
        Watcher* list = nullptr;
        for (Constraint* answer : all) {
            auto* cell = store.make<Watcher>();
            cell->constraint = answer;
            cell->next = std::exchange(list, cell);
        }
        at_[answers] = Value(list);
    }
    [[nodiscard]] bool has_answers() const { return !at_[answers].is_nothing(); }

    void postpone_guides() {
        constexpr std::int64_t growth = 4;
        set(credit, std::max(get(credit), get(allowance)));
        set(allowance, std::min(get(allowance), Value::max_integer / growth) * growth);
        at_[asked] = {};
        at_[answers] = {};
    }

private:
    [[nodiscard]] Constraint* candidate() const { return at_[registers].as<Constraint>(); }
    [[nodiscard]] std::int64_t get(std::size_t which) const { return at_[which].integer(); }
    void set(std::size_t which, std::int64_t number) { at_[which] = Value::of_integer(number); }

    const GuidedLoop& loop_;
    Value* at_;
};

} // namespace chrx
