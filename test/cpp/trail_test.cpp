#include "table.h"

#include <array>

#include <gtest/gtest.h>

namespace chrx {
namespace {

TEST(Trail, UndoesInsertionRemovalAndRekeying) {
    Table table;
    Constraint* first = table.insert(1, hashed(0));
    Constraint* second = table.insert(2, hashed(0));
    table.insert(3, hashed(0));
    table.store.begin(1);
    table.remove(second);
    table.store.rekey(first, 0, hashed(1));
    table.store.begin(2);
    table.insert(4, hashed(1));
    table.remove(first);

    table.store.begin(2);
    EXPECT_EQ(table.under(hashed(1)), Numbers{1});
    table.store.begin(1);
    EXPECT_EQ(table.all(), (Numbers{3, 2, 1}));
    EXPECT_EQ(table.under(hashed(0)), (Numbers{3, 2, 1}));
    table.store.begin(0);
    EXPECT_EQ(table.all(), Numbers{});
}

TEST(Trail, UndoesBindingsNamesAndHistory) {
    Table table;
    auto* variable = table.store.make<Variable>();
    const std::array heads{table.insert(1, {})};
    table.store.begin(1);
    table.store.assign(variable, variable->forward, Value::of_integer(5));
    const Time name = table.store.name_variable(variable);
    table.store.note_fired(HistoryId{1}, heads);
    EXPECT_EQ(table.store.variable_named(name), variable);

    table.store.begin(1);
    EXPECT_TRUE(variable->forward.is_nothing());
    EXPECT_EQ(table.store.variable_named(name), nullptr);
    EXPECT_FALSE(table.store.has_fired(HistoryId{1}, heads));
}

TEST(Trail, IgnoresWhatIsYoungerThanTheCheckpoint) {
    Table table;
    for (int count = 0; count < 1000; ++count) {
        table.remove(table.insert(count, {}));
    }
    EXPECT_EQ(table.store.trail().changes().size(), 1U);
}

TEST(Trail, MergedSegmentsShrinkAndStillUndo) {
    Table table;
    Constraint* current = table.insert(0, {});
    for (StateNumber state_number = 1; state_number <= 1000; ++state_number) {
        table.store.begin(state_number);
        table.remove(current);
        current = table.insert(static_cast<std::int64_t>(state_number), {});
    }
    Collector::collect(table.store, {[](StateNumber state_number) { return state_number == 500; }, {}});
    EXPECT_EQ(table.store.trail().checkpoints().size(), 2U);
    EXPECT_EQ(table.store.trail().changes().size(), 3U);
    EXPECT_EQ(table.all(), Numbers{1000});
    table.store.begin(500);
    EXPECT_EQ(table.all(), Numbers{499});
}

} // namespace
} // namespace chrx
