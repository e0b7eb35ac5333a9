#include "code/clause_index.h"

namespace chrx {

ClauseIndex::Block::Block(std::span<const std::optional<std::uint64_t>> keys)
    : slots(4 * std::bit_ceil(keys.size()), {no_key, 0}), shift(std::countl_zero(slots.size() - 1)) {
    for (std::size_t clause = 0; clause < keys.size(); ++clause) {
        if (const std::optional<std::uint64_t>& key = keys[clause]) {
            const std::size_t slot = slot_of(*key);
            slots[slot] = {*key, slots[slot].clauses | Clauses{1} << clause};
        } else {
            for (Slot& slot : slots) {
                slot.clauses |= Clauses{1} << clause;
            }
        }
    }
}

void ClauseIndex::add_column(const std::vector<std::uint32_t>& path,
                             const std::vector<std::optional<std::uint64_t>>& keys) {
    Column& column =
        columns_.emplace_back(Column{static_cast<Register>(path.front()), {path.begin() + 1, path.end()}, {}});
    for (std::size_t first = 0; first < keys.size(); first += block_size) {
        column.blocks.emplace_back(std::span(keys).subspan(first, std::min(block_size, keys.size() - first)));
    }
}

// Nothing if the term has no such place.
Value ClauseIndex::Column::descend(Value term, Terms& terms) const {
    for (const std::uint32_t position : inside) {
        if (const auto shape = compound_shape(term); !shape || position >= shape->arity) {
            return {};
        }
        term = terms.resolve(terms.argument(term, position));
    }
    return term;
}

ClauseIndex::Candidates ClauseIndex::find_among_many(std::size_t from, const Value* frame, Terms& terms) const {
    Values parts;
    for (const Column& column : columns_) {
        parts.push_back(column.term(frame, terms));
    }
    Candidates found;
    for (std::size_t block = from / block_size; block * block_size < starts.size(); ++block) {
        Clauses left = ~Clauses{0};
        for (std::size_t number = 0; number < columns_.size() && left != 0; ++number) {
            left &= columns_[number].blocks[block].matching(parts[number]);
        }
        for (; left != 0; left &= left - 1) {
            const std::size_t clause = block * block_size + lowest(left);
            if (clause >= from && clause < starts.size()) {
                if (found.first != none) {
                    return {found.first, clause};
                }
                found.first = clause;
            }
        }
    }
    return found;
}

} // namespace chrx
