#include "swipl/plan_reader.h"

namespace chrx {
namespace {

constexpr int deepest_plan = 1000;
constexpr std::size_t largest_plan = 10'000'000;

// Empty for a blob.
std::string text_of(atom_t atom) {
    const TextBuffers buffers;
    std::size_t length = 0;
    char* text = nullptr;
    return PL_atom_mbchars(atom, &length, &text, REP_UTF8) ? std::string(text, length) : std::string();
}

void require_version(term_t plan) {
    const References versions(2);
    std::int64_t version = 0;
    if (!PL_get_arg(1, plan, versions[0]) || !PL_is_integer(versions[0])) {
        throw PlanError("expected plan(Version, ...)");
    }
    if (!PL_get_int64(versions[0], &version) || version != plan_version) {
        check(PL_put_int64(versions[1], plan_version));
        raise_error("plan_version", {versions[0], versions[1]});
    }
}

} // namespace

PlanNode PlanReader::read(term_t plan) {
    require_version(plan);
    if (!PL_is_acyclic(plan)) {
        throw PlanError("it is cyclic");
    }
    nodes_left_ = largest_plan;
    return read(plan, 0);
}

PlanNode PlanReader::read(term_t term, int depth) {
    if (depth > deepest_plan || nodes_left_-- == 0) {
        throw PlanError("it is more than 1,000 levels deep, or has more than 10,000,000 nodes");
    }
    const References part(2);
    PlanNode node;
    atom_t name = 0;
    std::size_t arity = 0;
    std::int64_t integer = 0;
    if (PL_is_integer(term) && PL_get_int64(term, &integer) && Value::fits(integer)) {
        node.value = Value::of_integer(integer);
    } else if (PL_is_float(term) && PL_get_float(term, &node.real)) {
        node.type = PlanNode::Type::Float;
    } else if (PL_get_atom(term, &name)) {
        node.value = atoms_.hold(name);
        node.name = name == ATOM_nil ? "[]" : text_of(name);
    } else if (PL_is_pair(term)) {
        node.type = PlanNode::Type::List;
        check(PL_put_term(part[1], term));
        while (PL_get_list(part[1], part[0], part[1])) {
            node.arguments.push_back(read(part[0], depth + 1));
        }
        if (!PL_get_nil(part[1])) {
            throw PlanError("a list does not end in []");
        }
    } else if (PL_get_compound_name_arity(term, &name, &arity) && arity > 0) {
        node.type = PlanNode::Type::Compound;
        node.value = atoms_.hold(name);
        node.name = text_of(name);
        for (std::size_t position = 1; PL_get_arg(position, term, part[0]); ++position) {
            const bool is_literal = node.name == "literal" && arity == 2 && position == 2;
            node.arguments.push_back(is_literal ? read_literal(part[0]) : read(part[0], depth + 1));
        }
    } else {
        throw PlanError("a variable, string or big number stands outside literal/2");
    }
    return node;
}

PlanNode PlanReader::read_literal(term_t term) {
    record_t record = PL_record(term);
    check(record != nullptr);
    PlanNode node;
    node.type = PlanNode::Type::Literal;
    node.literal = std::shared_ptr<void>(record, PL_erase);
    return node;
}

} // namespace chrx
