// How a foreign predicate is defined with the C interface, and how it reads its arguments. The functions that read an
// argument raise the usual Prolog error if it is of the wrong type.
#pragma once

#include "swipl/calls.h"
#include "swipl/runtime.h"

#include <cstddef>
#include <cstdint>
#include <utility>

namespace chrx {

inline void define(const char* name, int arity, foreign_t (*function)(term_t, int, control_t), int flags = 0) {
    PL_register_foreign_in_module("chrx_foreign", name, arity, reinterpret_cast<pl_function_t>(function),
                                  flags | PL_FA_VARARGS | PL_FA_NOTRACE);
}

template <class... Terms> constexpr int arity_of(bool (* /*predicate*/)(Terms...)) {
    return sizeof...(Terms);
}

template <auto predicate, std::size_t... positions>
bool call_with_arguments([[maybe_unused]] term_t first, std::index_sequence<positions...> /*all*/) {
    return predicate((first + positions)...);
}

// Defines a deterministic predicate by a function that has a term_t parameter for each of its arguments.
template <auto predicate> void define(const char* name) {
    define(name, arity_of(predicate), [](term_t first, int /*arity*/, control_t /*control*/) -> foreign_t {
        using Positions = std::make_index_sequence<arity_of(predicate)>;
        return guarded([first] { return call_with_arguments<predicate>(first, Positions()); }) ? TRUE : FALSE;
    });
}

inline atom_t atom_in(term_t term) {
    atom_t atom = 0;
    check(PL_get_atom_ex(term, &atom));
    return atom;
}

inline std::uint64_t number_in(term_t term) {
    std::int64_t number = 0;
    check(PL_get_int64_ex(term, &number));
    return static_cast<std::uint64_t>(number);
}

inline const Symbol& symbol_in(const Program& program, term_t number) {
    const std::uint64_t position = number_in(number) - 1;
    check(position < program.symbols.size() || PL_existence_error("chr_constraint", number));
    return program.symbols[position];
}

// Each engine loads a plan when it first calls one of its constraints.
inline Program& program_in(Runtime& runtime, term_t key) {
    if (Program* program = runtime.find(atom_in(key))) {
        return *program;
    }
    static const Builtin program_plan("program_plan", 2, "chrx_programs");
    const References arguments(2);
    check(PL_put_term(arguments[0], key));
    check(program_plan.call(arguments[0]) || PL_existence_error("chr_program", key));
    return runtime.load(arguments[1]);
}

} // namespace chrx
