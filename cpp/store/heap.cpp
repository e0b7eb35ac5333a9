#include "store/heap.h"

#include <algorithm>
#include <new>
#include <utility>

namespace chrx {

void* Heap::allocate_large(std::size_t bytes) {
    large_.push_back({std::make_unique_for_overwrite<std::byte[]>(bytes), bytes});
    return large_.back().memory.get();
}

Heap::FreeCell* Heap::release(std::byte* cell, std::size_t bytes, FreeCell* next) {
    auto* free = new (cell) FreeCell;
    free->next = next;
    ASAN_POISON_MEMORY_REGION(free + 1, bytes - sizeof(FreeCell));
    return free;
}

void Heap::take_page(std::size_t cell_bytes) {
    Supply& supply = supplies_[cell_bytes / sizeof(Value)];
    if (PageList& roomy = roomy_[cell_bytes / sizeof(Value)]; !roomy.empty()) {
        touched_.splice(touched_.end(), roomy, roomy.begin());
        supply.free = touched_.back().free;
        return;
    }
    const Page& page = touched_.emplace_back(Page{source_.take(), cell_bytes});
    ASAN_UNPOISON_MEMORY_REGION(page.memory, page_bytes);
    supply = {nullptr, page.memory, page.memory + page_bytes / cell_bytes * cell_bytes};
}

// After this every cell of every page has a header.
void Heap::free_unused_cells() {
    for (std::size_t words = 0; words < supplies_.size(); ++words) {
        Supply& supply = supplies_[words];
        for (; supply.unused != supply.end; supply.unused += words * sizeof(Value)) {
            supply.free = release(supply.unused, words * sizeof(Value), supply.free);
        }
    }
}

void Heap::touch_all_pages() {
    touched_.splice(touched_.begin(), crowded_);
    for (PageList& roomy : roomy_) {
        touched_.splice(touched_.begin(), roomy);
    }
}

// The cells of a page on which nothing survives are left as they are.
void Heap::sweep_page(Page& page, Time time) {
    const std::size_t bytes = page.object_bytes;
    const std::size_t end = page_bytes / bytes * bytes;
    const auto survives = [&page, time](std::size_t offset) {
        const auto* object = reinterpret_cast<Object*>(&page.memory[offset]);
        return object->marked || (object->birth < time && object->kind != Kind::Free);
    };
    std::size_t first = 0;
    while (first < end && !survives(first)) {
        first += bytes;
    }
    FreeCell* free = nullptr;
    std::size_t surviving = 0;
    for (std::size_t offset = first < end ? end : 0; offset > 0;) {
        offset -= bytes;
        if (survives(offset)) {
            reinterpret_cast<Object*>(&page.memory[offset])->marked = false;
            surviving += bytes;
        } else {
            free = release(&page.memory[offset], bytes, free);
        }
    }
    page.free = free;
    page.surviving = surviving;
}

void Heap::sweep_blocks(Time time) {
    const auto first = large_.begin() + static_cast<std::ptrdiff_t>(time != 0 ? swept_blocks_ : 0);
    const auto is_dead = [this](const Block& block) {
        const bool survives = std::exchange(reinterpret_cast<Object*>(block.memory.get())->marked, false);
        surviving_ += survives ? block.object_bytes : 0;
        return !survives;
    };
    large_.erase(std::remove_if(first, large_.end(), is_dead), large_.end());
    swept_blocks_ = large_.size();
}

void Heap::clear_marks() {
    free_unused_cells();
    touch_all_pages();
    for (const Page& page : touched_) {
        for (std::size_t cell = 0; cell < page_bytes / page.object_bytes; ++cell) {
            reinterpret_cast<Object*>(&page.memory[cell * page.object_bytes])->marked = false;
        }
    }
    for (const Block& block : large_) {
        reinterpret_cast<Object*>(block.memory.get())->marked = false;
    }
}

void Heap::sweep_from(Time time) {
    constexpr std::size_t crowded_bytes = page_bytes / 8 * 7;
    free_unused_cells();
    supplies_.fill({});
    allocated_ = 0;
    if (time == 0) {
        touch_all_pages();
        surviving_ = 0;
    }
    while (!touched_.empty()) {
        Page& page = touched_.front();
        surviving_ -= time != 0 ? page.surviving : 0;
        sweep_page(page, time);
        surviving_ += page.surviving;
        if (page.surviving == 0) {
            ASAN_POISON_MEMORY_REGION(page.memory, page_bytes);
            source_.give_back(page);
            touched_.pop_front();
        } else {
            PageList& list = page.surviving > crowded_bytes ? crowded_ : roomy_[page.object_bytes / sizeof(Value)];
            list.splice(list.begin(), touched_, touched_.begin());
        }
    }
    if (time == 0) {
        source_.free_idle_arenas(std::max(surviving_, 2 * huge_page_bytes));
    }
    sweep_blocks(time);
}

} // namespace chrx
