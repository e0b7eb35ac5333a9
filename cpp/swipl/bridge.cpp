#include "swipl/bridge.h"

#include "swipl/calls.h"

#include <optional>
#include <string_view>

namespace chrx {
namespace {

// The module that has the unify hook.
atom_t attribute_name() {
    static const atom_t name = PL_new_atom("chrx_wakeup");
    return name;
}

void put_attribute(term_t variable, term_t value) {
    static const Builtin put_attr("put_attr", 3);
    const References arguments(3);
    check(PL_put_term(arguments[0], variable) && PL_put_atom(arguments[1], attribute_name()) &&
          PL_put_term(arguments[2], value) && put_attr.call(arguments[0]));
}

// A variable that has the attribute, with an unbound value. Copying it is much quicker than a call to put_attr/3.
record_t record_blank_variable() {
    const References parts(2);
    put_attribute(parts[0], parts[1]);
    record_t record = PL_record(parts[0]);
    check(record != nullptr);
    return record;
}

std::optional<Value> small_integer(term_t integer) {
    std::int64_t number = 0;
    return PL_get_int64(integer, &number) && Value::fits(number) ? std::optional(Value::of_integer(number))
                                                                 : std::nullopt;
}

std::uint64_t hash_of_text(term_t term) {
    const TextBuffers buffers;
    std::size_t length = 0;
    char* text = nullptr;
    check(PL_get_nchars(term, &length, &text, CVT_STRING | CVT_RATIONAL | REP_UTF8));
    return std::hash<std::string_view>()({text, length});
}

} // namespace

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
    case PL_VARIABLE:
        if (const Variable* record = record_of(term)) {
            return Value(record);
        }
        return Value(&table_.add(term, Handle::Shape::Variable));
    case PL_INTEGER:
    case PL_RATIONAL:
    case PL_STRING: {
        Handle& handle = table_.add(term, Handle::Shape::Atomic);
        handle.ground = Value::of_integer(1);
        return Value(&handle);
    }
    default:
        return Value(&take_compound(term));
    }
}

Handle& Bridge::take_compound(term_t term) {
    functor_t functor = 0;
    check(PL_get_functor(term, &functor));
    Handle& handle = table_.add(term, Handle::Shape::Compound);
    handle.functor = Functor{functor};
    handle.arity = static_cast<std::uint32_t>(PL_functor_arity(functor));
    return handle;
}

std::optional<Time> Bridge::name_on(term_t variable) {
    if (!PL_get_attr(variable, attributes_)) {
        return std::nullopt;
    }
    atom_t module = 0;
    while (PL_get_arg(1, attributes_, attribute_) && PL_get_atom(attribute_, &module) && module != attribute_name()) {
        if (!PL_get_arg(3, attributes_, attributes_)) {
            return std::nullopt;
        }
    }
    std::int64_t name = 0;
    if (module != attribute_name() || !PL_get_arg(2, attributes_, attribute_) || !PL_get_int64(attribute_, &name)) {
        return std::nullopt;
    }
    return name;
}

// copy_term/2 and findall/3 copy attributes, so a name counts only on the variable that it was given to.
Variable* Bridge::record_of(term_t variable) {
    const std::optional<Time> name = name_on(variable);
    Variable* record = name ? store_.variable_named(*name) : nullptr;
    if (record == nullptr || !record->forward.is_nothing()) {
        return nullptr;
    }
    table_.get(*record->handle.as<Handle>(), attribute_);
    return PL_compare(variable, attribute_) == 0 ? record : nullptr;
}

// From the top down, and each compound once, so that sharing and cycles carry over.
void Bridge::put_native(term_t term, Value value) {
    unfilled_.clear();
    put_top(term, value);
    while (!unfilled_.empty()) {
        Structure* structure = unfilled_.back();
        unfilled_.pop_back();
        table_.get(*structure->forward.as<Handle>(), parent_);
        for (std::size_t position = 0; position < structure->arity; ++position) {
            put_top(child_, structure->arguments()[position]);
            check(PL_unify_arg(position + 1, parent_, child_));
        }
    }
}

