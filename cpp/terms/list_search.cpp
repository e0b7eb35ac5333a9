#include "terms/list_search.h"

namespace chrx {

std::optional<bool> ListSearch::find(Value wanted, Value list, Value* rest) const {
    wanted = terms_.resolve(wanted);
    if (!wanted.is_immediate()) {
        return std::nullopt;
    }
    Values before;
    Value tail;
    for (int steps = 0; tail.is_nothing(); ++steps) {
        list = terms_.resolve(list);
        if (list == nil_) {
            return false;
        }
        if (compound_shape(list) != Shape{cell_, 2} || steps == native_walk_limit) {
            return std::nullopt;
        }
        if (auto* handle = object_if<Handle>(list)) {
            const auto found = host_.search(*handle, wanted, before, rest != nullptr ? &tail : nullptr);
            if (found != true || rest == nullptr) {
                return found;
            }
            break;
        }
        const Value element = terms_.resolve(list.as<Structure>()->arguments()[0]);
        list = list.as<Structure>()->arguments()[1];
        if (element == wanted) {
            tail = list;
        } else if (is_variable(element)) {
            return std::nullopt;
        } else if (rest != nullptr) {
            before.push_back(element);
        }
    }
    if (rest != nullptr) {
        *rest = terms_.make_list(before, tail);
    }
    return true;
}

} // namespace chrx
