// SWI-Prolog's C interface, and the few conveniences that the files here share. The predicates that run rules use this
// interface, because it lets them reuse term references. The others use the C++ interface; see cpp_interface.h.
//
// A Prolog exception is raised at once, and is then pending in Prolog. A C++ exception carries control from there to
// the foreign predicate, which returns false. No C++ exception may get past a foreign predicate.
#pragma once

#include <SWI-Prolog.h>

#include <array>
#include <cstddef>
#include <cstdint>
#include <initializer_list>

namespace chrx {

// Unwinds to the foreign predicate, while a Prolog exception is pending. It throws what PREDICATE catches.
[[noreturn]] void unwind_to_prolog();

// For use in a handler. Makes sure that a Prolog exception is pending for the C++ exception that has been caught.
void pass_exception_to_prolog();

// Runs the body of a foreign predicate that is not defined by PREDICATE.
template <class Body> bool guarded(Body body) {
    try {
        return body();
    } catch (...) {
        pass_exception_to_prolog();
        return false;
    }
}

// Raises error(Formal, _), where Formal is chrx(Name) or chrx(Name(Arguments...)).
[[noreturn]] void raise_error(const char* name, std::initializer_list<term_t> arguments = {});

// For calls that can only fail by an exception, or because the engine's state was tampered with.
inline void check(bool succeeded) {
    if (!succeeded) [[unlikely]] {
        if (PL_exception(nullptr) != 0) {
            unwind_to_prolog();
        }
        raise_error("damaged_state");
    }
}

// For calls that may simply fail.
inline bool succeeds(bool succeeded) {
    if (!succeeded && PL_exception(nullptr) != 0) {
        unwind_to_prolog();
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

// The references from `first` on, to be given names by a structured binding.
template <std::size_t count> std::array<term_t, count> consecutive(term_t first) {
    std::array<term_t, count> all{};
    for (term_t& reference : all) {
        reference = first++;
    }
    return all;
}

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

inline module_t system_module() {
    static module_t module = PL_new_module(PL_new_atom("system"));
    return module;
}

// A kind of blob that points at memory of the engine's.
inline PL_blob_t blob_type(const char* name, int (*release)(atom_t)) {
    PL_blob_t fields{};
    fields.magic = PL_BLOB_MAGIC;
    fields.flags = PL_BLOB_NOCOPY;
    fields.name = name;
    fields.release = release;
    return fields;
}

inline functor_t functor_named(const char* name, std::size_t arity) {
    return PL_new_functor(PL_new_atom(name), arity);
}

} // namespace chrx
