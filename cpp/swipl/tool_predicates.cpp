#include "swipl/tool_predicates.h"

#include "swipl/definition.h"
#include "swipl/entry.h"

#include <algorithm>
#include <vector>

namespace chrx {
namespace {

bool add_variant(term_t arguments) {
    Runtime& runtime = Runtime::current();
    runtime.add_variant(program_in(runtime, arguments), number_in(arguments + 1), arguments + 2);
    return true;
}

bool use_variant(term_t arguments) {
    Program& program = program_in(Runtime::current(), arguments);
    const std::uint64_t variant = number_in(arguments + 1);
    if (program.variants.contains(variant)) {
        program.use_variant(variant);
    }
    return program.variants.contains(variant);
}

bool unify_numbers(term_t list, const std::vector<std::uint64_t>& numbers) {
    const References parts(2);
    check(PL_put_term(parts[0], list));
    return std::ranges::all_of(
               numbers,
               [&](std::uint64_t number) { return PL_put_uint64(parts[1], number) && append(parts[0], parts[1]); }) &&
           PL_unify_nil(parts[0]);
}

bool identifiers(term_t arguments) {
    Runtime& runtime = Runtime::current();
    const Symbol& symbol = symbol_in(program_in(runtime, arguments + 1), arguments + 2);
    const Entry entry(runtime, arguments);
    std::vector<std::uint64_t> births;
    for (Constraint* next = symbol.relation->newest; next != nullptr; next = next->all.older) {
        births.push_back(next->birth);
    }
    return unify_numbers(arguments + 3, births);
}

bool census(term_t arguments) {
    Runtime& runtime = Runtime::current();
    const Relation& relation = *symbol_in(program_in(runtime, arguments + 1), arguments + 2).relation;
    const Entry entry(runtime, arguments);
    return PL_unify_uint64(arguments + 3, relation.size) && PL_unify_uint64(arguments + 4, relation.peak);
}

bool start_meter(term_t arguments) {
    Runtime& runtime = Runtime::current();
    const Entry entry(runtime, arguments);
    for (const auto& [key, program] : runtime.programs) {
        for (const Symbol& symbol : program->symbols) {
            symbol.relation->peak = symbol.relation->size;
        }
        for (const auto& [number, code] : program->variants) {
            for (auto& [name, count] : code->counters) {
                count = 0;
            }
        }
    }
    runtime.machine.meter().start();
    return true;
}

bool stop_meter(term_t arguments) {
    return PL_unify_uint64(arguments, Runtime::current().machine.meter().stop());
}

bool charge_before(term_t arguments) {
    Runtime& runtime = Runtime::current();
    const Entry entry(runtime, arguments);
    runtime.machine.charge_caller(number_in(arguments + 1));
    return true;
}

bool counters(term_t arguments) {
    std::vector<std::uint64_t> names;
    std::vector<std::uint64_t> counts;
    for (const auto& [number, code] : program_in(Runtime::current(), arguments).variants) {
        for (const auto& [name, count] : code->counters) {
            names.push_back(name);
            counts.push_back(count);
        }
    }
    return unify_numbers(arguments + 1, names) && unify_numbers(arguments + 2, counts);
}

} // namespace

void define_tool_predicates() {
    define("add_variant", 3, deterministic<add_variant>);
    define("use_variant", 2, deterministic<use_variant>);
    define("identifiers", 4, deterministic<identifiers>);
    define("census", 5, deterministic<census>);
    define("start_meter", 1, deterministic<start_meter>);
    define("stop_meter", 1, deterministic<stop_meter>);
    define("charge_before", 2, deterministic<charge_before>);
    define("counters", 3, deterministic<counters>);
}

} // namespace chrx
