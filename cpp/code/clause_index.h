// Which clauses of a predicate may match a call.
//
//     area(square(S), A) :- ...
//     area(circle(R), A) :- ...
//
// The index has columns, and each column looks at one place in the arguments. Here there is one, for the first
// argument. A call with circle(2) there may match only the second clause, so it leaves no choice point. The translator
// picks the places that Prolog itself would look at.

#pragma once

#include "code/instruction.h"
#include "terms/terms.h"

#include <bit>
#include <span>
#include <vector>

namespace chrx {

class ClauseIndex {
public:
    static constexpr std::size_t none = SIZE_MAX;

    static std::uint64_t key_of_float(double number) { return mix(0, std::bit_cast<std::uint64_t>(number)) & ~3ULL; }

    struct Candidates {
        std::size_t first = none;
        std::size_t second = none;
    };

    // `path` has the register of an argument, and then the positions inside it, counted from 0. `keys` has an element
    // for each clause, which is empty if the clause matches anything there.
    void add_column(const std::vector<std::uint32_t>& path, const std::vector<std::optional<std::uint64_t>>& keys);

    // The first two clauses, from this one on, that may match. A clause that is the only one left may not be looked at.
    [[gnu::always_inline]] Candidates find(std::size_t from, const Value* frame, Terms& terms) const {
        if (starts.size() > block_size) [[unlikely]] {
            return find_among_many(from, frame, terms);
        }
        Clauses left = ~Clauses{0} >> (block_size - starts.size()) >> from << from;
        for (const Column& column : columns_) {
            left &= column.blocks.front().matching(column.term(frame, terms));
            if ((left & (left - 1)) == 0) {
                return {lowest(left), none};
            }
        }
        return {lowest(left), lowest(left & (left - 1))};
    }

    // Where the code of each clause starts, counted from the instruction `first_clause`. There is at least one.
    std::vector<std::int32_t> starts;

private:
    using Clauses = std::uint64_t; // a bit for each clause of a block
    static constexpr std::size_t block_size = 64;

    static std::size_t lowest(Clauses clauses) { return clauses != 0 ? std::countr_zero(clauses) : none; }

    static constexpr std::uint64_t no_key = 6; // no value ends in these bits

    // A hash table from a key to the clauses that may match it. An empty slot has those that match any key.
    struct Block {
        struct Slot {
            std::uint64_t key;
            Clauses clauses;
        };

        explicit Block(std::span<const std::optional<std::uint64_t>> keys);

        std::vector<Slot> slots;
        unsigned shift;

        // `term` is nothing if the call has a variable there.
        [[gnu::always_inline]] [[nodiscard]] Clauses matching(Value term) const {
            return term.is_nothing() ? ~Clauses{0} : slots[slot_of(key(term))].clauses;
        }

        [[gnu::always_inline]] [[nodiscard]] std::size_t slot_of(std::uint64_t key) const {
            std::size_t slot = key * 0x9E3779B97F4A7C15U >> shift;
            while (slots[slot].key != key && slots[slot].key != no_key) {
                slot = (slot + 1) & (slots.size() - 1);
            }
            return slot;
        }
    };

    struct Column {
        Register argument;
        std::vector<std::uint32_t> inside;
        std::vector<Block> blocks;

        [[gnu::always_inline]] Value term(const Value* frame, Terms& terms) const {
            Value part = follow(frame[argument]);
            if (inside.empty() && (part.is_immediate() || part.as<Term>()->kind == Kind::Structure)) [[likely]] {
                return part;
            }
            part = inside.empty() ? terms.resolve(part) : descend(terms.resolve(part), terms);
            return part.is_nothing() || is_variable(part) ? Value() : hashed_if_large(part, terms);
        }

        // A string or a big number is known by its hash, which looks like an integer.
        static Value hashed_if_large(Value term, Terms& terms) {
            const auto* handle = object_if<Handle>(term);
            bool is_open = false;
            return handle != nullptr && handle->shape == Handle::Shape::Atomic ? terms.hash(term, is_open) : term;
        }

        Value descend(Value term, Terms& terms) const;
    };

    [[gnu::always_inline]] static std::uint64_t key(Value term) {
        if (term.is_immediate()) {
            return term.bits();
        }
        if (const auto shape = compound_shape(term)) {
            return key_of(shape->functor);
        }
        return key_of_float(term.as<Float>()->number);
    }

    Candidates find_among_many(std::size_t from, const Value* frame, Terms& terms) const;

    std::vector<Column> columns_;
};

} // namespace chrx
