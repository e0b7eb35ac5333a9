#include "vm/builtins.h"

#include <algorithm>
#include <unordered_set>

namespace chrx {
namespace {

// Larger terms are made by Prolog, which checks its limits first and needs less memory for them.
constexpr std::int64_t most_new_variables = 1 << 20;

bool is_count(Value term) {
    return term.is_integer() && term.integer() >= 0;
}

} // namespace

Builtins::Verdict Builtins::run(const BuiltinCall& call, std::span<const Value> arguments) {
    Verdict verdict;
    switch (call.native) {
#define CHRX_CASE(function, name, arity)                                                                               \
    case BuiltinCall::Native::function:                                                                                \
        verdict = function(arguments.data());                                                                          \
        break;
        CHRX_BUILTINS(CHRX_CASE)
#undef CHRX_CASE
    case BuiltinCall::Native::none:
        break;
    }
    return verdict || call.modes.empty() ? verdict : run_in_prolog(call, arguments);
}

// If a result were given, Prolog would unify it with what it has made of the inputs. That could run their hooks.
Builtins::Verdict Builtins::run_in_prolog(const BuiltinCall& call, std::span<const Value> arguments) {
    const bool takes_any = std::ranges::find(call.modes, BuiltinCall::Mode::Any) != call.modes.end();
    Values passed;
    for (std::size_t position = 0; position < arguments.size(); ++position) {
        const BuiltinCall::Mode mode = call.modes[position];
        const bool is_output = mode == BuiltinCall::Mode::Either && is_variable(arguments[position]);
        const bool is_given_result = mode == BuiltinCall::Mode::Either && !is_output && takes_any;
        if (is_given_result ||
            (!is_output && mode != BuiltinCall::Mode::Any && !terms_.has_type(arguments[position], TypeTest::Ground))) {
            return std::nullopt;
        }
        passed.push_back(is_output ? Value() : arguments[position]);
    }
    return host_.call_pure(call.functor, {passed.data(), passed.size()}) &&
           std::ranges::equal(arguments, passed, [this](Value given, Value result) { return give(given, result); });
}

// It finds a cycle by Brent's method.
Builtins::Spine Builtins::spine(Value list) {
    Value marked;
    for (std::size_t cells = 0;; ++cells) {
        list = terms_.resolve(list);
        if (compound_shape(list) != Shape{host_.words.cell, 2}) {
            return {cells, list};
        }
        if (auto* handle = object_if<Handle>(list)) {
            const std::optional<std::size_t> more = host_.length(*handle);
            return {cells + more.value_or(0), more ? host_.words.nil : Value()};
        }
        if (list == marked) {
            return {cells, {}};
        }
        marked = (cells & (cells - 1)) == 0 ? list : marked;
        list = list.as<Structure>()->arguments()[1];
    }
}

bool Builtins::can_be_list(Value term) {
    const Value end = spine(term).end;
    return !end.is_nothing() && (end == host_.words.nil || is_variable(end));
}

// False unless the term is a list, with at most a few cells on Prolog's heap.
bool Builtins::elements(Value list, Values& found) {
    constexpr int most_handles = 16;
    if (spine(list).end != host_.words.nil) {
        return false;
    }
    for (int handles = 0; (list = terms_.resolve(list)) != host_.words.nil; list = terms_.argument(list, 1)) {
        if (is_known_to_prolog(list) && ++handles > most_handles) {
            return false;
        }
        found.push_back(terms_.resolve(terms_.argument(list, 0)));
    }
    return true;
}

Builtins::Verdict Builtins::functor(const Value* arguments) {
    const auto [term, name, arity] = std::tie(arguments[0], arguments[1], arguments[2]);
    const auto shape = compound_shape(term);
    if (!is_variable(term) && (is_variable(arity) || is_count(arity)) && (!shape || shape->arity > 0)) {
        return give(name, shape ? Value(host_.name(shape->functor)) : term) &&
               give(arity, Value::of_integer(shape ? shape->arity : 0));
    }
    if (!is_variable(term) || !is_count(arity) || arity.integer() == 0 || arity.integer() > most_new_variables ||
        !terms_.has_type(name, TypeTest::Atom)) {
        return std::nullopt;
    }
    const auto count = static_cast<std::uint32_t>(arity.integer());
    Structure* made = terms_.make_structure({host_.functor(name.atom(), count), count});
    std::ranges::generate(made->arguments(), [this] { return Value(store_.make_variable()); });
    return give(term, Value(made));
}

Builtins::Verdict Builtins::arg(const Value* arguments) {
    const auto [position, term, argument] = std::tie(arguments[0], arguments[1], arguments[2]);
    const auto shape = compound_shape(term);
    if (!shape || !is_count(position)) {
        return std::nullopt;
    }
    return position.integer() > 0 && position.integer() <= shape->arity &&
           give(argument, terms_.argument(term, position.integer() - 1));
}

Builtins::Verdict Builtins::univ(const Value* arguments) {
    const auto [term, list] = std::tie(arguments[0], arguments[1]);
    const auto shape = compound_shape(term);
    Values parts;
    if (!is_variable(term)) {
        if (!can_be_list(list) || (shape && shape->arity == 0)) {
            return std::nullopt;
        }
        parts.push_back(shape ? Value(host_.name(shape->functor)) : term);
        for (std::size_t position = 0; shape && position < shape->arity; ++position) {
            parts.push_back(follow(terms_.argument(term, position)));
        }
        return give(list, terms_.make_list(parts, host_.words.nil));
    }
    if (!elements(list, parts) || parts.empty()) {
        return std::nullopt;
    }
    if (parts.size() == 1 && parts.front().is_immediate()) {
        return give(term, parts.front());
    }
    if (parts.size() == 1 || !terms_.has_type(parts.front(), TypeTest::Atom)) {
        return std::nullopt;
    }
    const auto count = static_cast<std::uint32_t>(parts.size() - 1);
    Structure* made = terms_.make_structure({host_.functor(parts.front().atom(), count), count});
    std::copy(parts.begin() + 1, parts.end(), made->arguments().begin());
    made->is_ground_as_built = std::ranges::all_of(made->arguments(), is_known_ground);
    return give(term, Value(made));
}

Builtins::Verdict Builtins::length(const Value* arguments) {
    const auto [list, length] = std::tie(arguments[0], arguments[1]);
    const auto [cells, end] = spine(list);
    if (end == host_.words.nil && (is_variable(length) || is_count(length))) {
        return give(length, Value::of_integer(static_cast<std::int64_t>(cells)));
    }
    const std::int64_t missing = is_count(length) ? length.integer() - static_cast<std::int64_t>(cells) : -1;
    if (end.is_nothing() || object_if<Variable>(end) == nullptr || missing < 0 || missing > most_new_variables) {
        return std::nullopt;
    }
    Values variables(missing);
    std::ranges::generate(variables, [this] { return Value(store_.make_variable()); });
    return give(end, terms_.make_list(variables, host_.words.nil));
}

Builtins::Verdict Builtins::is_list(const Value* arguments) {
    return spine(arguments[0]).end == host_.words.nil;
}

Builtins::Verdict Builtins::compare(const Value* arguments) {
    const auto [order, left, right] = std::tie(arguments[0], arguments[1], arguments[2]);
    const auto& orders = host_.words.orders;
    if (!is_variable(order) && std::ranges::find(orders, order) == orders.end()) {
        return std::nullopt;
    }
    return give(order, orders[terms_.compare(left, right) + 1]);
}

Builtins::Verdict Builtins::sorted(const Value* arguments, bool drops_repeats) {
    const auto [list, result] = std::tie(arguments[0], arguments[1]);
    Values all;
    if (!can_be_list(result) || !elements(list, all)) {
        return std::nullopt;
    }
    std::stable_sort(all.begin(), all.end(), [this](Value x, Value y) { return terms_.compare(x, y) < 0; });
    if (drops_repeats) {
        all.erase(std::unique(all.begin(), all.end(), [this](Value x, Value y) { return terms_.identical(x, y); }),
                  all.end());
    }
    return give(result, terms_.make_list(all, host_.words.nil));
}

Builtins::Verdict Builtins::msort(const Value* arguments) {
    return sorted(arguments, false);
}

Builtins::Verdict Builtins::sort(const Value* arguments) {
    return sorted(arguments, true);
}

Builtins::Verdict Builtins::keysort(const Value* arguments) {
    const auto [list, result] = std::tie(arguments[0], arguments[1]);
    const auto is_pair = [this](Value term) { return compound_shape(term) == Shape{host_.words.pair, 2}; };
    Values pairs;
    if (!is_variable(result) || !elements(list, pairs) || !std::ranges::all_of(pairs, is_pair)) {
        return std::nullopt;
    }
    const auto key = [this](Value pair) { return terms_.argument(follow(pair), 0); };
    std::stable_sort(pairs.begin(), pairs.end(), [&](Value x, Value y) { return terms_.compare(key(x), key(y)) < 0; });
    return give(result, terms_.make_list(pairs, host_.words.nil));
}

Builtins::Verdict Builtins::copied(const Value* arguments, Copier::Like like) {
    const Value copy = Copier(store_, terms_, like).copy(arguments[0]);
    return copy.is_nothing() ? Verdict() : give(arguments[1], copy);
}

Builtins::Verdict Builtins::copy_term(const Value* arguments) {
    return copied(arguments, Copier::Like::CopyTerm);
}

Builtins::Verdict Builtins::copy_term_nat(const Value* arguments) {
    return copied(arguments, Copier::Like::CopyTermNat);
}

// Two handles may be on the same variable, so only Prolog can tell its own variables apart.
Builtins::Verdict Builtins::term_variables(const Value* arguments) {
    const auto [term, result] = std::tie(arguments[0], arguments[1]);
    if (!can_be_list(result) || object_if<Handle>(term) != nullptr) {
        return std::nullopt;
    }
    Values all;
    terms_.add_variables(term, all);
    Values distinct;
    std::unordered_set<std::uint64_t> seen;
    for (const Value variable : all) {
        if (object_if<Variable>(follow(variable)) == nullptr) {
            return std::nullopt;
        }
        if (seen.insert(variable.bits()).second) {
            distinct.push_back(variable);
        }
    }
    return give(result, terms_.make_list(distinct, host_.words.nil));
}

// qualify(Module, Term, Qualified) does what Prolog does to an argument of a meta-predicate.
Builtins::Verdict Builtins::qualify(const Value* arguments) {
    const auto [module, term, result] = std::tie(arguments[0], arguments[1], arguments[2]);
    const Shape shape{host_.words.qualified, 2};
    if (compound_shape(term) == shape) {
        return give(result, term);
    }
    Structure* qualified = terms_.make_structure(shape);
    qualified->arguments()[0] = module;
    qualified->arguments()[1] = term;
    return give(result, Value(qualified));
}

// These three take a bag first. The last is bag_contents(Bag, List, Tail).
Builtins::Verdict Builtins::add_to_bag(const Value* arguments) {
    auto* bag = object_if<Structure>(arguments[0]);
    if (bag != nullptr) {
        bags_.add(*bag, arguments[1], false);
    }
    return bag != nullptr;
}

Builtins::Verdict Builtins::replace_in_bag(const Value* arguments) {
    auto* bag = object_if<Structure>(arguments[0]);
    if (bag != nullptr) {
        bags_.add(*bag, arguments[1], true);
    }
    return bag != nullptr;
}

Builtins::Verdict Builtins::bag_contents(const Value* arguments) {
    auto* bag = object_if<Structure>(arguments[0]);
    return bag != nullptr && give(arguments[1], bags_.contents(*bag, arguments[2]));
}

} // namespace chrx
