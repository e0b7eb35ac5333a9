// The store against a plain model, under random insertion, removal, rekeying, undoing and collection.
#include "table.h"

#include <algorithm>
#include <map>
#include <random>

#include <gtest/gtest.h>

namespace chrx {
namespace {

constexpr int key_count = 12;

// Positions, open hashes, and hashes that crowd one end of the table.
Key key_number(int number) {
    return number % 3 == 0 ? Key::of_position(number) : hashed(number * 64 + 62 + number % 2, number % 3 == 1);
}

class Trial {
public:
    explicit Trial(unsigned seed) : random_(seed) {}

    void step() {
        const int choice = below(100);
        if (choice < 35) {
            const int key = below(key_count);
            ++next_;
            model_[next_] = {table_.insert(next_, key_number(key)), key};
        } else if (choice < 75 && !model_.empty()) {
            change(choice < 60);
        } else if (choice < 90) {
            saved_[++state_number_] = model_;
            table_.store.begin(state_number_);
        } else if (choice < 96) {
            undo();
        } else if (below(2) == 0) {
            Collector::collect_young(table_.store, {});
        } else {
            std::erase_if(saved_, [this](const auto& state) { return state.first > 0 && below(2) == 0; });
            Collector::collect(table_.store,
                               {[this](StateNumber state_number) { return saved_.contains(state_number); }, {}});
        }
    }

    void check() const {
        Numbers all;
        std::map<int, Numbers> by_key;
        std::for_each(model_.rbegin(), model_.rend(), [&](const auto& entry) {
            all.push_back(entry.first);
            by_key[entry.second.key].push_back(entry.first);
        });
        ASSERT_EQ(table_.all(), all);
        bool has_open = false;
        for (int key = 0; key < key_count; ++key) {
            ASSERT_EQ(table_.under(key_number(key)), by_key[key]);
            has_open = has_open || (key_number(key).is_open() && !by_key[key].empty());
        }
        ASSERT_EQ(table_.index.has_open_keys(), has_open);
    }

private:
    struct Row {
        Constraint* constraint;
        int key;
    };
    using Model = std::map<std::int64_t, Row>;

    int below(std::size_t limit) { return static_cast<int>(random_() % limit); }

    void change(bool removes) {
        const auto entry = std::next(model_.begin(), below(model_.size()));
        if (removes) {
            table_.remove(entry->second.constraint);
            model_.erase(entry);
        } else {
            entry->second.key = below(key_count);
            table_.store.rekey(entry->second.constraint, 0, key_number(entry->second.key));
        }
    }

    void undo() {
        const auto state = std::prev(saved_.end(), 1 + below(std::min<std::size_t>(saved_.size(), 3)));
        state_number_ = state->first;
        model_ = state->second;
        saved_.erase(std::next(state), saved_.end());
        table_.store.begin(state_number_);
    }

    std::mt19937 random_;
    Table table_;
    Model model_;
    std::map<StateNumber, Model> saved_{{0, {}}};
    StateNumber state_number_ = 0;
    std::int64_t next_ = 0;
};

TEST(Store, AgreesWithAPlainModel) {
    for (unsigned seed = 0; seed < 200; ++seed) {
        Trial trial(seed);
        for (int step = 0; step < 500; ++step) {
            trial.step();
            ASSERT_NO_FATAL_FAILURE(trial.check()) << "seed " << seed << ", step " << step;
        }
    }
}

} // namespace
} // namespace chrx
