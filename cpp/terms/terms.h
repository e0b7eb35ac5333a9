// Reading, comparing and building terms, wherever they live.
//
// A term is native if a rule built it, and is a handle if it is on Prolog's heap. The parts of one term may be of both
// kinds, and no function here gives an answer that depends on the kind. To follow a value is to pass the bindings that
// the engine knows of. To resolve it is also to ask Prolog whether it has bound the variable at the end.
//
// No walk here uses the C stack for more than a bounded depth.
#pragma once

#include "store/store.h"
#include "terms/host.h"

#include <cstddef>
#include <cstdint>
#include <optional>

namespace chrx {

// After this many steps a walk over native terms hands them to Prolog, which copes with cycles and sharing.
constexpr int native_walk_limit = 10000;

struct Shape {
    Functor functor;
    std::uint32_t arity;

    bool operator==(const Shape&) const = default;
};

// These three take resolved values.
inline std::optional<Shape> compound_shape(Value term) {
    if (const auto* structure = object_if<Structure>(term)) {
        return Shape{structure->functor, structure->arity};
    }
    const auto* handle = object_if<Handle>(term);
    if (handle != nullptr && handle->shape == Handle::Shape::Compound) {
        return Shape{handle->functor, handle->arity};
    }
    return std::nullopt;
}

inline Handle* prolog_variable(Value term) {
    auto* handle = object_if<Handle>(term);
    return handle != nullptr && handle->shape == Handle::Shape::Variable ? handle : nullptr;
}

inline bool is_variable(Value term) {
    return object_if<Variable>(term) != nullptr || prolog_variable(term) != nullptr;
}

// The native compound that has the arguments of a followed term, if there is one.
inline Structure* native_compound(Value term) {
    if (auto* structure = object_if<Structure>(term)) {
        return structure;
    }
    const auto* handle = object_if<Handle>(term);
    return handle != nullptr ? handle->parts : nullptr;
}

// True if the term can be given to Prolog without making a new handle.
inline bool is_known_to_prolog(Value term) {
    const auto* variable = object_if<Variable>(term);
    return variable != nullptr ? !variable->handle.is_nothing() : object_if<Structure>(term) == nullptr;
}

// True if the term is known to be ground without a walk over it.
inline bool is_known_ground(Value term) {
    if (term.is_immediate()) {
        return true;
    }
    switch (term.as<Term>()->kind) {
    case Kind::Float:
        return true;
    case Kind::Structure:
        return term.as<Structure>()->is_ground_as_built;
    case Kind::Handle:
        return !term.as<Handle>()->ground.is_nothing();
    default:
        return false;
    }
}

class Terms {
public:
    Terms(Store& store, Host& host) : store_(store), host_(host) {}

    // What a term stands for, after asking Prolog about its variables.
    Value resolve(Value term) {
        term = follow(term);
        Handle* variable = prolog_variable(term);
        return variable != nullptr && variable->seen != host_.moment() ? refresh(*variable) : term;
    }

    // An argument of a resolved compound, counted from 0.
    Value argument(Value compound, std::size_t position) {
        Structure* structure = native_compound(compound);
        return structure != nullptr ? structure->arguments()[position] : read(*compound.as<Handle>(), position);
    }

    // As Host::read_arguments(), for a compound that has no parts.
    void read_arguments(Handle& compound, std::int64_t unused, Value* arguments);

    [[gnu::always_inline]] bool identical(Value left, Value right) {
        left = follow(left);
        right = follow(right);
        if (left == right) {
            return true;
        }
        if (has_one_representation(left) ? prolog_variable(right) == nullptr
                                         : has_one_representation(right) && prolog_variable(left) == nullptr) {
            return false;
        }
        return identical_in_depth(left, right);
    }

    // In the standard order of terms.
    int compare(Value left, Value right);

    [[gnu::always_inline]] bool has_type(Value term, TypeTest type) {
        term = follow(term);
        if (term.is_integer()) {
            return type != TypeTest::Var && type != TypeTest::Atom && type != TypeTest::Compound &&
                   type != TypeTest::Callable && type != TypeTest::Float;
        }
        return object_if<Variable>(term) != nullptr ? type == TypeTest::Var : has_type_in_depth(term, type);
    }

    // An immediate is its own hash. Sets `open` if a variable went into it.
    [[gnu::always_inline]] Value hash(Value term, bool& open) {
        const auto* variable = object_if<Variable>(term);
        if (variable == nullptr || !variable->forward.is_nothing()) {
            return hash_in_depth(term, open);
        }
        Hasher hasher;
        hasher.add(variable);
        open = true;
        return hasher.hash();
    }

    // Appends the variables of the term, some of them perhaps more than once.
    void add_variables(Value term, Values& variables);

    // The caller fills in its arguments.
    Structure* make_structure(Shape shape) {
        auto* structure = store_.make<Structure>(shape.arity);
        structure->functor = shape.functor;
        structure->arity = shape.arity;
        return structure;
    }
    Value make_cell(Value element, Value tail) {
        Structure* cell = make_structure({host_.words.cell, 2});
        cell->arguments()[0] = element;
        cell->arguments()[1] = tail;
        cell->is_ground_as_built = is_known_ground(element) && is_known_ground(tail);
        return Value(cell);
    }

    Value make_list(const Values& elements, Value tail);
    Value make_float(double number);
    Value evaluate(const Expression& expression, const Value* frame);
    // Nothing where evaluate() would ask Prolog, and for NaN.
    Value estimate(const Expression& expression, const Value* frame);
    bool test(Comparison comparison, const Expression& sides, const Value* frame);

private:
    // True if no other value stands for the same term, except for a Prolog variable that has not been resolved.
    static bool has_one_representation(Value term) {
        return term.is_immediate() || term.as<Term>()->kind == Kind::Variable;
    }

    Value refresh(Handle& variable);

    Value read(Handle& compound, std::size_t position);
    bool keep_if_read_before(Handle& compound, std::uint64_t positions);
    std::optional<int> compare_tops(Value left, Value right);
    int compare_variables(Value left, Value right);
    bool identical_in_depth(Value left, Value right);
    bool has_type_in_depth(Value term, TypeTest type);
    Value hash_in_depth(Value term, bool& open);
    std::optional<bool> identical_leaves(Value left, Value right);
    void hash(Value term, Hasher& hasher);
    bool is_ground(Handle& handle);
    Value value_of(Number number);
    std::optional<Number> number(const Expression& expression, const Value* frame);

    Store& store_;
    Host& host_;
};

} // namespace chrx
