// Hands out the heap's pages. They come from arenas, which are small at first, since a process may have many engines.
#pragma once

#include "store/large_memory.h"

#include <cstddef>
#include <memory>
#include <vector>

namespace chrx {

class Pages {
public:
    static constexpr std::size_t page_bytes = 16384;

    class Arena;
    struct Page {
        std::byte* memory;
        Arena* arena;
    };

    class Arena {
    public:
        explicit Arena(std::size_t bytes) : bytes_(bytes), memory_(LargeAllocator<std::byte>().allocate(bytes)) {}
        Arena(const Arena&) = delete;
        Arena& operator=(const Arena&) = delete;
        ~Arena() { LargeAllocator<std::byte>().deallocate(memory_, bytes_); }

    private:
        friend class Pages;

        std::size_t bytes_;
        std::byte* memory_;
        std::size_t pages_in_use_ = 0;
        bool is_to_be_freed_ = false;
    };

    Page take();
    // These two allocate nothing.
    void give_back(Page page);
    void free_idle_arenas(std::size_t bytes_to_keep);

private:
    void add_arena();

    std::vector<std::unique_ptr<Arena>> arenas_;
    std::vector<Page> spare_; // has room for every page
    std::size_t bytes_ = 0;
};

} // namespace chrx
