// Finding out whether Prolog still holds a term. The term gets a blob, which is its lifeline. Prolog's collectors
// release the blob once no stack, choice point, record or continuation has it.
#pragma once

#include "swipl/prolog.h"

#include <cstdint>
#include <memory>
#include <vector>

namespace chrx {

// Each lifeline stands for a range of numbers.
class Lifelines {
public:
    // Makes a new one, which takes the place of all that start at `first` or later.
    void put_new(term_t blob, std::uint64_t first, std::uint64_t last);
    void extend_newest(std::uint64_t last) { lifelines_.back().last = last; }

    [[nodiscard]] bool is_held(std::uint64_t number) const;
    void forget_released();

private:
    struct Lifeline {
        std::uint64_t first;
        std::uint64_t last;
        std::weak_ptr<bool> blob;
    };

    std::vector<Lifeline> lifelines_; // in the order of their ranges
};

// A request to Prolog carries a ticket, and so does a continuation that is taken while the request is served. A waiting
// computation whose ticket has been released can never be resumed. Making a blob is slow, so many requests share one.
class Tickets {
public:
    Tickets() = default;
    Tickets(const Tickets&) = delete;
    Tickets& operator=(const Tickets&) = delete;
    ~Tickets();

    // Tokens come in increasing order.
    void put(term_t ticket, std::uint64_t token);
    Lifelines& lifelines() { return lifelines_; }

private:
    Lifelines lifelines_;
    atom_t newest_ = 0;
    int uses_left_ = 0;
};

} // namespace chrx
