#include "code/mode_checks.h"

#include "code/program.h"

namespace chrx {

void ModeChecks::check(const Value* places, Terms& terms, Host& host) const {
    for (const auto [place, symbol, position] : all_) {
        if (!symbol->has_broken_mode && is_open(places[place], terms)) {
            symbol->has_broken_mode = true;
            host.report_broken_mode(symbol->program->key, symbol->functor, position);
        }
    }
}

// Hashing finds a variable at a bounded cost, and a handle remembers its hash. Even so a program may compare new
// compounds all the time. So once the first few have proved to be ground, only a sample is walked.
bool ModeChecks::is_open(Value term, Terms& terms) const {
    constexpr std::uint64_t first_walks = 256;
    constexpr std::uint64_t sampling = 1021; // a prime, so that it does not fall in step with a loop
    term = terms.resolve(term);
    if (!compound_shape(term)) {
        return is_variable(term);
    }
    const auto* handle = object_if<Handle>(term);
    if (is_known_ground(term) || (handle != nullptr && !handle->hash.is_nothing()) ||
        (++walks_ > first_walks && walks_ % sampling != 0)) {
        return false;
    }
    bool open = false;
    terms.hash(term, open);
    return open;
}

} // namespace chrx
