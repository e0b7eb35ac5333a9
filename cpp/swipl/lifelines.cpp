#include "swipl/lifelines.h"

#include <algorithm>

namespace chrx {
namespace {

constexpr int uses_of_a_ticket = 256;

using Owner = std::shared_ptr<bool>;

// May run in any thread.
int release_blob(atom_t blob) {
    const std::unique_ptr<Owner> owner(static_cast<Owner*>(PL_blob_data(blob, nullptr, nullptr)));
    return TRUE;
}

PL_blob_t* lifeline_type() {
    static PL_blob_t type = blob_type("chrx_lifeline", release_blob);
    return &type;
}

} // namespace

void Lifelines::put_new(term_t blob, std::uint64_t first, std::uint64_t last) {
    while (!lifelines_.empty() && lifelines_.back().first >= first) {
        lifelines_.pop_back();
    }
    auto owner = std::make_unique<Owner>(std::make_shared<bool>());
    lifelines_.push_back({first, last, *owner});
    PL_put_blob(blob, owner.release(), sizeof(Owner), lifeline_type());
}

bool Lifelines::is_held(std::uint64_t number) const {
    const auto found = std::ranges::lower_bound(lifelines_, number, {}, &Lifeline::last);
    return found != lifelines_.end() && found->first <= number && !found->blob.expired();
}

void Lifelines::forget_released() {
    std::erase_if(lifelines_, [](const Lifeline& lifeline) { return lifeline.blob.expired(); });
}

Tickets::~Tickets() {
    if (newest_ != 0) {
        PL_unregister_atom(newest_);
    }
}

void Tickets::put(term_t ticket, std::uint64_t token) {
    if (uses_left_ == 0) {
        lifelines_.put_new(ticket, token, token);
        const atom_t previous = newest_;
        check(PL_get_atom(ticket, &newest_));
        PL_register_atom(newest_);
        if (previous != 0) {
            PL_unregister_atom(previous);
        }
        uses_left_ = uses_of_a_ticket;
    }
    --uses_left_;
    lifelines_.extend_newest(token);
    check(PL_put_atom(ticket, newest_));
}

} // namespace chrx
