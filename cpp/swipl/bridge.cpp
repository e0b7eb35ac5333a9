// The part of Bridge that carries terms between the two heaps, and reads the terms that are on Prolog's.
#include "swipl/bridge.h"

#include <bit>
#include <optional>
#include <string_view>

namespace chrx {
namespace {

// What these cost, for Host::work.
constexpr std::int64_t price_of_a_compound = 3;
constexpr std::int64_t price_of_a_variable = 4;
constexpr std::int64_t price_of_an_argument = 2;

const Vocabulary& vocabulary() {
    const auto atom = [](const char* text) { return Value(Atom{PL_new_atom(text)}); };
    static const Vocabulary words{.nil = Value(Atom{ATOM_nil}),
                                  .cell = Functor{PL_new_functor(ATOM_dot, 2)},
                                  .pair = Functor{functor_named("-", 2)},
                                  .attribute = Functor{functor_named("att", 3)},
                                  .qualified = Functor{functor_named(":", 2)},
                                  .orders = {atom("<"), atom("="), atom(">")}};
    return words;
}

std::optional<Value> small_integer(term_t integer) {
    std::int64_t number = 0;
    return PL_get_int64(integer, &number) && Value::fits(number) ? std::optional(Value::of_integer(number))
                                                                 : std::nullopt;
}

} // namespace

std::uint64_t hash_of_text(term_t term) {
    const TextBuffers buffers;
    std::size_t length = 0;
    char* text = nullptr;
    check(PL_get_nchars(term, &length, &text, CVT_STRING | CVT_RATIONAL | REP_UTF8));
    return std::hash<std::string_view>()({text, length});
}

Bridge::Bridge(Store& store) : Host(vocabulary()), store_(store), table_(store) {}

Functor Bridge::functor(Atom name, std::size_t arity) {
    return Functor{PL_new_functor(static_cast<atom_t>(name), arity)};
}

Atom Bridge::name(Functor functor) {
    return Atom{PL_functor_name(static_cast<functor_t>(functor))};
}

// Nothing if it is another kind of term.
inline Value Bridge::take_immediate(term_t term, int type) {
    if (type == PL_INTEGER) {
        return small_integer(term).value_or(Value());
    }
    atom_t atom = 0;
    return (type == PL_ATOM || type == PL_NIL || type == PL_BLOB) && PL_get_atom(term, &atom) ? atoms_.hold(atom)
                                                                                              : Value();
}

Value Bridge::take(term_t term) {
    const int type = PL_term_type(term);
    if (const Value immediate = take_immediate(term, type); !immediate.is_nothing()) {
        return immediate;
    }
    switch (type) {
    case PL_FLOAT: {
        auto* real = store_.make<Float>();
        check(PL_get_float(term, &real->number));
        return Value(real);
    }
    case PL_VARIABLE: {
        if (const Variable* record = record_of(term)) {
            return Value(record);
        }
        work += price_of_a_variable;
        Handle& handle = table_.add(term, Handle::Shape::Variable);
        handle.seen = moment_;
        return Value(&handle);
    }
    case PL_INTEGER:
    case PL_RATIONAL:
    case PL_STRING: {
        Handle& handle = table_.add(term, Handle::Shape::Atomic);
        handle.ground = Value::of_integer(1);
        return Value(&handle);
    }
    default:
        functor_t functor = 0;
        check(PL_get_functor(term, &functor));
        if (Functor{functor} != last_shape_.functor) {
            last_shape_ = {Functor{functor}, static_cast<std::uint32_t>(PL_functor_arity(functor))};
        }
        return Value(&take_compound(term, last_shape_));
    }
}

Handle& Bridge::take_compound(term_t term, Shape shape) {
    work += price_of_a_compound;
    Handle& handle = table_.add(term, Handle::Shape::Compound);
    handle.functor = shape.functor;
    handle.arity = shape.arity;
    return handle;
}

// From the top down, and each compound once, so that sharing and cycles carry over.
void Bridge::put_native(term_t term, Value value) {
    unfilled_.clear();
    put_outermost(term, value);
    while (!unfilled_.empty()) {
        Structure* structure = unfilled_.back();
        unfilled_.pop_back();
        table_.get(*structure->forward.as<Handle>(), parent_);
        for (std::size_t position = 0; position < structure->arity; ++position) {
            put_outermost(child_, structure->arguments()[position]);
            check(PL_unify_arg(position + 1, parent_, child_));
        }
    }
}

void Bridge::put_outermost(term_t term, Value value) {
    value = follow(value);
    if (value.is_integer()) {
        check(PL_put_int64(term, value.integer()));
    } else if (value.is_atom()) {
        check(PL_put_atom(term, static_cast<atom_t>(value.atom())));
    } else if (const auto* handle = object_if<Handle>(value)) {
        table_.get(*handle, term);
    } else if (auto* structure = object_if<Structure>(value)) {
        check(PL_put_functor(term, static_cast<functor_t>(structure->functor)));
        Handle& shared = take_compound(term, {structure->functor, structure->arity});
        shared.ground = structure->is_ground_as_built ? Value::of_integer(1) : Value();
        store_.assign(structure, structure->forward, Value(&shared));
        unfilled_.push_back(structure);
    } else if (const auto* real = object_if<Float>(value)) {
        check(PL_put_float(term, real->number));
    } else {
        put_variable(term, *value.as<Variable>());
    }
}

void Bridge::put_variable(term_t term, Variable& variable) {
    if (!variable.handle.is_nothing()) {
        table_.get(*variable.handle.as<Handle>(), term);
        return;
    }
    check(PL_put_variable(term));
    work += price_of_a_variable;
    Handle& handle = table_.add(term, Handle::Shape::Variable);
    const bool has_constraints = first_live(variable.watchers.as<Watcher>()) != nullptr;
    store_.assign(&variable, has_constraints ? variable.handle : variable.forward, Value(&handle));
    if (has_constraints) {
        add_attribute(handle, store_.name_variable(&variable));
    }
}

Value Bridge::current(Handle& variable) {
    table_.get(variable, left_);
    if (!PL_is_variable(left_)) {
        return take(left_);
    }
    const Variable* record = record_of(left_);
    return record != nullptr ? Value(record) : Value(&variable);
}

Value Bridge::take_again(Handle& variable) {
    table_.get(variable, left_);
    return take(left_);
}

Value Bridge::take_argument(const Handle& compound, term_t argument) {
    work += price_of_an_argument;
    const Value value = take(argument);
    if (auto* handle = object_if<Handle>(value); handle != nullptr && handle->shape == Handle::Shape::Compound) {
        handle->ground = compound.ground;
    }
    return value;
}

Value Bridge::argument(Handle& compound, std::size_t position) {
    table_.get(compound, left_);
    check(PL_get_arg(position + 1, left_, left_));
    return take_argument(compound, left_);
}

void Bridge::read_arguments(Handle& compound, std::int64_t unused, Value* arguments) {
    table_.get(compound, left_);
    for (std::size_t position = 0; position < compound.arity; ++position, unused >>= 1) {
        const bool is_used = (unused & 1) == 0;
        check(!is_used || PL_get_arg(position + 1, left_, right_));
        arguments[position] = is_used ? take_argument(compound, right_) : Value::of_integer(0);
    }
}

void Bridge::hash(Handle& term, Hasher& hasher) {
    table_.get(term, left_);
    hash(left_, hasher);
}

void Bridge::hash(term_t term, Hasher& hasher) {
    atom_t atom = 0;
    functor_t functor = 0;
    double real = 0;
    if (PL_get_atom(term, &atom)) {
        hasher.add(Value(Atom{atom}).bits());
    } else if (PL_get_functor(term, &functor)) {
        hasher.add(Functor{functor});
        const References argument(1);
        for (std::size_t position = 1; !hasher.is_full() && PL_get_arg(position, term, argument[0]); ++position) {
            hash(argument[0], hasher);
        }
    } else if (PL_is_variable(term)) {
        hasher.add(record_of(term));
    } else if (PL_is_float(term) && PL_get_float(term, &real)) {
        hasher.add(real);
    } else if (const auto integer = small_integer(term)) {
        hasher.add(integer->bits());
    } else {
        hasher.add(hash_of_text(term));
    }
}

std::optional<std::size_t> Bridge::length(Handle& list) {
    std::size_t cells = 0;
    table_.get(list, left_);
    return PL_skip_list(left_, 0, &cells) == PL_LIST ? std::optional(cells) : std::nullopt;
}

// Prolog takes less time for each element than this loop does, so longer lists are left to it.
std::optional<bool> Bridge::search(Handle& list, Value wanted, Values& before, Value* tail) {
    constexpr int longest = 12;
    table_.get(list, left_);
    for (int length = 0; length < longest && PL_get_list(left_, right_, left_); ++length) {
        const Value element = take_immediate(right_, PL_term_type(right_));
        if (element.is_nothing()) {
            return std::nullopt;
        }
        if (element == wanted) {
            if (tail != nullptr) {
                *tail = take(left_);
            }
            return true;
        }
        before.push_back(element);
    }
    return PL_get_nil(left_) ? std::optional(false) : std::nullopt;
}

Handle& Bridge::share(Structure& structure) {
    put(left_, Value(&structure));
    return *structure.forward.as<Handle>();
}

Value Bridge::instantiate(Literal literal) {
    check(PL_recorded(std::bit_cast<record_t>(literal), left_));
    return take(left_);
}

} // namespace chrx
