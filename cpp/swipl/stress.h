// The stress mode, which the build option CHRX_STRESS turns on. At each call into Prolog it collects Prolog's garbage
// and moves its stacks, so that a dangling term reference does its harm at once, and not once in a million runs.
//
// A collection takes time in proportion to the stacks, and some tests make millions of calls. So each collection spends
// from an allowance, which lasts for about a thousand calls on small stacks. After that only some calls are stressed,
// until the predicate chrx_foreign:renew_stress/0 fills the allowance again. The test runner calls it before each test.
#pragma once

namespace chrx {

#ifdef CHRX_STRESS
void stress();
void define_stress_predicates();
#else
inline void stress() {}
inline void define_stress_predicates() {}
#endif

} // namespace chrx
