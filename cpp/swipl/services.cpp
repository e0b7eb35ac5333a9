#include "swipl/services.h"

#include "swipl/definition.h"
#include "swipl/entry.h"
#include "swipl/enumeration.h"
#include "vm/activations.h"

#include <map>
#include <utility>

namespace chrx::services {

void load_plan(term_t plan) {
    Runtime::current().load(plan);
}

void add_variant(term_t key, std::size_t number, term_t plan) {
    Runtime& runtime = Runtime::current();
    runtime.add_variant(program_in(runtime, key), number, plan);
}

bool use_variant(term_t key, std::size_t number) {
    Runtime& runtime = Runtime::current();
    Program& program = program_in(runtime, key);
    if (!program.variants.contains(number)) {
        return false;
    }
    program.use_variant(number);
    runtime.note_observers();
    return true;
}

std::vector<std::uint64_t> identifiers(term_t state, term_t key, term_t symbol) {
    Runtime& runtime = Runtime::current();
    const Relation& relation = *symbol_in(program_in(runtime, key), symbol).relation;
    const Entry entry(runtime, state);
    std::vector<std::uint64_t> births;
    for (Constraint* next = relation.newest; next != nullptr; next = next->all.older) {
        births.push_back(next->birth);
    }
    return births;
}

Census census(term_t state, term_t key, term_t symbol) {
    Runtime& runtime = Runtime::current();
    const Relation& relation = *symbol_in(program_in(runtime, key), symbol).relation;
    const Entry entry(runtime, state);
    return {relation.size, relation.peak};
}

std::size_t native_memory(term_t state) {
    Runtime& runtime = Runtime::current();
    const Entry entry(runtime, state);
    return runtime.collection_policy.collect_fully();
}

void start_meter(term_t state) {
    Runtime& runtime = Runtime::current();
    const Entry entry(runtime, state);
    for (const auto& [key, program] : runtime.programs) {
        for (const Symbol& symbol : program->symbols) {
            symbol.relation->peak = symbol.relation->size;
        }
        for (const auto& [variant, code] : program->variants) {
            for (auto& [number, count] : code->counters) {
                count = 0;
            }
        }
    }
    runtime.machine.meter().start();
}

std::uint64_t stop_meter() {
    return Runtime::current().machine.meter().stop();
}

void charge_before(term_t state, std::uint64_t token) {
    Runtime& runtime = Runtime::current();
    const Entry entry(runtime, state);
    runtime.machine.charge_caller(token);
}

Counters counters(term_t key) {
    Counters all;
    for (const auto& [variant, code] : program_in(Runtime::current(), key).variants) {
        for (const auto& [number, count] : code->counters) {
            all.numbers.push_back(number);
            all.counts.push_back(count);
        }
    }
    return all;
}

std::optional<Rule> rule_in_progress(term_t state, term_t active) {
    Runtime& runtime = Runtime::current();
    const Entry entry(runtime, state);
    std::optional<Activation> innermost;
    visit_activations(runtime.machine, runtime.store, [&](Activation activation) {
        innermost = activation;
        return false;
    });
    if (!innermost) {
        return std::nullopt;
    }
    const Symbol& symbol = *innermost->place->active;
    put_constraint(entry.workspace(), active, symbol, innermost->arguments);
    return Rule{static_cast<atom_t>(symbol.program->key), innermost->place->rule};
}

std::optional<Rule> latest_last_goal() {
    const LastGoals& goals = Runtime::current().last_goals;
    if (goals.latest_rule <= 0) {
        return std::nullopt;
    }
    return Rule{static_cast<atom_t>(goals.latest_program), goals.latest_rule};
}

std::vector<Count> activations_by_rule() {
    const Runtime& runtime = Runtime::current();
    std::map<std::pair<const Program*, std::int64_t>, std::size_t> by_rule;
    visit_activations(runtime.machine, runtime.store, [&](Activation activation) {
        ++by_rule[{activation.place->active->program, activation.place->rule}];
        return true;
    });
    std::vector<Count> counts;
    for (const auto& [rule, count] : by_rule) {
        const auto [program, number] = rule;
        counts.push_back({static_cast<atom_t>(program->key), number, count});
    }
    return counts;
}

std::vector<Count> constraints_by_symbol() {
    std::vector<Count> counts;
    for (const auto& [key, program] : Runtime::current().programs) {
        std::int64_t number = 0;
        for (const Symbol& symbol : program->symbols) {
            counts.push_back({key, ++number, symbol.relation->size});
        }
    }
    return counts;
}

} // namespace chrx::services
