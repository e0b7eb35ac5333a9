// The records that live on the native heap, except for constraints, which constraint.h has.
//
// Each record has a birth, which is the time on the store's clock when it was made. Backtracking uses it to tell the
// records that it must restore from those that it can forget. A field of a record that may be older than the newest
// checkpoint is changed only through Store::assign.
#pragma once

#include "store/value.h"

#include <cstddef>
#include <cstdint>
#include <span>

namespace chrx {

// The store's clock. It never runs backwards, not even on backtracking.
using Time = std::uint64_t;

enum class Kind : std::uint8_t {
    Free,
    Float,
    Structure,
    Variable,
    Handle,
    Constraint,
    Watcher,
    Frame,
    Suspension,
    Job
};

// With initialisers, the records that derive from it may use its padding.
struct Object {
    Time birth = 0;
    Kind kind = Kind::Free;
    bool marked = false;
};

// The values that follow a record of variable size.
template <class T> Value* values_after(T* record) {
    return reinterpret_cast<Value*>(record + 1);
}

// A Prolog term. If `forward` is set the term stands for that value: a variable was bound, or a native term went to
// Prolog, whose copy is the true one from then on, since setarg/3 may change it.
struct Term : Object {
    bool is_ground_as_built = false; // of a structure; it lies here, like `arity`, to use the padding of Object
    std::uint32_t arity = 0;         // of a compound
    Value forward;
};

struct Float : Term {
    static constexpr Kind tag = Kind::Float;
    double number;
};

// A compound that a rule built.
struct Structure : Term {
    static constexpr Kind tag = Kind::Structure;
    Functor functor;

    std::span<Value> arguments() { return {values_after(this), arity}; }
};

// A variable that a rule made, or the record of a Prolog variable that constraints watch.
struct Variable : Term {
    static constexpr Kind tag = Kind::Variable;
    Value watched_since;                   // an integer time; nothing while no constraint has watched it
    Value watchers;                        // a Watcher list; once the variable is bound, those still to be woken
    Value handle;                          // the attributed variable, once Prolog has seen a watched variable
    std::uint32_t additions_until_pruning; // how many watchers may be added before the dead ones are dropped

    [[nodiscard]] bool is_watched() const { return !watched_since.is_nothing(); }
};

// A term on Prolog's heap.
struct Handle : Term {
    static constexpr Kind tag = Kind::Handle;
    enum class Shape : std::uint8_t { Variable, Compound, Atomic };
    Value slot;   // its place in the handle table
    Value ground; // set once the term is known to be ground
    Value hash;   // set once its hash is known to be final
    Functor functor;
    Structure* parts;   // of a compound; see store/readings.h
    std::uint64_t seen; // when Prolog was last asked: a compound's Readings::period(), or a variable's Host::moment()
    std::uint16_t read; // a bit for each argument that has been read in that period
    Shape shape;
    bool is_past; // for the collector: only backtracking can bring it into use
};

struct Constraint;

// A cell of an immutable list of constraints. The collector clears `constraint` when nothing can revive it.
struct Watcher : Object {
    static constexpr Kind tag = Kind::Watcher;
    bool wakes_on_both; // as its symbol does
    std::uint32_t program;
    Constraint* constraint;
    Watcher* next;
};

struct Instruction;
struct Procedure;

// An activation taken off the engine's stack. It is immutable, so it can be resumed any number of times.
struct Frame : Object {
    static constexpr Kind tag = Kind::Frame;
    std::uint32_t size;
    const Instruction* resume;
    Frame* caller;

    std::span<Value> registers() { return {values_after(this), size}; }
};

// A computation that waits for Prolog. Its birth is the token by which Prolog resumes it.
struct Suspension : Object {
    static constexpr Kind tag = Kind::Suspension;
    bool has_ticket;         // Prolog has its token, and may never come back with it
    Value is_aside;          // set while it waits outside the list, as an older computation was resumed before it
    const Instruction* site; // what it asked of Prolog; nothing if it only paused
    Procedure* root;         // see vm/ledger.h
    Frame* frame;
    Suspension* outer;
    Suspension* guard; // the innermost one, from this one outwards, that waits for a guard
};

// An entry of the agenda: to run one of its first head's tasks. Partners born after it are not its concern.
struct Job : Object {
    static constexpr Kind tag = Kind::Job;
    static constexpr std::uint32_t rescheduling = 0; // the first task of each symbol
    std::uint16_t size;
    std::uint32_t task;
    Value priority;
    Value next;
    Value child;

    std::span<Value> heads() { return {values_after(this), size}; }
};

template <class T> T* object_if(Value value) {
    return !value.is_immediate() && value.as<Object>()->kind == T::tag ? value.as<T>() : nullptr;
}

// What a term stands for, as far as the native side knows.
inline Value follow(Value value) {
    while (!value.is_immediate() && !value.as<Term>()->forward.is_nothing())
        [[unlikely]] {
            value = value.as<Term>()->forward;
        }
    return value;
}

} // namespace chrx
