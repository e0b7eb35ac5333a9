// The allocator of the native heap. Each page holds cells of one size, and a large object gets a block of its own.
// Nothing is freed singly: the collector marks what lives, and sweep() frees the rest.
#pragma once

#include "store/objects.h"
#include "store/pages.h"

#include <array>
#include <cstddef>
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
        void* cell = supply.free;
        if (cell != nullptr) {
            supply.free = supply.free->next;
        } else {
            if (supply.unused == supply.end) {
                add_page(bytes);
            }
            cell = std::exchange(supply.unused, supply.unused + bytes);
        }
        ASAN_UNPOISON_MEMORY_REGION(cell, bytes);
        return cell;
    }

    // Frees every unmarked object and clears the marks.
    void sweep();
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
    };
    struct Block {
        std::unique_ptr<std::byte[]> memory;
        std::size_t object_bytes;
    };

    // The cells of one size: those that a sweep has freed, and the rest of the newest page.
    struct Supply {
        FreeCell* free;
        std::byte* unused;
        std::byte* end;
    };

    void* allocate_large(std::size_t bytes);
    void add_page(std::size_t cell_bytes);
    void free_unused_cells();
    bool sweep_page(const Page& page);
    static FreeCell* release(std::byte* cell, std::size_t bytes, FreeCell* next);

    std::array<Supply, largest_cell / sizeof(Value) + 1> supplies_{};
    Pages source_;
    std::vector<Page> pages_;
    std::vector<Block> large_;
    std::size_t allocated_ = 0;
    std::size_t surviving_ = 0;
};

} // namespace chrx
