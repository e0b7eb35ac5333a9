// An index on some arguments of a relation. For each key it has a list of the constraints with that key, newest first.
//
// A binding can change a constraint's key. The constraint is then inserted into its new list at the place that its age
// gives it, so that every list stays in the order of age.
#pragma once

#include "store/constraint.h"
#include "store/large_memory.h"

#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>

namespace chrx {

// A summary of the indexed arguments: a position in an array, or a hash. Different arguments may share a hash, so a
// rule still matches each candidate. Constraints remember their keys, which lets backtracking work without Prolog.
class Key {
public:
    static constexpr std::int64_t positions = std::int64_t{1} << 24;

    constexpr Key() = default;
    static constexpr Key of_position(std::int64_t position) { return Key(static_cast<std::uint32_t>(position)); }
    static constexpr Key of_hash(std::uint64_t hash, bool open) {
        return Key(static_cast<std::uint32_t>(hash >> 34U) | hashed_bit | (open ? open_bit : 0U));
    }

    [[nodiscard]] constexpr bool is_position() const { return (bits_ & hashed_bit) == 0; }
    // A variable went into the hash, so a binding can change it.
    [[nodiscard]] constexpr bool is_open() const { return (bits_ & open_bit) != 0; }
    [[nodiscard]] constexpr std::uint32_t bits() const { return bits_; }

    constexpr bool operator==(const Key&) const = default;

private:
    static constexpr std::uint32_t hashed_bit = 1U << 31U;
    static constexpr std::uint32_t open_bit = 1U << 30U;

    explicit constexpr Key(std::uint32_t bits) : bits_(bits) {}

    std::uint32_t bits_ = 0;
};

struct IndexLink : Link {
    Key key;
    std::uint32_t insertions_by_age; // the index's count of them when this member left it
};

class Index {
public:
    explicit Index(Chain chain) : chain_(chain), slots_(initial_slots) {}

    [[nodiscard]] Chain chain() const { return chain_; }
    [[nodiscard]] Key& key_of(Constraint* member) const { return link(member).key; }
    [[nodiscard]] bool has_open_keys() const { return open_members_ > 0; }
    [[nodiscard]] std::size_t bytes() const;

    [[nodiscard]] Constraint* newest(Key key) const {
        if (key.is_position()) {
            return key.bits() < array_.size() ? array_[key.bits()] : nullptr;
        }
        return slots_[find(key)].newest();
    }

    // The next older member after one that has been removed. A member may have been inserted by age since then, and the
    // removed one's own link would miss it.
    [[nodiscard]] Constraint* next_after_removed(Constraint* member) const;

    // Makes room for one more key. Nothing else allocates, and tables never shrink, so undoing cannot fail.
    void reserve(Key key) {
        if (key.is_position() ? key.bits() >= array_.size() : 2 * keys_ >= slots_.size()) {
            grow(key);
        }
    }

    // These insert a constraint under key_of(member).
    void insert_newest(Constraint* member) {
        extend_list(key_of(member), [&](Constraint*& newest) { chain_.insert(newest, member, newest); });
    }
    void insert_by_age(Constraint* member) {
        ++insertions_by_age_;
        extend_list(key_of(member), [&](Constraint*& newest) { chain_.insert_by_age(newest, member); });
    }
    void reinsert(Constraint* member) {
        extend_list(key_of(member), [&](Constraint*& newest) { chain_.insert(newest, member, link(member).older); });
    }

    void erase(Constraint* member) {
        link(member).insertions_by_age = insertions_by_age_;
        const Key key = key_of(member);
        if (key.is_position()) {
            chain_.erase(array_[key.bits()], member);
            return;
        }
        open_members_ -= key.is_open() ? 1 : 0;
        const std::size_t slot = find(key);
        Constraint* newest = slots_[slot].newest();
        chain_.erase(newest, member);
        slots_[slot].set_newest(newest);
        if (newest == nullptr) {
            vacate(slot);
        }
    }

private:
    static constexpr std::size_t initial_slots = 8;

    // Twelve bytes, where a pointer's alignment would make it sixteen.
    struct Slot {
        std::array<std::uint32_t, 2> address;
        Key key;

        [[nodiscard]] Constraint* newest() const { return std::bit_cast<Constraint*>(address); }
        void set_newest(Constraint* member) { address = std::bit_cast<decltype(address)>(member); }
    };

    [[nodiscard]] IndexLink& link(Constraint* member) const { return static_cast<IndexLink&>(chain_.link(member)); }

    // The slot that has the key, or the empty one where it belongs.
    [[nodiscard]] std::size_t find(Key key) const {
        std::size_t slot = key.bits() & mask_;
        while (slots_[slot].key != key && slots_[slot].newest() != nullptr) {
            slot = (slot + 1) & mask_;
        }
        return slot;
    }

    template <class Insert> void extend_list(Key key, Insert insert) {
        if (key.is_position()) {
            insert(array_[key.bits()]);
            return;
        }
        open_members_ += key.is_open() ? 1 : 0;
        Slot& slot = slots_[find(key)];
        Constraint* newest = slot.newest();
        keys_ += newest == nullptr ? 1 : 0;
        insert(newest);
        slot.set_newest(newest);
        slot.key = key;
    }

    void grow(Key key);
    void vacate(std::size_t hole);

    Chain chain_;
    LargeVector<Constraint*> array_;
    LargeVector<Slot> slots_; // open addressing with linear probing, at most half full
    std::size_t mask_ = initial_slots - 1;
    std::size_t keys_ = 0;
    std::size_t open_members_ = 0;
    std::uint32_t insertions_by_age_ = 0;
};

} // namespace chrx
