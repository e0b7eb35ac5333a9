// SWI-Prolog's C++ interface, for the code that is not on the path of a running rule.
//
// The header of SWI-Prolog 9.0.4 is not valid C++20, so CMakeLists.txt compiles the files that include this one as
// C++17. They reach the engine, whose headers need C++20, through services.h.
//
// The interface has changed since 9.0.4, and these files use only the part that all versions share:
//
// - A unification that fails throws PlFail in 9.0.4, and returns false in later versions. So its result is returned
//   from the predicate, or else given to check(), and nothing else may depend on it.
// - The C handle inside a wrapper is its member `C_`, since 9.0.4 has no unwrap().
// - PlQuery and PlCall are not used, because every call into Prolog has to go through calls.h.
#pragma once

#define PROLOG_MODULE "chrx_foreign"
#include <SWI-cpp2.h>
