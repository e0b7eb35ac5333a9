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
    const std::uint32_t argument = read_part(part.arguments[0], symbol, functor, path);
    const auto indicator = part.arguments[1].fields("/", 2);
    const std::int64_t arity = indicator[1].integer(1, Assembler::most_registers);
    path.push_back(
        {functor(indicator[0].atom(), arity), static_cast<std::uint32_t>(part.arguments[2].integer(1, arity) - 1)});
    return argument;
}

IndexPlan read_index(const PlanNode& node, const Symbol& symbol, const FunctorMaker& functor) {
    const bool is_array = node.is("array", 1);
    IndexPlan plan{{}, {}, is_array, &symbol.relation->indexes[symbol.indexes.size()], symbol.arity};
    for (const PlanNode& part : (is_array ? node.arguments[0] : node.fields("hash", 1)[0]).items()) {
        plan.positions.push_back(read_part(part, symbol, functor, plan.paths.emplace_back()));
    }
    if (plan.positions.empty() || (is_array && plan.positions.size() > 1)) {
        node.refuse("a hash on some positions, or an array on one");
    }
    if (std::ranges::all_of(plan.paths, &std::vector<Descent>::empty)) {
        plan.paths.clear();
    }
    for (const std::uint32_t position : symbol.promised) {
        if (std::ranges::find(plan.positions, position) != plan.positions.end()) {
            plan.promises.add({{{static_cast<Register>(position), &symbol, position}}});
        }
    }
    return plan;
}

void declare(Symbol& symbol, std::span<const PlanNode> fields, Store& store, const FunctorMaker& functor) {
    const auto indicator = fields[0].fields("/", 2);
    symbol.name = indicator[0].atom();
    symbol.arity = static_cast<Register>(indicator[1].integer(0, Assembler::most_registers - 1));
    symbol.functor = functor(symbol.name, symbol.arity);

    const bool has_promises = fields[1].is("watches", 3);
    const auto watching = fields[1].fields("watches", has_promises ? 3 : 2);
    symbol.promised = has_promises ? positions(watching[2], symbol) : std::vector<std::uint32_t>();
    symbol.watched = positions(watching[0], symbol);
    symbol.wakes_on_both = watching[1].one_of({"younger", "both"}) == 1;

    symbol.has_priorities = fields[4].is("agenda", 2);
    symbol.relation = &store.add_relation(symbol.arity, Assembler::checked(fields[2].items().size()),
                                          symbol.has_priorities && !symbol.watched.empty());
    for (const PlanNode& index : fields[2].items()) {
        symbol.indexes.push_back(read_index(index, symbol, functor));
    }
}

} // namespace

std::unique_ptr<Program> Loader::load_program(const PlanNode& plan) {
    const auto fields = plan.fields("plan", 5);
    auto program = std::make_unique<Program>();
    program->key = fields[1].atom();
    program->module = fields[2].atom();
    program->source = fields[3].atom();
    program->symbols.reserve(fields[4].items().size()); // their indexes point back at them
    program->goals = functor_(program->key, 1);
    for (const PlanNode& declaration : fields[4].items()) {
        Symbol& symbol = program->symbols.emplace_back();
        symbol.program = program.get();
        declare(symbol, declaration.fields("symbol", 5), store_, functor_);
    }
    program->number = programs_loaded_++;
    program->variants.emplace(0, load_code(plan, *program));
    program->use_variant(0);
    return program;
}

std::unique_ptr<Code> Loader::load_code(const PlanNode& plan, const Program& program) {
    const PlanNode& list = plan.fields("plan", 5)[4];
    const auto symbols = list.items();
    auto code = std::make_unique<Code>();
    Assembler assembler(*code, floats_);
    Linkage linkage{assembler, functor_, {}, program, levels_, {}};
    for (const Symbol& symbol : program.symbols) {
        linkage.symbols.emplace(symbol.functor, &symbol);
    }
    if (symbols.size() != program.symbols.size() || symbols.size() != linkage.symbols.size()) {
        list.refuse("each of the program's symbols once");
    }

    std::vector<Positions> entries;
    for (std::size_t number = 0; number < symbols.size(); ++number) {
        entries.push_back(load_symbol(linkage, program.symbols[number], symbols[number].fields("symbol", 5)));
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
