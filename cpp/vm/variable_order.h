// Keeping the standard order of unbound variables as a rule has seen it.
//
// Prolog orders variables by their places on its heap, and a plain variable moves to the top when it gets its first
// attribute. The engine stores a constraint late, so that move can come after a guard such as `X @< Y`. Two measures
// keep it from changing the answer:
//
// - Before a plain variable is compared with an attributed one, the plain variables of the active constraint move to
//   the top, as they would have if it had been stored.
// - Once a rule has compared variables, those of a new constraint get their attributes in the order that they have.
#pragma once

#include "code/program.h"
#include "terms/terms.h"

namespace chrx {

class VariableOrder {
public:
    VariableOrder(Store& store, Host& host, Terms& terms) : store_(store), host_(host), terms_(terms) {}

    // For a rule whose active constraint has this symbol and these arguments.
    int compare(const Symbol& active, const Value* arguments, Value left, Value right) {
        if (!active.watched.empty() && !left.is_immediate() && !right.is_immediate()) {
            settle(active, arguments, left, right);
        }
        return terms_.compare(left, right);
    }

    // The unwatched Prolog variables in the watched arguments, in the standard order.
    Values unwatched_variables(const Symbol& symbol, const Value* arguments);

private:
    void settle(const Symbol& active, const Value* arguments, Value left, Value right);

    Store& store_;
    Host& host_;
    Terms& terms_;
};

} // namespace chrx
