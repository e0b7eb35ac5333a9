#include "swipl/reports.h"

#include "swipl/calls.h"
#include "swipl/cpp_interface.h"
#include "swipl/services.h"

#include <algorithm>

namespace chrx {
namespace {

// Appends Name(Key, Number, Count) for each of the counts, from the last to the first.
void append_counts(PlTerm_tail& list, const char* name, const std::vector<services::Count>& counts) {
    std::for_each(counts.rbegin(), counts.rend(), [&](const services::Count& next) {
        const PlTermv arguments{PlTerm_atom(PlAtom(next.key)), PlTerm_integer(next.number), PlTerm_integer(next.count)};
        check(list.append(PlCompound(name, arguments)));
    });
}

bool unify_rule(const PlTerm& key, const PlTerm& number, const std::optional<services::Rule>& rule) {
    return rule && key.unify_atom(PlAtom(rule->key)) && number.unify_integer(rule->number);
}

} // namespace

// rule_in_progress(+State, -Key, -Rule, -Active)
PREDICATE(rule_in_progress, 4) {
    const PlTerm_var active;
    return unify_rule(A2, A3, services::rule_in_progress(A1.C_, active.C_)) && A4.unify_term(active);
}

// latest_last_goal(-Key, -Rule)
PREDICATE(latest_last_goal, 2) {
    return unify_rule(A1, A2, services::latest_last_goal());
}

// The predicate store_overflow/1 raises the error, so it never returns.
void raise_store_overflow() {
    static const Builtin store_overflow("store_overflow", 1, "chrx_errors");
    const PlTerm_var counts;
    PlTerm_tail tail(counts);
    append_counts(tail, "stored", services::constraints_by_symbol());
    append_counts(tail, "in_progress", services::activations_by_rule());
    check(tail.close() && store_overflow.call(counts.C_));
    raise_error("damaged_state");
}

} // namespace chrx
