#include "store/history.h"

#include "store/mix.h"

#include <algorithm>
#include <bit>
#include <limits>
#include <new>
#include <utility>

namespace chrx {

std::uint32_t History::hash(HistoryId rule, Heads heads) {
    std::uint64_t hash = mix(0, static_cast<std::uint64_t>(rule));
    for (const Constraint* head : heads) {
        hash = mix(hash, Value(head).bits());
    }
    return static_cast<std::uint32_t>(hash >> 32U);
}

History::Heads History::heads_of(std::size_t entry) const {
    const std::size_t first = entries_[entry].first_head;
    const std::size_t end = entry + 1 < entries_.size() ? entries_[entry + 1].first_head : heads_.size();
    return Heads(heads_).subspan(first, end - first);
}

bool History::contains(HistoryId rule, Heads heads) {
    if (links_.size() < entries_.size()) {
        chain_new_entries();
    }
    const std::uint32_t wanted = hash(rule, heads);
    for (std::size_t next = bucket(wanted); next != 0; next = links_[next - 1].older) {
        if (links_[next - 1].hash == wanted && entries_[next - 1].rule == rule &&
            std::ranges::equal(heads_of(next - 1), heads)) {
            return true;
        }
    }
    return false;
}

void History::add(HistoryId rule, Heads heads, Time now) {
    if (entries_.size() == std::numeric_limits<std::uint32_t>::max()) {
        throw std::bad_alloc();
    }
    entries_.push_back({now, heads_.size(), rule});
    for (Constraint* head : heads) {
        heads_.push_back(head);
    }
}

void History::forget_after(Time time) {
    while (!entries_.empty() && entries_.back().time > time) {
        if (links_.size() == entries_.size()) {
            bucket(links_.back().hash) = links_.back().older;
            links_.pop_back();
        }
        heads_.resize(entries_.back().first_head);
        entries_.pop_back();
    }
}

void History::drop_unmarked() {
    std::size_t kept = 0;
    std::size_t kept_heads = 0;
    for (std::size_t entry = 0; entry < entries_.size(); ++entry) {
        const Heads heads = heads_of(entry);
        if (std::ranges::all_of(heads, &Constraint::marked)) {
            entries_[kept] = entries_[entry];
            entries_[kept++].first_head = kept_heads;
            for (Constraint* head : heads) {
                heads_[kept_heads++] = head;
            }
        }
    }
    if (kept < entries_.size()) {
        entries_.resize(kept);
        heads_.resize(kept_heads);
        unchain();
    }
}

History::Heads History::heads_from(Time time) const {
    const auto first = std::ranges::lower_bound(entries_, time, {}, &Entry::time);
    return first != entries_.end() ? Heads(heads_).subspan(first->first_head) : Heads();
}

void History::unchain() {
    links_.clear();
    buckets_.assign(1, 0);
}

void History::chain_new_entries() {
    if (entries_.size() > buckets_.size()) {
        buckets_.assign(std::bit_ceil(entries_.size()), 0);
        links_.clear();
    }
    for (std::size_t entry = links_.size(); entry < entries_.size(); ++entry) {
        const std::uint32_t key = hash(entries_[entry].rule, heads_of(entry));
        links_.push_back({bucket(key), key});
        bucket(key) = static_cast<std::uint32_t>(entry + 1);
    }
}

} // namespace chrx
