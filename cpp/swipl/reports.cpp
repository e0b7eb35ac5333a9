#include "swipl/reports.h"

#include "swipl/definition.h"
#include "swipl/entry.h"
#include "swipl/enumeration.h"
#include "vm/activations.h"

#include <map>
#include <optional>

namespace chrx {
namespace {

// Puts Name(Key, Number, Count) in front of the list.
void add_count(term_t list, const char* name, const Program& program, std::int64_t number, std::int64_t count) {
    const References element(1);
    check(PL_unify_term(element[0], PL_FUNCTOR_CHARS, name, 3, PL_ATOM, static_cast<atom_t>(program.key), PL_INT64,
                        number, PL_INT64, count) &&
          PL_cons_list(list, element[0], list));
}

bool rule_in_progress(term_t arguments) {
    Runtime& runtime = Runtime::current();
    const Entry entry(runtime, arguments);
    std::optional<Activation> innermost;
    visit_activations(runtime.machine, runtime.store, [&](Activation activation) {
        innermost = activation;
        return false;
    });
    if (!innermost) {
        return false;
    }
    const Symbol& active = *innermost->place->active;
    const References constraint(1);
    put_constraint(entry.workspace(), constraint[0], active, innermost->arguments);
    return PL_unify_atom(arguments + 1, static_cast<atom_t>(active.program->key)) &&
           PL_unify_int64(arguments + 2, innermost->place->rule) && PL_unify(arguments + 3, constraint[0]);
}

bool latest_last_goal(term_t arguments) {
    const LastGoals& goals = Runtime::current().last_goals;
    return goals.latest_rule > 0 && PL_unify_atom(arguments, static_cast<atom_t>(goals.latest_program)) &&
           PL_unify_int64(arguments + 1, goals.latest_rule);
}

} // namespace

void raise_store_overflow(Runtime& runtime) {
    static const Builtin store_overflow("store_overflow", 1, "chrx_errors");
    std::map<std::pair<const Program*, std::int64_t>, std::int64_t> in_progress;
    visit_activations(runtime.machine, runtime.store, [&](Activation activation) {
        ++in_progress[{activation.place->active->program, activation.place->rule}];
        return true;
    });
    const References counts(1);
    check(PL_put_nil(counts[0]));
    for (const auto& [rule, count] : in_progress) {
        add_count(counts[0], "in_progress", *rule.first, rule.second, count);
    }
    for (const auto& [key, program] : runtime.programs) {
        std::int64_t number = 0;
        for (const Symbol& symbol : program->symbols) {
            add_count(counts[0], "stored", *program, ++number, static_cast<std::int64_t>(symbol.relation->size));
        }
    }
    check(store_overflow.call(counts[0]));
    raise_error("damaged_state");
}

void define_report_predicates() {
    define("rule_in_progress", 4, deterministic<rule_in_progress>);
    define("latest_last_goal", 2, deterministic<latest_last_goal>);
}

} // namespace chrx
