// The allocator of the native heap. Each page holds cells of one size, and a large object gets a block of its own.
// Nothing is freed singly: the collector marks what lives, and a sweep frees the rest.
#pragma once

#include "store/objects.h"
#include "store/pages.h"

#include <array>
#include <cstddef>
#include <list>
#include <memory>
#include <utility>
#include <vector>

#if defined(__SANITIZE_ADDRESS__)
#include <sanitizer/asan_interface.h>
#else
#define ASAN_POISON_MEMORY_REGION(address, bytes) static_cast<void>(bytes)
#define ASAN_UNPOISON_MEMORY_REGION(address, bytes) static_cast<void>(bytes)
#endif

namespace chrx {

class Heap {
public:
    // Uninitialised room for an object. `bytes` is a multiple of the word size.
    void* allocate(std::size_t bytes) {
        allocated_ += bytes;
        if (bytes > largest_cell) {
            return allocate_large(bytes);
        }
        Supply& supply = supplies_[bytes / sizeof(Value)];
        if (supply.free == nullptr && supply.unused == supply.end) [[unlikely]] {
            take_page(bytes);
        }
        void* cell = supply.free;
        if (cell != nullptr) {
            supply.free = supply.free->next;
        } else {
            cell = std::exchange(supply.unused, supply.unused + bytes);
        }
        ASAN_UNPOISON_MEMORY_REGION(cell, bytes);
        return cell;
    }

    // Frees every unmarked object that was born at `time` or later, and clears the marks. The time is 0, or else no
    // earlier than that of the last sweep.
    void sweep_from(Time time);
    void clear_marks();

    [[nodiscard]] std::size_t bytes_since_sweep() const { return allocated_; }
    [[nodiscard]] std::size_t bytes_surviving() const { return surviving_; }

private:
    static constexpr std::size_t largest_cell = 256;
    static constexpr std::size_t page_bytes = Pages::page_bytes;

    struct FreeCell : Object {
        FreeCell* next;
    };
    struct Page : Pages::Page {
        std::size_t object_bytes;
        FreeCell* free = nullptr;  // as of its last sweep
        std::size_t surviving = 0; // bytes, likewise
    };
    using PageList = std::list<Page>; // so that a sweep can move pages without allocating
    struct Block {
        std::unique_ptr<std::byte[]> memory;
        std::size_t object_bytes;
    };

    // What is left of the page that cells of one size come from. It has either freed cells or unused room.
    struct Supply {
        FreeCell* free;
        std::byte* unused;
        std::byte* end;
    };

    void* allocate_large(std::size_t bytes);
    void take_page(std::size_t cell_bytes);
    void free_unused_cells();
    void touch_all_pages();
    static void sweep_page(Page& page, Time time);
    void sweep_blocks(Time time);
    static FreeCell* release(std::byte* cell, std::size_t bytes, FreeCell* next);

    static constexpr std::size_t sizes = largest_cell / sizeof(Value) + 1;
    std::array<Supply, sizes> supplies_{};
    Pages source_;
    PageList touched_;                  // those that have been allocated from since the last sweep
    std::array<PageList, sizes> roomy_; // the most recently swept come first, as the processor's cache may have them
    PageList crowded_;
    std::vector<Block> large_;
    std::size_t swept_blocks_ = 0; // so many of `large_` were there at the last sweep
    std::size_t allocated_ = 0;
    std::size_t surviving_ = 0;
};

} // namespace chrx
