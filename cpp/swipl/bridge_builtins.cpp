// The part of Bridge that has Prolog test, compare, unify and evaluate terms, where the engine cannot do so itself.
#include "swipl/bridge.h"

#include "swipl/calls.h"

namespace chrx {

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

int Bridge::compare(Value left, Value right) {
    put(left_, left);
    put(right_, right);
    const int order = PL_compare(left_, right_);
    check(order >= -1 && order <= 1);
    return order;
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
