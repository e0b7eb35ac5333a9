// A call of a builtin from a predicate that runs in the engine. There are three ways to run it, which are tried in
// turn:
//
// 1. The engine has code of its own for the usual cases of the builtins in the list below.
// 2. If the arguments fit the call's modes, Prolog runs the builtin at once, and the engine keeps its place.
// 3. Otherwise the call is a goal for Prolog like any other.

#pragma once

#include "store/value.h"

#include <cstdint>
#include <vector>

namespace chrx {

// Each line has the function in vm/builtins.h, and the name and the arity by which a plan calls it.
// clang-format off
#define CHRX_BUILTINS(X)                                                                                               \
    X(functor, "functor", 3)                                                                                           \
    X(arg, "arg", 3)                                                                                                   \
    X(univ, "=..", 2)                                                                                                  \
    X(length, "length", 2)                                                                                             \
    X(is_list, "is_list", 1)                                                                                           \
    X(compare, "compare", 3)                                                                                           \
    X(msort, "msort", 2)                                                                                               \
    X(sort, "sort", 2)                                                                                                 \
    X(keysort, "keysort", 2)                                                                                           \
    X(copy_term, "copy_term", 2)                                                                                       \
    X(copy_term_nat, "copy_term_nat", 2)                                                                               \
    X(term_variables, "term_variables", 2)                                                                             \
    X(qualify, "qualify", 3)                                                                                           \
    X(add_to_bag, "add_to_bag", 2)                                                                                     \
    X(replace_in_bag, "replace_in_bag", 2)                                                                             \
    X(bag_contents, "bag_contents", 3)
// clang-format on

struct BuiltinCall {
#define CHRX_ENUMERATOR(function, name, arity) function,
    enum class Native : std::uint8_t { CHRX_BUILTINS(CHRX_ENUMERATOR) none };
#undef CHRX_ENUMERATOR

    enum class Mode : std::uint8_t {
        Any,    // the builtin only reads it
        Ground, // it has to be ground
        Either, // it has to be ground or unbound, and is an output if it is unbound
    };

    Native native = Native::none;
    Functor functor{};
    std::vector<Mode> modes; // empty if Prolog cannot run it at once
};

} // namespace chrx
