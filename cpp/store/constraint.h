// A stored constraint, and the lists that are threaded through it. A constraint is in the list of its whole relation,
// and in one list of each of the relation's indexes. Its record has the links for all of them, so storing it allocates
// nothing else.
#pragma once

#include "store/objects.h"

#include <cstddef>
#include <cstdint>

namespace chrx {

// A constraint's place in one list. Lists are ordered by age, newest first. The oldest member has no `older`, and the
// `newer` of the newest is the oldest. A removed constraint keeps its `older`, so that a loop that stands on it can go
// on, and so that backtracking knows where to put it back.
struct Link {
    Constraint* newer;
    Constraint* older;
};

// Its birth is its identifier. The arguments follow the record, and after them comes a link for each index.
struct Constraint : Object {
    static constexpr Kind tag = Kind::Constraint;
    bool alive;
    bool watching : 1;    // it held a variable in a watched argument when it was stored
    bool non_integer : 1; // it held something other than a small integer in one of its relation's numeric arguments
    std::uint32_t relation;
    Link all;

    Value* arguments() { return values_after(this); }
};

static_assert(sizeof(Constraint) == 4 * sizeof(Value));

inline bool is_live(const Watcher& watcher) {
    return watcher.constraint != nullptr && watcher.constraint->alive;
}

inline Watcher* first_live(Watcher* list) {
    while (list != nullptr && !is_live(*list)) {
        list = list->next;
    }
    return list;
}

// Which of its links a list uses in each member.
class Chain {
public:
    constexpr Chain() = default;
    explicit constexpr Chain(std::size_t offset) : offset_(static_cast<std::uint32_t>(offset)) {}

    [[nodiscard]] Link& link(Constraint* member) const {
        return *reinterpret_cast<Link*>(reinterpret_cast<std::byte*>(member) + offset_);
    }

    // The next older constraint that is still stored.
    [[nodiscard]] Constraint* next_alive(Constraint* member) const {
        do {
            member = link(member).older;
        } while (member != nullptr && !member->alive);
        return member;
    }

    void prefetch_older(Constraint* member) const {
        if (Constraint* older = link(member).older) {
            __builtin_prefetch(older);
            __builtin_prefetch(&link(older).older);
        }
    }

    // Puts `member` just before `older`, or last if there is none.
    void insert(Constraint*& newest, Constraint* member, Constraint* older) const {
        if (newest == nullptr) {
            link(member) = {member, nullptr};
            newest = member;
            return;
        }
        Constraint*& newer = link(older != nullptr ? older : newest).newer;
        link(member) = {newer, older};
        (older == newest ? newest : link(newer).older) = member;
        newer = member;
    }

    // The newest member that was born before `time`. It searches from both ends, as that tends to be near one.
    [[nodiscard]] Constraint* first_before(Constraint* newest, Time time) const {
        if (newest == nullptr) {
            return nullptr;
        }
        Constraint* down = newest;
        Constraint* up = link(newest).newer;
        while (down != nullptr && down->birth >= time) {
            if (up->birth >= time) {
                return link(up).older;
            }
            down = link(down).older;
            up = link(up).newer;
        }
        return down;
    }

    void insert_by_age(Constraint*& newest, Constraint* member) const {
        insert(newest, member, first_before(newest, member->birth));
    }

    void erase(Constraint*& newest, Constraint* member) const {
        const Link place = link(member);
        link(place.older != nullptr ? place.older : newest).newer = place.newer;
        (member == newest ? newest : link(place.newer).older) = place.older;
    }

private:
    std::uint32_t offset_ = sizeof(Constraint) - sizeof(Link);
};

} // namespace chrx
