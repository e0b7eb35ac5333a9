#include "vm/choices.h"

#include <algorithm>

namespace chrx {

bool Choices::is_covered(Time group) const {
    const std::span<Checkpoint> checkpoints = trail().from(group);
    return checkpoints.size() > 2 && checkpoints[checkpoints.size() - 2].choice.group != group;
}

// The entry's checkpoint is taken away and made again, so that the stand-in leads back to what is left of the group.
Choice Choices::backtrack_in(Time group, bool& is_used_up) {
    const StateNumber state_number = trail().newest().state_number;
    const auto has_more = [&] { return !trail().checkpoints().empty() && trail().newest().choice.group == group; };
    trail().drop_newest();
    Choice choice;
    while (choice.alternative == nullptr && has_more()) {
        choice = trail().newest().choice;
        store_.undo_newest();
        trail().drop_newest();
    }
    is_used_up = !has_more();
    store_.begin(state_number);
    return choice;
}

// Prolog's cut takes care of the newer groups, since nothing can reach them without their stand-ins.
std::optional<Cut> Choices::cut_handed_over(Time choice) {
    const std::span<Checkpoint> checkpoints = trail().from(choice);
    if (checkpoints.empty()) {
        return std::nullopt;
    }
    const Time group = checkpoints.front().choice.group;
    for (auto next = checkpoints.begin(); next != checkpoints.end() && next->choice.branch != nullptr; ++next) {
        next->choice = {.group = group};
    }
    return Cut{group == choice ? Cut::Reach::Through : Cut::Reach::Above, group};
}

std::optional<Cut> Choices::release(Time choice, bool gives_up) {
    const bool is_newest = trail().newest().time == choice;
    const std::span<Checkpoint> checkpoints = is_newest ? trail().checkpoints().last(1) : trail().from(choice);
    if (checkpoints.empty() || !checkpoints.front().is_choice()) {
        return std::nullopt;
    }
    Choice& own = checkpoints.front().choice;
    own.alternative = gives_up ? nullptr : own.alternative;
    if (own.alternative == nullptr && is_newest) {
        cut(choice);
        return std::nullopt;
    }
    const auto ends_the_search = [](const Checkpoint& next) {
        return !next.is_choice() || next.choice.alternative != nullptr;
    };
    const bool is_group_spent =
        !are_open() && own.group == choice && !std::ranges::find_if(checkpoints, ends_the_search)->is_choice();
    return is_group_spent ? std::optional(Cut{Cut::Reach::IfNewest, choice}) : std::nullopt;
}

// The more work is lost, the longer it is until the places try again. So the loss stays in proportion.
const Checkpoint& Choices::rewind(Time time) {
    constexpr Counter least_eagerness = 32;
    constexpr Counter ticks_of_a_trip = 4;
    const Counter eagerness = least_eagerness + (store_.tick() - time) / ticks_of_a_trip;
    for (const Checkpoint& open : trail().from(trail().newest().choice.group)) {
        *std::prev(open.choice.branch)->eagerness = eagerness;
    }
    while (trail().newest().time >= time) {
        store_.undo_newest();
        trail().drop_newest();
    }
    host_.undo_since(trail().newest().time);
    store_.undo_newest();
    return trail().newest();
}

} // namespace chrx
