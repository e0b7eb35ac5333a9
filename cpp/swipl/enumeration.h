// Enumerates the stored constraints of one symbol that may unify with a pattern, newest first. It uses an index if the
// pattern gives a key for one. It may also give constraints that do not unify, so the caller still has to try.
#pragma once

#include "swipl/runtime.h"
#include "swipl/workspace.h"

#include <cstddef>

namespace chrx {

void put_constraint(const Workspace& workspace, term_t term, const Symbol& symbol, const Value* values);

// Each use is inside an Entry. Backtracking into it restores the store that it began in, so its place stays valid.
class Enumeration {
public:
    Enumeration(Runtime& runtime, const Workspace& workspace, const Symbol& symbol, term_t pattern);

    // Finds its place again after backtracking.
    void restore(Runtime& runtime);
    [[nodiscard]] bool is_finished() const { return next_ == nullptr; }
    void put_next(Runtime& runtime, const Workspace& workspace, term_t constraint);

private:
    [[nodiscard]] Constraint* first() const;
    [[nodiscard]] bool may_match(Constraint* constraint) const;
    void move_to(Runtime& runtime, Constraint* candidate);

    const Symbol& symbol_;
    const Index* index_ = nullptr;
    Key key_;
    Chain chain_;
    Values immediates_; // the pattern's integers and atoms, and nothing for its other arguments
    Constraint* next_ = nullptr;
    Time next_birth_ = 0;
    std::size_t collections_ = 0;
};

} // namespace chrx
