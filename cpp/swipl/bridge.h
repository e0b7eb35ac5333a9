// The bridge carries terms between Prolog and the engine, and does for the engine what only Prolog can.
//
// To take a term is to get a Value for it. A compound stays on Prolog's heap, and the value is a handle on it. To put a
// value is to get a Prolog term for it. A native compound is then copied to Prolog's heap, once, and the copy is the
// true one from then on. The bridge works with the term references of the newest Workspace, so it needs one to exist.
#pragma once

#include "swipl/handle_table.h"
#include "swipl/held_atoms.h"
#include "terms/terms.h"

#include <atomic>
#include <cstddef>
#include <vector>

namespace chrx {

// Of a string or a big number.
std::uint64_t hash_of_text(term_t term);

class Bridge final : public Host {
public:
    explicit Bridge(Store& store);

    HandleTable& table() { return table_; }
    HeldAtoms& atoms() { return atoms_; }

    // A copy of a watched variable has been bound or constrained, and the user has yet to hear that it lacks the
    // constraints of the original.
    bool has_met_copy = false;

    // A tool observes a program, and has to see all its host goals.
    bool is_observed = false;

    // When the first change was made that an open choice would have to undo. Nothing if there is none.
    [[nodiscard]] std::optional<Time> first_noted_change() const {
        return notes_.empty() ? std::nullopt : std::optional(notes_.front().since);
    }

    // Prolog may have run or backtracked, so what was read of its variables and flags cannot be relied on. The same
    // goes for its compounds, unless all calls of setarg/3 and its like have been watched for meanwhile.
    void note_that_prolog_ran() {
        may_check_occurs_ = true;
        ++moment_;
        const std::uint64_t watch = mutation_watch.load();
        if (std::exchange(last_mutation_watch_, watch) != watch || watch == 0) {
            store_.readings.forget_all();
        }
    }

    // The number of the present watch, or 0. prolog/chrx/translator/mutations.pl keeps it, for all threads.
    static inline std::atomic<std::uint64_t> mutation_watch = 0;

    Functor functor(Atom name, std::size_t arity) override;
    Atom name(Functor functor) override;
    Value current(Handle& variable) override;
    Value take_again(Handle& variable) override;
    Value argument(Handle& compound, std::size_t position) override;
    void read_arguments(Handle& compound, std::int64_t unused, Value* arguments) override;
    void hash(Handle& term, Hasher& hasher) override;
    bool has_type(Value term, TypeTest type) override;
    void add_variables(Handle& compound, Values& variables) override;
    std::optional<std::size_t> length(Handle& list) override;
    std::optional<bool> search(Handle& list, Value wanted, Values& before, Value* tail) override;
    Handle& share(Structure& structure) override;
    Value instantiate(Literal literal) override;
    Atom stash(Value term) override;
    Value unstash(Atom copy) override;
    void attach(Handle& variable, Time name) override;
    Value detach(Handle& variable) override;
    bool is_attributed(Value variable) override;
    void move_to_top(Handle& variable) override;
    int compare(Value left, Value right) override;
    bool is_alone(Handle& variable) override;
    bool bind_alone(Handle& variable, Value value) override;
    std::optional<bool> bind_plain(Value variable, Value value) override;
    Value evaluate(const Expression& expression, const Value* frame) override;
    bool test(const Expression& comparison, const Value* frame) override;
    bool call_pure(Functor builtin, std::span<Value> arguments) override;
    Translating translating() override;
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
    }

    // In bridge_choices.cpp.
    struct Notes {
        Time since;
        fid_t frame;
        std::size_t handles;
        Scratch outer;
    };

    // Call this before binding or changing a term that may be older than the newest choice, while no reference is held.
    void note_changes() {
        constexpr std::int64_t price_of_a_change = 3;
        work += price_of_a_change;
        ++moment_;
        if (Trail& trail = store_.trail(); trail.has_open_choice() && noting_since_ <= trail.newest().time) {
            begin_notes();
        }
    }

    void begin_notes();
    void end_notes(void (*end_frame)(fid_t));
    void undo_noted(Time choice) override;
    void merge_noted() override;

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
    Handle& take_compound(term_t term, Shape shape);
    Value take_argument(const Handle& compound, term_t argument);
    bool add_few_variables(term_t compound, Values& variables, int& steps);
    void add_attribute(Handle& variable, Time name);
    void remove_attribute(term_t variable);
    bool calculate(Literal culprit, functor_t builtin, term_t sides);
    std::optional<Time> name_on(term_t variable);
    Variable* record_of(term_t variable);
    void put_native(term_t term, Value value);
    void put_outermost(term_t term, Value value);
    void put_variable(term_t term, Variable& variable);
    void put(term_t term, const Expression& expression, const Value* frame, Literal culprit);
    void hash(term_t term, Hasher& hasher);

    Store& store_;
    HandleTable table_;
    HeldAtoms atoms_;
    std::uint64_t last_mutation_watch_ = 0;
    Shape last_shape_{}; // of the last compound taken, which saves asking for an arity
    std::vector<Notes> notes_;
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
