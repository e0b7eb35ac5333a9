// The native form of memberchk/2 and selectchk/3. It looks for an atom or a small integer in a list. It gives up, and
// leaves the search to Prolog, if the list is long or if it meets a variable that the search would have to bind.
#pragma once

#include "terms/terms.h"

#include <optional>

namespace chrx {

class ListSearch {
public:
    ListSearch(Terms& terms, Host& host, Functor cell, Value nil)
        : terms_(terms), host_(host), cell_(cell), nil_(nil) {}

    // No answer if Prolog has to decide. Sets `rest`, unless that is null, to the list without the element.
    std::optional<bool> find(Value wanted, Value list, Value* rest) const;

private:
    Terms& terms_;
    Host& host_;
    Functor cell_;
    Value nil_;
};

} // namespace chrx
