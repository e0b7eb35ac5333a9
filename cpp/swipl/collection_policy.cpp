#include "swipl/collection_policy.h"

#include "store/collector.h"
#include "swipl/calls.h"

#include <algorithm>
#include <utility>

namespace chrx {
namespace {

constexpr std::size_t most_handles_between_heap_checks = 64;
constexpr std::size_t heap_slack_share = 32;
constexpr std::size_t crowded_heap_share = 16;
constexpr std::size_t most_heap_slack = std::size_t{1} << 24U;
constexpr std::size_t bytes_per_object = 64;
constexpr std::size_t bytes_per_atom = 32; // of garbage that pay for the atom collector's look at one atom

// Roughly what might be freed if Prolog were asked what it can still come back to.
std::size_t doubtful_bytes(const Collector::Survivors& survivors) {
    return (survivors.past_objects + 2 * survivors.suspensions) * bytes_per_object;
}

} // namespace

// A dead handle is small, but the term in its slot may be huge. So the slots are dropped, and Prolog frees the terms
// when it next collects. Near the limit that may be too late, and it is made to collect. That takes a second entry,
// since Prolog keeps whatever an entry lets go of until the entry returns.
void CollectionPolicy::free_terms() {
    if (std::exchange(has_dropped_slots_, false)) {
        collect_stacks();
        least_prolog_heap_ = statistic("globalused");
    } else if (prolog_heap_has_grown()) {
        has_dropped_slots_ = last_prolog_heap_ > integer_flag("stack_limit") / crowded_heap_share;
        least_prolog_heap_ = last_prolog_heap_;
        collect(false, true);
    }
}

// Asking for the size of Prolog's heap is slow, so it is done often only while that size changes fast.
bool CollectionPolicy::prolog_heap_has_grown() {
    const std::size_t used = statistic("globalused");
    const std::size_t last = std::exchange(last_prolog_heap_, used);
    const bool is_calm = std::max(used, last) - std::min(used, last) < least_allowance;
    heap_check_interval_ = is_calm ? std::min(heap_check_interval_ + 1, most_handles_between_heap_checks) : 0;
    next_heap_check_ = bridge_.table().ever_added() + heap_check_interval_;
    least_prolog_heap_ = std::min(least_prolog_heap_, used);
    const std::size_t usual = 2 * least_prolog_heap_ + retained_;
    return used > usual && used - usual > std::min(integer_flag("stack_limit") / heap_slack_share, most_heap_slack);
}

bool CollectionPolicy::collect_within_limit() {
    const std::size_t slot_bytes = bridge_.table().size() * sizeof(Value);
    if (retained_ > least_allowance / 8 && bytes_retained() + slot_bytes < whole_threshold_) {
        ++collections_;
        past_ += doubtful_bytes(Collector::collect_young(store_, future()));
        collection_threshold_ = bytes_to_examine() + least_allowance;
        return true;
    }
    collect(past_ + store_.trail().bytes() > release_limit_, false);
    backtracking_.end_epoch();
    const std::size_t limit = integer_flag("stack_limit");
    if (retained_ > limit && collect_fully() > limit) {
        collection_threshold_ = whole_threshold_ = 0;
        return false;
    }
    whole_threshold_ = retained_ + std::max({least_allowance, retained_ / 4, std::min(retained_, limit - retained_)});
    collection_threshold_ = bytes_to_examine() + least_allowance;
    return true;
}

Collector::Future CollectionPolicy::future() {
    return {[this](StateNumber state_number) { return backtracking_.is_restorable(state_number); },
            [this](Time token) { return tickets_.lifelines().is_held(token); }};
}

std::size_t CollectionPolicy::collect_fully() {
    store_.readings.forget_all();
    collect(true, true);
    return retained_;
}

// Runs Prolog's collectors, so that they release what they can.
void CollectionPolicy::release_lifelines() {
    static const Builtin collect_atoms("garbage_collect_atoms", 0);
    collect_stacks();
    check(collect_atoms.call(0));
}

void CollectionPolicy::collect(bool asks_prolog, bool drop_handles) {
    if (asks_prolog) {
        release_lifelines();
    }
    backtracking_.lifelines().forget_released();
    tickets_.lifelines().forget_released();
    ++collections_;
    auto survivors = Collector::collect(store_, future());
    machine_.free_replaced_code(survivors);
    bridge_.atoms().keep_only(survivors.atoms);
    past_ = doubtful_bytes(survivors);
    const std::size_t live = survivors.handles.size();
    if (bridge_.table().size() > (drop_handles ? live : live + live / 2)) {
        bridge_.table().keep_only(std::move(survivors.handles));
    }
    retained_ = bytes_retained();
    if (asks_prolog) {
        release_limit_ = 2 * (past_ + store_.trail().bytes()) + 2 * least_allowance + statistic("globalused") +
                         bytes_per_atom * statistic("atoms");
    }
}

} // namespace chrx
