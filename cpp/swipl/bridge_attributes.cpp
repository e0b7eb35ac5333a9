// The part of Bridge that deals with the engine's attribute. A watched variable that Prolog has seen has one attribute
// of the engine's, whose value is the name of the variable's native record.
#include "swipl/bridge.h"

#include "swipl/calls.h"

#include <optional>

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

} // namespace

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

void Bridge::attach(Handle& variable, Time name) {
    note_changes();
    add_attribute(variable, name);
}

// Binding a plain variable to an attributed one runs no hook.
void Bridge::add_attribute(Handle& variable, Time name) {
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
    note_changes();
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

bool Bridge::is_alone(Handle& variable) {
    table_.get(variable, left_);
    atom_t module = 0;
    return PL_get_attr(left_, attributes_) && PL_get_arg(1, attributes_, attribute_) &&
           PL_get_atom(attribute_, &module) && module == attribute_name() && PL_get_arg(3, attributes_, attribute_) &&
           PL_get_nil(attribute_);
}

bool Bridge::bind_alone(Handle& variable, Value value) {
    note_changes();
    table_.get(variable, left_);
    put(right_, value);
    remove_attribute(left_);
    return succeeds(PL_unify(left_, right_));
}

std::optional<bool> Bridge::bind_plain(Value variable, Value value) {
    note_changes();
    put(left_, variable);
    if (PL_is_attvar(left_)) {
        return std::nullopt;
    }
    put(right_, value);
    return succeeds(PL_unify(left_, right_));
}

} // namespace chrx
