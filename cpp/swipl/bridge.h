// The bridge carries terms between Prolog and the engine, and does for the engine what only Prolog can.
//
// To take a term is to get a Value for it. A compound stays on Prolog's heap, and the value is a handle on it. To put a
// value is to get a Prolog term for it. A native compound is then copied to Prolog's heap, once, and the copy is the
// true one from then on. The bridge works with the term references of the newest Workspace, so it needs one to exist.
#pragma once

#include "swipl/handle_table.h"
#include "swipl/held_atoms.h"
#include "terms/host.h"

#include <cstddef>
#include <vector>

namespace chrx {

class Bridge final : public Host {
public:
    explicit Bridge(Store& store) : store_(store), table_(store) {}

    HandleTable& table() { return table_; }
    HeldAtoms& atoms() { return atoms_; }

    // A copy of a watched variable has been bound or constrained, and the user has yet to hear that it lacks the
    // constraints of the original.
    bool has_met_copy = false;

    Value current(Handle& variable) override;
    Value take_again(Handle& variable) override;
    Value argument(Handle& compound, std::size_t position) override;
    void hash(Handle& term, Hasher& hasher) override;
    bool has_type(Value term, TypeTest type) override;
    void add_variables(Handle& compound, Values& variables) override;
    std::optional<bool> search(Handle& list, Value wanted, Values& before, Value* tail) override;
    Handle& share(Structure& structure) override;
    Value instantiate(Literal literal) override;
    void attach(Handle& variable, Time name) override;
    Value detach(Handle& variable) override;
    bool is_attributed(Value variable) override;
    void move_to_top(Handle& variable) override;
    int compare(Value left, Value right) override;
    std::optional<bool> bind_alone(Handle& variable, Value value) override;
    Unified unify(Value left, Value right) override;
    Value evaluate(const Expression& expression, const Value* frame) override;
    bool test(const Expression& comparison, const Value* frame) override;
    void report_broken_mode(Atom program, Functor constraint, std::uint32_t position) override;

private:
    friend class Workspace;

    struct Scratch {
        term_t state = 0;
        term_t first = 0;
    };
    static constexpr std::size_t reference_count = HandleTable::references + 6;

    void use(Scratch references) {
        references_ = references;
        table_.open(references.state, references.first);
        left_ = references.first + HandleTable::references;
        right_ = left_ + 1;
        parent_ = left_ + 2;
        child_ = left_ + 3;
        attributes_ = left_ + 4;
        attribute_ = left_ + 5;
        forget_flags();
    }

    Value take(term_t term);
    void put(term_t term, Value value) {
        value = follow(value);
        if (const auto* handle = object_if<Handle>(value)) {
            table_.get(*handle, term);
        } else {
            put_native(term, value);
        }
    }

    bool read_occurs_check() override;
    Value take_immediate(term_t term, int type);
    Handle& take_compound(term_t term);
    bool add_few_variables(term_t compound, Values& variables, int& steps);
    void remove_attribute(term_t variable);
    std::optional<Time> name_on(term_t variable);
    Variable* record_of(term_t variable);
    void put_native(term_t term, Value value);
    void put_outermost(term_t term, Value value);
    void put_variable(term_t term, Variable& variable);
    void put(term_t term, const Expression& expression, const Value* frame);
    void hash(term_t term, Hasher& hasher);

    Store& store_;
    HandleTable table_;
    HeldAtoms atoms_;
    std::vector<Structure*> unfilled_; // on Prolog's heap, but their arguments are not yet

    // The references of the newest workspace: for Host's functions, for put(), and for record_of().
    Scratch references_;
    term_t left_ = 0;
    term_t right_ = 0;
    term_t parent_ = 0;
    term_t child_ = 0;
    term_t attributes_ = 0;
    term_t attribute_ = 0;
};

} // namespace chrx
