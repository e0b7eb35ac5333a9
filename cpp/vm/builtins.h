// The builtins of code/builtin_call.h. Each function handles the usual modes on native terms. It leaves all other calls
// undecided, with nothing bound, and so it never has to raise an error. Outputs are equated, and the caller settles.

#pragma once

#include "code/builtin_call.h"
#include "vm/bags.h"
#include "vm/unifier.h"

#include <span>

namespace chrx {

class Builtins {
public:
    // No answer if the call is undecided.
    using Verdict = std::optional<bool>;

    Builtins(Store& store, Host& host, Terms& terms, Unifier& unifier, Bags& bags)
        : store_(store), host_(host), terms_(terms), unifier_(unifier), bags_(bags) {}

    // Takes resolved arguments.
    Verdict run(const BuiltinCall& call, std::span<const Value> arguments);

private:
#define CHRX_DECLARATION(function, name, arity) Verdict function(const Value* arguments);
    CHRX_BUILTINS(CHRX_DECLARATION)
#undef CHRX_DECLARATION

    // The cells of a list, and what follows them.
    struct Spine {
        std::size_t cells;
        Value end; // nothing if the list is cyclic, or is Prolog's and does not end in []
    };

    Verdict run_in_prolog(const BuiltinCall& call, std::span<const Value> arguments);
    bool give(Value output, Value value) {
        return unifier_.equate_quickly(output, value) || unifier_.equate(output, value);
    }
    Spine spine(Value list);
    bool can_be_list(Value term);
    bool elements(Value list, Values& found);
    Verdict sorted(const Value* arguments, bool drops_repeats);
    Verdict copied(const Value* arguments, Copier::Like like);

    Store& store_;
    Host& host_;
    Terms& terms_;
    Unifier& unifier_;
    Bags& bags_;
};

} // namespace chrx
