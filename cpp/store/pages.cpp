#include "store/pages.h"

#include <algorithm>
#include <bit>

namespace chrx {

Pages::Page Pages::take() {
    if (spare_.empty()) {
        add_arena();
    }
    const Page page = spare_.back();
    spare_.pop_back();
    ++page.arena->pages_in_use_;
    return page;
}

void Pages::give_back(Page page) {
    --page.arena->pages_in_use_;
    spare_.push_back(page);
}

void Pages::add_arena() {
    constexpr std::size_t small_heap = huge_page_bytes / 8;
    const std::size_t bytes = bytes_ < small_heap ? 2 * page_bytes : huge_page_bytes;
    spare_.reserve(std::bit_ceil((bytes_ + bytes) / page_bytes));
    Arena& arena = *arenas_.emplace_back(std::make_unique<Arena>(bytes));
    bytes_ += bytes;
    for (std::size_t end = bytes; end > 0; end -= page_bytes) {
        spare_.push_back({arena.memory_ + end - page_bytes, &arena});
    }
}

void Pages::free_idle_arenas(std::size_t bytes_to_keep) {
    std::size_t spare_bytes = spare_.size() * page_bytes;
    const auto doomed = std::partition(arenas_.begin(), arenas_.end(), [&](const auto& arena) {
        const bool stays = arena->pages_in_use_ > 0 || spare_bytes < bytes_to_keep + arena->bytes_;
        if (!stays) {
            spare_bytes -= arena->bytes_;
            bytes_ -= arena->bytes_;
            arena->is_to_be_freed_ = true;
        }
        return stays;
    });
    std::erase_if(spare_, [](Page page) { return page.arena->is_to_be_freed_; });
    arenas_.erase(doomed, arenas_.end());
}

} // namespace chrx
