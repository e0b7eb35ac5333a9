// The part of Bridge that has Prolog test, compare, unify and evaluate terms, where the engine cannot do so itself.
#include "swipl/bridge.h"

#include "swipl/calls.h"

namespace chrx {
namespace {

// May run in any thread.
int release_stash(atom_t blob) {
    PL_erase(static_cast<record_t>(PL_blob_data(blob, nullptr, nullptr)));
    return TRUE;
}

PL_blob_t* stash_type() {
    static PL_blob_t type = blob_type("chrx_stash", release_stash);
    return &type;
}

// For Host::work.
constexpr std::int64_t price_of_a_call = 20;

} // namespace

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

bool Bridge::read_occurs_check() {
    static const atom_t flag = PL_new_atom("occurs_check");
    static const atom_t off = PL_new_atom("false");
    atom_t value = off;
    may_check_occurs_ = PL_current_prolog_flag(flag, PL_ATOM, &value) && value != off;
    return may_check_occurs_;
}

// The flag is no atom if the program has made it itself, before loading chrx. The translator then looks at it.
Translating Bridge::translating() {
    static const atom_t flag = PL_new_atom("chrx_native_predicates");
    static const atom_t never = PL_new_atom("false");
    static const atom_t at_once = PL_new_atom("eager");
    atom_t value = 0;
    if (is_observed || !PL_current_prolog_flag(flag, PL_ATOM, &value)) {
        return is_observed ? Translating::Never : Translating::WhenHot;
    }
    return value == never ? Translating::Never : value == at_once ? Translating::AtOnce : Translating::WhenHot;
}

bool Bridge::call_pure(Functor builtin, std::span<Value> arguments) {
    work += price_of_a_call;
    const References passed(arguments.size() + 1);
    for (std::size_t position = 0; position < arguments.size(); ++position) {
        if (!arguments[position].is_nothing()) {
            put(passed[position], arguments[position]);
        }
    }
    if (!Builtin(static_cast<functor_t>(builtin), system_module()).call(passed[0])) {
        return false;
    }
    for (std::size_t position = 0; position < arguments.size(); ++position) {
        arguments[position] = arguments[position].is_nothing() ? take(passed[position]) : arguments[position];
    }
    return true;
}

Atom Bridge::stash(Value term) {
    work += price_of_a_call;
    put(left_, term);
    record_t record = PL_record(left_);
    check(record != nullptr);
    atom_t blob = 0;
    PL_put_blob(left_, record, sizeof(void*), stash_type());
    check(PL_get_atom(left_, &blob));
    return atoms_.hold(blob).atom();
}

Value Bridge::unstash(Atom copy) {
    PL_blob_t* type = nullptr;
    void* record = PL_blob_data(static_cast<atom_t>(copy), nullptr, &type);
    check(type == stash_type());
    return instantiate(std::bit_cast<Literal>(record));
}

void Bridge::report_broken_mode(Atom program, Functor constraint, std::uint32_t position) {
    static const Builtin broken_mode("broken_mode", 3, "chrx_modes");
    const References arguments(3);
    check(PL_put_atom(arguments[0], static_cast<atom_t>(program)) &&
          PL_put_functor(arguments[1], static_cast<functor_t>(constraint)) &&
          PL_put_uint64(arguments[2], position + 1) && broken_mode.call(arguments[0]));
}

// Compiled arithmetic evaluates each variable by itself, so its error about a cyclic term shows only that term.
void Bridge::put(term_t term, const Expression& expression, const Value* frame, Literal culprit) {
    if (expression.arguments.empty()) {
        put(term, expression.leaf.read(frame));
        if (culprit != Literal{} && PL_is_compound(term) && !PL_is_acyclic(term)) {
            const References sides(2);
            check(PL_put_term(sides[1], term) && calculate(culprit, functor_named("is", 2), sides[0]));
        }
        return;
    }
    const References arguments(expression.arguments.size());
    for (std::size_t position = 0; position < expression.arguments.size(); ++position) {
        put(arguments[position], expression.arguments[position], frame, culprit);
    }
    check(PL_cons_functor_v(term, static_cast<functor_t>(expression.functor), arguments[0]));
}

// `sides` are the two arguments of is/2 or of a comparison.
bool Bridge::calculate(Literal culprit, functor_t builtin, term_t sides) {
    if (culprit == Literal{}) {
        return Builtin(builtin, system_module()).call(sides);
    }
    static const Builtin on_behalf_of("on_behalf_of", 2, "chrx_native");
    const References arguments(2);
    check(PL_recorded(std::bit_cast<record_t>(culprit), arguments[0]) &&
          PL_cons_functor_v(arguments[1], builtin, sides));
    return on_behalf_of.call(arguments[0]);
}

Value Bridge::evaluate(const Expression& expression, const Value* frame) {
    static const functor_t is = functor_named("is", 2);
    const References sides(2);
    put(sides[1], expression, frame, expression.culprit);
    check(calculate(expression.culprit, is, sides[0]));
    return take(sides[0]);
}

bool Bridge::test(const Expression& comparison, const Value* frame) {
    const References sides(2);
    put(sides[0], comparison.arguments.front(), frame, comparison.culprit);
    put(sides[1], comparison.arguments.back(), frame, comparison.culprit);
    return calculate(comparison.culprit, static_cast<functor_t>(comparison.functor), sides[0]);
}

} // namespace chrx
