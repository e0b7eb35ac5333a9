#include "table.h"

#include <array>

#include <gtest/gtest.h>

namespace chrx {
namespace {

TEST(Store, ListsAreNewestFirst) {
    Table table;
    table.insert(1, hashed(7));
    table.insert(2, Key::of_position(7));
    table.insert(3, hashed(7));
    EXPECT_EQ(table.all(), (Numbers{3, 2, 1}));
    EXPECT_EQ(table.under(hashed(7)), (Numbers{3, 1}));
    EXPECT_EQ(table.under(Key::of_position(7)), Numbers{2});
    EXPECT_EQ(table.under(Key::of_position(9999)), Numbers{});
}

TEST(Store, LoopGoesOnFromARemovedConstraint) {
    Table table;
    Constraint* oldest = table.insert(1, hashed(0));
    Constraint* middle = table.insert(2, hashed(0));
    Constraint* newest = table.insert(3, hashed(0));
    table.remove(newest);
    table.remove(middle);
    table.insert(4, hashed(0));
    EXPECT_EQ(table.index.chain().next_alive(newest), oldest);
}

TEST(Store, CollidingKeysSurviveEachOthersRemoval) {
    Table table;
    std::vector<Constraint*> all;
    for (std::int64_t number = 0; number < 100; ++number) {
        all.push_back(table.insert(number, hashed(number * 1024 + 1023)));
    }
    for (std::size_t number = 0; number < all.size(); number += 2) {
        table.remove(all[number]);
    }
    for (std::int64_t number = 0; number < 100; ++number) {
        EXPECT_EQ(table.under(hashed(number * 1024 + 1023)), number % 2 == 0 ? Numbers{} : Numbers{number});
    }
}

TEST(Store, RekeyedConstraintKeepsItsAge) {
    Table table;
    table.insert(1, hashed(0));
    Constraint* open = table.insert(2, hashed(5, true));
    table.insert(3, hashed(0));
    EXPECT_TRUE(table.index.has_open_keys());
    table.store.rekey(open, 0, hashed(0));
    EXPECT_EQ(table.under(hashed(0)), (Numbers{3, 2, 1}));
    EXPECT_FALSE(table.index.has_open_keys());
}

TEST(Store, HistoryTellsRulesAndOrdersApart) {
    Table table;
    const std::array heads{table.insert(1, {}), table.insert(2, {})};
    table.store.note_fired(HistoryId{1}, heads);
    EXPECT_TRUE(table.store.has_fired(HistoryId{1}, heads));
    EXPECT_FALSE(table.store.has_fired(HistoryId{2}, heads));
    EXPECT_FALSE(table.store.has_fired(HistoryId{1}, std::array{heads[1], heads[0]}));
}

TEST(Store, CollectionFreesRemovedConstraintsAndTheirHistory) {
    Table table;
    const std::array kept{table.insert(0, {})};
    table.store.note_fired(HistoryId{1}, kept);
    table.collect();
    const std::size_t before = table.store.bytes_retained();
    for (int count = 0; count < 1000; ++count) {
        const std::array heads{table.insert(count, {})};
        table.store.note_fired(HistoryId{1}, heads);
        table.remove(heads[0]);
    }
    table.collect();
    EXPECT_LE(table.store.bytes_retained(), before + sizeof(void*));
    EXPECT_TRUE(table.store.has_fired(HistoryId{1}, kept));
}

TEST(Store, YoungCollectionKeepsWhatOldRecordsHoldAndFreesTheRest) {
    Table table;
    Variable* variable = table.store.make_variable();
    table.insert(0, {})->arguments()[0] = Value(variable);
    table.collect();
    const std::size_t before = table.store.bytes_retained();
    auto* kept = table.store.make<Float>();
    table.store.assign(variable, variable->forward, Value(kept));
    for (int count = 0; count < 1000; ++count) {
        table.store.make<Float>();
    }
    Collector::collect_young(table.store, {});
    EXPECT_EQ(table.store.bytes_retained(), before + sizeof(Float));
    EXPECT_EQ(kept->kind, Kind::Float);
    EXPECT_EQ(variable->kind, Kind::Variable);
}

TEST(Store, CollectionReportsWhatSurvivorsHold) {
    Table table;
    auto* handle = table.store.make<Handle>();
    table.store.make<Handle>();
    table.insert(0, {})->arguments()[0] = Value(handle);
    table.insert(0, {})->arguments()[0] = Value(Atom{42});
    const Collector::Survivors survivors = table.collect();
    EXPECT_EQ(survivors.handles, std::vector{handle});
    EXPECT_EQ(survivors.atoms, std::vector{Atom{42}});
}

} // namespace
} // namespace chrx
