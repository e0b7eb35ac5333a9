// Memory in large blocks. Touching a new page costs more than many firings do, so these ask the system for huge pages.
// They also go straight back to it when they are freed.
#pragma once

#include <cstddef>
#include <vector>

namespace chrx {

constexpr std::size_t huge_page_bytes = std::size_t{1} << 21U;

void* allocate_large(std::size_t bytes);
void free_large(void* memory, std::size_t bytes);

template <class T> struct LargeAllocator {
    using value_type = T;

    LargeAllocator() = default;
    template <class U> explicit LargeAllocator(const LargeAllocator<U>& /*other*/) {}

    T* allocate(std::size_t count) {
        return static_cast<T*>(
            bytes(count) >= huge_page_bytes ? allocate_large(bytes(count)) : operator new(bytes(count)));
    }
    void deallocate(T* memory, std::size_t count) {
        if (bytes(count) >= huge_page_bytes) {
            free_large(memory, bytes(count));
        } else {
            operator delete(memory);
        }
    }

    bool operator==(const LargeAllocator&) const = default;

private:
    // NOLINTNEXTLINE(bugprone-sizeof-expression): T may well be a pointer
    static std::size_t bytes(std::size_t count) { return count * sizeof(T); }
};

template <class T> using LargeVector = std::vector<T, LargeAllocator<T>>;

template <class T> [[gnu::noinline, gnu::cold]] void grow(LargeVector<T>& vector) {
    vector.reserve(2 * vector.size() + 8);
}

// After this the compiler leaves out the slow case of a push_back(), which would cost the fast case its registers.
template <class T> [[gnu::always_inline]] inline void make_room(LargeVector<T>& vector) {
    if (vector.size() == vector.capacity()) {
        grow(vector);
    }
    if (vector.size() == vector.capacity()) {
        __builtin_unreachable();
    }
}

} // namespace chrx
