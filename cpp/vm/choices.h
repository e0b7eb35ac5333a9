// The engine's own choice points, which are called choices here.
//
// A choice is a checkpoint of the trail, with a frame and an alternative to go on from. It is open until the engine
// returns to Prolog. Making an open choice, cutting it and backtracking to it do not involve Prolog.
//
// When the engine returns, it hands its open choices over as a group. Prolog then makes one choice point, the group's
// stand-in, and each time it backtracks into that the engine takes the group's newest alternative. To cut a choice that
// has been handed over, the engine has to ask Prolog to cut too. So whatever a cut can reach starts with a choice, even
// if there is no alternative.
//
// One stand-in can restore only one state of Prolog's terms. That is not enough if the engine has changed one of those
// terms since its first open choice, as by binding a variable. It then rewinds to the choice before that change, hands
// over what is open there, and runs the rest again. Nobody can tell, since no goal of Prolog's has run in between. For
// a while, the places that made those choices then hand them over at once.
//
// A signal handler can enter the engine after it has returned, and before the stand-in is there. The stand-in could not
// undo what the handler does. So the group is withdrawn first, and its first choice is made again afterwards.

#pragma once

#include "code/instruction.h"
#include "store/store.h"
#include "terms/host.h"
#include "vm/stack.h"

#include <optional>

namespace chrx {

// What Prolog has to do about the stand-in of a group.
struct Cut {
    enum class Reach : std::uint8_t {
        Above,    // remove all newer choice points
        Through,  // remove it too
        IfNewest, // remove it if there is no newer choice point
    };

    Reach reach;
    Time group;
};

class Choices {
public:
    Choices(Store& store, Host& host) : store_(store), host_(host) {}

    [[nodiscard]] bool are_open() const { return trail().has_open_choice(); }

    // Goes back to the newest open choice that has an alternative, removes it, and gives the alternative and its frame.
    // Null if there is none.
    [[gnu::always_inline]] const Instruction* backtrack(Stack& stack, Value*& frame) {
        const Instruction* alternative = nullptr;
        while (alternative == nullptr && are_open()) {
            host_.undo_since(trail().newest().time);
            store_.undo_newest();
            const Choice& choice = trail().newest().choice;
            if (alternative = choice.alternative; alternative != nullptr) {
                frame = choice.registers != nullptr ? choice.registers : stack.thaw(*choice.frame);
            }
            trail().drop_undone();
        }
        return alternative;
    }

    // Whether another entry has come between Prolog's backtracking into this group's stand-in and the present entry.
    [[nodiscard]] bool is_covered(Time group) const;

    // As backtrack(), for a group whose stand-in Prolog has backtracked into. The entry must not have changed anything
    // yet.
    Choice backtrack_in(Time group, bool& is_used_up);

    // Removes the open choices from this one on. False if it is not open itself, so that cut_handed_over() must follow.
    [[gnu::always_inline]] bool cut(Time choice) {
        bool was_open = false;
        while (!was_open && are_open()) {
            was_open = trail().newest().time == choice;
            trail().drop_newest();
        }
        host_.forget_cut_choices();
        return was_open;
    }

    std::optional<Cut> cut_handed_over(Time choice);

    // No cut will reach this choice unless there is backtracking first. So it can go if it has no alternative, and if
    // there is no newer choice. With `gives_up`, it loses its alternative first.
    std::optional<Cut> release(Time choice, bool gives_up);

    // Goes back to the newest open choice that is older than `time`, and keeps it. Its frame has to be frozen.
    const Checkpoint& rewind(Time time);

private:
    [[nodiscard]] Trail& trail() const { return store_.trail(); }

    Store& store_;
    Host& host_;
};

} // namespace chrx
