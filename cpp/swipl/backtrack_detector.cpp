#include "swipl/backtrack_detector.h"

#include "swipl/calls.h"

namespace chrx {
namespace {

constexpr std::size_t marks = 256;
constexpr std::size_t blob_position = 1;
constexpr std::size_t base_position = 2;

void put_epoch(term_t epoch, StateNumber base) {
    static const functor_t functor = functor_named("epoch", base_position + marks);
    const References number(1);
    check(PL_put_functor(epoch, functor) && PL_put_uint64(number[0], base) &&
          PL_unify_arg(base_position, epoch, number[0]));
}

} // namespace

void BacktrackDetector::put_first_epoch(term_t epoch) {
    put_epoch(epoch, 0);
}

StateNumber BacktrackDetector::advance(term_t state, term_t epoch, term_t mark) {
    state_ = state;
    std::int64_t last = 0;
    check(PL_get_arg(position_in_state, state, epoch) && PL_get_arg(base_position + bound_, epoch, mark));
    if (!PL_get_int64(mark, &last) || static_cast<StateNumber>(last) != base_ + bound_) {
        catch_up(epoch, mark);
    }
    const StateNumber state_number = base_ + bound_;
    if (bound_ == marks) {
        start_epoch(epoch);
    }
    bind_mark(epoch, mark);
    return state_number;
}

// Prolog has backtracked.
void BacktrackDetector::catch_up(term_t epoch, term_t mark) {
    std::int64_t base = 0;
    check(PL_get_arg(base_position, epoch, mark) && PL_get_int64(mark, &base) &&
          static_cast<StateNumber>(base) <= base_);
    if (static_cast<StateNumber>(base) != base_) {
        base_ = base;
        bound_ = marks;
    }
    while (bound_ > 0 && PL_get_arg(base_position + bound_, epoch, mark) && PL_is_variable(mark)) {
        --bound_;
    }
}

void BacktrackDetector::bind_mark(term_t epoch, term_t mark) {
    ++bound_;
    check(PL_put_int64(mark, static_cast<std::int64_t>(base_ + bound_)) &&
          PL_unify_arg(base_position + bound_, epoch, mark));
}

void BacktrackDetector::start_epoch(term_t epoch) {
    const StateNumber base = base_ + marks;
    const References blob(1);
    epochs_.put_new(blob[0], base + 1, base + marks);
    put_epoch(epoch, base);
    check(PL_unify_arg(blob_position, epoch, blob[0]));
    set_argument(position_in_state, state_, epoch);
    base_ = base;
    bound_ = 0;
}

void BacktrackDetector::end_epoch() {
    if (bound_ <= 1) {
        return;
    }
    const References scratch(2);
    start_epoch(scratch[0]);
    bind_mark(scratch[0], scratch[1]);
}

bool BacktrackDetector::is_restorable(StateNumber state_number) const {
    return state_number <= marks || epochs_.is_held(state_number);
}

} // namespace chrx
