// Divides the time of a profiled run among counters. The clock is read whenever the counter changes.
#pragma once

#include "code/instruction.h"

#include <algorithm>
#include <chrono>
#include <cstdint>

namespace chrx {

class Meter {
public:
    [[nodiscard]] bool is_on() const { return is_on_; }

    void start() {
        constexpr int trials = 64;
        reading_ = Clock::duration::max();
        for (int trial = 0; trial < trials; ++trial) {
            const Clock::time_point before = Clock::now();
            reading_ = std::min(reading_, Clock::now() - before);
        }
        is_on_ = true;
        outside_ = 0;
        current_ = &outside_;
        since_ = Clock::now();
    }

    // The nanoseconds that went to no counter.
    Counter stop() {
        settle();
        is_on_ = false;
        return outside_;
    }

    void charge(Counter* counter) {
        Counter* const wanted = counter != nullptr ? counter : &outside_;
        if (is_on_ && wanted != current_) {
            settle();
            current_ = wanted;
        }
    }

private:
    using Clock = std::chrono::steady_clock;

    // Even an interval that the clock cannot see is worth something.
    void settle() {
        const Clock::time_point now = Clock::now();
        *current_ += std::max<std::int64_t>(1, std::chrono::nanoseconds(now - since_ - reading_).count());
        since_ = now;
    }

    Counter outside_ = 0;
    Counter* current_ = &outside_;
    Clock::time_point since_;
    Clock::duration reading_{}; // what it costs to read the clock
    bool is_on_ = false;
};

} // namespace chrx