void Bridge::put_top(term_t term, Value value) {
    value = follow(value);
    if (value.is_integer()) {
        check(PL_put_int64(term, value.integer()));
    } else if (value.is_atom()) {
        check(PL_put_atom(term, static_cast<atom_t>(value.atom())));
    } else if (const auto* handle = object_if<Handle>(value)) {
        table_.get(*handle, term);
    } else if (auto* structure = object_if<Structure>(value)) {
        check(PL_put_functor(term, static_cast<functor_t>(structure->functor)));
        Handle& shared = take_compound(term);
        shared.ground = structure->ground ? Value::of_integer(1) : Value();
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
    Handle& handle = table_.add(term, Handle::Shape::Variable);
    store_.assign(&variable, variable.is_watched() ? variable.handle : variable.forward, Value(&handle));
    if (variable.is_watched()) {
        attach(handle, store_.name_variable(&variable));
    }
}

void Bridge::put(term_t term, const Expression& expression, const Value* frame) {
    if (expression.arguments.empty()) {
        put(term, expression.leaf.read(frame));
        return;
    }
    const References arguments(expression.arguments.size());
    for (std::size_t position = 0; position < expression.arguments.size(); ++position) {
        put(arguments[position], expression.arguments[position], frame);
    }
    check(PL_cons_functor_v(term, static_cast<functor_t>(expression.functor), arguments[0]));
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

Value Bridge::argument(Handle& compound, std::size_t position) {
    table_.get(compound, left_);
    check(PL_get_arg(position + 1, left_, left_));
    const Value value = take(left_);
    if (auto* handle = object_if<Handle>(value); handle != nullptr && handle->shape == Handle::Shape::Compound) {
        handle->ground = compound.ground;
    }
    return value;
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

bool Bridge::has_type(Value term, TypeTest type) {
    put(left_, term);
    switch (type) {
    case TypeTest::Var:
        return PL_is_variable(left_);
    case TypeTest::Nonvar:
        return !PL_is_variable(left_);
    case TypeTest::Atom:
        return PL_is_atom(left_);
    case TypeTest::Number:
        return PL_is_number(left_);
    case TypeTest::Atomic:
        return PL_is_atomic(left_);
    case TypeTest::Compound:
        return PL_is_compound(left_);
    case TypeTest::Callable:
        return PL_is_callable(left_);
    case TypeTest::Integer:
        return PL_is_integer(left_);
    case TypeTest::Float:
        return PL_is_float(left_);
    default:
        return succeeds(PL_is_ground(left_));
    }
}

// False if the compound has more subterms than are left of `steps`.
bool Bridge::add_few_variables(term_t compound, Values& variables, int& steps) {
    const References argument(1);
    for (std::size_t position = 1; PL_get_arg(position, compound, argument[0]); ++position) {
        if (--steps < 0) {
            return false;
        }
        if (PL_is_variable(argument[0])) {
            variables.push_back(take(argument[0]));
        } else if (PL_is_compound(argument[0]) && !add_few_variables(argument[0], variables, steps)) {
            return false;
        }
    }
    return true;
}

// A call to Prolog costs as much as a walk over some twenty subterms from here.
void Bridge::add_variables(Handle& compound, Values& variables) {
    static const Builtin term_variables("term_variables", 2);
    const References arguments(2);
    table_.get(compound, arguments[0]);
    const std::size_t known = variables.size();
    if (int steps = 20; add_few_variables(arguments[0], variables, steps)) {
        return;
    }
    variables.resize(known);
    check(term_variables.call(arguments[0]));
    while (PL_get_list(arguments[1], left_, arguments[1])) {
        variables.push_back(take(left_));
    }
}

// Prolog is quicker for each element, so it gets the longer lists.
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

// Binding a plain variable to an attributed one runs no hook.
void Bridge::attach(Handle& variable, Time name) {
    static record_t blank = record_blank_variable();
    const References parts(3);
    table_.get(variable, parts[0]);
    check(PL_put_uint64(parts[1], name));
    if (PL_is_attvar(parts[0])) {
        has_met_copy = has_met_copy || name_on(parts[0]).has_value();
        put_attribute(parts[0], parts[1]);
        return;
    }
    check(PL_recorded(blank, parts[2]) && PL_unify(parts[0], parts[2]) && PL_get_attr(parts[2], parts[2]) &&
          PL_unify_arg(2, parts[2], parts[1]));
}

void Bridge::remove_attribute(term_t variable) {
    static const Builtin del_attr("del_attr", 2);
    const References arguments(2);
    check(PL_put_term(arguments[0], variable) && PL_put_atom(arguments[1], attribute_name()) &&
          del_attr.call(arguments[0]));
}

Value Bridge::detach(Handle& variable) {
    table_.get(variable, left_);
    remove_attribute(left_);
    return take(left_);
}

bool Bridge::is_attributed(Value variable) {
    put(left_, variable);
    return PL_is_attvar(left_);
}

void Bridge::move_to_top(Handle& variable) {
    if (!is_attributed(Value(&variable))) {
        attach(variable, 0);
        remove_attribute(left_);
    }
}

int Bridge::compare(Value left, Value right) {
    put(left_, left);
    put(right_, right);
    const int order = PL_compare(left_, right_);
    check(order >= -1 && order <= 1);
    return order;
}

// Of two variables Prolog binds the plain one, or else the younger.
std::optional<bool> Bridge::bind_alone(Handle& variable, Value value) {
    table_.get(variable, left_);
    atom_t module = 0;
    if (!PL_get_attr(left_, attributes_) || !PL_get_arg(1, attributes_, attribute_) ||
        !PL_get_atom(attribute_, &module) || module != attribute_name() || !PL_get_arg(3, attributes_, attribute_) ||
        !PL_get_nil(attribute_)) {
        return std::nullopt;
    }
    put(right_, value);
    if (PL_is_variable(right_) && (!PL_is_attvar(right_) || PL_compare(left_, right_) <= 0)) {
        return std::nullopt;
    }
    remove_attribute(left_);
    return succeeds(PL_unify(left_, right_));
}

// Prolog runs unify hooks only when the foreign predicate has returned. Binding a plain variable needs none.
Host::Unified Bridge::unify(Value left, Value right) {
    put(left_, left);
    put(right_, right);
    const auto is_plain = [](term_t term) { return PL_is_variable(term) && !PL_is_attvar(term); };
    const bool is_quiet = is_plain(left_) || is_plain(right_);
    if (!succeeds(PL_unify(left_, right_))) {
        return Unified::No;
    }
    return is_quiet ? Unified::Yes : Unified::HooksPending;
}

bool Bridge::read_occurs_check() {
    static const atom_t flag = PL_new_atom("occurs_check");
    static const atom_t off = PL_new_atom("false");
    atom_t value = off;
    return PL_current_prolog_flag(flag, PL_ATOM, &value) && value != off;
}

void Bridge::report_broken_mode(Atom program, Functor constraint, std::uint32_t position) {
    static const Builtin broken_mode("broken_mode", 3, "chrx_modes");
    const References arguments(3);
    check(PL_put_atom(arguments[0], static_cast<atom_t>(program)) &&
          PL_put_functor(arguments[1], static_cast<functor_t>(constraint)) &&
          PL_put_uint64(arguments[2], position + 1) && broken_mode.call(arguments[0]));
}

Value Bridge::evaluate(const Expression& expression, const Value* frame) {
    static const Builtin is("is", 2);
    const References arguments(2);
    put(arguments[1], expression, frame);
    check(is.call(arguments[0]));
    return take(arguments[0]);
}

bool Bridge::test(const Expression& comparison, const Value* frame) {
    static module_t system = PL_new_module(PL_new_atom("system"));
    const References sides(2);
    put(sides[0], comparison.arguments.front(), frame);
    put(sides[1], comparison.arguments.back(), frame);
    return Builtin(static_cast<functor_t>(comparison.functor), system).call(sides[0]);
}

} // namespace chrx
