#include "swipl/plan_reader.h"

#include "swipl/cpp_interface.h"

#include <optional>

namespace chrx {
namespace {

constexpr int deepest_plan = 1000;
constexpr std::size_t largest_plan = 10'000'000;

// Nothing for any other term. PlTerm::as_int64_t() would raise an error for a big integer.
std::optional<Value> small_integer(const PlTerm& term) {
    std::int64_t number = 0;
    const bool is_small = term.is_integer() && PL_get_int64(term.C_, &number) && Value::fits(number);
    return is_small ? std::optional(Value::of_integer(number)) : std::nullopt;
}

// Empty for a blob.
std::string text_of(const PlTerm& atom) {
    if (atom.type() == PL_NIL) {
        return "[]";
    }
    return atom.is_atom() ? atom.get_nchars(CVT_ATOM | REP_UTF8) : std::string();
}

void require_version(const PlTerm& plan) {
    if (!plan.is_compound() || plan.arity() == 0 || !plan[1].is_integer()) {
        throw PlanError("expected plan(Version, ...)");
    }
    const PlTerm version = plan[1];
    if (small_integer(version) != Value::of_integer(plan_version)) {
        raise_error("plan_version", {version.C_, PlTerm_integer(plan_version).C_});
    }
}

// The copying of one plan. Each node has a foreign frame, which gives back the term references that it has used.
class Copier {
public:
    explicit Copier(HeldAtoms& atoms) : atoms_(atoms) {}

    PlanNode copy(const PlTerm& term, int depth) {
        if (depth > deepest_plan || nodes_left_-- == 0) {
            throw PlanError("it is more than 1,000 levels deep, or has more than 10,000,000 nodes");
        }
        const PlFrame frame;
        const int type = term.type();
        PlanNode node;
        if (const auto integer = small_integer(term)) {
            node.value = *integer;
        } else if (type == PL_FLOAT) {
            node.type = PlanNode::Type::Float;
            node.real = term.as_float();
        } else if (type == PL_ATOM || type == PL_NIL || type == PL_BLOB) {
            copy_name(term, node);
        } else if (term.is_pair()) {
            copy_list(term, node, depth);
        } else if (term.is_compound() && term.arity() > 0) {
            copy_compound(term, node, depth);
        } else {
            throw PlanError("a variable, string or big number stands outside literal/2");
        }
        return node;
    }

private:
    void copy_name(const PlTerm& atom, PlanNode& node) {
        node.value = atoms_.hold(atom.as_atom().C_);
        node.name = text_of(atom);
    }

    void copy_list(const PlTerm& list, PlanNode& node, int depth) {
        node.type = PlanNode::Type::List;
        PlTerm_tail rest(list);
        PlTerm_var element;
        while (rest.is_pair() && rest.next(element)) {
            node.arguments.push_back(copy(element, depth + 1));
        }
        if (!PL_get_nil(rest.C_)) { // under --traditional, the type of [] is that of any atom
            throw PlanError("a list does not end in []");
        }
    }

    void copy_compound(const PlTerm& compound, PlanNode& node, int depth) {
        node.type = PlanNode::Type::Compound;
        copy_name(PlTerm_atom(compound.name()), node);
        const std::size_t arity = compound.arity();
        for (std::size_t position = 1; position <= arity; ++position) {
            const bool is_literal = node.name == "literal" && arity == 2 && position == 2;
            node.arguments.push_back(is_literal ? record(compound[position]) : copy(compound[position], depth + 1));
        }
    }

    // The term in literal/2 can be anything, so it stays with Prolog, as a record.
    static PlanNode record(const PlTerm& term) {
        record_t recorded = PL_record(term.C_);
        check(recorded != nullptr);
        PlanNode node;
        node.type = PlanNode::Type::Literal;
        node.literal = std::shared_ptr<void>(recorded, PL_erase);
        return node;
    }

    HeldAtoms& atoms_;
    std::size_t nodes_left_ = largest_plan;
};

} // namespace

PlanNode PlanReader::read(term_t plan) {
    const PlTerm_term_t term(plan);
    require_version(term);
    if (!term.is_acyclic()) {
        throw PlanError("it is cyclic");
    }
    return Copier(atoms_).copy(term, 0);
}

} // namespace chrx
