// SWI-Prolog's C interface, and the few conveniences that the files here share. The C++ interface is of no use: in
// SWI-Prolog 9.0.4, SWI-cpp2.h is not valid C++20.
#pragma once

#include <SWI-Prolog.h>

#include <cstddef>
#include <cstdint>
#include <initializer_list>

namespace chrx {

// Unwinds to the foreign predicate, which returns to a Prolog that has an exception pending.
struct PrologException {};

// Raises error(Formal, _), where Formal is chrx(Name) or chrx(Name(Arguments...)).
[[noreturn]] void raise_error(const char* name, std::initializer_list<term_t> arguments = {});

// For calls that can only fail by an exception, or because the engine's state was tampered with.
inline void check(bool succeeded) {
    if (!succeeded) [[unlikely]] {
        if (PL_exception(nullptr) != 0) {
            throw PrologException();
        }
        raise_error("damaged_state");
    }
}

// For calls that may simply fail.
inline bool succeeds(bool succeeded) {
    if (!succeeded && PL_exception(nullptr) != 0) {
        throw PrologException();
    }
    return succeeded;
}

// Consecutive term references, given back at the end of the scope.
class References {
public:
    explicit References(std::size_t count) : first_(PL_new_term_refs(static_cast<int>(count))) { check(first_ != 0); }
    References(const References&) = delete;
    References& operator=(const References&) = delete;
    ~References() { PL_reset_term_refs(first_); }

    term_t operator[](std::size_t number) const { return first_ + number; }

private:
    term_t first_;
};

// Text that Prolog converts in this scope is freed at its end.
class TextBuffers {
public:
    TextBuffers() { PL_mark_string_buffers(&mark_); }
    TextBuffers(const TextBuffers&) = delete;
    TextBuffers& operator=(const TextBuffers&) = delete;
    ~TextBuffers() { PL_release_string_buffers_from_mark(mark_); }

private:
    buf_mark_t mark_ = 0;
};

inline functor_t functor_named(const char* name, std::size_t arity) {
    return PL_new_functor(PL_new_atom(name), arity);
}

} // namespace chrx
