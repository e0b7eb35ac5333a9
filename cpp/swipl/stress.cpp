#include "swipl/stress.h"

#ifdef CHRX_STRESS

#include "swipl/definition.h"

#include <atomic>
#include <cstdint>

namespace chrx {
namespace {

// The allowance is counted in bytes of stack.
constexpr std::int64_t least_cost = std::int64_t{1} << 17U;
constexpr std::int64_t full_allowance = 1000 * least_cost;
constexpr std::int64_t earned_by_a_call = least_cost / 1000;

std::atomic<std::int64_t> allowance = full_allowance;

// Builtin cannot be used here, as it is what calls stress().
void run(const char* name, int arity, term_t arguments) {
    static predicate_t sig_atomic = PL_predicate("sig_atomic", 1, "system");
    const References goal(1);
    check(PL_cons_functor_v(goal[0], functor_named(name, arity), arguments) &&
          PL_call_predicate(nullptr, PL_Q_NODEBUG | PL_Q_PASS_EXCEPTION, sig_atomic, goal[0]));
}

std::int64_t bytes_of(const char* statistic) {
    const References arguments(2);
    std::int64_t bytes = 0;
    check(PL_put_atom_chars(arguments[0], statistic));
    run("statistics", 2, arguments[0]);
    check(PL_get_int64(arguments[1], &bytes));
    return bytes;
}

// More references than the local stack has room for make Prolog allocate its stacks anew. The margin covers the query
// that asks for the statistics, which counts as used.
void shift_stacks() {
    constexpr std::int64_t margin = 4096;
    run("trim_stacks", 0, 0);
    const std::int64_t room = bytes_of("local") - bytes_of("localused");
    const References overflow(static_cast<std::size_t>(room + margin) / sizeof(term_t));
}

bool renew_stress() {
    allowance = full_allowance;
    return true;
}

} // namespace

void stress() {
    if ((allowance += earned_by_a_call) < 0 || PL_exception(nullptr) != 0) {
        return;
    }
    // The collection comes first, since any new term could cover the place that a dangling reference points at.
    run("garbage_collect", 0, 0);
    allowance -= least_cost + bytes_of("globalused") + bytes_of("localused") + bytes_of("trailused");
    shift_stacks();
}

void define_stress_predicates() {
    define<renew_stress>("renew_stress");
}

} // namespace chrx

#endif
