#include "code/clause_index.h"

namespace chrx {

void ClauseIndex::add_column(const std::vector<std::uint32_t>& path,
                             const std::vector<std::optional<std::uint64_t>>& keys) {
    Column& column =
        columns_.emplace_back(Column{static_cast<Register>(path.front()), {path.begin() + 1, path.end()}, {}});
    column.blocks.resize((keys.size() + block_size - 1) / block_size);
    for (std::size_t clause = 0; clause < keys.size(); ++clause) {
        Block& block = column.blocks[clause / block_size];
        const std::optional<std::uint64_t>& key = keys[clause];
        (key ? block.by_key[*key] : block.without_key) |= Clauses{1} << (clause % block_size);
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
