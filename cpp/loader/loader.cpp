#include "loader/loader.h"

#include "loader/symbol_loader.h"

#include <algorithm>

namespace chrx {
namespace {

std::vector<std::uint32_t> positions(const PlanNode& list, const Symbol& symbol) {
    std::vector<std::uint32_t> all;
    for (const PlanNode& position : list.items()) {
        all.push_back(static_cast<std::uint32_t>(position.integer(1, symbol.arity) - 1));
    }
    return all;
}

// A part of a key is an argument's position, or inside(Part, Name/Arity, Position).
std::uint32_t read_part(const PlanNode& part, const Symbol& symbol, const FunctorMaker& functor,
                        std::vector<Descent>& path) {
    if (!part.is("inside", 3)) {
        return static_cast<std::uint32_t>(part.integer(1, symbol.arity) - 1);
    }
    const auto [outer, indicator, position] = part.fields<3>();
    const std::uint32_t argument = read_part(outer, symbol, functor, path);
    const auto [name, arity_field] = indicator.fields<2>("/");
    const std::int64_t arity = arity_field.integer(1, Assembler::most_registers);
    path.push_back({functor(name.atom(), arity), static_cast<std::uint32_t>(position.integer(1, arity) - 1)});
    return argument;
}

IndexPlan read_index(const PlanNode& node, const Symbol& symbol, const FunctorMaker& functor) {
    const bool is_array = node.is("array", 1);
    IndexPlan plan{{}, {}, is_array, &symbol.relation->indexes[symbol.indexes.size()], symbol.arity};
    for (const PlanNode& part : node.field(is_array ? "array" : "hash").items()) {
        plan.positions.push_back(read_part(part, symbol, functor, plan.paths.emplace_back()));
    }
    if (plan.positions.empty() || (is_array && plan.positions.size() > 1)) {
        node.refuse("a hash on some positions, or an array on one");
    }
    if (std::ranges::all_of(plan.paths, &std::vector<Descent>::empty)) {
        plan.paths.clear();
    }
    for (const std::uint32_t position : symbol.declared_ground) {
        if (std::ranges::find(plan.positions, position) != plan.positions.end()) {
            plan.mode_checks.add({{{static_cast<Register>(position), &symbol, position}}});
        }
    }
    return plan;
}

void read_watches(Symbol& symbol, const PlanNode& watches) {
    const auto read = [&symbol](const PlanNode& watched, const PlanNode& who_wakes) {
        symbol.watched = positions(watched, symbol);
        symbol.wakes_on_both = who_wakes.one_of({"younger", "both"}) == 1;
    };
    if (watches.is("watches", 3)) {
        const auto [watched, who_wakes, ground] = watches.fields<3>();
        symbol.declared_ground = positions(ground, symbol);
        read(watched, who_wakes);
    } else {
        const auto [watched, who_wakes] = watches.fields<2>("watches");
        read(watched, who_wakes);
    }
}

void declare(Symbol& symbol, const PlanNode& declaration, Store& store, const FunctorMaker& functor) {
    const auto [indicator, watches, indexes, ports, items] = declaration.fields<5>("symbol");
    const auto [name, arity] = indicator.fields<2>("/");
    symbol.name = name.atom();
    symbol.arity = static_cast<Register>(arity.integer(0, Assembler::most_registers - 1));
    symbol.functor = functor(symbol.name, symbol.arity);
    read_watches(symbol, watches);
    symbol.has_priorities = items.is("agenda", 2);
    symbol.relation = &store.add_relation(symbol.arity, Assembler::checked(indexes.items().size()),
                                          symbol.has_priorities && !symbol.watched.empty());
    for (const PlanNode& index : indexes.items()) {
        symbol.indexes.push_back(read_index(index, symbol, functor));
    }
}

} // namespace

std::unique_ptr<Program> Loader::load_program(const PlanNode& plan) {
    const auto [version, key, module, source, symbols] = plan.fields<5>("plan");
    auto program = std::make_unique<Program>();
    program->key = key.atom();
    program->module = module.atom();
    program->source = source.atom();
    program->symbols.reserve(symbols.items().size()); // their indexes point back at them
    program->goals = functor_(program->key, 1);
    for (const PlanNode& declaration : symbols.items()) {
        Symbol& symbol = program->symbols.emplace_back();
        symbol.program = program.get();
        declare(symbol, declaration, store_, functor_);
    }
    program->number = programs_loaded_++;
    program->variants.emplace(0, load_code(plan, *program));
    program->use_variant(0);
    return program;
}

std::unique_ptr<Code> Loader::load_code(const PlanNode& plan, const Program& program) {
    const auto [version, key, module, source, list] = plan.fields<5>("plan");
    const auto& symbols = list.items();
    auto code = std::make_unique<Code>();
    Assembler assembler(*code, floats_);
    Linkage linkage{assembler, functor_, {}, &program, levels_, procedures_, program.variants.empty(), {}};
    for (const Symbol& symbol : program.symbols) {
        linkage.symbols.emplace(symbol.functor, &symbol);
    }
    if (symbols.size() != program.symbols.size() || symbols.size() != linkage.symbols.size()) {
        list.refuse("each of the program's symbols once");
    }

    std::vector<Positions> entries;
    for (std::size_t number = 0; number < symbols.size(); ++number) {
        entries.push_back(load_symbol(linkage, program.symbols[number], symbols[number]));
    }
    assembler.finish();
    for (std::size_t number = 0; number < symbols.size(); ++number) {
        code->entries.push_back(entries_at(*code, program.symbols[number], entries[number]));
    }
    if (!program.variants.empty() && code->task_heads != program.variants.at(0)->task_heads) {
        list.refuse("the same tasks as in the program's own plan");
    }
    return code;
}

} // namespace chrx
