#include "terms/terms.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <limits>

namespace chrx {

Value Terms::refresh(Handle& variable) {
    const Value now = host_.current(variable);
    if (now != Value(&variable)) {
        store_.assign(&variable, variable.forward, now);
    } else {
        variable.seen = host_.moment();
    }
    return now;
}

// Most terms are read once, so the arguments of a compound are kept only from its second reading on. Its parts are then
// likely to be read again too.
bool Terms::keep_if_read_before(Handle& compound, std::uint64_t positions) {
    constexpr auto all = std::numeric_limits<decltype(compound.read)>::max();
    Readings& readings = store_.readings;
    if (compound.arity > std::bit_width(all) || compound.functor == host_.words.attribute) {
        return false;
    }
    if (std::exchange(compound.seen, readings.period()) != readings.period()) {
        readings.repeats += std::exchange(compound.read, 0) != 0 ? 1 : 0;
    }
    if ((std::exchange(compound.read, compound.read | positions) & positions) == 0) {
        return false;
    }
    Structure* parts = make_structure({compound.functor, compound.arity});
    host_.read_arguments(compound, 0, parts->arguments().data());
    for (const Value argument : parts->arguments()) {
        if (auto* part = object_if<Handle>(argument); part != nullptr && part->shape == Handle::Shape::Compound) {
            part->seen = readings.period();
            part->read = all;
        }
    }
    store_.note_change_of(&compound);
    readings.keep(compound, parts);
    return true;
}

Value Terms::read(Handle& compound, std::size_t position) {
    return keep_if_read_before(compound, std::uint64_t{1} << (position % 64)) ? compound.parts->arguments()[position]
                                                                              : host_.argument(compound, position);
}

void Terms::read_arguments(Handle& compound, std::int64_t unused, Value* arguments) {
    if (keep_if_read_before(compound, ~unused & ((std::uint64_t{1} << (compound.arity % 64)) - 1))) {
        std::ranges::copy(compound.parts->arguments(), arguments);
    } else {
        host_.read_arguments(compound, unused, arguments);
    }
}

// No answer for two compounds of one shape whose arguments are to be compared natively.
std::optional<bool> Terms::identical_leaves(Value left, Value right) {
    if (left == right || left.is_immediate() || right.is_immediate()) {
        return left == right;
    }
    const auto shape = compound_shape(left);
    if (shape != compound_shape(right)) {
        return false;
    }
    const auto* left_handle = object_if<Handle>(left);
    const auto* right_handle = object_if<Handle>(right);
    if (left_handle != nullptr && right_handle != nullptr) {
        return left_handle->shape == right_handle->shape && host_.compare(left, right) == 0;
    }
    if (shape) {
        return std::nullopt;
    }
    const auto* x = object_if<Float>(left);
    const auto* y = object_if<Float>(right);
    if (x == nullptr || y == nullptr) {
        return false;
    }
    return std::isnan(x->number) ? std::isnan(y->number) && host_.compare(left, right) == 0
                                 : std::bit_cast<std::uint64_t>(x->number) == std::bit_cast<std::uint64_t>(y->number);
}

bool Terms::identical_in_depth(Value left, Value right) {
    Values pairs;
    Value x = left;
    Value y = right;
    for (int steps = 0; steps < native_walk_limit; ++steps) {
        x = resolve(x);
        y = resolve(y);
        const std::optional<bool> same = identical_leaves(x, y);
        if (!same) {
            for (std::size_t position = compound_shape(x)->arity; position-- > 0;) {
                pairs.push_back(argument(y, position));
                pairs.push_back(argument(x, position));
            }
        } else if (!*same || pairs.empty()) {
            return *same;
        }
        x = pairs.back();
        pairs.pop_back();
        y = pairs.back();
        pairs.pop_back();
    }
    return host_.compare(left, right) == 0;
}

bool Terms::has_type_in_depth(Value term, TypeTest type) {
    term = resolve(term);
    if (type == TypeTest::Ground) {
        auto* handle = object_if<Handle>(term);
        if (handle != nullptr) {
            return is_ground(*handle);
        }
        Values variables;
        add_variables(term, variables);
        return variables.empty();
    }
    if (is_variable(term) || type == TypeTest::Var) {
        return is_variable(term) && type == TypeTest::Var;
    }
    if (type == TypeTest::Nonvar) {
        return true;
    }
    if (compound_shape(term)) {
        return type == TypeTest::Compound ||
               (type == TypeTest::Callable && (object_if<Structure>(term) != nullptr || host_.has_type(term, type)));
    }
    if (term.is_integer() || object_if<Float>(term) != nullptr) {
        return type == TypeTest::Number || type == TypeTest::Atomic ||
               type == (term.is_integer() ? TypeTest::Integer : TypeTest::Float);
    }
    if (term.is_atom() && type != TypeTest::Atom && type != TypeTest::Callable) {
        return type == TypeTest::Atomic;
    }
    return host_.has_type(term, type);
}

Value Terms::hash_in_depth(Value term, bool& open) {
    term = resolve(term);
    if (term.is_immediate()) {
        return term;
    }
    auto* handle = object_if<Handle>(term);
    if (handle != nullptr && !handle->hash.is_nothing()) {
        return handle->hash;
    }
    Hasher hasher;
    hash(term, hasher);
    if (hasher.is_open()) {
        open = true;
    } else if (handle != nullptr) {
        store_.assign(handle, handle->hash, hasher.hash());
    }
    return hasher.hash();
}

void Terms::hash(Value term, Hasher& hasher) {
    if (term.is_immediate()) {
        hasher.add(term.bits());
    } else if (auto* structure = object_if<Structure>(term)) {
        hasher.add(structure->functor);
        for (std::size_t position = 0; position < structure->arity && !hasher.is_full(); ++position) {
            hash(resolve(structure->arguments()[position]), hasher);
        }
    } else if (auto* handle = object_if<Handle>(term)) {
        host_.hash(*handle, hasher);
    } else if (const auto* real = object_if<Float>(term)) {
        hasher.add(real->number);
    } else {
        hasher.add(term.as<Variable>());
    }
}

bool Terms::is_ground(Handle& handle) {
    if (handle.ground.is_nothing() && host_.has_type(Value(&handle), TypeTest::Ground)) {
        store_.assign(&handle, handle.ground, Value::of_integer(1));
    }
    return !handle.ground.is_nothing();
}

void Terms::add_variables(Value term, Values& variables) {
    if (term = follow(term); object_if<Variable>(term) != nullptr) {
        variables.push_back(term);
        return;
    }
    Values pending{term};
    for (int steps = 0; !pending.empty(); ++steps) {
        const Value next = resolve(pending.back());
        pending.pop_back();
        if (is_known_ground(next)) {
            continue;
        }
        auto* structure = object_if<Structure>(next);
        if (is_variable(next)) {
            variables.push_back(next);
        } else if (structure != nullptr && steps < native_walk_limit) {
            for (std::size_t position = structure->arity; position-- > 0;) {
                if (const Value argument = structure->arguments()[position]; !argument.is_immediate()) {
                    pending.push_back(argument);
                }
            }
        } else if (Handle& handle = structure != nullptr ? host_.share(*structure) : *next.as<Handle>();
                   !is_ground(handle)) {
            host_.add_variables(handle, variables);
        }
    }
}

Value Terms::make_list(const Values& elements, Value tail) {
    std::for_each(elements.rbegin(), elements.rend(), [&](Value element) { tail = make_cell(element, tail); });
    return tail;
}

Value Terms::make_float(double number) {
    auto* real = store_.make<Float>();
    real->number = number;
    return Value(real);
}

std::optional<Number> Terms::number(const Expression& expression, const Value* frame) {
    if (expression.arguments.empty()) {
        const Value leaf = resolve(expression.leaf.read(frame));
        if (leaf.is_integer()) {
            return leaf.integer();
        }
        const auto* real = object_if<Float>(leaf);
        return real != nullptr ? std::optional<Number>(real->number) : std::nullopt;
    }
    if (expression.function == Function::Other) {
        return std::nullopt;
    }
    const auto x = number(expression.arguments.front(), frame);
    const auto y = x && expression.arguments.size() > 1 ? number(expression.arguments.back(), frame) : x;
    return y ? apply(expression.function, *x, *y) : std::nullopt;
}

inline Value Terms::value_of(Number number) {
    const auto* integer = std::get_if<std::int64_t>(&number);
    return integer != nullptr ? Value::of_integer(*integer) : make_float(std::get<double>(number));
}

Value Terms::evaluate(const Expression& expression, const Value* frame) {
    const auto result = number(expression, frame);
    return result ? value_of(*result) : host_.evaluate(expression, frame);
}

Value Terms::estimate(const Expression& expression, const Value* frame) {
    const auto result = number(expression, frame);
    const auto* real = result ? std::get_if<double>(&*result) : nullptr;
    return !result || (real != nullptr && std::isnan(*real)) ? Value() : value_of(*result);
}

bool Terms::test(Comparison comparison, const Expression& sides, const Value* frame) {
    const auto left = number(sides.arguments.front(), frame);
    const auto right = left ? number(sides.arguments.back(), frame) : std::nullopt;
    const auto verdict = right ? chrx::compare(comparison, *left, *right) : std::nullopt;
    return verdict ? *verdict : host_.test(sides, frame);
}

} // namespace chrx
