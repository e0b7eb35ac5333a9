// A bag collects the answers of a goal, as for findall/3. It is a structure of one argument, which backtracking does
// not restore. That argument is a chain of copies, newest first.

#pragma once

#include "terms/copier.h"

#include <vector>

namespace chrx {

class Bags {
public:
    Bags(Store& store, Terms& terms, Host& host) : store_(store), terms_(terms), host_(host) {}

    // Adds a copy of the term. With `replaces`, the bag loses what it had.
    void add(Structure& bag, Value term, bool replaces) {
        Value& chain = bag.arguments()[0];
        const Value copy = Copier(store_, terms_, Copier::Like::Findall).copy(term);
        const Value item = copy.is_nothing() ? Value(host_.stash(term)) : copy;
        Structure* link = terms_.make_structure({copy.is_nothing() ? host_.words.pair : host_.words.cell, 2});
        link->arguments()[0] = item;
        link->arguments()[1] = replaces ? host_.words.nil : chain;
        additions_.push_back({store_.tick(), &chain, chain});
        store_.note_change_of(&bag);
        chain = Value(link);
    }

    // A list of the copies, oldest first, that ends in `tail`.
    Value contents(Structure& bag, Value tail) {
        for (auto* link = object_if<Structure>(bag.arguments()[0]); link != nullptr && link->arity == 2;
             link = object_if<Structure>(link->arguments()[1])) {
            const Value item = link->arguments()[0];
            const bool is_stashed = link->functor == host_.words.pair && item.is_atom();
            tail = terms_.make_cell(is_stashed ? host_.unstash(item.atom()) : item, tail);
        }
        return tail;
    }

    // What has been added since a choice must go if the machine rewinds to it, since it will be added again.
    void take_back_since(Time choice) {
        for (; !additions_.empty() && additions_.back().time > choice; additions_.pop_back()) {
            *additions_.back().chain = additions_.back().old;
        }
    }

    // Call this while no choice is open.
    void forget_additions() { additions_.clear(); }

private:
    struct Addition {
        Time time;
        Value* chain;
        Value old;
    };

    Store& store_;
    Terms& terms_;
    Host& host_;
    std::vector<Addition> additions_;
};

} // namespace chrx
