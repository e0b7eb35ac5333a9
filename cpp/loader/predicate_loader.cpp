// The part of Loader that makes the code of a predicate: its index, and then its clauses.

#include "loader/loader.h"
#include "loader/occurrence_loader.h"

namespace chrx {
namespace {

std::optional<std::uint64_t> read_key(const PlanNode& node, const FunctorMaker& functor) {
    if (node.is("any", 0)) {
        return std::nullopt;
    }
    if (node.is("/", 2)) {
        const auto [name, arity] = node.fields<2>();
        return key_of(functor(name.atom(), arity.integer(0, UINT32_MAX)));
    }
    const PlanNode& constant = node.field("constant");
    return constant.type == PlanNode::Type::Float ? ClauseIndex::key_of_float(constant.real) : constant.value.bits();
}

void read_column(const PlanNode& column, Register arity, const FunctorMaker& functor, ClauseIndex& index) {
    const auto [argument, positions, key_list] = column.fields<3>("column");
    std::vector<std::uint32_t> path{static_cast<std::uint32_t>(argument.integer(1, arity))};
    for (const PlanNode& position : positions.items()) {
        path.push_back(static_cast<std::uint32_t>(position.integer(1, UINT32_MAX) - 1));
    }
    std::vector<std::optional<std::uint64_t>> keys;
    for (const PlanNode& key : key_list.items()) {
        keys.push_back(read_key(key, functor));
    }
    if (keys.size() != index.starts.size()) {
        key_list.refuse("a key for each clause");
    }
    index.add_column(path, keys);
}

} // namespace

std::unique_ptr<Code> Loader::load_predicate(const PlanNode& plan, Register arity) {
    const auto [version, columns, clause_list] = plan.fields<3>("predicate");
    const auto& clauses = clause_list.items();
    auto code = std::make_unique<Code>();
    Assembler assembler(*code, floats_);
    Linkage linkage{assembler, functor_, {}, nullptr, levels_, procedures_, false, {}};
    const Label failure = assembler.label();
    const bool has_index = clauses.size() > 1;
    if (has_index) {
        code->clauses.starts.resize(Assembler::checked(clauses.size()));
        for (const PlanNode& column : columns.items()) {
            read_column(column, arity, functor_, code->clauses);
        }
        assembler.emit(Op::first_clause).clauses = &code->clauses;
    }
    for (std::size_t number = 0; number < clauses.size(); ++number) {
        if (has_index) {
            code->clauses.starts[number] = static_cast<std::int32_t>(assembler.position());
        }
        OccurrenceLoader(linkage, {failure, failure, true, Mode::Plain})
            .load_clause(clauses[number], arity, has_index ? std::optional<Register>(number) : std::nullopt);
    }
    assembler.place(failure);
    assembler.emit(Op::fail);
    assembler.finish();
    return code;
}

} // namespace chrx
