// How a foreign predicate is defined, and how it reads and writes its arguments.
#pragma once

#include "swipl/calls.h"
#include "swipl/runtime.h"

#include <cstdint>
#include <exception>

namespace chrx {

// No C++ exception gets past this.
template <class Body> bool guarded(Body body) {
    try {
        return body();
    } catch (const PrologException&) {
        return false;
    } catch (const std::exception&) {
        return PL_resource_error("memory");
    }
}

template <bool (*predicate)(term_t)> foreign_t deterministic(term_t arguments, int /*arity*/, control_t /*control*/) {
    return guarded([arguments] { return predicate(arguments); }) ? TRUE : FALSE;
}

inline void define(const char* name, int arity, foreign_t (*function)(term_t, int, control_t), int flags = 0) {
    PL_register_foreign_in_module("chrx_foreign", name, arity, reinterpret_cast<pl_function_t>(function),
                                  flags | PL_FA_VARARGS | PL_FA_NOTRACE);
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

inline bool append(term_t tail, term_t element) {
    const References head(1);
    return PL_unify_list(tail, head[0], tail) && PL_unify(head[0], element);
}

} // namespace chrx
