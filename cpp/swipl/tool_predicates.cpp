// The foreign predicates that load plans, and those of the tracer, the profiler and the replay.
// prolog/chrx/runtime/foreign.pl documents them.
#include "swipl/cpp_interface.h"
#include "swipl/services.h"

#include <algorithm>

namespace chrx {
namespace {

bool unify_numbers(const PlTerm& list, const std::vector<std::uint64_t>& numbers) {
    PlTerm_tail tail(list);
    const auto append = [&tail](std::uint64_t number) { return tail.append(PlTerm_integer(number)); };
    return std::all_of(numbers.begin(), numbers.end(), append) && tail.close();
}

} // namespace

// load_plan(+Plan)
PREDICATE(load_plan, 1) {
    services::load_plan(A1.C_);
    return TRUE;
}

// add_variant(+Key, +Number, +Plan)
PREDICATE(add_variant, 3) {
    services::add_variant(A1.C_, A2.as_int64_t(), A3.C_);
    return TRUE;
}

// use_variant(+Key, +Number)
PREDICATE(use_variant, 2) {
    return services::use_variant(A1.C_, A2.as_int64_t());
}

// identifiers(+State, +Key, +Symbol, -Identifiers)
PREDICATE(identifiers, 4) {
    return unify_numbers(A4, services::identifiers(A1.C_, A2.C_, A3.C_));
}

// census(+State, +Key, +Symbol, -Stored, -Peak)
PREDICATE(census, 5) {
    const auto [stored, peak] = services::census(A1.C_, A2.C_, A3.C_);
    return A4.unify_integer(stored) && A5.unify_integer(peak);
}

// native_memory(+State, -Bytes)
PREDICATE(native_memory, 2) {
    return A2.unify_integer(services::native_memory(A1.C_));
}

// start_meter(+State)
PREDICATE(start_meter, 1) {
    services::start_meter(A1.C_);
    return TRUE;
}

// stop_meter(-Nanoseconds)
PREDICATE(stop_meter, 1) {
    return A1.unify_integer(services::stop_meter());
}

// charge_before(+State, +Token)
PREDICATE(charge_before, 2) {
    services::charge_before(A1.C_, A2.as_int64_t());
    return TRUE;
}

// counters(+Key, -Numbers, -Counts)
PREDICATE(counters, 3) {
    const auto [numbers, counts] = services::counters(A1.C_);
    return unify_numbers(A2, numbers) && unify_numbers(A3, counts);
}

} // namespace chrx
